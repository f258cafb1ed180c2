// Package callbacks shows that the C functions which take function pointers work with Go
// functions. The triot package has no need of them. This is test code, kept out of the test file
// because those cannot use cgo.
package callbacks

// #cgo pkg-config: triot
// #include "callbacks.h"
import "C"

import (
	"runtime/cgo"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A kernel gets one position, with its tuple when enumerating, and returns false to stop.
type kernel func(index []int, x, y *float64) bool

type method struct {
	threads                int
	perElement, goroutines bool
}

const stopped = C.TRIOT_STOPPED

// run traverses x, and as much of y, which are matrices with the same number of rows.
func run(verb int, x, y []float64, rows int, m method, k kernel) (status int) {
	// C may not hold a closure, so it gets a number that stands for one.
	handle := cgo.NewHandle(k)
	defer handle.Delete()
	return int(C.run_verb(C.triot_verb(verb), C.uintptr_t(handle), (*C.double)(&x[0]),
		(*C.double)(&y[0]), C.size_t(rows), C.size_t(len(x)/rows), C.size_t(len(y)/rows),
		C.uint32_t(m.threads), C.bool(m.perElement), C.bool(m.goroutines)))
}

func sum(x []float64, parts, threads int) (total float64, status int) {
	states := make([]C.double, parts)
	status = int(C.run_fold(&states[0], C.size_t(parts), (*C.double)(&x[0]), C.size_t(len(x)),
		C.uint32_t(threads)))
	return float64(states[0]), status
}

func kernelOf(context unsafe.Pointer) kernel { return (*cgo.Handle)(context).Value().(kernel) }

func tupleOf(index *C.size_t, rank C.size_t) (tuple []int) {
	for _, entry := range unsafe.Slice(index, rank) {
		tuple = append(tuple, int(entry))
	}
	return tuple
}

func element(b *C.triot_block, k, r, i int) *float64 {
	return (*float64)(unsafe.Add(b.data[k], r*int(b.row_stride[k])+i*int(b.stride[k])))
}

//export goKernel
func goKernel(b *C.triot_block, context unsafe.Pointer) C.int {
	k := kernelOf(context)
	for r := 0; r < int(b.rows); r++ {
		for i := 0; i < int(b.len); i++ {
			index := tupleOf(b.index, b.rank)
			if index != nil {
				index[0], index[1] = index[0]+r, index[1]+i
			}
			if !k(index, element(b, 0, r, i), element(b, 1, r, i)) {
				return 1
			}
		}
	}
	return 0
}

//export goElement
func goElement(elements *unsafe.Pointer, index *C.size_t, rank C.size_t, context unsafe.Pointer,
) C.int {
	pair := unsafe.Slice(elements, 2)
	if kernelOf(context)(tupleOf(index, rank), (*float64)(pair[0]), (*float64)(pair[1])) {
		return 0
	}
	return 1
}

//export goSum
func goSum(b *C.triot_block, state unsafe.Pointer) C.int {
	for r := 0; r < int(b.rows); r++ {
		for i := 0; i < int(b.len); i++ {
			*(*float64)(state) += *element(b, 0, r, i)
		}
	}
	return 0
}

//export goMerge
func goMerge(into, from unsafe.Pointer) { *(*float64)(into) += *(*float64)(from) }

// executed counts the parts that goExecutor has run.
var executed atomic.Int64

//export goExecutor
func goExecutor(task C.triot_task, job unsafe.Pointer, parts C.size_t, _ unsafe.Pointer) {
	var running sync.WaitGroup
	for part := C.size_t(0); part < parts; part++ {
		running.Add(1)
		go func(part C.size_t) {
			defer running.Done()
			C.run_task(task, job, part)
			executed.Add(1)
		}(part)
	}
	running.Wait()
}
