package triot

// #include "shim.h"
import "C"

// derive makes a view with a function of the library. Each list has an entry per axis of v.
func (v View[T]) derive(change func(out, in *C.triot_view) C.triot_status, lists ...[]int) (
	View[T], error,
) {
	if err := v.layout.checkLists(lists...); err != nil {
		return View[T]{}, err
	}
	out := new(layout)
	return v.with(out, check(change(out.c(), v.layout.c())))
}

// toShape is derive for a change to another shape, which an error then gives.
func (v View[T]) toShape(shape []int, change func(out, in *C.triot_view) C.triot_status) (
	View[T], error,
) {
	if err := checkShape(shape); err != nil {
		return View[T]{}, err
	}
	changed, err := v.derive(change)
	if e, ok := err.(*Error); ok && v.layout != nil {
		shapes := evidence{views: []layout{*v.layout}, shape: append([]int{}, shape...)}
		return changed, shapes.failure(e.Status, e.Operand, e.Axis)
	}
	return changed, err
}

// Window returns the box of the given shape from the tuple start on.
func (v View[T]) Window(start, shape []int) (View[T], error) {
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_window(out, in, sizes(start), sizes(shape))
	}, start, shape)
}

// Slice returns length elements along an axis: those at start, start+step and so on. The step may
// be negative.
func (v View[T]) Slice(axis, start, length, step int) (View[T], error) {
	if length < 0 {
		return View[T]{}, failure(ErrInvalidArgument)
	}
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_slice(out, in, C.size_t(axis), C.size_t(start), C.size_t(length),
			C.ptrdiff_t(step))
	})
}

// Select returns the elements at one index along an axis, without that axis.
func (v View[T]) Select(axis, index int) (View[T], error) {
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_select(out, in, C.size_t(axis), C.size_t(index))
	})
}

// Permute returns the view whose axis k is the old axis axes[k].
func (v View[T]) Permute(axes ...int) (View[T], error) {
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_permute(out, in, sizes(axes))
	}, axes)
}

// Transpose returns the view with its axes in reverse order.
func (v View[T]) Transpose() View[T] {
	// Only the zero View fails, and it gives the zero View.
	transposed, _ := v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_transpose(out, in)
	})
	return transposed
}

// Flip returns the view with an axis running backwards.
func (v View[T]) Flip(axis int) (View[T], error) {
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_flip(out, in, C.size_t(axis))
	})
}

// Broadcast returns the view repeated to fill a shape, for reading. Axes are matched from the
// last; each has its length in the shape already, or has length 1, or is missing.
func (v View[T]) Broadcast(shape ...int) (View[T], error) {
	return v.toShape(shape, func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_broadcast(out, in, C.size_t(len(shape)), sizes(shape))
	})
}

// InsertAxis returns the view with a new axis of length 1.
func (v View[T]) InsertAxis(axis int) (View[T], error) {
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_insert_axis(out, in, C.size_t(axis))
	})
}

// RemoveAxis returns the view without an axis, which must have length 1.
func (v View[T]) RemoveAxis(axis int) (View[T], error) {
	return v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_remove_axis(out, in, C.size_t(axis))
	})
}

// Squeeze returns the view without any of its axes of length 1.
func (v View[T]) Squeeze() View[T] {
	// Only the zero View fails, and it gives the zero View.
	squeezed, _ := v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_squeeze(out, in)
	})
	return squeezed
}

// Reshape returns the same elements in the same row-major order, with another shape. Where strides
// cannot express that, the error is [ErrNeedsCopy].
func (v View[T]) Reshape(shape ...int) (View[T], error) {
	return v.toShape(shape, func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_reshape(out, in, C.size_t(len(shape)), sizes(shape))
	})
}

// SplitAt returns the elements before an index along an axis, and those from it on.
func (v View[T]) SplitAt(axis, index int) (before, onwards View[T], err error) {
	rest := new(layout)
	before, err = v.derive(func(out, in *C.triot_view) C.triot_status {
		return C.triot_view_split_at(out, rest.c(), in, C.size_t(axis), C.size_t(index))
	})
	onwards, err = v.with(rest, err)
	return before, onwards, err
}

// OverlapsItself reports whether two elements share memory, so that the view cannot be written.
func (v View[T]) OverlapsItself() (bool, error) {
	if err := v.layout.checkLists(); err != nil {
		return false, err
	}
	var overlaps C.bool
	err := check(C.triot_view_overlaps_itself(&overlaps, v.layout.c()))
	return bool(overlaps), err
}

// An Overlap is how two views lie in memory.
type Overlap int32

// The kinds of overlap.
const (
	Disjoint    Overlap = 0 // They have no byte in common, though they may interleave.
	Identical   Overlap = 1 // They are the very same elements, position by position.
	Overlapping Overlap = 2 // They share memory in some other way.
)

// Overlap tells how two views lie in memory, by the exact test that every call which writes makes.
// At that test's work limit, the error is [ErrOverlapUndecided].
func (v View[T]) Overlap(other Operand) (Overlap, error) {
	c := newCall(nil, v.operand(), operandOf(other))
	defer c.release()
	if err := c.run(C.TRIOT_GO_OVERLAP, nil); err != nil {
		return Overlapping, err
	}
	return Overlap(c.request.choice), nil
}

// CommonShape returns the largest shape that fits inside each of one to eight views of one rank.
func CommonShape(views ...Operand) ([]int, error) {
	layouts, err := layoutsOf(operandsOf(views))
	if err != nil {
		return nil, err
	}
	shape := make([]int, layouts[0].rank)
	status := C.triot_common_shape(sizes(shape), C.size_t(len(layouts)), layouts[0].c())
	return listOrError(shape, check(status))
}

// Intersect crops one to eight views to the part that all of them cover, as a product of
// distributions needs. origins[k] holds the coordinates of the first element of views[k].
//
// The results have one shape, which is empty if the views do not meet. Their origin is the largest
// of the origins on each axis.
func Intersect[T any](views []View[T], origins [][]int) ([]View[T], error) {
	layouts, err := layoutsOf(operandsOfViews(views))
	if err != nil {
		return nil, err
	}
	if len(origins) != len(views) {
		return nil, failure(ErrInvalidArgument)
	}
	var joined []int
	for k, tuple := range origins {
		if len(tuple) != layouts[0].rank {
			return nil, failureAt(ErrRankMismatch, k, -1)
		}
		joined = append(joined, tuple...)
	}
	all := layouts[0].c()
	status := C.triot_view_intersect(all, C.size_t(len(views)), all, differences(joined))
	if err := check(status); err != nil {
		return nil, err
	}
	cropped := make([]View[T], len(views))
	for k, view := range views {
		cropped[k] = View[T]{view.data, &layouts[k]}
	}
	return cropped, nil
}

// layoutsOf copies at least one layout into an array for C.
func layoutsOf(operands []operand) ([]layout, error) {
	if len(operands) == 0 {
		return nil, failure(ErrInvalidArgument)
	}
	if err := checkOperands(operands, MaxOperands); err != nil {
		return nil, err
	}
	layouts := make([]layout, len(operands))
	for k, operand := range operands {
		layouts[k] = *operand.layout
	}
	return layouts, nil
}

func listOrError[T any](list []T, err error) ([]T, error) {
	if err != nil {
		return nil, err
	}
	return list, nil
}
