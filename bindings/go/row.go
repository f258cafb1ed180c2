//go:build cgo

package triot

// A Row is a run of consecutive visits, for a [Cursor] or for a kernel over a list of operands.
// [View.In] gives an operand's elements there. It is valid until the kernel returns, or the cursor
// moves.
type Row struct {
	walker *walker
	span   *span
	number int // Among the rows of the span.
	index  []int
}

// Len returns the number of visits, which is never 0.
func (r *Row) Len() int { return r.span.len * r.walker.plan.elementsPerVisit }

// Index returns the tuple of the first visit when enumerating, and otherwise an empty one. The row
// runs along its last axis. The caller may change the tuple, but not keep it.
func (r *Row) Index() []int { return r.index }

// In returns the view's elements in a row. It panics unless the view, or a copy of that value, is
// an operand of the row's traversal.
func (v View[T]) In(row *Row) []T {
	for k, operand := range &row.walker.plan.operands {
		if operand.layout == v.layout && v.layout != nil {
			if row.walker.plan.hasLanes {
				return laneOf[T](row.walker, k)
			}
			data := elements(row.walker, k, v.data)
			start := row.span.offset[k] + row.number*row.span.step[k]
			return data[start : start+row.span.len : start+row.span.len]
		}
	}
	panic("triot: the view is not an operand of this traversal")
}

func (r *Row) moveTo(w *walker, s *span, number int) { *r = Row{w, s, number, w.nextIndex(s.len)} }

// eachRow hands the rows of a batch to a kernel.
func eachRow(w *walker, kernel func(*Row) error) error {
	spans := w.spans
	for s := range spans {
		for number := 0; number < spans[s].rows; number++ {
			w.row.moveTo(w, &spans[s], number)
			if err := kernel(&w.row); err != nil {
				return err
			}
		}
	}
	return nil
}
