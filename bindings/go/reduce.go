package triot

// #include "shim.h"
import "C"

import "math/bits"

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

// IntegerSum returns the exact sum of all elements, or [ErrIntegerOverflow].
func IntegerSum[T Integer](src View[T], options ...Option) (int64, error) {
	return newCall(options, src.operand()).integer(C.TRIOT_GO_INTEGER_SUM)
}

// IntegerDot returns the exact inner product, or [ErrIntegerOverflow].
func IntegerDot[T Integer](a, b View[T], options ...Option) (int64, error) {
	return newCall(options, a.operand(), b.operand()).integer(C.TRIOT_GO_INTEGER_DOT)
}

func (c *call) integer(function C.triot_go_function) (int64, error) {
	defer c.release()
	if err := c.run(function, nil); err != nil {
		return 0, err
	}
	return int64(c.request.integer), nil
}

// A Reduction is how [Reduce] combines elements.
type Reduction int32

// The reductions.
const (
	ReduceSum Reduction = 0 // Their sum, which is 0 for none.
	ReduceMin Reduction = 1 // The least. There must be some.
	ReduceMax Reduction = 2 // The greatest. There must be some.

	// The logarithm of the sum of their exponentials, for floats. Nothing overflows on the way.
	ReduceLogSumExp Reduction = 4
)

// Reduce reduces src over each axis on which dst has length 1, or over the [Axes] that dst lacks. On
// the others their lengths agree. NaN propagates, and a sum of integers is exact or
// [ErrIntegerOverflow]. The two must be disjoint if any axis is reduced.
func Reduce[T Real](dst, src View[T], how Reduction, options ...Option) error {
	c := newReduction(options, dst.operand(), src.operand())
	return c.withChoice(int32(how)).finish(C.TRIOT_GO_REDUCE)
}

// ReduceIntegerSum is [Reduce] by [ReduceSum] into another type, such as a wider one.
func ReduceIntegerSum[To Real, From Integer](dst View[To], src View[From], options ...Option) error {
	c := newReduction(options, dst.operand(), src.operand())
	return c.withChoice(int32(ReduceSum)).finish(C.TRIOT_GO_REDUCE)
}

// Normalize sums src into sums, as [Reduce] does, and sets dst to src divided by them. Weights that
// are all 0 stay so. dst may be src, and sums is disjoint from both.
func Normalize[T Float](dst, sums, src View[T], options ...Option) error {
	c := newReduction(options, dst.operand(), sums.operand(), src.operand())
	return c.finish(C.TRIOT_GO_NORMALIZE)
}

// newReduction takes operands that end with a result and its source. The library gets the result
// with a unit axis for each of the [Axes].
func newReduction(options []Option, operands ...operand) *call {
	c := begin(defaults.with(options), MaxOperands, operands)
	if c.err != nil || !c.settings.hasAxes {
		return c
	}
	k, axes := len(operands)-2, c.settings.axes
	result, src, wide := operands[k].layout, operands[k+1].layout, c.layout(k)
	c.require(axes>>src.rank == 0, ErrInvalidAxis, k+1, -1)
	if !c.require(result.rank+bits.OnesCount64(axes) == src.rank, ErrRankMismatch, k, -1) {
		return c
	}
	wide.rank = src.rank
	for axis, own := 0, 0; axis < src.rank; axis++ {
		wide.shape[axis], wide.strides[axis] = 1, 0
		if axes>>axis&1 == 0 {
			c.require(result.shape[own] == src.shape[axis], ErrShapeMismatch, k, own)
			wide.shape[axis], wide.strides[axis] = result.shape[own], result.strides[own]
			own++
		}
	}
	return c
}

// ReduceNorm is [Reduce] by the p-norm, for p from 1 to infinity. Nothing overflows or underflows
// on the way.
func ReduceNorm[T Float](dst, src View[T], p float64, options ...Option) error {
	c := newReduction(options, dst.operand(), src.operand())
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
func ExpectedIndex[T Real](weights []View[T], options ...Option) ([]float64, error) {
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
