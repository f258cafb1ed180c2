//go:build cgo

package triot

import (
	"fmt"
	"math"
	"reflect"
)

// A View is an N-dimensional array in a slice. It is a small value: copy it freely. The copies,
// and the views made from it, share its elements.
//
// T may be any type that holds no pointers. The zero View has no elements, and using it gives
// [ErrUninitialized].
type View[T any] struct {
	data   []T
	layout *layout
}

// An Operand is a [View] of any element type.
type Operand interface {
	operand() operand
	view() Operand
}

func (v View[T]) view() Operand { return v }

// NewView views the start of data as a dense row-major array. With no lengths, it has rank 0 and
// one element.
func NewView[T any](data []T, shape ...int) (View[T], error) {
	return newView(data, 0, shape, nil)
}

// NewStridedView views an array with any strides, which may be negative or 0. The element at a
// tuple t is data[offset + t[0]*strides[0] + t[1]*strides[1] + ...].
func NewStridedView[T any](data []T, offset int, shape, strides []int) (View[T], error) {
	if len(strides) != len(shape) {
		return View[T]{}, failure(ErrRankMismatch)
	}
	if isEmpty(shape) {
		return NewView(data, shape...)
	}
	if offset < 0 || offset >= len(data) {
		ending := fmt.Sprintf(": the offset is %d, and the slice holds %d", offset, len(data))
		return View[T]{}, (&Error{ErrBufferTooSmall, -1, -1}).endWith(ending)
	}
	size := sizeOf[T]()
	inBytes := make([]int, len(strides))
	for axis, stride := range strides {
		if size > 0 && (stride > math.MaxInt/size || stride < -math.MaxInt/size) {
			return View[T]{}, failureAt(ErrSizeOverflow, -1, axis)
		}
		inBytes[axis] = stride * size
	}
	return newView(data, offset*size, shape, inBytes)
}

func newView[T any](data []T, offset int, shape, strides []int) (View[T], error) {
	dtype, ok := dtypeOf(reflect.TypeOf((*T)(nil)).Elem())
	if !ok {
		return View[T]{}, failure(ErrUnsupportedDtype)
	}
	return View[T]{data: data}.with(newLayout(len(data)*sizeOf[T](), offset, dtype, shape, strides))
}

// with gives the same slice another layout, unless that could not be made.
func (v View[T]) with(l *layout, err error) (View[T], error) {
	if err != nil {
		return View[T]{}, err
	}
	return View[T]{v.data, l}, nil
}

func isEmpty(shape []int) bool {
	for _, length := range shape {
		if length == 0 {
			return true
		}
	}
	return false
}

// Rank returns the number of axes.
func (v View[T]) Rank() int {
	if v.layout == nil {
		return 0
	}
	return v.layout.rank
}

// Shape returns the length of each axis, in a new slice.
func (v View[T]) Shape() []int {
	shape := make([]int, v.Rank())
	for axis := range shape {
		shape[axis] = v.layout.shape[axis]
	}
	return shape
}

// Strides returns the elements between neighbours along each axis, in a new slice.
func (v View[T]) Strides() []int {
	strides := make([]int, v.Rank())
	for axis := range strides {
		strides[axis] = v.layout.strides[axis] / sizeOf[T]()
	}
	return strides
}

// Len returns the number of elements.
func (v View[T]) Len() int {
	if v.layout == nil {
		return 0
	}
	count := 1
	for _, length := range v.layout.shape[:v.layout.rank] {
		count *= length
	}
	return count
}

// String describes the view, without its elements.
func (v View[T]) String() string {
	return fmt.Sprintf("%T{shape: %v, strides: %v}", v, v.Shape(), v.Strides())
}

// Get returns the element at an index tuple.
func (v View[T]) Get(index ...int) (element T, err error) {
	offset, err := v.offsetOf(index)
	if err != nil {
		return element, err
	}
	return v.data[offset], nil
}

// Set changes the element at an index tuple.
func (v View[T]) Set(value T, index ...int) error {
	offset, err := v.offsetOf(index)
	if err != nil {
		return err
	}
	if v.IsReadOnly() {
		return failure(ErrReadOnly)
	}
	v.data[offset] = value
	return nil
}

// offsetOf stays in Go, as a call to C would cost many times more than the arithmetic.
func (v View[T]) offsetOf(index []int) (int, error) {
	if err := v.layout.checkLists(index); err != nil {
		return 0, err
	}
	bytes := int(v.layout.data - origin)
	for axis, i := range index {
		if i < 0 || i >= v.layout.shape[axis] {
			return 0, failureAt(ErrOutOfBounds, -1, axis)
		}
		bytes += i * v.layout.strides[axis]
	}
	return bytes / sizeOf[T](), nil
}

const readOnly = 256

// ReadOnly returns the view marked so that triot refuses to write it, or any view made from it.
func (v View[T]) ReadOnly() View[T] {
	if v.layout == nil {
		return v
	}
	marked := *v.layout
	marked.flags |= readOnly
	return View[T]{v.data, &marked}
}

// IsReadOnly reports whether the view has the mark of [View.ReadOnly].
func (v View[T]) IsReadOnly() bool { return v.layout != nil && v.layout.flags&readOnly != 0 }
