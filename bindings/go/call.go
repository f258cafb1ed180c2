package triot

// #include "shim.h"
import "C"

import (
	"sync"
	"unsafe"
)

// A call is one use of a library function that needs its operands' real addresses. Whatever C
// sees must be on the heap, so calls are pooled.
type call struct {
	request  C.triot_go_request
	operands [MaxOperands]operand
	settings settings
	err      error // The first fault that was found in the arguments.
}

var calls = sync.Pool{New: func() any { return new(call) }}

func newCall(options []Option, operands ...operand) *call {
	c := calls.Get().(*call)
	if c.settings, c.err = settle(options); c.err == nil {
		c.err = checkOperands(operands)
	}
	if c.err != nil {
		return c
	}
	r, s := &c.request, &c.settings
	r.count = C.size_t(copy(c.operands[:], operands))
	for k, operand := range operands {
		// Each entry is a triot_view's worth of words.
		*(*layout)(unsafe.Pointer(&r.views[k])) = *operand.layout
	}
	r.flags, r.threads, r.grain = C.uint32_t(s.flags), C.uint32_t(s.threads), C.size_t(s.grain)
	r.part, r.parts = C.size_t(s.part), C.size_t(s.parts)
	return c
}

// release lets go of the caller's slices.
func (c *call) release() {
	c.operands = [MaxOperands]operand{}
	calls.Put(c)
}

func (c *call) run(function C.triot_go_function, value *C.char) error {
	if c.err != nil {
		return c.err
	}
	o := &c.operands
	status := C.triot_go_call(function, &c.request, value, o[0].slice, o[1].slice, o[2].slice,
		o[3].slice, o[4].slice, o[5].slice, o[6].slice, o[7].slice)
	if status != C.TRIOT_OK {
		return &Error{Status(status), int(c.request.error.operand), int(c.request.error.axis)}
	}
	return nil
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

func checkOperands(operands []operand) error {
	if len(operands) > MaxOperands {
		return failure(ErrOperandLimit)
	}
	for k, operand := range operands {
		if operand.layout == nil {
			return &Error{ErrUninitialized, k, -1}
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
