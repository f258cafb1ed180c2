package triot

// #include "shim.h"
import "C"

// Lanes calls kernel with each whole lane along an axis, for a softmax, a sort or a median. It writes
// the first `written` of its one to eight operands.
//
// They have one shape, except that any may have length 1 on the axis, and then has slices of that
// length. Lanes come in row-major order, and [Threads] and [Part] share out whole ones.
func Lanes(axis, written int, operands []Operand, kernel func(*Row) error, options ...Option) error {
	t := newLanes(false, []int{axis}, written, operandsOf(operands), options, kernel != nil)
	return t.run(func(w *walker) error { return eachLane(w, func() error { return kernel(&w.row) }) })
}

// Accumulate is for reductions of your own. The first `written` operands are destinations, which you
// have initialised. They lack the axes, or have length 1 on all of them, and are disjoint from every
// other operand. The rest are sources of one shape.
//
// The kernel gets one element of each destination, and a row of its terms from each source. Those
// of one element come in row-major order and on one goroutine, so [Threads] changes no result.
func Accumulate(
	axes []int, written int, operands []Operand, kernel func(*Row) error, options ...Option,
) error {
	t := newLanes(true, axes, written, operandsOf(operands), options, kernel != nil)
	return t.run(func(w *walker) error { return eachLane(w, func() error { return kernel(&w.row) }) })
}

func newLanes(
	accumulates bool, axes []int, written int, operands []operand, options []Option, hasKernel bool,
) traversal {
	c := newCall(options, operands...)
	defer c.release()
	c.require(hasKernel, ErrNullPointer, -1, -1)
	if c.require(len(axes) <= maxAxes, ErrInvalidAxis, -1, -1) {
		setTuple(&c.request.index, axes)
	}
	r, function := &c.request, C.triot_go_function(C.TRIOT_GO_CHECK_LANES)
	r.rank, r.written, r.threads = C.size_t(len(axes)), C.size_t(written), 1
	if accumulates {
		function = C.TRIOT_GO_CHECK_ACCUMULATE
	}
	if err := c.run(function, nil); err != nil {
		return traversal{err: err}
	}
	p := plans.Get().(*plan)
	p.listLanes(axes, written, operands)
	return traversal{plan: p, settings: c.settings, ownsPlan: true}
}

// listLanes makes a plan whose lanes run along the last of the named axes that is longer than 1. The
// other named ones lie inside those that are kept, so that a unit is all terms of one destination.
func (p *plan) listLanes(named []int, written int, operands []operand) {
	p.c.stage.is_staged, p.hasLanes, p.indexRank, p.count = false, true, 0, copy(p.operands[:], operands)
	rank, isNamed := operands[len(operands)-1].layout.rank, [maxAxes]bool{}
	for _, i := range named {
		isNamed[i] = true
	}
	var all [maxAxes]axis
	for i := range all[:rank] {
		all[i].length = 1
	}
	for k, operand := range operands {
		l := operand.layout
		size := int(C.triot_dtype_size(C.triot_dtype(l.dtype)))
		p.origin[k], p.lanes[k] = int(l.data-origin)/size, laneLayout{size: size, len: 1, stride: 1}
		for i, own := 0, 0; i < rank; i++ {
			if isNamed[i] && l.rank < rank {
				continue
			}
			if l.shape[own] != 1 {
				all[i].length, all[i].strides[k] = l.shape[own], l.strides[own]/size
			}
			own++
		}
	}

	p.units, p.visitsPerUnit, p.elementsPerVisit = 1, 1, 1
	p.axes[0], p.rank = axis{length: 1}, 1
	for _, takesNamed := range [...]bool{true, false} {
		for i := rank - 1; i >= 0; i-- {
			switch length := all[i].length; {
			case isNamed[i] != takesNamed || length == 1:
			case takesNamed && length > 0 && p.elementsPerVisit == 1:
				p.elementsPerVisit = length
				for k, operand := range operands {
					if operand.layout.rank == rank && operand.layout.shape[i] > 1 {
						p.lanes[k].len, p.lanes[k].stride = length, all[i].strides[k]
					}
				}
			default:
				if p.axes[p.rank], p.rank = all[i], p.rank+1; takesNamed {
					p.visitsPerUnit *= length
				} else {
					p.units *= length
				}
			}
		}
	}
	p.axes[p.rank], p.rank = axis{length: 1}, p.rank+1
	for k := range operands {
		p.lanes[k].isWritten = k < written
	}
}
