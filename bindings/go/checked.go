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
	indexRank int               // 0 unless it enumerates.
	whole     []C.triot_go_span // The only batch, if it is known, which saves each run a call of C.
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
	p.settings, p.indexRank = defaults.with(options), 0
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
	p.whole = nil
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
		case l.flags&readOnly != 0 && k < int(C.triot_stage_written(C.triot_verb(verb), MaxOperands)):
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

// remember keeps the traversal's batch, if it has only one.
func (p *plan) remember() {
	w := newWalker(p, 0, 1)
	defer w.release()
	if !p.c.is_staged && w.c.rows == 0 {
		p.whole = append(p.whole, w.c.span[:w.c.spans]...)
	}
}

// release lets go of the caller's slices.
func (p *plan) release() {
	p.operands = [MaxOperands]operand{}
	plans.Put(p)
}

func (p *plan) visits() int { return int(p.c.stage.visits) }

// startOf gives the first visit of a part, as the library counts them.
func (p *plan) startOf(part, parts int) int {
	return part*(p.visits()/parts) + clamp(part, 0, p.visits()%parts)
}
