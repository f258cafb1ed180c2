package triot

// #include "shim.h"
import "C"

import (
	"fmt"
	"runtime"
	"sync"
	"unsafe"
)

// A Status is the cause of an error. Test for one with [errors.Is]. Later releases may add more.
type Status int32

// The causes, with the numbers that they have in C.
const (
	ErrNullPointer      Status = -1  // A function that is needed is nil.
	ErrRankLimit        Status = -2  // The rank is above MaxRank.
	ErrOperandLimit     Status = -3  // There are more than MaxOperands operands.
	ErrRankMismatch     Status = -4  // Ranks differ, or a list has not one entry per axis.
	ErrShapeMismatch    Status = -5  // The shapes do not fit the operation.
	ErrOperandTooSmall  Status = -6  // An operand is shorter than the iteration shape.
	ErrOutOfBounds      Status = -7  // An index, window or slice reaches outside the view.
	ErrBufferTooSmall   Status = -8  // The view reaches outside its slice.
	ErrSizeOverflow     Status = -9  // The array's size in bytes does not fit an int.
	ErrInvalidAxis      Status = -10 // An axis does not exist, or is named twice.
	ErrInvalidArgument  Status = -11 // An argument has a value that the call does not accept.
	ErrOverlap          Status = -12 // A written operand overlaps itself or another.
	ErrOverlapUndecided Status = -13 // The overlap test reached its work limit.
	ErrNeedsCopy        Status = -14 // Strides cannot express the new shape.
	ErrEmpty            Status = -15 // A minimum or maximum of no elements was asked for.
	ErrUnsupportedCPU   Status = -16 // The processor lacks the instructions that were asked for.
	ErrMisaligned       Status = -17 // The slice breaks its element type's alignment.
	ErrReadOnly         Status = -18 // A read-only view would be written.
	ErrUnsupportedDtype Status = -19 // The element type holds pointers, or has no size.
	ErrDtypeMismatch    Status = -20 // The element types differ.
	ErrInvalidOptions   Status = -21 // An option is out of range, or the call cannot honour it.
	ErrUninitialized    Status = -22 // A view is the zero View, or an operand is nil.
	ErrIntegerOverflow  Status = -26 // The exact result of a sum of integers does not fit its type.
	ErrInvalidLabel     Status = -27 // A label of a result is repeated or in no source, or malformed.
)

// Causes that only C's DLPack functions and kernel macros have, for programs that also use those.
const (
	ErrUnsupportedDevice  Status = -23 // The processor cannot address the array's memory.
	ErrVectorLanes        Status = -24 // The element type is a vector.
	ErrUnsupportedVersion Status = -25 // The array's descriptor is of an unknown version.
	ErrKernelMismatch     Status = -28 // A macro needs more views, or a verb that enumerates.
	ErrSharedState        Status = -29 // A macro changed a state that threads share.
)

// Error returns a sentence for the cause.
func (s Status) Error() string {
	switch s {
	// The library's sentences for these speak of things that only C has.
	case ErrNullPointer:
		return "triot: a function that is needed is nil"
	case ErrInvalidOptions:
		return "triot: an option is out of range, or does not apply to this call"
	case ErrUninitialized:
		return "triot: the view was never initialised"
	}
	return "triot: " + C.GoString(C.triot_status_message(C.triot_status(s)))
}

// An Error is what a call returns for bad arguments. Nothing has been written.
type Error struct {
	Status  Status // The cause.
	Operand int    // The operand at fault, counting the call's views from 0, or -1.
	Axis    int    // The axis at fault, or -1.
}

// endings has the rest of some errors' messages, by their addresses. Programs compare an Error with
// literals, so it cannot have another field.
var endings sync.Map

func (e *Error) ending() string {
	text, _ := endings.Load(uintptr(unsafe.Pointer(e)))
	ending, _ := text.(string)
	return ending
}

// explain adds the operands' shapes, and any iteration shape, to the message of an error that
// nothing else has seen yet.
func (e *Error) explain(shapes [][]int, over []int) {
	if len(shapes) == 0 {
		return
	}
	text := fmt.Sprint(": ", shapes[0])
	for _, shape := range shapes[1:] {
		text += fmt.Sprint(" and ", shape)
	}
	targets := shapes
	if over != nil {
		text += fmt.Sprint(" over ", over)
		targets = append([][]int{over}, shapes...)
	}
	// The first operand is usually a destination, which cannot be repeated.
	if anyRepeatsTo(shapes[1:], targets) {
		text += "; to repeat an array, broadcast it"
	}
	runtime.SetFinalizer(e, func(e *Error) { endings.Delete(uintptr(unsafe.Pointer(e))) })
	endings.Store(uintptr(unsafe.Pointer(e)), text)
}

func anyRepeatsTo(shapes, targets [][]int) bool {
	for _, shape := range shapes {
		for _, target := range targets {
			if repeatsTo(shape, target) {
				return true
			}
		}
	}
	return false
}

// repeatsTo reports whether [View.Broadcast] turns the shape small into another, large.
func repeatsTo(small, large []int) bool {
	missing := len(large) - len(small)
	if missing < 0 {
		return false
	}
	differs := missing > 0
	for axis, length := range small {
		if length != large[missing+axis] {
			if length != 1 {
				return false
			}
			differs = true
		}
	}
	return differs
}

// Error names the cause, the operand and the axis, and gives the shapes if they are at fault.
func (e *Error) Error() string {
	place := ""
	switch {
	case e.Operand >= 0 && e.Axis >= 0:
		place = fmt.Sprintf(" (operand %d, axis %d)", e.Operand, e.Axis)
	case e.Operand >= 0:
		place = fmt.Sprintf(" (operand %d)", e.Operand)
	case e.Axis >= 0:
		place = fmt.Sprintf(" (axis %d)", e.Axis)
	}
	return e.Status.Error() + place + e.ending()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Status }

func failure(status Status) error { return failureAt(status, -1, -1) }

func failureAt(status Status, operand, axis int) error {
	return &Error{Status: status, Operand: operand, Axis: axis}
}

func check(status C.triot_status) error {
	if status == C.TRIOT_OK {
		return nil
	}
	return failure(Status(status))
}
