package triot_test

import (
	"fmt"
	"testing"

	"triot"
)

func TestPlans(t *testing.T) {
	// One batch, several, and copies.
	for _, shape := range [][]int{{2, 3, 4}, {3, 30, 100}, {400, 3, 2}} {
		x, y := window(shape...), window(shape...)
		expected, same := contents(x), func(v view, elements []float64) {
			t.Helper()
			prints(t, contents(v), fmt.Sprint(elements))
		}
		plan := must(triot.NewPlan(triot.VerbApply, shape, []triot.Operand{x, y}))
		check(triot.Run2(plan, addRow))
		check(triot.Run2(plan, addRow, triot.Threads(3), triot.Grain(1)))
		for part := 0; part < 3; part++ {
			check(triot.Run2(plan, addRow, triot.Part(part, 3)))
		}
		check(plan.Run(func(row *triot.Row) error { return addRow(x.In(row), y.In(row)) }))
		for run := 0; run < 4; run++ {
			check(addRow(expected, contents(y)))
		}
		same(x, expected)

		// At another place in another slice, and then identical.
		z := must(triot.NewStridedView(contents(counting(4*x.Len())), 5, shape, x.Strides()))
		check(plan.SetOperands(x, z))
		check(triot.Run2(plan, addRow))
		check(addRow(expected, contents(z)))
		check(plan.SetOperands(x, x))
		check(triot.Run2(plan, addRow))
		check(addRow(expected, expected))
		same(x, expected)

		kernel := func(sum float64, row *triot.Row) (float64, error) { return sumRow(sum, x.In(row)) }
		sum := must(triot.FoldPlan(plan, zero, kernel, plus, triot.Threads(2), triot.Grain(5)))
		prints(t, sum, fmt.Sprint(must(triot.Sum(x))))
	}
}

func TestAPlanEnumeratesAtEachRun(t *testing.T) {
	plan := must(triot.NewPlan(triot.VerbEnumerateForEach, []int{2, 3}, nil))
	var seen []string
	for run := 0; run < 2; run++ {
		check(plan.Run(func(row *triot.Row) error {
			seen = append(seen, fmt.Sprint(row.Index(), row.Len()))
			return nil
		}))
	}
	prints(t, seen, "[[0 0] 3 [1 0] 3 [0 0] 3 [1 0] 3]")
}

func TestBadPlans(t *testing.T) {
	data := []float64{1, 2, 3}
	head, tail := list(data[:2]...), list(data[1:]...)
	fails(t, errorOf(triot.NewPlan(triot.VerbApply, []int{2}, []triot.Operand{head, tail})),
		triot.ErrOverlap)
	plan := must(triot.NewPlan(triot.VerbApply, []int{2}, []triot.Operand{head, head}))
	fails(t, plan.SetOperands(head, tail), triot.ErrOverlap)
	fails(t, plan.SetOperands(head), triot.ErrInvalidArgument)
	fails(t, plan.SetOperands(head, nil), triot.ErrUninitialized)
	fails(t, plan.SetOperands(head, list(1, 2)), triot.ErrDtypeMismatch)
	fails(t, plan.SetOperands(head, zeros(1, 2)), triot.ErrRankMismatch)
	fails(t, plan.SetOperands(head, zeros(1)), triot.ErrShapeMismatch)
	fails(t, plan.SetOperands(head, must(zeros(2).Flip(0))), triot.ErrShapeMismatch)
	fails(t, plan.SetOperands(tail.ReadOnly(), tail), triot.ErrReadOnly)
	fails(t, plan.Run(nil), triot.ErrNullPointer)
	fails(t, triot.Run1(plan, func([]float64) error { return nil }), triot.ErrInvalidArgument)
	fails(t, triot.Run2(plan, func([]float64, []int) error { return nil }), triot.ErrDtypeMismatch)
	fails(t, triot.Run2(plan, addRow, triot.Part(2, 2)), triot.ErrInvalidOptions)
	fails(t, triot.Run2(new(triot.Plan), addRow), triot.ErrUninitialized)
	check(triot.Run2(plan, addRow))
	prints(t, data, "[2 4 3]")
}
