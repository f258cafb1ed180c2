package main

import "triot"

// triot with Go kernels, and with its built-in operations. The rank is known only at run time.

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func (a array) view() triot.View[float64] { return must(triot.NewView(a.data, a.shape...)) }

func (a array) corner(shape []int) triot.View[float64] {
	return must(a.view().Window(make([]int, len(shape)), shape))
}

func kernelCopy(x, y array) {
	check(triot.Apply2(x.shape, x.view(), y.view(), func(x, y []float64) error {
		copy(x, y)
		return nil
	}))
}

func kernelDot(x, y array) (sum float64) {
	check(triot.ForEach2(x.shape, x.view(), y.view(), func(x, y []float64) error {
		sum += dotRow(x, y)
		return nil
	}))
	return sum
}

func kernelUpdate(x, y, z array) {
	check(triot.Apply3(x.shape, x.view(), y.view(), z.view(), func(x, y, z []float64) error {
		updateRow(x, y, z)
		return nil
	}))
}

// kernelConvolve adds b, times each element of a, to the window of the result that starts there.
func kernelConvolve(out, a, b array) {
	result, rhs, last := out.view(), b.view(), len(a.shape)-1
	check(triot.Fill(result, 0))
	check(triot.EnumerateForEach1(a.shape, a.view(), func(index []int, weights []float64) error {
		for _, weight := range weights {
			weight := weight
			window := must(result.Window(index, b.shape))
			check(triot.Apply2(b.shape, window, rhs, func(sums, row []float64) error {
				axpyRow(sums, weight, row)
				return nil
			}))
			index[last]++
		}
		return nil
	}))
}

func builtinCopy(x, y array) { check(triot.Copy(x.view(), y.corner(x.shape))) }

func builtinDot(x, y array) float64 { return must(triot.Dot(x.view(), y.corner(x.shape))) }

func builtinConvolve(out, a, b array) {
	check(triot.Convolve(out.view(), a.view(), b.view(), triot.Full))
}
