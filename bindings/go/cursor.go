//go:build cgo

package triot

// A Verb says which operands a [Cursor] or a [Plan] may write, and whether it enumerates.
type Verb int32

// The verbs, each as the function of that name.
const (
	VerbForEach          Verb = 0
	VerbApply            Verb = 1
	VerbModify           Verb = 2
	VerbEnumerateForEach Verb = 3
	VerbEnumerateApply   Verb = 4
	VerbEnumerateModify  Verb = 5
)

// A Cursor hands out the rows of a traversal, for callers who would rather own the loop. What
// holds for a kernel holds for the loop's body. It may be left at any row, and needs no closing.
//
// A Cursor is for one goroutine at a time, and must not be copied. For several goroutines, make
// one each with [Part].
type Cursor struct {
	_      noCopy
	walker *walker // Nil at the end.
	rest   []span  // The spans of the batch that have rows left.
	taken  int     // The rows of the first that have been given.
	row    Row
}

// NewCursor checks a traversal as the verb would, and stands before its first row.
func NewCursor(verb Verb, shape []int, operands []Operand, options ...Option) (*Cursor, error) {
	p, err := newPlan(verb, shape, options, operandsOf(operands), true)
	if err != nil {
		return nil, err
	}
	return &Cursor{walker: newWalker(p, p.settings.part, p.settings.parts)}, nil
}

// Next moves to the next row, and reports whether there is one.
func (c *Cursor) Next() bool {
	if c.walker == nil {
		return false
	}
	if len(c.rest) == 0 {
		if !c.walker.advance() {
			p := c.walker.plan
			c.walker.release()
			p.release()
			c.walker, c.row = nil, Row{}
			return false
		}
		c.rest = c.walker.spans
	}
	c.row.moveTo(c.walker, &c.rest[0], c.taken)
	if c.taken++; c.taken == c.rest[0].rows {
		c.rest, c.taken = c.rest[1:], 0
	}
	return true
}

// Row returns the row that [Cursor.Next] has just moved to.
func (c *Cursor) Row() *Row { return &c.row }

// noCopy makes go vet report copies.
type noCopy struct{}

func (*noCopy) Lock()   {}
func (*noCopy) Unlock() {}
