package triot

// #include "shim.h"
import "C"

import (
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

// endWith adds text to the message of an error that nothing else has seen yet.
func (e *Error) endWith(text string) *Error {
	if text != "" {
		runtime.SetFinalizer(e, func(e *Error) { endings.Delete(uintptr(unsafe.Pointer(e))) })
		endings.Store(uintptr(unsafe.Pointer(e)), text)
	}
	return e
}

// evidence is those arguments of a call from which the library explains its error.
type evidence struct {
	views      []layout
	shape      []int      // That of a traversal, or the new one of a view. Nil for none.
	text       *C.char    // The labels of Einsum.
	labels     *C.int32_t // Those of Contract.
	sliceBytes int        // The size of the slice that a new view must lie in.
}

// words has the library write what follows the cause in a message.
func (e evidence) words(status Status, operand, axis int) string {
	var views *C.triot_view
	if len(e.views) > 0 {
		views = e.views[0].c()
	}
	var shape *C.size_t
	if e.shape != nil {
		// A shape of rank 0 needs an address too.
		shape = sizes(append(e.shape[:len(e.shape):len(e.shape)], 0))
	}
	details := C.triot_error{C.triot_status(status), C.int32_t(operand), C.int32_t(axis)}
	for room := make([]byte, 256); ; {
		length := int(C.triot_go_describe(bytesOf(&room[0]), C.size_t(len(room)), details,
			C.size_t(len(e.views)), views, C.size_t(len(e.shape)), shape, e.text, e.labels,
			C.size_t(e.sliceBytes)))
		if length < len(room) {
			return string(room[:length])
		}
		room = make([]byte, length+1)
	}
}

// failure gives an error whose message ends with what the evidence shows.
func (e evidence) failure(status Status, operand, axis int) *Error {
	return (&Error{status, operand, axis}).endWith(e.words(status, -1, -1))
}

// Error names the cause, the operand and the axis, and gives the shapes, sizes or labels at fault.
func (e *Error) Error() string {
	return e.Status.Error() + evidence{}.words(e.Status, e.Operand, e.Axis) + e.ending()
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
