package triot

// #include "shim.h"
import "C"

// Copy copies src into dst. From a permuted view, this reorders axes.
func Copy[T any](dst, src View[T], options ...Option) error {
	return newCall(options, dst.operand(), src.operand()).finish(C.TRIOT_GO_COPY)
}

// Fill sets every element of dst to value.
func Fill[T any](dst View[T], value T, options ...Option) error {
	c := newCall(options, dst.operand())
	defer c.release()
	return c.run(C.TRIOT_GO_FILL, bytesOf(&value))
}

// Embed copies src into dst at the tuple start, and sets all the rest of dst to padding.
func Embed[T any](dst, src View[T], start []int, padding T, options ...Option) error {
	if err := dst.layout.checkLists(start); err != nil {
		return err
	}
	c := newCall(options, dst.operand(), src.operand())
	defer c.release()
	setTuple(&c.request.index, start)
	return c.run(C.TRIOT_GO_EMBED, bytesOf(&padding))
}

// Convert copies src into dst, which has another element type. Conversion to an integer rounds
// towards zero and saturates, and NaN becomes 0. Conversion to a float rounds to nearest, and
// overflows to infinity.
func Convert[To, From Real](dst View[To], src View[From], options ...Option) error {
	return newCall(options, dst.operand(), src.operand()).finish(C.TRIOT_GO_CONVERT)
}

// Add sets dst = a + b at each position.
func Add[T Float](dst, a, b View[T], options ...Option) error {
	return newCall(options, dst.operand(), a.operand(), b.operand()).finish(C.TRIOT_GO_ADD)
}

// Subtract sets dst = a - b at each position.
func Subtract[T Float](dst, a, b View[T], options ...Option) error {
	return newCall(options, dst.operand(), a.operand(), b.operand()).finish(C.TRIOT_GO_SUBTRACT)
}

// Multiply sets dst = a * b at each position.
func Multiply[T Float](dst, a, b View[T], options ...Option) error {
	return newCall(options, dst.operand(), a.operand(), b.operand()).finish(C.TRIOT_GO_MULTIPLY)
}

// Divide sets dst = a / b at each position.
func Divide[T Float](dst, a, b View[T], options ...Option) error {
	return newCall(options, dst.operand(), a.operand(), b.operand()).finish(C.TRIOT_GO_DIVIDE)
}

// DivideOrZero is [Divide], except that 0/0 is 0, as tables of probabilities need.
func DivideOrZero[T Float](dst, a, b View[T], options ...Option) error {
	return newCall(options, dst.operand(), a.operand(), b.operand()).finish(C.TRIOT_GO_DIVIDE_OR_ZERO)
}

// Scale sets dst = src * factor at each position.
func Scale[T Float](dst, src View[T], factor T, options ...Option) error {
	c := newCall(options, dst.operand(), src.operand())
	return c.withNumber(float64(factor)).finish(C.TRIOT_GO_SCALE)
}

// Axpy sets y += alpha * x at each position.
func Axpy[T Float](y View[T], alpha T, x View[T], options ...Option) error {
	c := newCall(options, y.operand(), x.operand())
	return c.withNumber(float64(alpha)).finish(C.TRIOT_GO_AXPY)
}
