package triot_test

import (
	"math"
	"testing"

	"triot"
)

func TestElementwise(t *testing.T) {
	a, b, out := list[float32](6, 8), list[float32](3, 2), list[float32](0, 0)
	after := func(err error, want string) {
		t.Helper()
		check(err)
		holds(t, out, want)
	}
	after(triot.Add(out, a, b), "[2] [9 10]")
	after(triot.Subtract(out, a, b), "[2] [3 6]")
	after(triot.Multiply(out, a, b), "[2] [18 16]")
	after(triot.Divide(out, a, b), "[2] [2 4]")
	after(triot.Scale(out, a, 0.5), "[2] [3 4]")
	after(triot.Axpy(out, 10, b), "[2] [33 24]")
	after(triot.Copy(out, must(a.Flip(0))), "[2] [8 6]")
	after(triot.Fill(out, 7), "[2] [7 7]")
	after(triot.Convert(out, list[int8](-1, 2)), "[2] [-1 2]")
	fails(t, triot.Add(out, a, list[float32](1)), triot.ErrShapeMismatch)
	holds(t, out, "[2] [-1 2]")

	bytes := list[uint8](9, 9, 9, 9)
	check(triot.Convert(bytes, list(-1, 2.9, 300, math.NaN())))
	holds(t, bytes, "[4] [0 2 255 0]")
}

func TestEmbed(t *testing.T) {
	out := zeros(2, 3)
	check(triot.Embed(out, counting(1, 2), []int{1, 1}, 9))
	holds(t, out, "[2 3] [9 9 9 9 0 1]")
	fails(t, triot.Embed(out, counting(1, 2), []int{1}, 0), triot.ErrRankMismatch)
	fails(t, triot.Embed(out, counting(1, 2), []int{1, -1}, 0), triot.ErrOutOfBounds)
}

func TestReductions(t *testing.T) {
	v := counting(2, 3)
	prints(t, must(triot.Sum(v)), "15")
	prints(t, must(triot.Dot(v, must(v.Flip(1)))), "47")
	out := zeros(must(triot.ReduceShape(v.Shape(), 1))...)
	for how, want := range map[triot.Reduction]string{
		triot.ReduceSum: "[2 1] [3 12]", triot.ReduceMin: "[2 1] [0 3]", triot.ReduceMax: "[2 1] [2 5]",
	} {
		check(triot.Reduce(out, v, how))
		holds(t, out, want)
	}
	norm := zeros(1)
	check(triot.ReduceNorm(norm, list[float64](3, -4), 2))
	holds(t, norm, "[1] [5]")
	prints(t, must(triot.ExpectedIndex([]view{v})), "[12 19]")
	prints(t, must(triot.ExpectedIndex([]view{v, v, v, v, v, v, v, v})), "[462722 847299]")
	fails(t, triot.Reduce(out, v, 99), triot.ErrInvalidArgument)
	fails(t, triot.ReduceNorm(out, v, 0.5), triot.ErrInvalidArgument)
	fails(t, errorOf(triot.ReduceShape(v.Shape(), 2)), triot.ErrInvalidAxis)
	fails(t, errorOf(triot.ExpectedIndex([]view{})), triot.ErrInvalidArgument)
	fails(t, errorOf(triot.ExpectedIndex(make([]view, 9))), triot.ErrOperandLimit)
}

func TestSearch(t *testing.T) {
	v := must(triot.NewView([]int16{0, 1, -7, 0, 5, 5}, 2, 3))
	prints(t, []int16{must(triot.Min(v)), must(triot.Max(v))}, "[-7 5]")
	prints(t, [][]int{must(triot.Argmin(v)), must(triot.Argmax(v))}, "[[0 2] [1 1]]")
	prints(t, must(triot.BoundingBox(v, 1)), "{true [0 1] [2 2]}")
	fails(t, errorOf(triot.Min(zeros(0))), triot.ErrEmpty)
	fails(t, errorOf(triot.Argmax(zeros(0))), triot.ErrEmpty)
	fails(t, errorOf(triot.BoundingBox(v, math.NaN())), triot.ErrInvalidArgument)
}

func TestConvolutions(t *testing.T) {
	a, b := list[float64](1, 2, 3), list[float64](1, 10)
	for mode, want := range map[triot.ConvolveMode]string{
		triot.Full: "[4] [1 12 23 30]", triot.Same: "[3] [1 12 23]", triot.Valid: "[2] [12 23]",
	} {
		out := zeros(must(triot.ConvolveShape(a.Shape(), b.Shape(), mode))...)
		check(triot.Convolve(out, a, b, mode))
		holds(t, out, want)
	}
	out := zeros(4)
	check(triot.Correlate(out, a, b, triot.Full))
	holds(t, out, "[4] [10 21 32 3]")
	check(triot.MaxConvolve(out, a, b, triot.Full))
	holds(t, out, "[4] [1 10 20 30]")
	fails(t, triot.Convolve(a, a, b, triot.Same), triot.ErrOverlap)
	shapeError := func(a, b []int) error { return errorOf(triot.ConvolveShape(a, b, triot.Full)) }
	fails(t, shapeError([]int{1}, nil), triot.ErrRankMismatch)
	fails(t, shapeError([]int{1}, []int{-1}), triot.ErrInvalidArgument)
	fails(t, shapeError([]int{math.MaxInt}, []int{2}), triot.ErrSizeOverflow)
}
