package triot_test

// Inputs that break array libraries.

import (
	"math"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"triot"
)

func TestRankZeroHasOneVisit(t *testing.T) {
	var visits []any
	check(triot.EnumerateForEach(nil, nil, func(row *triot.Row) error {
		visits = append(visits, row.Len(), row.Index())
		return nil
	}))
	prints(t, visits, "[1 []]")
}

func TestEmptyArrayWithoutData(t *testing.T) {
	empty := must(triot.NewView([]float64(nil), 0, 3))
	check(triot.Apply1(empty.Shape(), empty, func([]float64) error { panic("a visit") }))
	prints(t, must(triot.Fold1(empty.Shape(), empty, zero, sumRow, plus)), "0")
	sums := counting(1, 3)
	fails(t, triot.Reduce(sums, empty, triot.ReduceMin), triot.ErrEmpty)
	fails(t, triot.Reduce(sums, empty, triot.ReduceMax), triot.ErrEmpty)
	check(triot.Reduce(sums, empty, triot.ReduceSum))
	holds(t, sums, "[1 3] [0 0 0]")
	check(triot.Reduce(zeros(0, 1), empty, triot.ReduceMax))
}

func TestSizeOverflow(t *testing.T) {
	const side = 1 << (strconv.IntSize/2 - 1)
	fails(t, errorOf(triot.NewView([]float64{0}, side, side)), triot.ErrSizeOverflow)
	fails(t, errorOf(triot.NewCursor(triot.VerbForEach, []int{side, side, 2}, nil)),
		triot.ErrSizeOverflow)
}

func TestRankAboveLimit(t *testing.T) {
	shape := make([]int, 33)
	for axis := range shape {
		shape[axis] = 1
	}
	err := errorOf(triot.NewView([]float64{0}, shape...))
	fails(t, err, triot.ErrRankLimit)
	prints(t, strings.Contains(err.Error(), strconv.Itoa(triot.MaxRank())), "true")
	fails(t, errorOf(triot.NewCursor(triot.VerbForEach, shape, nil)), triot.ErrRankLimit)
	fails(t, errorOf(counting(shape[:triot.MaxRank()]...).InsertAxis(0)), triot.ErrRankLimit)
}

func TestWindowThatWrapsAround(t *testing.T) {
	for _, start := range []int{-1, math.MaxInt, math.MinInt} {
		fails(t, errorOf(counting(4).Window([]int{start}, []int{2})), triot.ErrOutOfBounds)
	}
}

func TestMisalignedSlice(t *testing.T) {
	room := make([]float64, 3)
	// Safe Go cannot make such a slice, and this one is never read.
	v := list(unsafe.Slice((*float64)(unsafe.Add(unsafe.Pointer(&room[0]), 1)), 2)...)
	fails(t, errorOf(triot.Sum(v)), triot.ErrMisaligned)
	fails(t, triot.Apply2([]int{2}, zeros(2), v, addRow), triot.ErrMisaligned)
}

func TestHarmfulOverlap(t *testing.T) {
	data := []float64{0, 1, 2, 3}
	a := must(triot.NewView(data, 2, 2))
	for _, pair := range [][2]view{
		{a, a.Transpose()},
		{list(data[1:]...), list(data[:3]...)},
		{must(list(data[0:1]...).Broadcast(3)), counting(3)},
	} {
		x, y := pair[0], pair[1]
		fails(t, triot.Add(x, x, y), triot.ErrOverlap)
		fails(t, triot.Apply2(x.Shape(), x, y, addRow), triot.ErrOverlap)
	}
	prints(t, data, "[0 1 2 3]")
}

func TestHarmlessOverlap(t *testing.T) {
	for _, add := range []func(x, y view) error{
		func(x, y view) error { return triot.Add(x, x, y) },
		func(x, y view) error { return triot.Apply2(x.Shape(), x, y, addRow) },
	} {
		a := counting(3, 4)
		left, right, err := a.SplitAt(1, 2)
		check(err)
		check(triot.Copy(left, right))
		check(add(left, right))
		holds(t, a, "[3 4] [4 6 2 3 12 14 6 7 20 22 10 11]")
		a = counting(4)
		check(add(must(a.Slice(0, 0, 2, 2)), must(a.Slice(0, 1, 2, 2))))
		check(add(a, a))
		check(add(must(a.Flip(0)), must(a.Flip(0))))
		holds(t, a, "[4] [4 4 20 12]")
	}
}

func TestLongSumOfFloat32(t *testing.T) {
	ones := must(list[float32](1, 1).Broadcast(1<<25, 2))
	sums := must(triot.NewView(make([]float32, 2), 1, 2))
	check(triot.Reduce(sums, ones, triot.ReduceSum))
	holds(t, sums, "[1 2] [3.3554432e+07 3.3554432e+07]")
}

func TestNaNAndInfinity(t *testing.T) {
	nan := math.NaN()
	prints(t, must(triot.Max(list(1, nan, 2))), "NaN")
	prints(t, must(triot.Max(list(nan, nan))), "NaN")
	out := zeros(4)
	check(triot.Convolve(out, list(1, math.Inf(1)), list[float64](1, 2, 3), triot.Full))
	holds(t, out, "[4] [1 +Inf +Inf +Inf]")
}

func TestBoundingBoxOfZeros(t *testing.T) {
	prints(t, must(triot.BoundingBox(zeros(2, 3), 0)), "{false [0 0] [0 0]}")
}

func growStack(depth int) int {
	var frame [1000]byte
	if depth == 0 {
		return 0
	}
	frame[depth] = 1
	return growStack(depth-1) + int(frame[depth/2])
}

func TestClosureWhileCollectorRuns(t *testing.T) {
	for _, threads := range []int{1, 2} {
		var local [8 * 100]float64
		x := must(triot.NewView(local[:], 8, 100))
		// Nothing but the traversal keeps the second operand alive.
		check(triot.Apply2(x.Shape(), x, counting(100, 8).Transpose(), func(x, y []float64) error {
			runtime.GC()
			growStack(500)
			return addRow(x, y)
		}, triot.Threads(threads), triot.Grain(100)))
		for i, element := range local {
			if element != float64(i%100*8+i/100) {
				t.Fatalf("element %d is %v", i, element)
			}
		}
	}
}

type record struct {
	name   *string
	values [3]float64
}

var globalRecord record

// cgo refuses a pointer of unknown type into anything that holds pointers elsewhere.
func TestArrayBesidePointers(t *testing.T) {
	for _, r := range []*record{new(record), &globalRecord} {
		r.name = new(string)
		check(triot.Copy(list(r.values[:]...), counting(3)))
		prints(t, r.values, "[0 1 2]")
	}
}

func TestPanicReachesCaller(t *testing.T) {
	x := counting(4)
	prints(t, panicOf(func() {
		check(triot.Apply1(x.Shape(), x, func([]float64) error { panic("in the kernel") }))
	}), "in the kernel")
	check(triot.Apply2(x.Shape(), x, x, addRow))
	prints(t, must(triot.Sum(x)), "12")
}
