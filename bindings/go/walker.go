package triot

// #include "shim.h"
import "C"

import (
	"sync"
	"unsafe"
)

// A plan is a checked traversal. Several walkers may read it at once.
type plan struct {
	c        C.triot_go_plan
	shape    [maxAxes]int
	layouts  [MaxOperands]*layout
	settings settings
}

var plans = sync.Pool{New: func() any { return new(plan) }}

func newPlan(verb Verb, shape []int, options []Option, operands []operand) (*plan, error) {
	if err := checkShape(shape); err != nil {
		return nil, err
	}
	c := newCall(options, operands...).withChoice(int32(verb))
	defer c.release()
	c.request.rank = C.size_t(len(shape))
	setTuple(&c.request.shape, shape)
	p := plans.Get().(*plan)
	if err := c.run(C.TRIOT_GO_PLAN, bytesOf(&p.c)); err != nil {
		p.release()
		return nil, err
	}
	copy(p.shape[:], shape)
	for k := range p.layouts {
		p.layouts[k] = c.operands[k].layout
	}
	p.settings = c.settings
	return p, nil
}

func (p *plan) release() { plans.Put(p) }

func (p *plan) visits() int { return int(p.c.visits) }

// A batch is a triot_go_batch: rows, as offsets into the operands' slices.
type batch struct {
	count  int
	stride [MaxOperands]int
	rows   [C.TRIOT_GO_BATCH_ROWS]span
}

type span struct {
	len    int
	offset [MaxOperands]int
}

// A walker hands out one part of a plan, batch by batch. It calls C for each, and C never calls
// back, so a kernel is plain Go code on a plain Go stack.
type walker struct {
	c       C.triot_go_walk
	plan    *plan
	batch   *batch
	fetched int
	row     Row // For a kernel, which would move a local one to the heap.

	// Copies of strided rows, as a []T per operand, and whether they are those of this batch.
	buffers  [MaxOperands]any
	gathered [MaxOperands]bool

	// When enumerating: the next row's tuple, and a copy of the last one that is the kernel's.
	next, lent [maxAxes]int
}

var walkers = sync.Pool{New: func() any { return new(walker) }}

func newWalker(p *plan, part, parts int) *walker {
	w := walkers.Get().(*walker)
	w.plan, w.fetched = p, 0
	C.triot_go_start(&w.c, &p.c, C.size_t(part), C.size_t(parts))
	for axis := 0; axis < int(w.c.rank); axis++ {
		w.next[axis] = int(w.c.index[axis])
	}
	return w
}

func (w *walker) release() { walkers.Put(w) }

// advance moves to the next batch, and reports whether there is one.
func (w *walker) advance() bool {
	current, other := w.fetched%2, 1-w.fetched%2
	if w.fetched > 0 {
		w.c.batch[other].rows = 0
		if w.c.rows > 0 {
			C.triot_go_fill(&w.c, C.size_t(other))
		}
	}
	w.fetched++
	// The two structs agree field by field.
	w.batch = (*batch)(unsafe.Pointer(&w.c.batch[current]))
	w.gathered = [MaxOperands]bool{}
	return w.batch.count > 0
}

func (w *walker) rows() []span { return w.batch.rows[:w.batch.count] }

// nextIndex gives the tuple of the next row, which has n elements. Enumeration is row-major, so
// counting here is cheaper than having C list the tuples.
func (w *walker) nextIndex(n int) []int {
	rank := int(w.c.rank)
	index := w.lent[:rank:rank]
	for axis := rank - 1; axis >= 0; axis-- {
		index[axis] = w.next[axis]
		if w.next[axis] += n; w.next[axis] == w.plan.shape[axis] {
			w.next[axis], n = 0, 1
		} else {
			n = 0
		}
	}
	return index
}

// elements gives the slice that the batch's offsets for operand k point into. That is data, unless
// the rows are strided: then they are copied, and the offsets changed to match.
func elements[T any](w *walker, k int, data []T) []T {
	stride := w.batch.stride[k]
	if stride == 1 {
		return data
	}
	buffer, _ := w.buffers[k].([]T)
	if w.gathered[k] {
		return buffer
	}
	if size := clamp(w.plan.visits(), 1, C.TRIOT_GO_BATCH_ELEMENTS); len(buffer) < size {
		buffer = make([]T, size)
		w.buffers[k] = buffer
	}
	rows, used := w.rows(), 0
	for r := range rows {
		from, row := rows[r].offset[k], buffer[used:used+rows[r].len]
		for i := range row {
			row[i] = data[from]
			from += stride
		}
		rows[r].offset[k] = used
		used += len(row)
	}
	w.gathered[k] = true
	return buffer
}
