package triot_test

import (
	"errors"
	"math"
	"math/rand"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"triot"
)

var threadCounts = []int{0, 1, 2, 3, 17, triot.AllCores, math.MaxInt}

func noise(shape ...int) view {
	random, data := rand.New(rand.NewSource(2)), make([]float64, product(shape))
	for i := range data {
		data[i] = random.NormFloat64()
	}
	return must(triot.NewView(data, shape...))
}

func TestThreadsVisitEachTupleOnce(t *testing.T) {
	for _, threads := range threadCounts {
		x := zeros(2, 37, 11)
		check(triot.EnumerateApply1(x.Shape(), x, func(index []int, x []float64) error {
			for i := range x {
				x[i] += float64((index[0]*37+index[1])*11 + index[2] + i)
			}
			return nil
		}, triot.Threads(threads), triot.Grain(10)))
		prints(t, reflect.DeepEqual(contents(x), contents(counting(2, 37, 11))), "true")
	}
}

func TestPartsAreBalanced(t *testing.T) {
	var sums []float64
	ones := must(list(1.0).Broadcast(1, 2, 5))
	for part := 0; part < 4; part++ {
		sums = append(sums, must(triot.Fold1(ones.Shape(), ones, zero, sumRow, plus,
			triot.Part(part, 4), triot.Threads(2), triot.Grain(1))))
	}
	prints(t, sums, "[3 3 2 2]")
}

func TestSameBitsForAnyThreads(t *testing.T) {
	x, filter := noise(150, 90), noise(3, 3)
	results := func(threads int) []any {
		options := []triot.Option{triot.Threads(threads), triot.Grain(500)}
		columns, smooth := zeros(1, 90), zeros(150, 90)
		check(triot.Reduce(columns, x, triot.ReduceSum, options...))
		check(triot.Convolve(smooth, x, filter, triot.Same, options...))
		return []any{
			must(triot.Fold1([]int{150, 80}, x, zero, sumRow, plus, options...)),
			must(triot.Dot(x, smooth, options...)), contents(columns),
			must(triot.ExpectedIndex([]view{x}, options...)),
		}
	}
	want := results(1)
	for _, threads := range threadCounts {
		if got := results(threads); !reflect.DeepEqual(got, want) {
			t.Errorf("%d threads give %v, not %v", threads, got, want)
		}
	}
}

func TestFoldsMergeInOrder(t *testing.T) {
	x, options := counting(40, 7), []triot.Option{triot.Threads(3), triot.Grain(9)}
	start := func() []float64 { return nil }
	join := func(a, b []float64) []float64 { return append(a, b...) }
	flat := func(seen []float64, index []int, n int) ([]float64, error) {
		for i := 0; i < n; i++ {
			seen = append(seen, float64(index[0]*7+index[1]+i))
		}
		return seen, nil
	}
	for _, got := range [][]float64{
		must(triot.Fold(x.Shape(), []triot.Operand{x}, start,
			func(seen []float64, row *triot.Row) ([]float64, error) {
				return join(seen, x.In(row)), nil
			}, join, options...)),
		must(triot.Fold2(x.Shape(), zeros(40, 8), x, start,
			func(seen, _, x []float64) ([]float64, error) { return join(seen, x), nil },
			join, options...)),
		must(triot.EnumerateFold(x.Shape(), nil, start,
			func(seen []float64, row *triot.Row) ([]float64, error) {
				return flat(seen, row.Index(), row.Len())
			}, join, options...)),
		must(triot.EnumerateFold1(x.Shape(), x, start,
			func(seen []float64, index []int, x []float64) ([]float64, error) {
				return flat(seen, index, len(x))
			}, join, options...)),
	} {
		prints(t, reflect.DeepEqual(got, contents(x)), "true")
	}
}

// onTwoGoroutines runs a traversal that would take for ever. Once both goroutines are in the
// kernel, one of them calls end: the caller's own, or the other.
func onTwoGoroutines(onCaller bool, end func() error) error {
	var arrivals atomic.Int32
	return triot.ForEach([]int{math.MaxInt / 4}, nil, func(*triot.Row) error {
		if arrivals.Add(1) > 2 {
			return nil
		}
		for arrivals.Load() < 2 {
			runtime.Gosched()
		}
		if isCalledBy("triot_test.onTwoGoroutines") == onCaller {
			return end()
		}
		return nil
	}, triot.Threads(2))
}

func isCalledBy(function string) bool {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for {
		frame, more := frames.Next()
		if frame.Function == function || !more {
			return frame.Function == function
		}
	}
}

func TestOneGoroutineEndsAll(t *testing.T) {
	for _, onCaller := range []bool{true, false} {
		stop := errors.New("stop")
		fails(t, onTwoGoroutines(onCaller, func() error { return stop }), stop)
		prints(t, panicOf(func() {
			check(onTwoGoroutines(onCaller, func() error { panic("in the kernel") }))
		}), "in the kernel")

		returned := make(chan bool)
		go func(onCaller bool) {
			defer close(returned)
			check(onTwoGoroutines(onCaller, func() error { runtime.Goexit(); return nil }))
			returned <- true
		}(onCaller)
		prints(t, <-returned, "false")
	}
}

func TestSmallJobsStayOnTheCaller(t *testing.T) {
	check(triot.EnumerateForEach([]int{20, 1000}, nil, func(*triot.Row) error {
		time.Sleep(100 * time.Microsecond)
		prints(t, isCalledBy("triot_test.TestSmallJobsStayOnTheCaller"), "true")
		return nil
	}, triot.Threads(8)))
}

func TestCallsNestAndRunAtOnce(t *testing.T) {
	x, options := counting(30, 30), []triot.Option{triot.Threads(2), triot.Grain(4)}
	var callers sync.WaitGroup
	for caller := 0; caller < 4; caller++ {
		callers.Add(1)
		go func() {
			defer callers.Done()
			total := must(triot.Fold([]int{8}, nil, zero,
				func(sum float64, row *triot.Row) (float64, error) {
					inner := must(triot.Fold1(x.Shape(), x.Transpose(), zero, sumRow, plus,
						options...))
					return sum + float64(row.Len())*(inner+must(triot.Sum(x, options...))), nil
				}, plus, options...))
			prints(t, int(total), "6472800")
		}()
	}
	callers.Wait()
}
