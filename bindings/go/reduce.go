package triot

// #include "shim.h"
import "C"

// Sum returns the sum of all elements. The rounding error of every built-in sum grows with the
// logarithm of its length.
func Sum[T Float](src View[T], options ...Option) (T, error) {
	sum, err := newCall(options, src.operand()).number(C.TRIOT_GO_SUM)
	return T(sum), err
}

// Dot returns the inner product: the sum of a * b over all positions.
func Dot[T Float](a, b View[T], options ...Option) (T, error) {
	sum, err := newCall(options, a.operand(), b.operand()).number(C.TRIOT_GO_DOT)
	return T(sum), err
}

func (c *call) number(function C.triot_go_function) (float64, error) {
	defer c.release()
	if err := c.run(function, nil); err != nil {
		return 0, err
	}
	return float64(c.request.number), nil
}

// A Reduction is how [Reduce] combines elements.
type Reduction int32

// The reductions.
const (
	ReduceSum Reduction = 0 // Their sum, which is 0 for none.
	ReduceMin Reduction = 1 // The least. There must be some.
	ReduceMax Reduction = 2 // The greatest. There must be some.
)

// Reduce reduces src over each axis on which dst has length 1. On the others their lengths agree.
// NaN propagates. The two must be disjoint if any axis is reduced.
func Reduce[T Float](dst, src View[T], how Reduction, options ...Option) error {
	c := newCall(options, dst.operand(), src.operand())
	return c.withChoice(int32(how)).finish(C.TRIOT_GO_REDUCE)
}

// ReduceNorm is [Reduce] by the p-norm, for p from 1 to infinity. Nothing overflows or underflows
// on the way.
func ReduceNorm[T Float](dst, src View[T], p float64, options ...Option) error {
	c := newCall(options, dst.operand(), src.operand())
	return c.withNumber(p).finish(C.TRIOT_GO_REDUCE_NORM)
}

// ReduceShape returns the shape of the destination that reduces some axes: shape, with 1 on each.
func ReduceShape(shape []int, axes ...int) ([]int, error) {
	if err := checkShape(shape); err != nil {
		return nil, err
	}
	out := make([]int, len(shape))
	status := C.triot_reduce_shape(sizes(out), C.size_t(len(shape)), sizes(shape),
		C.size_t(len(axes)), sizes(axes))
	return listOrError(out, check(status))
}

// ExpectedIndex returns, for each axis k, the sum over all tuples t of t[k] times the product of
// one to eight weights at t. If that product sums to 1, this is the mean tuple.
func ExpectedIndex[T Float](weights []View[T], options ...Option) ([]float64, error) {
	c := newCall(options, operandsOfViews(weights)...)
	defer c.release()
	if err := c.run(C.TRIOT_GO_EXPECTED_INDEX, nil); err != nil {
		return nil, err
	}
	mean := make([]float64, weights[0].Rank())
	for axis := range mean {
		mean[axis] = float64(c.request.numbers[axis])
	}
	return mean, nil
}
