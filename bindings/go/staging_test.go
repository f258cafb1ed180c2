package triot_test

import (
	"errors"
	"math/rand"
	"reflect"
	"testing"

	"triot"
)

// window gives distinct elements whose axes cannot be merged.
func window(shape ...int) view {
	larger := make([]int, len(shape))
	for axis, length := range shape {
		larger[axis] = length + 1
	}
	return crop(counting(larger...), shape)
}

func TestShortAxesAgreeWithGet(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	for _, run := range []runner{byList, byCursorsInParts, byTypedVerb} {
		for trial := 0; trial < 12; trial++ {
			shape := []int{1 + random.Intn(20)}
			for product(shape) < 1000 {
				shape = append([]int{1 + random.Intn(6)}, shape...)
			}
			agreesWithGet(t, random, run, shape, 1+random.Intn(4))
		}
	}
}

func TestShortAxesMakeLongRows(t *testing.T) {
	x, y, calls := window(5, 4, 4, 4, 4, 2), window(5, 4, 4, 4, 4, 2), 0
	check(triot.Apply2(x.Shape(), x, y, func(x, y []float64) error {
		calls++
		return nil
	}))
	if calls > x.Len()/100 {
		t.Errorf("%d calls for %d elements", calls, x.Len())
	}
}

// movesRows copies windows with each length of row, which covers each way to move one.
func movesRows[T comparable](t *testing.T, element func(int) T) {
	for length := 1; length <= 20; length++ {
		rows, pitch := 600, length+1
		from, to := make([]T, 2*rows*pitch), make([]T, 2*rows*pitch)
		for i := range from {
			from[i] = element(i + 1)
		}
		shape, strides := []int{rows, 2, length}, []int{pitch, rows * pitch, 1}
		x := must(triot.NewStridedView(to, 0, shape, strides))
		y := must(triot.NewStridedView(from, 0, shape, strides))
		check(triot.Apply2(shape, x, y, func(x, y []T) error {
			copy(x, y)
			return nil
		}))
		for i := range to {
			var expected T
			if i%pitch < length {
				expected = from[i]
			}
			if to[i] != expected {
				t.Fatalf("rows of %d %T: element %d is %v", length, expected, i, to[i])
			}
		}
	}
}

func TestElementsOfEverySize(t *testing.T) {
	movesRows(t, func(i int) uint8 { return uint8(i%255 + 1) })
	movesRows(t, func(i int) [3]uint8 { return [3]uint8{uint8(i), uint8(i >> 8), 1} })
	movesRows(t, func(i int) complex128 { return complex(float64(i), 1) })
	movesRows(t, func(i int) [40]int { return [40]int{0: i, 39: i} })
}

func TestWritesToAReadOperandAreKeptOnEveryLayout(t *testing.T) {
	layouts := []func() view{
		func() view { return counting(50, 40) },
		func() view { return counting(40, 50).Transpose() },
		func() view { return counting(3, 2).Transpose() },
		func() view { return counting(40, 50).Transpose().ReadOnly() },
		func() view { return window(30, 30, 2) },
	}
	for _, run := range []runner{byList, byCursorsInParts, byTypedVerb} {
		for _, verb := range []triot.Verb{triot.VerbForEach, triot.VerbEnumerateForEach} {
			for _, layout := range layouts {
				v := layout()
				expected := contents(v)
				zeroThirds := func(_ []int, rows ...[]float64) error {
					for i, element := range rows[0] {
						if int(element)%3 == 0 {
							rows[0][i] = 0
						}
					}
					return nil
				}
				check(zeroThirds(nil, expected))
				check(run(verb, v.Shape(), []view{v}, zeroThirds))
				if !reflect.DeepEqual(contents(v), expected) {
					t.Errorf("verb %d loses writes to %v", verb, v)
				}
			}
		}
	}
}

func TestIdenticalOperandsStayIdentical(t *testing.T) {
	v := counting(40, 50).Transpose()
	check(triot.Apply2(v.Shape(), v, v, func(a, b []float64) error {
		if &a[0] != &b[0] {
			t.Error("two copies of one operand")
		}
		return nil
	}))
}

func TestWritesBeforeAFailureAreKept(t *testing.T) {
	for _, fail := range []func() error{
		func() error { return errors.New("stop") }, func() error { panic("stop") },
	} {
		v := counting(400, 50).Transpose()
		panicOf(func() {
			_ = triot.Apply1(v.Shape(), v, func(row []float64) error {
				row[0] = -1
				return fail()
			})
		})
		prints(t, []float64{must(v.Get(0, 0)), must(triot.Min(must(v.Slice(0, 1, 49, 1))))}, "[-1 1]")
	}
}

func TestAnEnumeratingKernelWritesInPlace(t *testing.T) {
	v := zeros(40, 50).Transpose()
	check(triot.EnumerateApply1(v.Shape(), v, func(index []int, row []float64) error {
		for i := range row {
			if index[0] > 0 {
				row[i] = must(v.Get(index[0]-1, index[1]+i)) + 1
			}
		}
		return nil
	}))
	prints(t, must(v.Get(49, 39)), "49")
}

func TestAWindowIsWrittenInPlaceBesideAStride(t *testing.T) {
	x, y := window(3, 1, 5, 12), must(counting(12, 5, 1, 3).Transpose().Flip(2))
	expected := contents(x)
	check(addRow(expected, contents(y)))
	check(triot.EnumerateApply2(x.Shape(), x, y, func(index []int, a, b []float64) error {
		check(addRow(a, b))
		prints(t, []any{len(a), a[0] == must(x.Get(index...))}, "[12 true]")
		return nil
	}))
	prints(t, reflect.DeepEqual(contents(x), expected), "true")
}

func TestShortAxesInAnyOrderAndOnThreads(t *testing.T) {
	random := rand.New(rand.NewSource(3))
	shape := []int{5, 3, 7, 4, 3, 2}
	for trial := 0; trial < 10; trial++ {
		x, y := crop(scrambled(random, shape, true), shape), crop(scrambled(random, shape, false), shape)
		expected := contents(x)
		check(addRow(expected, contents(y)))
		check(triot.Apply2(shape, x, y, addRow, triot.AnyOrder(), triot.Threads(3), triot.Grain(1)))
		if !reflect.DeepEqual(contents(x), expected) {
			t.Fatalf("%v += %v is wrong", x, y)
		}
	}
}
