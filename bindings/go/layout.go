package triot

// #include "shim.h"
import "C"

import "unsafe"

// A layout is a triot_view with a number in place of its pointer. It never changes once a View
// has it, and belongs to that View alone.
type layout struct {
	data    uintptr // origin plus the first element's offset in bytes.
	dtype   int32
	flags   uint32
	rank    int
	shape   [maxAxes]int
	strides [maxAxes]int // In bytes.
}

const origin = C.TRIOT_GO_ORIGIN

func (l *layout) c() *C.triot_view {
	// The two structs agree field by field, and the collector knows this one has no pointer.
	return (*C.triot_view)(unsafe.Pointer(l))
}

// sizes lends a list to C. A negative entry arrives as a huge one, which is out of any bounds.
func sizes(list []int) *C.size_t {
	if len(list) == 0 {
		return nil
	}
	// An int has the width of size_t.
	return (*C.size_t)(unsafe.Pointer(&list[0]))
}

// differences lends a list of signed numbers to C.
func differences(list []int) *C.ptrdiff_t {
	// The two types have one width.
	return (*C.ptrdiff_t)(unsafe.Pointer(sizes(list)))
}

// checkShape refuses what the library cannot see: beside a length of 0, it accepts any other.
func checkShape(shape []int) error {
	if len(shape) > maxRank {
		return failure(ErrRankLimit)
	}
	for axis, length := range shape {
		if length < 0 {
			return failureAt(ErrInvalidArgument, -1, axis)
		}
	}
	return nil
}

// checkLists checks that there is a layout, and that each list has an entry for each of its axes.
func (l *layout) checkLists(lists ...[]int) error {
	if l == nil {
		return failure(ErrUninitialized)
	}
	for _, list := range lists {
		if len(list) != l.rank {
			return failure(ErrRankMismatch)
		}
	}
	return nil
}

// newLayout checks an array against a slice. All but the shape is in bytes.
func newLayout(size, offset int, dtype int32, shape, strides []int) (*layout, error) {
	if err := checkShape(shape); err != nil {
		return nil, err
	}
	l := new(layout)
	// By way of the layout, the caller's shape need not move to the heap.
	rank := copy(l.shape[:], shape)
	status := C.triot_go_view_init(l.c(), C.size_t(size), C.size_t(offset), C.triot_dtype(dtype),
		C.size_t(rank), sizes(l.shape[:]), differences(strides))
	if Status(status) == ErrBufferTooSmall {
		return nil, evidence{views: []layout{*l}, sliceBytes: size}.failure(ErrBufferTooSmall, -1, -1)
	}
	return l, check(status)
}

// An operand is a view without its element type.
type operand struct {
	slice  *C.char
	layout *layout
}

func (v View[T]) operand() operand {
	if len(v.data) == 0 {
		return operand{nil, v.layout}
	}
	return operand{bytesOf(&v.data[0]), v.layout}
}

func bytesOf[T any](value *T) *C.char {
	// Only values without pointers come here, so C may read and write their bytes.
	return (*C.char)(unsafe.Pointer(value))
}

func sizeOf[T any]() int {
	var element *T
	return int(unsafe.Sizeof(*element))
}
