package triot

// #include "shim.h"
import "C"

import (
	"sync"
	"unsafe"
)

const (
	batchSpans = 32
	// This bounds the time until a stop is noticed.
	batchElements = 4096
)

// A span is dense rows of one length, step apart, as offsets into what [elements] gives.
type span struct {
	rows, len int
	offset    [MaxOperands]int
	step      *[MaxOperands]int
}

// A walker hands out one part of a plan, batch by batch. C never calls back, so a kernel is plain Go
// code on a plain Go stack.
type walker struct {
	plan       *plan
	first, end int // The visits that are left.
	spans      []span
	batch      [batchSpans]span
	row        Row // For a kernel, which would move a local one to the heap.

	// Without a stage: the place of the first visit that is left, on the axes and in the slices.
	tuple  [maxAxes + 2]int
	offset [MaxOperands]int

	// With one: the visits in hand, and their buffers. C sees these, so they hold no pointer.
	stretch *C.triot_stretch_
	room    *[C.TRIOT_STAGE_ROOM_ / 8]uint64
	step    [MaxOperands]int

	lanes [MaxOperands]lane // Those in hand, under Lanes and Accumulate.

	// When enumerating: the next row's tuple, and a copy of the last one that is the kernel's.
	next, lent [maxAxes]int
}

var walkers = sync.Pool{New: func() any { return &walker{stretch: new(C.triot_stretch_)} }}

func newWalker(p *plan, part, parts int) *walker {
	w := walkers.Get().(*walker)
	w.plan, w.offset = p, p.origin
	w.first, w.end = p.startOf(part, parts), p.startOf(part+1, parts)
	if w.first == w.end {
		return w
	}
	for axis, rest := p.indexRank-1, w.first; axis >= 0; axis-- {
		w.next[axis], rest = rest%p.shape[axis], rest/p.shape[axis]
	}
	for i, rest := 0, w.first; i < p.rank; i++ {
		w.tuple[i], rest = rest%p.axes[i].length, rest/p.axes[i].length
		w.shift(&p.axes[i], w.tuple[i])
	}
	if p.c.stage.is_staged && w.room == nil {
		w.room = new([C.TRIOT_STAGE_ROOM_ / 8]uint64)
	}
	return w
}

// release stores what a kernel has written to the buffers, even if it has failed.
func (w *walker) release() {
	w.first = w.end
	w.advance()
	walkers.Put(w)
}

// advance moves to the next batch, and reports whether there is one.
func (w *walker) advance() bool {
	w.spans = nil
	if !w.plan.c.stage.is_staged {
		w.fill()
	} else if w.first < w.end || w.stretch.len > 0 {
		w.restage()
	}
	return len(w.spans) > 0
}

func (w *walker) shift(along *axis, steps int) {
	for k := range w.offset[:w.plan.count] {
		w.offset[k] += steps * along.strides[k]
	}
}

// fill lists rows in place. The library's cursor would take twice as long over short ones.
func (w *walker) fill() {
	axes, count := &w.plan.axes, 0
	most := clamp(batchElements/w.plan.elementsPerVisit, 1, batchElements)
	length, left := axes[0].length, clamp(w.end-w.first, 0, most)
	// A row is cut only at the end of a part, or if it could fill a batch alone.
	for ; count < batchSpans && left > 0 && (count == 0 || left >= length); count++ {
		s := &w.batch[count]
		s.rows, s.len, s.offset, s.step = axes[1].length-w.tuple[1], length, w.offset, &axes[1].strides
		if w.tuple[0] > 0 || left < length {
			s.rows, s.len = 1, clamp(length-w.tuple[0], 0, left)
			w.move(0, s.len)
		} else {
			if s.rows*length > left {
				s.rows = left / length
			}
			w.move(1, s.rows)
		}
		left -= s.rows * s.len
		w.first += s.rows * s.len
	}
	w.spans = w.batch[:count]
}

// move goes some steps along axis i, at most to its end, and carries into the axes outside it.
func (w *walker) move(i, steps int) {
	for ; i < w.plan.rank; i, steps = i+1, 1 {
		along := &w.plan.axes[i]
		if w.tuple[i]+steps < along.length {
			w.tuple[i] += steps
			w.shift(along, steps)
			return
		}
		if w.tuple[i] > 0 {
			w.shift(along, -w.tuple[i])
			w.tuple[i] = 0
		}
	}
}

func (w *walker) restage() {
	p, stretch, s := w.plan, w.stretch, &w.batch[0]
	o := &p.operands
	C.triot_go_restage(stretch, &p.c, C.size_t(w.first), C.size_t(w.end), bytesOf(w.room),
		o[0].slice, o[1].slice, o[2].slice, o[3].slice, o[4].slice, o[5].slice, o[6].slice,
		o[7].slice)
	if stretch.len == 0 {
		return
	}
	w.first += int(stretch.len)
	s.len, s.step = int(stretch.len), &w.step
	if p.c.enumerates {
		s.len = clamp(s.len, 1, int(p.c.loops.shape[0]))
	}
	s.rows = int(stretch.len) / s.len
	for k := range o[:p.count] {
		s.offset[k], s.step[k] = 0, s.len
		if !stretch.is_buffered[k] {
			s.offset[k] = p.inElements(k, p.c.start[k]+stretch.offsets[k])
		}
	}
	w.spans = w.batch[:1]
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
	stretch := w.stretch
	if !bool(w.plan.c.stage.is_staged && stretch.is_buffered[k]) {
		return data
	}
	// T holds no pointers, and a buffer starts on a cache line of the room.
	return unsafe.Slice((*T)(unsafe.Add(unsafe.Pointer(w.room), stretch.offsets[k])), stretch.len)
}
