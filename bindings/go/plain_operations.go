// Code generated from bindings/operations.toml by `make bindings`. DO NOT EDIT.

package triot

// #include "shim.h"
import "C"

// Copy copies src into dst. From a permuted view, this reorders axes.
func Copy[T any](dst, src View[T], options ...Option) error {
	c := newCall(options, dst.operand(), src.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_COPY, nil)
}

// Fill sets every element of dst to value.
func Fill[T any](dst View[T], value T, options ...Option) error {
	c := newCall(options, dst.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_FILL, bytesOf(&value))
}

// Convert copies src into dst, which has another element type. Conversion to an integer rounds
// towards zero and saturates, and NaN becomes 0. Conversion to a float rounds to nearest, and
// overflows to infinity.
func Convert[To, From Real](dst View[To], src View[From], options ...Option) error {
	c := newCall(options, dst.operand(), src.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_CONVERT, nil)
}

// Add sets dst = a + b at each position.
func Add[T Float](dst, a, b View[T], options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_ADD, nil)
}

// Subtract sets dst = a - b at each position.
func Subtract[T Float](dst, a, b View[T], options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_SUBTRACT, nil)
}

// Multiply sets dst = a * b at each position.
func Multiply[T Float](dst, a, b View[T], options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_MULTIPLY, nil)
}

// Divide sets dst = a / b at each position.
func Divide[T Float](dst, a, b View[T], options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_DIVIDE, nil)
}

// DivideOrZero is [Divide], except that 0/0 is 0, as tables of probabilities need.
func DivideOrZero[T Float](dst, a, b View[T], options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_DIVIDE_OR_ZERO, nil)
}

// Scale sets dst = src * factor at each position.
func Scale[T Float](dst, src View[T], factor T, options ...Option) error {
	c := newCall(options, dst.operand(), src.operand())
	defer c.release()
	c.request.number = C.double(factor)
	return c.run(C.TRIOT_GO_SCALE, nil)
}

// Axpy sets y += alpha * x at each position.
func Axpy[T Float](y View[T], alpha T, x View[T], options ...Option) error {
	c := newCall(options, y.operand(), x.operand())
	defer c.release()
	c.request.number = C.double(alpha)
	return c.run(C.TRIOT_GO_AXPY, nil)
}

// Convolve sets dst, at each tuple t of the full result, to the sum of a[i] * b[j] over all i + j =
// t. Only products of real elements count, so an infinity makes no NaN at the edges. dst has the
// shape that [ConvolveShape] gives, and must be disjoint from both.
func Convolve[T Float](dst, a, b View[T], mode ConvolveMode, options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	c.request.choice = C.int32_t(mode)
	return c.run(C.TRIOT_GO_CONVOLVE, nil)
}

// Correlate is [Convolve] with b reversed on every axis, like scipy.signal.correlate.
func Correlate[T Float](dst, a, b View[T], mode ConvolveMode, options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	c.request.choice = C.int32_t(mode)
	return c.run(C.TRIOT_GO_CORRELATE, nil)
}

// MaxConvolve is [Convolve] with the greatest product in place of the sum.
func MaxConvolve[T Float](dst, a, b View[T], mode ConvolveMode, options ...Option) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	c.request.choice = C.int32_t(mode)
	return c.run(C.TRIOT_GO_MAX_CONVOLVE, nil)
}

// ConvolveWith is [Convolve] in any semiring, with a continued by a border.
func ConvolveWith[T Float](
	dst, a, b View[T], mode ConvolveMode, semiring Semiring, border Border, options ...Option,
) error {
	c := newCall(options, dst.operand(), a.operand(), b.operand())
	defer c.release()
	c.request.choice = C.int32_t(mode)
	c.request.semiring = C.int32_t(semiring)
	c.request.border = C.int32_t(border)
	return c.run(C.TRIOT_GO_CONVOLVE_WITH, nil)
}
