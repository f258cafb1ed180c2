package triot

// #include "shim.h"
import "C"

import "sync"

// A plan is a checked traversal. Several walkers may read it at once.
type plan struct {
	c         C.triot_go_plan
	shape     [maxAxes]int
	operands  [MaxOperands]operand
	settings  settings
	lanes     [MaxOperands]laneLayout // If hasLanes, each visit is the start of these.
	hasLanes  bool
	indexRank int               // 0 unless it enumerates.
	axes      [maxAxes + 2]axis // From the inside out. Along the first, each operand is dense.
	rank      int               // The number of those, which is at least 2.
	count     int               // The operands.
	// A part takes whole units, of so many visits each. A visit stands for so many elements.
	units, visitsPerUnit, elementsPerVisit int
	origin                                 [MaxOperands]int // The first visit's place in each slice.
}

var plans = sync.Pool{New: func() any { return new(plan) }}

func newPlan(
	verb Verb, shape []int, options []Option, operands []operand, isCursor bool,
) (*plan, error) {
	if err := checkShape(shape); err != nil {
		return nil, err
	}
	p := plans.Get().(*plan)
	copy(p.shape[:], shape)
	p.settings, p.indexRank, p.hasLanes = defaults.with(options), 0, false
	if err := p.take(C.TRIOT_GO_PLAN, verb, len(shape), operands, isCursor); err != nil {
		p.release()
		return nil, err
	}
	if p.c.enumerates {
		p.indexRank = len(shape)
	}
	return p, nil
}

// take has C make the plan for some operands, or move it to them.
func (p *plan) take(
	function C.triot_go_function, verb Verb, rank int, operands []operand, isCursor bool,
) error {
	c := begin(p.settings, MaxOperands, operands).withoutAxes().withChoice(int32(verb))
	defer c.release()
	c.request.rank, c.request.is_cursor = C.size_t(rank), C.bool(isCursor)
	setTuple(&c.request.shape, p.shape[:rank])
	if err := c.run(function, bytesOf(&p.c)); err != nil {
		return err
	}
	copy(p.operands[:], operands)
	p.listAxes(len(operands))
	return nil
}

// move takes the verb and the rank that the plan was made with, and as many operands.
func (p *plan) move(verb Verb, rank int, operands []operand) error {
	if err := checkOperands(operands, MaxOperands); err != nil {
		return err
	}
	// The library takes only the addresses, and trusts the rest.
	for k, operand := range operands {
		l, old := operand.layout, p.operands[k].layout
		switch {
		case l.dtype != old.dtype:
			return failureAt(ErrDtypeMismatch, k, -1)
		case l.rank != old.rank:
			return failureAt(ErrRankMismatch, k, -1)
		case l.flags&readOnly != 0 && k < int(p.c.stage.written):
			return failureAt(ErrReadOnly, k, -1)
		}
		for axis, length := range l.shape[:l.rank] {
			if length != old.shape[axis] || length > 1 && l.strides[axis] != old.strides[axis] {
				return failureAt(ErrShapeMismatch, k, axis)
			}
		}
	}
	return p.take(C.TRIOT_GO_MOVE_PLAN, verb, rank, operands, false)
}

// An axis has a length, and for each operand a stride in elements.
type axis struct {
	length  int
	strides [MaxOperands]int
}

// listAxes takes the loops of the library, which has ordered and merged the axes.
func (p *plan) listAxes(count int) {
	loops := &p.c.loops
	p.count, p.units, p.visitsPerUnit, p.elementsPerVisit = count, int(p.c.stage.visits), 1, 1
	isDense := loops.rank > 0
	for k := 0; k < count; k++ {
		p.origin[k] = p.inElements(k, p.c.start[k])
		isDense = isDense && loops.strides[0][k] == p.c.sizes[k]
	}
	p.rank = 0
	// A slice cannot have a stride, so each element of a strided row is a row of its own.
	if !isDense {
		p.axes[0], p.rank = axis{length: 1}, 1
	}
	for i, length := range loops.shape[:loops.rank] {
		along := &p.axes[p.rank]
		along.length = int(length)
		for k := 0; k < count; k++ {
			along.strides[k] = p.inElements(k, loops.strides[i][k])
		}
		p.rank++
	}
	if p.rank == 1 {
		p.axes[1], p.rank = axis{length: 1}, 2
	}
}

func (p *plan) inElements(k int, bytes C.ptrdiff_t) int {
	return int(bytes / p.c.sizes[k])
}

// release lets go of the caller's slices.
func (p *plan) release() {
	p.operands = [MaxOperands]operand{}
	plans.Put(p)
}

// startOf gives the first visit of a part, as the library counts them.
func (p *plan) startOf(part, parts int) int {
	return (part*(p.units/parts) + clamp(part, 0, p.units%parts)) * p.visitsPerUnit
}
