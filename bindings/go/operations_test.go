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
	after(triot.DivideOrZero(out, list[float32](0, 1), list[float32](0, 0)), "[2] [0 +Inf]")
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

func TestSemiringsAndBorders(t *testing.T) {
	out, a, b := zeros(3), list[float64](-1, -2), list[float64](-1, -3)
	for semiring, want := range map[triot.Semiring]string{
		triot.SumProduct: "[3] [1 5 6]", triot.MaxProduct: "[3] [1 3 6]",
		triot.MaxPlus: "[3] [-2 -3 -5]", triot.MinPlus: "[3] [-2 -4 -5]",
	} {
		check(triot.ConvolveWith(out, a, b, triot.Full, semiring, triot.BorderNone))
		holds(t, out, want)
	}
	a, b = list[float64](1, 2, 4), list[float64](1, 0, 0, 0, 0)
	for border, want := range map[triot.Border]string{
		triot.BorderNone: "[3] [4 0 0]", triot.BorderWrap: "[3] [4 1 2]",
		triot.BorderNearest: "[3] [4 4 4]", triot.BorderReflect: "[3] [4 4 2]",
		triot.BorderMirror: "[3] [4 2 1]",
	} {
		check(triot.ConvolveWith(out, a, b, triot.Same, triot.SumProduct, border))
		holds(t, out, want)
	}
	fails(t, triot.ConvolveWith(out, a, b, triot.Same, 9, 0), triot.ErrInvalidArgument)
	fails(t, triot.ConvolveWith(out, a, b, triot.Same, 0, 9), triot.ErrInvalidArgument)
}

// The direct method is exact on these, and an FFT rounds.
func TestAllowFFT(t *testing.T) {
	a, direct, fast := counting(1000), zeros(1999), zeros(1999)
	check(triot.Convolve(direct, a, a, triot.Full))
	check(triot.Convolve(fast, a, a, triot.Full, triot.AllowFFT()))
	check(triot.Subtract(fast, fast, direct))
	if e := must(triot.Dot(fast, fast)); e == 0 || e > 1e-6 {
		t.Errorf("the squared error is %v", e)
	}
}

func TestNamedAxes(t *testing.T) {
	v, out, total := counting(2, 3, 2), zeros(3), zeros()
	check(triot.Reduce(out, v, triot.ReduceSum, triot.Axes(2, 0)))
	holds(t, out, "[3] [14 22 30]")
	check(triot.ReduceNorm(total, list[float64](3, -4), 2, triot.Axes(0)))
	holds(t, total, "[] [5]")
	check(triot.Reduce(total, list[float64](1000, 1000), triot.ReduceLogSumExp, triot.Axes(0)))
	prints(t, math.Abs(must(total.Get())-1000-math.Ln2) < 1e-12, "true")

	for _, axes := range [][]int{{0, 0}, {0, 3}, {-1, 0}, {0, 99}} {
		fails(t, triot.Reduce(out, v, triot.ReduceSum, triot.Axes(axes...)), triot.ErrInvalidAxis)
	}
	fails(t, triot.Reduce(out, v, triot.ReduceSum, triot.Axes()), triot.ErrRankMismatch)
	prints(t, triot.Reduce(zeros(2, 1), v, triot.ReduceSum, triot.Axes(1)),
		triot.ErrShapeMismatch.Error()+" (operand 0, axis 1): [2 1] and [2 3 2]")
	fails(t, errorOf(triot.Sum(v, triot.Axes(0))), triot.ErrInvalidOptions)
	fails(t, triot.Apply2([]int{3}, out, out, addRow, triot.Axes(0)), triot.ErrInvalidOptions)
	holds(t, out, "[3] [14 22 30]")
}

func TestNormalize(t *testing.T) {
	v, sums := must(triot.NewView([]float64{1, 3, 0, 0}, 2, 2)), zeros(2)
	check(triot.Normalize(v, sums, v, triot.Axes(1)))
	holds(t, v, "[2 2] [0.25 0.75 0 0]")
	holds(t, sums, "[2] [4 0]")
	check(triot.Normalize(v, zeros(1, 2), v))
	holds(t, v, "[2 2] [1 1 0 0]")
	fails(t, triot.Normalize(v, sums.ReadOnly(), v, triot.Axes(1)), triot.ErrReadOnly)
}

func TestIntegerReductions(t *testing.T) {
	bytes := must(list[uint8](255).Broadcast(2, 150))
	prints(t, must(triot.IntegerSum(bytes)), "76500")
	prints(t, must(triot.IntegerDot(bytes, bytes)), "19507500")
	fails(t, errorOf(triot.IntegerSum(list[int64](math.MaxInt64, 1))), triot.ErrIntegerOverflow)
	wide, narrow := list(0, 0), list[uint8](0, 0)
	check(triot.ReduceIntegerSum(wide, bytes, triot.Axes(1)))
	holds(t, wide, "[2] [38250 38250]")
	fails(t, triot.Reduce(narrow, bytes, triot.ReduceSum, triot.Axes(1)), triot.ErrIntegerOverflow)
	holds(t, narrow, "[2] [0 0]")
	check(triot.Reduce(narrow, bytes, triot.ReduceMax, triot.Axes(1)))
	holds(t, narrow, "[2] [255 255]")
	prints(t, must(triot.ExpectedIndex([]triot.View[uint16]{list[uint16](1, 2, 60000)})), "[120002]")
}

func TestSearchAlongAxes(t *testing.T) {
	v := must(triot.NewView([]float64{1, 9, 3, 2, 4, 0, 8, 8}, 2, 2, 2))
	indices, values := must(triot.NewView(make([]int, 4), 2, 2)), zeros(2)
	check(triot.ReduceArgmax(indices, values, v, []int{1, 2}))
	holds(t, indices, "[2 2] [0 1 1 0]")
	holds(t, values, "[2] [9 8]")
	check(triot.ReduceArgmin(indices, view{}, v, []int{2, 1}))
	holds(t, indices, "[2 2] [0 0 1 0]")
	for _, axes := range [][]int{{1, 1}, {-1, 1}, make([]int, 33)} {
		fails(t, triot.ReduceArgmax(indices, values, v, axes), triot.ErrInvalidAxis)
	}
	fails(t, triot.ReduceArgmax(indices, zeros(3), v, []int{1, 2}), triot.ErrShapeMismatch)
}

func TestContractions(t *testing.T) {
	out, pair := zeros(2, 2), []view{counting(2, 3), counting(3, 2)}
	check(triot.Contract(out, []int{7, -1}, pair, [][]int{{7, 0}, {0, -1}}, triot.SumProduct))
	holds(t, out, "[2 2] [10 13 28 40]")
	check(triot.Einsum(out, "ab,bc->ca", pair, triot.MaxPlus))
	holds(t, out, "[2 2] [6 9 7 10]")

	total, many := zeros(), make([]view, 9)
	for k := range many {
		many[k] = counting(3)
	}
	check(triot.Einsum(total, "a,a,a,a,a,a,a,a", many[:8], triot.SumProduct))
	holds(t, total, "[] [257]")
	fails(t, triot.Einsum(total, "a,a,a,a,a,a,a,a,a", many, 0), triot.ErrOperandLimit)
	fails(t, triot.Einsum(total, "", nil, 0), triot.ErrInvalidArgument)
	fails(t, triot.Einsum(out, "ab,bc\x00", pair, 0), triot.ErrInvalidLabel)
	fails(t, triot.Einsum(out, "ab,bc->az", pair, 0), triot.ErrInvalidLabel)
	fails(t, triot.Contract(out, []int{0, 2}, pair, [][]int{{0, 1}}, 0), triot.ErrInvalidArgument)
	prints(t, triot.Contract(out, []int{0, 2}, pair, [][]int{{0, 1}, {1}}, 0),
		triot.ErrRankMismatch.Error()+" (operand 2): [2 2] and [2 3] and [3 2]")
	if math.MaxInt > math.MaxInt32 {
		fails(t, triot.Contract(total, nil, many[:1], [][]int{{math.MaxInt}}, 0), triot.ErrInvalidLabel)
	}
	holds(t, out, "[2 2] [6 9 7 10]")
}
