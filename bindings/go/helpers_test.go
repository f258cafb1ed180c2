package triot_test

import (
	"errors"
	"fmt"
	"testing"

	"triot"
)

type view = triot.View[float64]

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func errorOf[T any](_ T, err error) error { return err }

func product(shape []int) int {
	count := 1
	for _, length := range shape {
		count *= length
	}
	return count
}

// counting holds 0, 1, 2 and so on.
func counting(shape ...int) view {
	data := make([]float64, product(shape))
	for i := range data {
		data[i] = float64(i)
	}
	return must(triot.NewView(data, shape...))
}

func zeros(shape ...int) view {
	return must(triot.NewView(make([]float64, product(shape)), shape...))
}

func list[T any](elements ...T) triot.View[T] {
	return must(triot.NewView(elements, len(elements)))
}

// tuples lists the index tuples of a shape in row-major order.
func tuples(shape []int) [][]int {
	all := make([][]int, product(shape))
	for flat := range all {
		all[flat] = make([]int, len(shape))
		for axis, rest := len(shape)-1, flat; axis >= 0; axis-- {
			all[flat][axis], rest = rest%shape[axis], rest/shape[axis]
		}
	}
	return all
}

// contents lists the elements of a view by Get, which shares no code with the traversals.
func contents[T any](v triot.View[T]) (elements []T) {
	for _, index := range tuples(v.Shape()) {
		elements = append(elements, must(v.Get(index...)))
	}
	return elements
}

// prints compares text, so that NaN equals itself.
func prints(t *testing.T, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got %.300s, want %.300s", text, want)
	}
}

func holds[T any](t *testing.T, v triot.View[T], shapeAndElements string) {
	t.Helper()
	prints(t, fmt.Sprint(v.Shape(), contents(v)), shapeAndElements)
}

func fails(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got error %v, want %v", err, want)
	}
}

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func zero() float64             { return 0 }
func plus(a, b float64) float64 { return a + b }

func addRow(x, y []float64) error {
	for i := range x {
		x[i] += y[i]
	}
	return nil
}

func sumRow(sum float64, x []float64) (float64, error) {
	for _, element := range x {
		sum += element
	}
	return sum, nil
}
