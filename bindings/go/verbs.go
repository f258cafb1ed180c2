//go:build cgo

package triot

// ForEach calls kernel with each row of shape, over zero to eight operands, and writes none.
func ForEach(shape []int, operands []Operand, kernel func(*Row) error, options ...Option) error {
	return runList(VerbForEach, shape, operands, kernel, options)
}

// Apply is [ForEach] for a kernel that writes the first operand.
func Apply(shape []int, operands []Operand, kernel func(*Row) error, options ...Option) error {
	return runList(VerbApply, shape, operands, kernel, options)
}

// Modify is [ForEach] for a kernel that writes every operand.
func Modify(shape []int, operands []Operand, kernel func(*Row) error, options ...Option) error {
	return runList(VerbModify, shape, operands, kernel, options)
}

// EnumerateForEach is [ForEach] with an index tuple in each row.
func EnumerateForEach(
	shape []int, operands []Operand, kernel func(*Row) error, options ...Option,
) error {
	return runList(VerbEnumerateForEach, shape, operands, kernel, options)
}

// EnumerateApply is [Apply] with an index tuple in each row.
func EnumerateApply(
	shape []int, operands []Operand, kernel func(*Row) error, options ...Option,
) error {
	return runList(VerbEnumerateApply, shape, operands, kernel, options)
}

// EnumerateModify is [Modify] with an index tuple in each row.
func EnumerateModify(
	shape []int, operands []Operand, kernel func(*Row) error, options ...Option,
) error {
	return runList(VerbEnumerateModify, shape, operands, kernel, options)
}

// Fold is [ForEach] in parts that each have their own state, so that [Threads] can share a sum.
//
// start makes the state of each part, and should give one that merging leaves no trace of, such as
// 0 for a sum. kernel returns the state after a row. merge joins the state of a later part to that
// of an earlier one, in order. The parts depend on the shape and on [Grain], and not on the
// threads, so neither does the result. With an error, the result is the zero S.
func Fold[S any](
	shape []int, operands []Operand,
	start func() S, kernel func(S, *Row) (S, error), merge func(earlier, later S) S,
	options ...Option,
) (S, error) {
	return foldList(VerbForEach, shape, operands, start, kernel, merge, options)
}

// EnumerateFold is [Fold] with an index tuple in each row.
func EnumerateFold[S any](
	shape []int, operands []Operand,
	start func() S, kernel func(S, *Row) (S, error), merge func(earlier, later S) S,
	options ...Option,
) (S, error) {
	return foldList(VerbEnumerateForEach, shape, operands, start, kernel, merge, options)
}

func runList(
	verb Verb, shape []int, operands []Operand, kernel func(*Row) error, options []Option,
) error {
	t := newTraversal(verb, shape, operandsOf(operands), options, kernel != nil)
	return t.run(func(w *walker) error { return eachRow(w, kernel) })
}

func foldList[S any](
	verb Verb, shape []int, operands []Operand,
	start func() S, kernel func(S, *Row) (S, error), merge func(S, S) S, options []Option,
) (S, error) {
	t := newTraversal(verb, shape, operandsOf(operands), options, kernel != nil)
	return foldRows(t, start, kernel, merge)
}

func foldRows[S any](
	t traversal, start func() S, kernel func(S, *Row) (S, error), merge func(S, S) S,
) (S, error) {
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow(w, func(row *Row) (err error) {
			state, err = kernel(state, row)
			return err
		})
		return state, err
	})
}
