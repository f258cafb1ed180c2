package triot

// #include "shim.h"
import "C"

import (
	"fmt"
	"sync"
	"unsafe"
)

// A call is one use of a library function that needs its operands' real addresses. Whatever C
// sees must be on the heap, so calls are pooled.
type call struct {
	request  C.triot_go_request
	operands [C.TRIOT_GO_MOST_VIEWS]operand
	settings settings
	text     []byte // A string for C.
	err      error  // The first fault that was found in the arguments.
}

var calls = sync.Pool{New: func() any { return new(call) }}

func newCall(options []Option, operands ...operand) *call {
	return begin(defaults.with(options), MaxOperands, operands).withoutAxes()
}

// begin makes a call of at most so many operands.
func begin(s settings, most int, operands []operand) *call {
	c := calls.Get().(*call)
	if c.settings, c.err = s, s.check(); c.err == nil {
		c.err = checkOperands(operands, most)
	}
	r := &c.request
	if r.count = 0; c.err != nil {
		return c
	}
	r.count = C.size_t(copy(c.operands[:], operands))
	for k, operand := range operands {
		*c.layout(k) = *operand.layout
	}
	r.flags, r.threads, r.grain = C.uint32_t(s.flags), C.uint32_t(s.threads), C.size_t(s.grain)
	r.part, r.parts = C.size_t(s.part), C.size_t(s.parts)
	return c
}

// layout gives the copy that C will see. Each entry is a triot_view's worth of words.
func (c *call) layout(k int) *layout { return (*layout)(unsafe.Pointer(&c.request.views[k])) }

// require fails the call unless the condition holds, and reports whether all is well so far.
func (c *call) require(condition bool, status Status, operand, axis int) bool {
	if !condition && c.err == nil {
		c.err = c.evidence().failure(status, operand, axis)
	}
	return c.err == nil
}

// refuse fails the call for a reason that the library cannot see, unless it has failed already.
func (c *call) refuse(status Status, operand, axis int, format string, values ...any) {
	if c.err == nil {
		c.err = (&Error{status, operand, axis}).endWith(": " + fmt.Sprintf(format, values...))
	}
}

// evidence has the views as the caller gave them.
func (c *call) evidence() (e evidence) {
	for _, o := range c.operands[:c.request.count] {
		if o.layout != &standIn {
			e.views = append(e.views, *o.layout)
		}
	}
	return e
}

// standIn takes the place of a view that the caller does not want.
var standIn layout

func (c *call) withoutAxes() *call {
	c.require(!c.settings.hasAxes, ErrInvalidOptions, -1, -1)
	return c
}

// release lets go of the caller's slices.
func (c *call) release() {
	c.operands = [len(c.operands)]operand{}
	calls.Put(c)
}

func (c *call) run(function C.triot_go_function, value *C.char) error {
	if c.err != nil {
		return c.err
	}
	o := &c.operands
	status := C.triot_go_call(function, &c.request, value, o[0].slice, o[1].slice, o[2].slice,
		o[3].slice, o[4].slice, o[5].slice, o[6].slice, o[7].slice, o[8].slice)
	if status >= C.TRIOT_OK {
		return nil
	}
	r, e := &c.request, c.evidence()
	switch function {
	case C.TRIOT_GO_PLAN:
		e.shape = getTuple(&r.shape, int(r.rank))
	case C.TRIOT_GO_EINSUM:
		e.text = value
	case C.TRIOT_GO_CONTRACT:
		e.labels = &r.labels[0]
	}
	return e.failure(Status(status), int(r.error.operand), int(r.error.axis))
}

// finish runs a function that has no result.
func (c *call) finish(function C.triot_go_function) error {
	defer c.release()
	return c.run(function, nil)
}

func (c *call) withNumber(number float64) *call {
	c.request.number = C.double(number)
	return c
}

func (c *call) withChoice(choice int32) *call {
	c.request.choice = C.int32_t(choice)
	return c
}

type tuple = [maxAxes]C.size_t

func setTuple(to *tuple, from []int) {
	for axis, entry := range from {
		to[axis] = C.size_t(entry)
	}
}

func getTuple(from *tuple, rank int) []int {
	list := make([]int, rank)
	for axis := range list {
		list[axis] = int(from[axis])
	}
	return list
}

func checkOperands(operands []operand, most int) error {
	if len(operands) > most {
		return failure(ErrOperandLimit)
	}
	for k, operand := range operands {
		if operand.layout == nil {
			return failureAt(ErrUninitialized, k, -1)
		}
	}
	return nil
}

func operandOf(view Operand) operand {
	if view == nil {
		return operand{}
	}
	return view.operand()
}

func operandsOf(views []Operand) []operand {
	operands := make([]operand, len(views))
	for k, view := range views {
		operands[k] = operandOf(view)
	}
	return operands
}

func operandsOfViews[T any](views []View[T]) []operand {
	operands := make([]operand, len(views))
	for k, view := range views {
		operands[k] = view.operand()
	}
	return operands
}
