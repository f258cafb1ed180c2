package callbacks

import (
	"runtime"
	"sync/atomic"
	"testing"
)

const rows, columns, yColumns = 20, 5, 8

func count(n int) []float64 {
	list := make([]float64, n)
	for i := range list {
		list[i] = float64(i)
	}
	return list
}

var methods = []method{{}, {perElement: true}, {threads: 2}, {threads: 3, goroutines: true}}

func TestSixVerbsCallGo(t *testing.T) {
	for _, m := range methods {
		for verb := 0; verb < 6; verb++ {
			x, y := count(rows*columns), count(rows*yColumns)
			writes, enumerates := verb%3 > 0, verb >= 3
			var visits atomic.Int64
			before := executed.Load()
			status := run(verb, x, y, rows, m, func(index []int, x, y *float64) bool {
				if visits.Add(1)%40 == 0 {
					runtime.GC()
				}
				r, i := int(*x)/columns, int(*x)%columns
				if *y != float64(r*yColumns+i) || enumerates && (index[0] != r || index[1] != i) {
					t.Errorf("%+v, verb %d: x %v and y %v at %v", m, verb, *x, *y, index)
				}
				if writes {
					*x = -*y
				}
				return true
			})
			if status != 0 || visits.Load() != rows*columns {
				t.Errorf("%+v, verb %d: status %d after %d visits", m, verb, status, visits.Load())
			}
			if last := x[len(x)-1]; writes && last != -y[len(y)-1-yColumns+columns] {
				t.Errorf("%+v, verb %d: the last element is %v", m, verb, last)
			}
			if m.goroutines && executed.Load()-before != int64(m.threads) {
				t.Errorf("the executor ran %d parts", executed.Load()-before)
			}
		}
	}
}

func TestGoKernelStops(t *testing.T) {
	for _, m := range methods {
		stop := func([]int, *float64, *float64) bool { return false }
		if status := run(0, count(rows), count(rows), rows, m, stop); status != stopped {
			t.Errorf("%+v: status %d", m, status)
		}
	}
}

func TestFoldCallsGo(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		if total, status := sum(count(1000), 7, threads); status != 0 || total != 499500 {
			t.Errorf("%d threads: sum %v, status %d", threads, total, status)
		}
	}
}
