// Paper runs the four workloads of Heyl and Serang, "TRIOT: Faster tensor manipulation in C++11",
// each with a Go kernel and with built-in operations. None of the code knows a rank.
//
// The arrays are small, unless -full asks for the paper's shapes, which need about 2 GB of memory.
package main

import (
	"flag"
	"fmt"
	"log"

	"triot"
)

type view = triot.View[float64]

func main() {
	full := flag.Bool("full", false, "use the paper's shapes")
	flag.Parse()
	run(*full)
}

func run(full bool) {
	small, large := []int{8, 8, 4}, []int{16, 8, 6}
	xShape, yShape, zShape := []int{5, 4, 3, 4}, []int{7, 8, 8, 5}, []int{8, 5, 8, 6}
	factor := []int{16, 4}
	if full {
		small, large = []int{512, 512, 32}, []int{1024, 512, 256}
		xShape, yShape = []int{129, 32, 13, 16}, []int{253, 64, 64, 23}
		zShape, factor = []int{256, 39, 64, 33}, []int{256, 8}
	}
	source := sample(large)
	report("copy", copyCorner(small, source))
	report("inner product", innerProduct(sample(small), source))
	report("update", update(xShape, sample(yShape), sample(zShape)))
	report("convolution", convolve(sample(factor), sample(factor)))
}

// A result is a checksum of what each method computed.
type result struct{ kernel, builtIn float64 }

func report(name string, r result) {
	fmt.Printf("%s: %.0f by a kernel, %.0f built in\n", name, r.kernel, r.builtIn)
}

// copyCorner copies the corner of a larger array. A verb crops to its iteration shape, and a
// built-in operation needs a window.
func copyCorner(shape []int, source view) result {
	byKernel, builtIn := zeros(shape), zeros(shape)
	check(triot.Apply2(shape, byKernel, source, func(dst, src []float64) error {
		copy(dst, src)
		return nil
	}))
	check(triot.Copy(builtIn, corner(source, shape)))
	return result{checksum(byKernel), checksum(builtIn)}
}

// innerProduct visits only the tuples that both arrays have.
func innerProduct(x, y view) result {
	shape, sum := must(triot.CommonShape(x, y)), 0.0
	check(triot.ForEach2(shape, x, y, func(x, y []float64) error {
		for i := range x {
			sum += x[i] * y[i]
		}
		return nil
	}))
	return result{sum, must(triot.Dot(corner(x, shape), corner(y, shape)))}
}

// update computes x += y*x - z. The kernel needs one pass and no temporary array.
func update(shape []int, y, z view) result {
	byKernel, builtIn, change := sample(shape), sample(shape), zeros(shape)
	check(triot.Apply3(shape, byKernel, y, z, func(x, y, z []float64) error {
		for i := range x {
			x[i] += y[i]*x[i] - z[i]
		}
		return nil
	}))
	check(triot.Multiply(change, corner(y, shape), builtIn))
	check(triot.Subtract(change, change, corner(z, shape)))
	check(triot.Add(builtIn, builtIn, change))
	return result{checksum(byKernel), checksum(builtIn)}
}

// convolve nests two traversals: each element of a adds a multiple of b to a window of the result.
func convolve(a, b view) result {
	shape, window := must(triot.ConvolveShape(a.Shape(), b.Shape(), triot.Full)), b.Shape()
	byKernel, builtIn := zeros(shape), zeros(shape)
	check(triot.EnumerateForEach1(a.Shape(), a, func(index []int, weights []float64) error {
		for _, weight := range weights {
			target := must(byKernel.Window(index, window))
			check(triot.Apply2(window, target, b, func(sums, b []float64) error {
				for i := range sums {
					sums[i] += weight * b[i]
				}
				return nil
			}))
			index[len(index)-1]++
		}
		return nil
	}))
	check(triot.Convolve(builtIn, a, b, triot.Full))
	return result{checksum(byKernel), checksum(builtIn)}
}

func corner(v view, shape []int) view { return must(v.Window(make([]int, len(shape)), shape)) }

func zeros(shape []int) view { return cycle(shape, 1) }

// sample holds small whole numbers, whose sums are exact in any order.
func sample(shape []int) view { return cycle(shape, 7) }

// cycle counts from 0 up to period, over and over.
func cycle(shape []int, period int) view {
	count := 1
	for _, length := range shape {
		count *= length
	}
	data := make([]float64, count)
	for i := range data {
		data[i] = float64(i % period)
	}
	return must(triot.NewView(data, shape...))
}

// checksum weights the elements, so that it depends on where they are.
func checksum(v view) float64 { return must(triot.Dot(v, cycle(v.Shape(), 11))) }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
