//go:build cgo

package triot

import (
	"bytes"
	"unsafe"
)

// A laneLayout is what all lanes of an operand have in common. The stride counts elements.
type laneLayout struct {
	size, len, stride int
	isWritten         bool
}

// A lane is one operand's elements for one call of a kernel: its own if they are dense, else a copy.
type lane struct {
	first, lent unsafe.Pointer
	isCopy      bool     // False also where it shares the copy of an identical operand.
	buffer      []uint64 // The copy, and a second by which to tell what a kernel has changed.
}

// laneOf gives what a kernel sees of operand k, whose element type is T.
func laneOf[T any](w *walker, k int) []T {
	return unsafe.Slice((*T)(w.lanes[k].lent), w.plan.lanes[k].len)
}

// eachLane calls kernel with each lane of a batch in hand.
func eachLane(w *walker, kernel func() error) error {
	defer w.returnLanes()
	for i := range w.spans {
		s := &w.spans[i]
		w.row = Row{walker: w, span: s}
		for number := 0; number < s.rows; number++ {
			for k := 0; k < w.plan.count; k++ {
				w.lendLane(k, s.offset[k]+number*s.step[k])
			}
			if err := kernel(); err != nil {
				return err
			}
			w.returnLanes()
		}
	}
	return nil
}

func (w *walker) lendLane(k, offset int) {
	l, layout := &w.lanes[k], &w.plan.lanes[k]
	l.first = unsafe.Add(unsafe.Pointer(w.plan.operands[k].slice), offset*layout.size)
	if l.lent = l.first; layout.stride == 1 {
		return
	}
	for twin, other := range w.plan.lanes[:k] {
		if other.isWritten = layout.isWritten; other == *layout && w.lanes[twin].first == l.first {
			l.lent = w.lanes[twin].lent
			return
		}
	}
	if words := layout.len*layout.size/4 + 1; len(l.buffer) < words {
		l.buffer = make([]uint64, words)
	}
	l.lent, l.isCopy = unsafe.Pointer(&l.buffer[0]), true
	layout.move(l.lent, 1, l.first, layout.stride)
	if !layout.isWritten {
		now, before := l.copies(layout)
		copy(before, now)
	}
}

func (l *lane) copies(layout *laneLayout) (now, before []byte) {
	n := layout.len * layout.size
	both := unsafe.Slice((*byte)(l.lent), 2*n)
	return both[:n], both[n:]
}

// returnLanes stores what a kernel has changed in the copies, even of an operand that it should only
// read, so that the layout does not matter.
func (w *walker) returnLanes() {
	for k := range w.lanes[:w.plan.count] {
		l, layout := &w.lanes[k], &w.plan.lanes[k]
		if l.isCopy && layout.isWritten {
			layout.move(l.first, layout.stride, l.lent, 1)
		} else if l.isCopy && !bytes.Equal(l.copies(layout)) {
			now, before := l.copies(layout)
			for i, size := 0, layout.size; i < len(now); i += size {
				if element := now[i : i+size]; !bytes.Equal(element, before[i:i+size]) {
					copy(unsafe.Slice((*byte)(unsafe.Add(l.first, i*layout.stride)), size), element)
				}
			}
		}
		l.first, l.lent, l.isCopy = nil, nil, false
	}
}

// move copies a lane. Byte arrays need no alignment, and those of these sizes take one instruction.
func (l *laneLayout) move(to unsafe.Pointer, toStride int, from unsafe.Pointer, fromStride int) {
	toStep, fromStep := toStride*l.size, fromStride*l.size
	switch l.size {
	case 1:
		moveEach[[1]byte](to, toStep, from, fromStep, l.len)
	case 2:
		moveEach[[2]byte](to, toStep, from, fromStep, l.len)
	case 4:
		moveEach[[4]byte](to, toStep, from, fromStep, l.len)
	case 8:
		moveEach[[8]byte](to, toStep, from, fromStep, l.len)
	default:
		for i := 0; i < l.len; i++ {
			copy(unsafe.Slice((*byte)(unsafe.Add(to, i*toStep)), l.size),
				unsafe.Slice((*byte)(unsafe.Add(from, i*fromStep)), l.size))
		}
	}
}

func moveEach[T any](to unsafe.Pointer, toStep int, from unsafe.Pointer, fromStep, count int) {
	for i := 0; i < count; i++ {
		*(*T)(unsafe.Add(to, i*toStep)) = *(*T)(unsafe.Add(from, i*fromStep))
	}
}
