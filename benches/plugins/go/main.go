// The Go contenders, as a shared library for the benchmark harness. See ../problem.h.
package main

// #cgo CFLAGS: -I${SRCDIR}/..
// #include "problem.h"
import "C"

import "unsafe"

// An array is dense and row-major.
type array struct {
	data  []float64
	shape []int
}

func arrayOf(p *C.problem, k int) array {
	// An int has the width of size_t, and the harness owns both lists for the whole call.
	shape := unsafe.Slice((*int)(unsafe.Pointer(&p.shape[k])), p.rank)
	count := 1
	for _, length := range shape {
		count *= length
	}
	return array{unsafe.Slice((*float64)(unsafe.Pointer(p.data[k])), count), shape}
}

//export go_loops_copy
func go_loops_copy(p *C.problem) float64 { loopsCopy(arrayOf(p, 0), arrayOf(p, 1)); return 0 }

//export go_loops_dot
func go_loops_dot(p *C.problem) float64 { return loopsDot(arrayOf(p, 0), arrayOf(p, 1)) }

//export go_loops_update
func go_loops_update(p *C.problem) float64 { return withThree(loopsUpdate, p) }

//export go_loops_convolve
func go_loops_convolve(p *C.problem) float64 { return withThree(loopsConvolve, p) }

//export go_kernel_copy
func go_kernel_copy(p *C.problem) float64 { kernelCopy(arrayOf(p, 0), arrayOf(p, 1)); return 0 }

//export go_kernel_dot
func go_kernel_dot(p *C.problem) float64 { return kernelDot(arrayOf(p, 0), arrayOf(p, 1)) }

//export go_kernel_update
func go_kernel_update(p *C.problem) float64 { return withThree(kernelUpdate, p) }

//export go_kernel_convolve
func go_kernel_convolve(p *C.problem) float64 { return withThree(kernelConvolve, p) }

//export go_builtin_copy
func go_builtin_copy(p *C.problem) float64 { builtinCopy(arrayOf(p, 0), arrayOf(p, 1)); return 0 }

//export go_builtin_dot
func go_builtin_dot(p *C.problem) float64 { return builtinDot(arrayOf(p, 0), arrayOf(p, 1)) }

//export go_builtin_convolve
func go_builtin_convolve(p *C.problem) float64 { return withThree(builtinConvolve, p) }

func withThree(task func(a, b, c array), p *C.problem) float64 {
	task(arrayOf(p, 0), arrayOf(p, 1), arrayOf(p, 2))
	return 0
}

func main() {}
