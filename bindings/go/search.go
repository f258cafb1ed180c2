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
