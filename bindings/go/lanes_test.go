package triot_test

import (
	"errors"
	"fmt"
	"math/rand"
	"sort"
	"testing"

	"triot"
)

func runningSum(out, in []float64) error {
	sum := 0.0
	for i, element := range in {
		sum += element
		out[i] = sum
	}
	return nil
}

func TestLanesAgreeWithGet(t *testing.T) {
	random := rand.New(rand.NewSource(4))
	for trial := 0; trial < 40; trial++ {
		shape := []int{1 + random.Intn(4), 1 + random.Intn(9), 1 + random.Intn(4)}
		axis, x := random.Intn(3), crop(scrambled(random, shape, true), shape)
		y := crop(scrambled(random, shape, false), shape)
		if trial%3 == 0 {
			y = x
		}
		var expected []float64
		for _, index := range tuples(shape) {
			sum := 0.0
			for ; index[axis] >= 0; index[axis]-- {
				sum += must(y.Get(index...))
			}
			expected = append(expected, sum)
		}
		check(triot.Lanes2(axis, 1, x, y, runningSum, triot.Threads(trial%4), triot.Grain(1)))
		prints(t, contents(x), fmt.Sprint(expected))
	}
}

func TestALaneOfOneElement(t *testing.T) {
	v, medians := must(triot.NewView([]float64{9, 1, 2, 7, 5, 3}, 3, 2)), zeros(1, 2)
	check(triot.Lanes(0, 1, []triot.Operand{medians, v}, func(row *triot.Row) error {
		prints(t, []int{row.Len(), len(medians.In(row))}, "[3 1]")
		sort.Float64s(v.In(row))
		medians.In(row)[0] = v.In(row)[1]
		return nil
	}))
	holds(t, medians, "[1 2] [5 3]")
	// As on a dense lane, a write to an operand that is only read is kept.
	holds(t, v, "[3 2] [2 1 5 3 9 7]")
}

func TestLanesOfAnySizeAndAFailure(t *testing.T) {
	v, stop := must(triot.NewView([][3]byte{{1}, {2}, {3}, {4}}, 2, 2)), errors.New("stop")
	fails(t, triot.Lanes1(0, 1, v, func(lane [][3]byte) error {
		lane[0], lane[1] = lane[1], lane[0]
		return stop
	}), stop)
	holds(t, v, "[2 2] [[3 0 0] [2 0 0] [1 0 0] [4 0 0]]")
}

// It depends on the order of its terms.
func hash(state *int64, row []float64) error {
	for _, element := range row {
		*state = 31**state + int64(element)
	}
	return nil
}

func TestAccumulateAgreesWithGet(t *testing.T) {
	random := rand.New(rand.NewSource(5))
	for trial := 0; trial < 64; trial++ {
		shape := []int{random.Intn(5), 1 + random.Intn(4), 1 + random.Intn(4), 1 + random.Intn(4)}
		var axes, kept []int
		for axis, length := range shape {
			if trial>>axis&1 != 0 {
				axes = append([]int{axis}, axes...)
			} else {
				kept = append(kept, length)
			}
		}
		src, expected := crop(scrambled(random, shape, false), shape), make([]int64, product(kept))
		for _, index := range tuples(shape) {
			flat := 0
			for axis, i := range index {
				if trial>>axis&1 == 0 {
					flat = flat*shape[axis] + i
				}
			}
			check(hash(&expected[flat], []float64{must(src.Get(index...))}))
		}
		if trial >= 32 {
			kept = must(triot.ReduceShape(shape, axes...))
		}
		states := make([]int64, len(expected))
		for part := 0; part < 1+trial%2; part++ {
			check(triot.Accumulate1(axes, must(triot.NewView(states, kept...)), src, hash,
				triot.Part(part, 1+trial%2), triot.Threads(3), triot.Grain(1)))
		}
		prints(t, states, fmt.Sprint(expected))
	}
}

func TestAccumulateIntoSeveral(t *testing.T) {
	sums, counts, v := zeros(2), list(0, 0), counting(3, 2)
	check(triot.Accumulate([]int{0}, 2, []triot.Operand{sums, counts, v}, func(row *triot.Row) error {
		sums.In(row)[0] = must(sumRow(sums.In(row)[0], v.In(row)))
		counts.In(row)[0] += row.Len()
		return nil
	}))
	prints(t, []any{contents(sums), contents(counts)}, "[[6 9] [3 3]]")
}

func TestBadLanes(t *testing.T) {
	v, states := counting(2, 3), list[int64](0, 0)
	fails(t, triot.Lanes2(2, 1, v, v, runningSum), triot.ErrInvalidAxis)
	fails(t, triot.Lanes2(-1, 1, v, v, runningSum), triot.ErrInvalidAxis)
	fails(t, triot.Lanes2(0, -1, v, v, runningSum), triot.ErrInvalidArgument)
	fails(t, triot.Lanes2(0, 1, v, zeros(2, 2), runningSum), triot.ErrShapeMismatch)
	fails(t, triot.Lanes2(0, 1, v, must(v.Flip(0)), runningSum), triot.ErrOverlap)
	fails(t, triot.Lanes2(0, 1, v, v, nil), triot.ErrNullPointer)
	fails(t, triot.Lanes(0, 0, nil, func(*triot.Row) error { return nil }), triot.ErrInvalidArgument)
	fails(t, triot.Accumulate1([]int{0}, states, v, hash), triot.ErrShapeMismatch)
	fails(t, triot.Accumulate1([]int{1, 1}, states, v, hash), triot.ErrInvalidAxis)
	fails(t, triot.Accumulate1([]int{1}, states.ReadOnly(), v, hash), triot.ErrReadOnly)
	check(triot.Lanes2(0, 1, zeros(1, 3), zeros(0, 3), func(_, _ []float64) error { panic("none") }))
	holds(t, v, "[2 3] [0 1 2 3 4 5]")
}
