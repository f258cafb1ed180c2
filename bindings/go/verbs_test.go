package triot_test

import (
	"errors"
	"math/rand"
	"reflect"
	"testing"

	"triot"
)

// scrambled gives a view of distinct elements that covers shape, with a random layout.
func scrambled(random *rand.Rand, shape []int, written bool) view {
	rank, steps := len(shape), make([]int, len(shape))
	order, stored := random.Perm(rank), make([]int, rank)
	for axis := range shape {
		steps[axis] = 1
		if random.Intn(3) == 0 {
			steps[axis] = []int{-1, 2, -2}[random.Intn(3)]
		}
	}
	if random.Intn(2) == 0 {
		for axis := range order {
			order[axis] = axis
		}
	}
	for axis, length := range shape {
		stored[order[axis]] = 2*length + 1
	}
	v := must(counting(stored...).Permute(order...))
	for axis, step := range steps {
		start, length := 0, shape[axis]+random.Intn(2)
		if step < 0 {
			start = 2 * shape[axis]
		}
		v = must(v.Slice(axis, start, length, step))
	}
	if rank > 0 && !written && random.Intn(4) == 0 && v.Len() > 0 {
		v = must(must(v.Slice(random.Intn(rank), 0, 1, 1)).Broadcast(v.Shape()...))
	}
	return v
}

func crop(v view, shape []int) view { return must(v.Window(make([]int, len(shape)), shape)) }

type listVerb = func([]int, []triot.Operand, func(*triot.Row) error, ...triot.Option) error

var listVerbs = []listVerb{
	triot.ForEach, triot.Apply, triot.Modify,
	triot.EnumerateForEach, triot.EnumerateApply, triot.EnumerateModify,
}

// A rowKernel takes any number of operands, and a nil tuple unless it enumerates.
type rowKernel func(index []int, rows ...[]float64) error

// A runner is one way to run a verb.
type runner func(verb triot.Verb, shape []int, views []view, kernel rowKernel) error

func onRows(views []view, kernel rowKernel) (operands []triot.Operand, _ func(*triot.Row) error) {
	for _, v := range views {
		operands = append(operands, v)
	}
	return operands, func(row *triot.Row) error {
		rows := [][]float64{}
		for _, v := range views {
			rows = append(rows, v.In(row))
		}
		return kernel(row.Index(), rows...)
	}
}

func byList(verb triot.Verb, shape []int, views []view, kernel rowKernel) error {
	operands, onRow := onRows(views, kernel)
	return listVerbs[verb](shape, operands, onRow)
}

func byCursorsInParts(verb triot.Verb, shape []int, views []view, kernel rowKernel) error {
	operands, onRow := onRows(views, kernel)
	for part := 0; part < 3; part++ {
		cursor := must(triot.NewCursor(verb, shape, operands, triot.Part(part, 3)))
		for cursor.Next() {
			check(onRow(cursor.Row()))
		}
		if cursor.Next() {
			return errors.New("the cursor went on after its end")
		}
	}
	return nil
}

func pick[F any](verb triot.Verb, verbs ...F) F { return verbs[verb%3] }

func byTypedVerb(verb triot.Verb, shape []int, v []view, k rowKernel) error {
	type f = float64
	switch enumerates := verb >= triot.VerbEnumerateForEach; {
	case len(v) == 1 && enumerates:
		return pick(verb, triot.EnumerateForEach1[f], triot.EnumerateApply1[f],
			triot.EnumerateModify1[f])(shape, v[0], func(i []int, a []f) error { return k(i, a) })
	case len(v) == 1:
		return pick(verb, triot.ForEach1[f], triot.Apply1[f], triot.Modify1[f])(
			shape, v[0], func(a []f) error { return k(nil, a) })
	case len(v) == 2:
		return byTwoTyped(verb, shape, v, k)
	case len(v) == 3 && !enumerates:
		return pick(verb, triot.ForEach3[f, f, f], triot.Apply3[f, f, f], triot.Modify3[f, f, f])(
			shape, v[0], v[1], v[2], func(a, b, c []f) error { return k(nil, a, b, c) })
	case len(v) == 4 && enumerates:
		return pick(verb, triot.EnumerateForEach4[f, f, f, f], triot.EnumerateApply4[f, f, f, f],
			triot.EnumerateModify4[f, f, f, f])(shape, v[0], v[1], v[2], v[3],
			func(i []int, a, b, c, d []f) error { return k(i, a, b, c, d) })
	}
	return byList(verb, shape, v, k)
}

func byTwoTyped(verb triot.Verb, shape []int, v []view, k rowKernel) error {
	type f = float64
	if verb < triot.VerbEnumerateForEach {
		return pick(verb, triot.ForEach2[f, f], triot.Apply2[f, f], triot.Modify2[f, f])(
			shape, v[0], v[1], func(a, b []f) error { return k(nil, a, b) })
	}
	return pick(verb, triot.EnumerateForEach2[f, f], triot.EnumerateApply2[f, f],
		triot.EnumerateModify2[f, f])(
		shape, v[0], v[1], func(i []int, a, b []f) error { return k(i, a, b) })
}

// agreesWithGet checks what a traversal reads, writes and enumerates, and in what order.
func agreesWithGet(t *testing.T, random *rand.Rand, run runner, shape []int, count int) {
	t.Helper()
	verb := triot.Verb(random.Intn(6))
	written := []int{0, 1, count}[verb%3]
	views, before := make([]view, count), make([][]float64, count)
	for k := range views {
		views[k] = scrambled(random, shape, k < written)
		before[k] = contents(crop(views[k], shape))
	}
	all, visits, seen := tuples(shape), 0, make([][]float64, count)
	check(run(verb, shape, views, func(index []int, rows ...[]float64) error {
		n, last := len(rows[0]), len(shape)-1
		if verb >= triot.VerbEnumerateForEach && last >= 0 {
			if !reflect.DeepEqual(index, all[visits]) || index[last]+n > shape[last] {
				t.Fatalf("%v: a row of %d at %v, not %v", views, n, index, all[visits])
			}
			index[last] = -1
		}
		visits += n
		for k, row := range rows {
			if n == 0 || len(row) != n || cap(row) != n {
				t.Fatalf("%v: length %d and capacity %d, not %d", views, len(row), cap(row), n)
			}
			seen[k] = append(seen[k], row...)
			for i := 0; i < n && k < written; i++ {
				row[i] += 0.5
			}
		}
		return nil
	}))
	for k, v := range views {
		read := reflect.DeepEqual(seen[k], before[k])
		for i := 0; i < len(all) && k < written; i++ {
			before[k][i] += 0.5
		}
		if !read || !reflect.DeepEqual(contents(crop(v, shape)), before[k]) {
			t.Fatalf("verb %d over %v of %v: operand %d is wrong", verb, shape, views, k)
		}
	}
}

func TestTraversalsAgreeWithGet(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for _, run := range []runner{byList, byCursorsInParts, byTypedVerb} {
		for trial := 0; trial < 200; trial++ {
			shape := make([]int, random.Intn(5))
			for axis := range shape {
				shape[axis] = []int{0, 1, 1, 2, 2, 2, 3, 3, 3, 5}[random.Intn(10)]
			}
			agreesWithGet(t, random, run, shape, 1+random.Intn(1+random.Intn(triot.MaxOperands)))
		}
		// These take several batches, by their elements or by their rows.
		for _, shape := range [][]int{{9000}, {2, 4100}, {700, 3}, {5, 1500}, {9, 8, 7, 2}} {
			agreesWithGet(t, random, run, shape, 3)
		}
	}
}

func TestLargeTraversal(t *testing.T) {
	x, y := zeros(300, 20, 16), counting(300, 21, 19)
	check(triot.Apply2(x.Shape(), x, y, addRow))
	check(triot.Subtract(x, x, crop(y, x.Shape())))
	prints(t, must(triot.BoundingBox(x, 0)).Found, "false")
}

func TestHighestRank(t *testing.T) {
	shape := make([]int, triot.MaxRank())
	for axis := range shape {
		shape[axis] = 1 + axis%8/7
	}
	var seen [][]int
	check(triot.EnumerateForEach(shape, nil, func(row *triot.Row) error {
		for i, index := 0, row.Index(); i < row.Len(); i++ {
			seen = append(seen, append([]int{}, index...))
			index[len(index)-1]++
		}
		return nil
	}))
	prints(t, reflect.DeepEqual(seen, tuples(shape)), "true")
}

func TestAnyOrderFollowsMemory(t *testing.T) {
	v, rows := must(counting(3, 4).Transpose().Flip(0)), [][]float64{}
	check(triot.Apply1(v.Shape(), v, func(row []float64) error {
		rows = append(rows, row)
		return nil
	}, triot.AnyOrder()))
	prints(t, rows, "[[0 1 2 3 4 5 6 7 8 9 10 11]]")
}

func TestKernelErrorEndsTraversal(t *testing.T) {
	stop, calls := errors.New("stop"), 0
	err := triot.ForEach1([]int{500, 2}, counting(500, 3), func([]float64) error {
		if calls++; calls == 200 {
			return stop
		}
		return nil
	})
	prints(t, []any{err == stop, calls}, "[true 200]")
}

func TestBadTraversals(t *testing.T) {
	v, never := counting(2), func(*triot.Row) error { panic("the kernel was called") }
	nine := []triot.Operand{v, v, v, v, v, v, v, v, v}
	fails(t, triot.ForEach([]int{2}, nine, never), triot.ErrOperandLimit)
	fails(t, triot.ForEach([]int{2, 1}, nine[:1], never), triot.ErrRankMismatch)
	fails(t, triot.ForEach([]int{3}, nine[:1], never), triot.ErrOperandTooSmall)
	fails(t, triot.ForEach([]int{0, -1}, nil, never), triot.ErrInvalidArgument)
	fails(t, triot.ForEach([]int{2}, nil, nil), triot.ErrNullPointer)
	fails(t, triot.Apply1([]int{2}, v, nil), triot.ErrNullPointer)
	fails(t, errorOf(triot.Fold1([]int{2}, v, nil, sumRow, plus)), triot.ErrNullPointer)
	fails(t, errorOf(triot.Fold1([]int{2}, v, zero, sumRow, nil)), triot.ErrNullPointer)
	fails(t, errorOf(triot.NewCursor(6, nil, nil)), triot.ErrInvalidArgument)
	for _, option := range []triot.Option{
		triot.Threads(-1), triot.Grain(-1), triot.Part(2, 2), triot.Part(-1, 2), triot.Part(0, 0),
	} {
		fails(t, triot.ForEach(nil, nil, never, option), triot.ErrInvalidOptions)
	}
	fails(t, triot.Fill(v, 0, triot.Part(0, 2)), triot.ErrInvalidOptions)
	prints(t, panicOf(func() {
		check(triot.ForEach([]int{2}, nine[:1], func(row *triot.Row) error {
			return addRow(v.In(row), counting(2).In(row))
		}))
	}), "triot: the view is not an operand of this traversal")
}

func TestNoAllocationPerRow(t *testing.T) {
	x, y := zeros(2000, 3), counting(3, 2000).Transpose()
	shape, operands := x.Shape(), []triot.Operand{x, y}
	// The race detector makes pools drop some of their items, so the count is not exact.
	allocations := testing.AllocsPerRun(20, func() {
		check(triot.EnumerateApply2(shape, x, y, func(_ []int, x, y []float64) error {
			return addRow(x, y)
		}))
		check(triot.Apply(shape, operands, func(row *triot.Row) error {
			return addRow(x.In(row), y.In(row))
		}))
	})
	if allocations > 15 {
		t.Errorf("%v allocations in two calls", allocations)
	}
}

func TestAnyOrderWithoutOperands(t *testing.T) {
	visits := 0
	check(triot.ForEach([]int{3, 1, 5000}, nil, func(row *triot.Row) error {
		visits += row.Len()
		return nil
	}, triot.AnyOrder()))
	prints(t, visits, "15000")
}
