package triot

// #include "shim.h"
import "C"

import (
	"sync"
	"unsafe"
)

// A span is a triot_go_span: rows, as offsets into what [elements] gives.
type span struct {
	rows, len    int
	offset, step [MaxOperands]int
}

// A walker hands out one part of a plan, batch by batch. It calls C for each, and C never calls
// back, so a kernel is plain Go code on a plain Go stack.
type walker struct {
	c     C.triot_go_walk
	plan  *plan
	fresh bool // Whether the batch in hand has yet to be given.
	row   Row  // For a kernel, which would move a local one to the heap.

	// With a stage: the visits that are left, and the buffers.
	first, end int
	room       *[C.TRIOT_STAGE_ROOM / 8]uint64

	// When enumerating: the next row's tuple, and a copy of the last one that is the kernel's.
	next, lent [maxAxes]int
}

var walkers = sync.Pool{New: func() any { return new(walker) }}

func newWalker(p *plan, part, parts int) *walker {
	w := walkers.Get().(*walker)
	w.plan, w.fresh, w.c.spans = p, true, 0
	w.first, w.end = p.startOf(part, parts), p.startOf(part+1, parts)
	for axis, rest := p.indexRank-1, w.first; axis >= 0 && w.first < w.end; axis-- {
		w.next[axis], rest = rest%p.shape[axis], rest/p.shape[axis]
	}
	if p.whole != nil && parts == 1 {
		w.c.spans, w.c.rows = C.size_t(copy(w.c.span[:], p.whole)), 0
	} else if !p.c.is_staged {
		C.triot_go_start(&w.c, &p.c, C.size_t(part), C.size_t(parts))
	} else if w.room == nil {
		w.room = new([C.TRIOT_STAGE_ROOM / 8]uint64)
	}
	return w
}

// release stores what a kernel has written to the buffers, even if it has failed.
func (w *walker) release() {
	if bool(w.plan.c.is_staged) && w.c.spans > 0 {
		w.first = w.end
		w.advance()
	}
	walkers.Put(w)
}

// advance moves to the next batch, and reports whether there is one.
func (w *walker) advance() bool {
	switch p := w.plan; {
	case bool(p.c.is_staged):
		o := &p.operands
		C.triot_go_restage(&w.c, &p.c, C.size_t(w.first), C.size_t(w.end), bytesOf(w.room),
			o[0].slice, o[1].slice, o[2].slice, o[3].slice, o[4].slice, o[5].slice, o[6].slice,
			o[7].slice)
		w.first += int(w.c.stretch.len)
	case w.fresh:
		w.fresh = false
	case w.c.rows == 0:
		return false
	default:
		C.triot_go_fill(&w.c, &p.c)
	}
	return w.c.spans > 0
}

func (w *walker) spans() []span {
	// The two structs agree field by field.
	return (*[C.TRIOT_GO_BATCH_SPANS]span)(unsafe.Pointer(&w.c.span))[:w.c.spans]
}

// nextIndex gives the tuple of the next row, which has n elements. Enumeration is row-major, so
// counting here is cheaper than having C list the tuples.
func (w *walker) nextIndex(n int) []int {
	rank := w.plan.indexRank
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

// elements gives the slice that the batch's offsets for operand k point into: data, or a buffer.
func elements[T any](w *walker, k int, data []T) []T {
	stretch := &w.c.stretch
	if !bool(w.plan.c.is_staged && stretch.is_buffered[k]) {
		return data
	}
	// T holds no pointers, and a buffer starts on a cache line of the room.
	return unsafe.Slice((*T)(unsafe.Add(unsafe.Pointer(w.room), stretch.offset[k])), stretch.len)
}
