// Code generated from internal/generate/verbs.tmpl by go generate. DO NOT EDIT.

//go:build cgo

package triot

// ForEach1 is [ForEach] for a kernel that gets each row as a slice.
func ForEach1[T0 any](
	shape []int, a View[T0],
	kernel func(a []T0) error, options ...Option,
) error {
	return run1(VerbForEach, shape, a, kernel, options)
}

// Apply1 is [Apply] for a kernel that gets each row as a slice.
func Apply1[T0 any](
	shape []int, a View[T0],
	kernel func(a []T0) error, options ...Option,
) error {
	return run1(VerbApply, shape, a, kernel, options)
}

// Modify1 is [Modify] for a kernel that gets each row as a slice.
func Modify1[T0 any](
	shape []int, a View[T0],
	kernel func(a []T0) error, options ...Option,
) error {
	return run1(VerbModify, shape, a, kernel, options)
}

func run1[T0 any](
	verb Verb, shape []int, a View[T0],
	kernel func(a []T0) error, options []Option,
) error {
	operands := []operand{a.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow1(w, a, kernel)
	})
}

// Fold1 is [Fold] for a kernel that gets each row as a slice.
func Fold1[S, T0 any](
	shape []int, a View[T0],
	start func() S, kernel func(state S, a []T0) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand()}
	t := newTraversal(VerbForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow1(w, a, func(a []T0) (err error) {
			state, err = kernel(state, a)
			return err
		})
		return state, err
	})
}

// EnumerateForEach1 is [EnumerateForEach] for a kernel that gets each row as a slice.
func EnumerateForEach1[T0 any](
	shape []int, a View[T0],
	kernel func(index []int, a []T0) error, options ...Option,
) error {
	return runEnumerate1(VerbEnumerateForEach, shape, a, kernel, options)
}

// EnumerateApply1 is [EnumerateApply] for a kernel that gets each row as a slice.
func EnumerateApply1[T0 any](
	shape []int, a View[T0],
	kernel func(index []int, a []T0) error, options ...Option,
) error {
	return runEnumerate1(VerbEnumerateApply, shape, a, kernel, options)
}

// EnumerateModify1 is [EnumerateModify] for a kernel that gets each row as a slice.
func EnumerateModify1[T0 any](
	shape []int, a View[T0],
	kernel func(index []int, a []T0) error, options ...Option,
) error {
	return runEnumerate1(VerbEnumerateModify, shape, a, kernel, options)
}

func runEnumerate1[T0 any](
	verb Verb, shape []int, a View[T0],
	kernel func(index []int, a []T0) error, options []Option,
) error {
	operands := []operand{a.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow1(w, a, func(a []T0) error {
			return kernel(w.nextIndex(len(a)), a)
		})
	})
}

// EnumerateFold1 is [EnumerateFold] for a kernel that gets each row as a slice.
func EnumerateFold1[S, T0 any](
	shape []int, a View[T0],
	start func() S, kernel func(state S, index []int, a []T0) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand()}
	t := newTraversal(VerbEnumerateForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow1(w, a, func(a []T0) (err error) {
			state, err = kernel(state, w.nextIndex(len(a)), a)
			return err
		})
		return state, err
	})
}

// Run1 is [Plan.Run] for a kernel that gets each row as a slice, and no index tuple.
func Run1[T0 any](
	p *Plan, kernel func(a []T0) error, options ...Option,
) error {
	t := p.traversal(options, kernel != nil)
	a := planned[T0](&t, p, 0, 1)
	return t.run(func(w *walker) error { return eachRow1(w, a, kernel) })
}

// Lanes1 is [Lanes] for a kernel that gets each lane as a slice.
func Lanes1[T0 any](
	axis, written int, a View[T0],
	kernel func(a []T0) error, options ...Option,
) error {
	operands := []operand{a.operand()}
	return newLanes(false, []int{axis}, written, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error { return kernel(laneOf[T0](w, 0)) })
	})
}

// Accumulate1 is [Accumulate] for one destination and one source.
func Accumulate1[D, T0 any](
	axes []int, dst View[D], a View[T0],
	kernel func(dst *D, a []T0) error, options ...Option,
) error {
	operands := []operand{dst.operand(), a.operand()}
	return newLanes(true, axes, 1, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error {
			return kernel(&laneOf[D](w, 0)[0], laneOf[T0](w, 1+0))
		})
	})
}

func eachRow1[T0 any](
	w *walker, a View[T0],
	kernel func(a []T0) error,
) error {
	as := elements(w, 0, a.data)
	spans := w.spans
	for i := range spans {
		s := &spans[i]
		aAt := s.offset[0]
		for left := s.rows; left > 0; left-- {
			n := s.len
			err := kernel(
				as[aAt : aAt+n : aAt+n],
			)
			if err != nil {
				return err
			}
			aAt += s.step[0]
		}
	}
	return nil
}

// ForEach2 is [ForEach] for a kernel that gets each row as 2 slices.
func ForEach2[T0, T1 any](
	shape []int, a View[T0], b View[T1],
	kernel func(a []T0, b []T1) error, options ...Option,
) error {
	return run2(VerbForEach, shape, a, b, kernel, options)
}

// Apply2 is [Apply] for a kernel that gets each row as 2 slices.
func Apply2[T0, T1 any](
	shape []int, a View[T0], b View[T1],
	kernel func(a []T0, b []T1) error, options ...Option,
) error {
	return run2(VerbApply, shape, a, b, kernel, options)
}

// Modify2 is [Modify] for a kernel that gets each row as 2 slices.
func Modify2[T0, T1 any](
	shape []int, a View[T0], b View[T1],
	kernel func(a []T0, b []T1) error, options ...Option,
) error {
	return run2(VerbModify, shape, a, b, kernel, options)
}

func run2[T0, T1 any](
	verb Verb, shape []int, a View[T0], b View[T1],
	kernel func(a []T0, b []T1) error, options []Option,
) error {
	operands := []operand{a.operand(), b.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow2(w, a, b, kernel)
	})
}

// Fold2 is [Fold] for a kernel that gets each row as 2 slices.
func Fold2[S, T0, T1 any](
	shape []int, a View[T0], b View[T1],
	start func() S, kernel func(state S, a []T0, b []T1) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand(), b.operand()}
	t := newTraversal(VerbForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow2(w, a, b, func(a []T0, b []T1) (err error) {
			state, err = kernel(state, a, b)
			return err
		})
		return state, err
	})
}

// EnumerateForEach2 is [EnumerateForEach] for a kernel that gets each row as 2 slices.
func EnumerateForEach2[T0, T1 any](
	shape []int, a View[T0], b View[T1],
	kernel func(index []int, a []T0, b []T1) error, options ...Option,
) error {
	return runEnumerate2(VerbEnumerateForEach, shape, a, b, kernel, options)
}

// EnumerateApply2 is [EnumerateApply] for a kernel that gets each row as 2 slices.
func EnumerateApply2[T0, T1 any](
	shape []int, a View[T0], b View[T1],
	kernel func(index []int, a []T0, b []T1) error, options ...Option,
) error {
	return runEnumerate2(VerbEnumerateApply, shape, a, b, kernel, options)
}

// EnumerateModify2 is [EnumerateModify] for a kernel that gets each row as 2 slices.
func EnumerateModify2[T0, T1 any](
	shape []int, a View[T0], b View[T1],
	kernel func(index []int, a []T0, b []T1) error, options ...Option,
) error {
	return runEnumerate2(VerbEnumerateModify, shape, a, b, kernel, options)
}

func runEnumerate2[T0, T1 any](
	verb Verb, shape []int, a View[T0], b View[T1],
	kernel func(index []int, a []T0, b []T1) error, options []Option,
) error {
	operands := []operand{a.operand(), b.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow2(w, a, b, func(a []T0, b []T1) error {
			return kernel(w.nextIndex(len(a)), a, b)
		})
	})
}

// EnumerateFold2 is [EnumerateFold] for a kernel that gets each row as 2 slices.
func EnumerateFold2[S, T0, T1 any](
	shape []int, a View[T0], b View[T1],
	start func() S, kernel func(state S, index []int, a []T0, b []T1) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand(), b.operand()}
	t := newTraversal(VerbEnumerateForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow2(w, a, b, func(a []T0, b []T1) (err error) {
			state, err = kernel(state, w.nextIndex(len(a)), a, b)
			return err
		})
		return state, err
	})
}

// Run2 is [Plan.Run] for a kernel that gets each row as 2 slices, and no index tuple.
func Run2[T0, T1 any](
	p *Plan, kernel func(a []T0, b []T1) error, options ...Option,
) error {
	t := p.traversal(options, kernel != nil)
	a := planned[T0](&t, p, 0, 2)
	b := planned[T1](&t, p, 1, 2)
	return t.run(func(w *walker) error { return eachRow2(w, a, b, kernel) })
}

// Lanes2 is [Lanes] for a kernel that gets each lane as 2 slices.
func Lanes2[T0, T1 any](
	axis, written int, a View[T0], b View[T1],
	kernel func(a []T0, b []T1) error, options ...Option,
) error {
	operands := []operand{a.operand(), b.operand()}
	return newLanes(false, []int{axis}, written, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error { return kernel(laneOf[T0](w, 0), laneOf[T1](w, 1)) })
	})
}

// Accumulate2 is [Accumulate] for one destination and 2 sources.
func Accumulate2[D, T0, T1 any](
	axes []int, dst View[D], a View[T0], b View[T1],
	kernel func(dst *D, a []T0, b []T1) error, options ...Option,
) error {
	operands := []operand{dst.operand(), a.operand(), b.operand()}
	return newLanes(true, axes, 1, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error {
			return kernel(&laneOf[D](w, 0)[0], laneOf[T0](w, 1+0), laneOf[T1](w, 1+1))
		})
	})
}

func eachRow2[T0, T1 any](
	w *walker, a View[T0], b View[T1],
	kernel func(a []T0, b []T1) error,
) error {
	as := elements(w, 0, a.data)
	bs := elements(w, 1, b.data)
	spans := w.spans
	for i := range spans {
		s := &spans[i]
		aAt, bAt := s.offset[0], s.offset[1]
		for left := s.rows; left > 0; left-- {
			n := s.len
			err := kernel(
				as[aAt:aAt+n:aAt+n],
				bs[bAt:bAt+n:bAt+n],
			)
			if err != nil {
				return err
			}
			aAt += s.step[0]
			bAt += s.step[1]
		}
	}
	return nil
}

// ForEach3 is [ForEach] for a kernel that gets each row as 3 slices.
func ForEach3[T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(a []T0, b []T1, c []T2) error, options ...Option,
) error {
	return run3(VerbForEach, shape, a, b, c, kernel, options)
}

// Apply3 is [Apply] for a kernel that gets each row as 3 slices.
func Apply3[T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(a []T0, b []T1, c []T2) error, options ...Option,
) error {
	return run3(VerbApply, shape, a, b, c, kernel, options)
}

// Modify3 is [Modify] for a kernel that gets each row as 3 slices.
func Modify3[T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(a []T0, b []T1, c []T2) error, options ...Option,
) error {
	return run3(VerbModify, shape, a, b, c, kernel, options)
}

func run3[T0, T1, T2 any](
	verb Verb, shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(a []T0, b []T1, c []T2) error, options []Option,
) error {
	operands := []operand{a.operand(), b.operand(), c.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow3(w, a, b, c, kernel)
	})
}

// Fold3 is [Fold] for a kernel that gets each row as 3 slices.
func Fold3[S, T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	start func() S, kernel func(state S, a []T0, b []T1, c []T2) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand(), b.operand(), c.operand()}
	t := newTraversal(VerbForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow3(w, a, b, c, func(a []T0, b []T1, c []T2) (err error) {
			state, err = kernel(state, a, b, c)
			return err
		})
		return state, err
	})
}

// EnumerateForEach3 is [EnumerateForEach] for a kernel that gets each row as 3 slices.
func EnumerateForEach3[T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(index []int, a []T0, b []T1, c []T2) error, options ...Option,
) error {
	return runEnumerate3(VerbEnumerateForEach, shape, a, b, c, kernel, options)
}

// EnumerateApply3 is [EnumerateApply] for a kernel that gets each row as 3 slices.
func EnumerateApply3[T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(index []int, a []T0, b []T1, c []T2) error, options ...Option,
) error {
	return runEnumerate3(VerbEnumerateApply, shape, a, b, c, kernel, options)
}

// EnumerateModify3 is [EnumerateModify] for a kernel that gets each row as 3 slices.
func EnumerateModify3[T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(index []int, a []T0, b []T1, c []T2) error, options ...Option,
) error {
	return runEnumerate3(VerbEnumerateModify, shape, a, b, c, kernel, options)
}

func runEnumerate3[T0, T1, T2 any](
	verb Verb, shape []int, a View[T0], b View[T1], c View[T2],
	kernel func(index []int, a []T0, b []T1, c []T2) error, options []Option,
) error {
	operands := []operand{a.operand(), b.operand(), c.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow3(w, a, b, c, func(a []T0, b []T1, c []T2) error {
			return kernel(w.nextIndex(len(a)), a, b, c)
		})
	})
}

// EnumerateFold3 is [EnumerateFold] for a kernel that gets each row as 3 slices.
func EnumerateFold3[S, T0, T1, T2 any](
	shape []int, a View[T0], b View[T1], c View[T2],
	start func() S, kernel func(state S, index []int, a []T0, b []T1, c []T2) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand(), b.operand(), c.operand()}
	t := newTraversal(VerbEnumerateForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow3(w, a, b, c, func(a []T0, b []T1, c []T2) (err error) {
			state, err = kernel(state, w.nextIndex(len(a)), a, b, c)
			return err
		})
		return state, err
	})
}

// Run3 is [Plan.Run] for a kernel that gets each row as 3 slices, and no index tuple.
func Run3[T0, T1, T2 any](
	p *Plan, kernel func(a []T0, b []T1, c []T2) error, options ...Option,
) error {
	t := p.traversal(options, kernel != nil)
	a := planned[T0](&t, p, 0, 3)
	b := planned[T1](&t, p, 1, 3)
	c := planned[T2](&t, p, 2, 3)
	return t.run(func(w *walker) error { return eachRow3(w, a, b, c, kernel) })
}

// Lanes3 is [Lanes] for a kernel that gets each lane as 3 slices.
func Lanes3[T0, T1, T2 any](
	axis, written int, a View[T0], b View[T1], c View[T2],
	kernel func(a []T0, b []T1, c []T2) error, options ...Option,
) error {
	operands := []operand{a.operand(), b.operand(), c.operand()}
	return newLanes(false, []int{axis}, written, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error { return kernel(laneOf[T0](w, 0), laneOf[T1](w, 1), laneOf[T2](w, 2)) })
	})
}

// Accumulate3 is [Accumulate] for one destination and 3 sources.
func Accumulate3[D, T0, T1, T2 any](
	axes []int, dst View[D], a View[T0], b View[T1], c View[T2],
	kernel func(dst *D, a []T0, b []T1, c []T2) error, options ...Option,
) error {
	operands := []operand{dst.operand(), a.operand(), b.operand(), c.operand()}
	return newLanes(true, axes, 1, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error {
			return kernel(&laneOf[D](w, 0)[0], laneOf[T0](w, 1+0), laneOf[T1](w, 1+1), laneOf[T2](w, 1+2))
		})
	})
}

func eachRow3[T0, T1, T2 any](
	w *walker, a View[T0], b View[T1], c View[T2],
	kernel func(a []T0, b []T1, c []T2) error,
) error {
	as := elements(w, 0, a.data)
	bs := elements(w, 1, b.data)
	cs := elements(w, 2, c.data)
	spans := w.spans
	for i := range spans {
		s := &spans[i]
		aAt, bAt, cAt := s.offset[0], s.offset[1], s.offset[2]
		for left := s.rows; left > 0; left-- {
			n := s.len
			err := kernel(
				as[aAt:aAt+n:aAt+n],
				bs[bAt:bAt+n:bAt+n],
				cs[cAt:cAt+n:cAt+n],
			)
			if err != nil {
				return err
			}
			aAt += s.step[0]
			bAt += s.step[1]
			cAt += s.step[2]
		}
	}
	return nil
}

// ForEach4 is [ForEach] for a kernel that gets each row as 4 slices.
func ForEach4[T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	return run4(VerbForEach, shape, a, b, c, d, kernel, options)
}

// Apply4 is [Apply] for a kernel that gets each row as 4 slices.
func Apply4[T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	return run4(VerbApply, shape, a, b, c, d, kernel, options)
}

// Modify4 is [Modify] for a kernel that gets each row as 4 slices.
func Modify4[T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	return run4(VerbModify, shape, a, b, c, d, kernel, options)
}

func run4[T0, T1, T2, T3 any](
	verb Verb, shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(a []T0, b []T1, c []T2, d []T3) error, options []Option,
) error {
	operands := []operand{a.operand(), b.operand(), c.operand(), d.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow4(w, a, b, c, d, kernel)
	})
}

// Fold4 is [Fold] for a kernel that gets each row as 4 slices.
func Fold4[S, T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	start func() S, kernel func(state S, a []T0, b []T1, c []T2, d []T3) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand(), b.operand(), c.operand(), d.operand()}
	t := newTraversal(VerbForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow4(w, a, b, c, d, func(a []T0, b []T1, c []T2, d []T3) (err error) {
			state, err = kernel(state, a, b, c, d)
			return err
		})
		return state, err
	})
}

// EnumerateForEach4 is [EnumerateForEach] for a kernel that gets each row as 4 slices.
func EnumerateForEach4[T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(index []int, a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	return runEnumerate4(VerbEnumerateForEach, shape, a, b, c, d, kernel, options)
}

// EnumerateApply4 is [EnumerateApply] for a kernel that gets each row as 4 slices.
func EnumerateApply4[T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(index []int, a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	return runEnumerate4(VerbEnumerateApply, shape, a, b, c, d, kernel, options)
}

// EnumerateModify4 is [EnumerateModify] for a kernel that gets each row as 4 slices.
func EnumerateModify4[T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(index []int, a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	return runEnumerate4(VerbEnumerateModify, shape, a, b, c, d, kernel, options)
}

func runEnumerate4[T0, T1, T2, T3 any](
	verb Verb, shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(index []int, a []T0, b []T1, c []T2, d []T3) error, options []Option,
) error {
	operands := []operand{a.operand(), b.operand(), c.operand(), d.operand()}
	return newTraversal(verb, shape, operands, options, kernel != nil).run(func(w *walker) error {
		return eachRow4(w, a, b, c, d, func(a []T0, b []T1, c []T2, d []T3) error {
			return kernel(w.nextIndex(len(a)), a, b, c, d)
		})
	})
}

// EnumerateFold4 is [EnumerateFold] for a kernel that gets each row as 4 slices.
func EnumerateFold4[S, T0, T1, T2, T3 any](
	shape []int, a View[T0], b View[T1], c View[T2], d View[T3],
	start func() S, kernel func(state S, index []int, a []T0, b []T1, c []T2, d []T3) (S, error),
	merge func(earlier, later S) S, options ...Option,
) (S, error) {
	operands := []operand{a.operand(), b.operand(), c.operand(), d.operand()}
	t := newTraversal(VerbEnumerateForEach, shape, operands, options, kernel != nil)
	return fold(t, start, merge, func(w *walker, state S) (S, error) {
		err := eachRow4(w, a, b, c, d, func(a []T0, b []T1, c []T2, d []T3) (err error) {
			state, err = kernel(state, w.nextIndex(len(a)), a, b, c, d)
			return err
		})
		return state, err
	})
}

// Run4 is [Plan.Run] for a kernel that gets each row as 4 slices, and no index tuple.
func Run4[T0, T1, T2, T3 any](
	p *Plan, kernel func(a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	t := p.traversal(options, kernel != nil)
	a := planned[T0](&t, p, 0, 4)
	b := planned[T1](&t, p, 1, 4)
	c := planned[T2](&t, p, 2, 4)
	d := planned[T3](&t, p, 3, 4)
	return t.run(func(w *walker) error { return eachRow4(w, a, b, c, d, kernel) })
}

// Lanes4 is [Lanes] for a kernel that gets each lane as 4 slices.
func Lanes4[T0, T1, T2, T3 any](
	axis, written int, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(a []T0, b []T1, c []T2, d []T3) error, options ...Option,
) error {
	operands := []operand{a.operand(), b.operand(), c.operand(), d.operand()}
	return newLanes(false, []int{axis}, written, operands, options, kernel != nil).run(func(w *walker) error {
		return eachLane(w, func() error { return kernel(laneOf[T0](w, 0), laneOf[T1](w, 1), laneOf[T2](w, 2), laneOf[T3](w, 3)) })
	})
}

func eachRow4[T0, T1, T2, T3 any](
	w *walker, a View[T0], b View[T1], c View[T2], d View[T3],
	kernel func(a []T0, b []T1, c []T2, d []T3) error,
) error {
	as := elements(w, 0, a.data)
	bs := elements(w, 1, b.data)
	cs := elements(w, 2, c.data)
	ds := elements(w, 3, d.data)
	spans := w.spans
	for i := range spans {
		s := &spans[i]
		aAt, bAt, cAt, dAt := s.offset[0], s.offset[1], s.offset[2], s.offset[3]
		for left := s.rows; left > 0; left-- {
			n := s.len
			err := kernel(
				as[aAt:aAt+n:aAt+n],
				bs[bAt:bAt+n:bAt+n],
				cs[cAt:cAt+n:cAt+n],
				ds[dAt:dAt+n:dAt+n],
			)
			if err != nil {
				return err
			}
			aAt += s.step[0]
			bAt += s.step[1]
			cAt += s.step[2]
			dAt += s.step[3]
		}
	}
	return nil
}
