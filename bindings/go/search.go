package triot

// #include "shim.h"
import "C"

// Min returns the least element, or NaN if there is one. An empty view gives [ErrEmpty].
func Min[T Real](src View[T], options ...Option) (T, error) {
	return extremum(C.TRIOT_GO_MIN, src, options)
}

// Max returns the greatest element, or NaN if there is one. An empty view gives [ErrEmpty].
func Max[T Real](src View[T], options ...Option) (T, error) {
	return extremum(C.TRIOT_GO_MAX, src, options)
}

func extremum[T Real](function C.triot_go_function, src View[T], options []Option) (T, error) {
	c := newCall(options, src.operand())
	defer c.release()
	var element T
	err := c.run(function, bytesOf(&element))
	return element, err
}

// Argmin returns the index tuple of the first element, in row-major order, that [Min] could give.
func Argmin[T Real](src View[T], options ...Option) ([]int, error) {
	return newCall(options, src.operand()).index(C.TRIOT_GO_ARGMIN, src.Rank())
}

// Argmax returns the index tuple of the first element, in row-major order, that [Max] could give.
func Argmax[T Real](src View[T], options ...Option) ([]int, error) {
	return newCall(options, src.operand()).index(C.TRIOT_GO_ARGMAX, src.Rank())
}

func (c *call) index(function C.triot_go_function, rank int) ([]int, error) {
	defer c.release()
	if err := c.run(function, nil); err != nil {
		return nil, err
	}
	return getTuple(&c.request.index, rank), nil
}

// ReduceArgmin is [ReduceArgmax] for the least elements.
func ReduceArgmin[I Integer, T Real](
	indices View[I], values, src View[T], axes []int, options ...Option,
) error {
	c := newSearch(indices.operand(), values.operand(), src.operand(), axes, options)
	return c.finish(C.TRIOT_GO_REDUCE_ARGMIN)
}

// ReduceArgmax is [Argmax] over some axes of src, at each position on the other axes.
//
// values has just those other axes, and gets the greatest elements, unless it is the zero View.
// indices has them too, and then one more, along which it gets an index for each of axes. Its type
// must hold them all. The three views are disjoint.
func ReduceArgmax[I Integer, T Real](
	indices View[I], values, src View[T], axes []int, options ...Option,
) error {
	c := newSearch(indices.operand(), values.operand(), src.operand(), axes, options)
	return c.finish(C.TRIOT_GO_REDUCE_ARGMAX)
}

func newSearch(indices, values, src operand, axes []int, options []Option) *call {
	if values.layout == nil {
		values.layout = &standIn
	}
	c := newCall(options, indices, values, src)
	if c.require(len(axes) <= maxAxes, ErrInvalidAxis, -1, -1) {
		c.request.rank, c.request.has_values = C.size_t(len(axes)), values.layout != &standIn
		setTuple(&c.request.index, axes)
	}
	return c
}

// A Box is the result of [BoundingBox]. [View.Window] takes its tuples.
type Box struct {
	Found        bool  // Whether there is any such element. If not, the tuples are all zeros.
	Start, Shape []int // The first tuple in the box, and its length along each axis.
}

// BoundingBox returns the smallest window that holds every element that is NaN or has a magnitude
// above threshold. A threshold of NaN is an error.
func BoundingBox[T Real](src View[T], threshold float64, options ...Option) (Box, error) {
	c := newCall(options, src.operand()).withNumber(threshold)
	defer c.release()
	if err := c.run(C.TRIOT_GO_BOUNDING_BOX, nil); err != nil {
		return Box{}, err
	}
	r := &c.request
	return Box{bool(r.found), getTuple(&r.index, src.Rank()), getTuple(&r.shape, src.Rank())}, nil
}
