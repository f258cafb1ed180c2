//go:build cgo

package triot

// A Plan is a traversal that is checked once, to be run many times. Several goroutines may run one at
// once. It keeps its operands' slices alive, and needs no closing.
type Plan struct {
	plan     *plan
	verb     Verb
	rank     int
	operands []Operand
}

// NewPlan checks a traversal as the verb would. The options hold for every run, and [AnyOrder] can be
// given only here.
func NewPlan(verb Verb, shape []int, operands []Operand, options ...Option) (*Plan, error) {
	p, err := newPlan(verb, shape, options, operandsOf(operands), false)
	if err != nil {
		return nil, err
	}
	made := &Plan{p, verb, len(shape), make([]Operand, len(operands))}
	made.keep(operands)
	return made, nil
}

// keep stores the views themselves, as an Operand may also point at one that later changes.
func (p *Plan) keep(operands []Operand) {
	for k, operand := range operands {
		p.operands[k] = operand.view()
	}
}

// Run calls kernel with each row, as the plan's verb does. [Run2] and its kind give slices instead.
func (p *Plan) Run(kernel func(*Row) error, options ...Option) error {
	return p.traversal(options, kernel != nil).run(func(w *walker) error {
		return eachRow(w, kernel)
	})
}

// FoldPlan runs a plan as [Fold] does, whatever its verb.
func FoldPlan[S any](
	p *Plan, start func() S, kernel func(S, *Row) (S, error), merge func(earlier, later S) S,
	options ...Option,
) (S, error) {
	return foldRows(p.traversal(options, kernel != nil), start, kernel, merge)
}

// SetOperands moves the plan to other views with the same element types, shapes and strides, and
// checks their overlap. After an error the plan is as it was. No run may be under way.
func (p *Plan) SetOperands(operands ...Operand) error {
	if p == nil || p.plan == nil {
		return failure(ErrUninitialized)
	}
	if len(operands) != len(p.operands) {
		return failure(ErrInvalidArgument)
	}
	if err := p.plan.move(p.verb, p.rank, operandsOf(operands)); err != nil {
		return err
	}
	p.keep(operands)
	return nil
}

func (p *Plan) traversal(options []Option, hasKernel bool) traversal {
	if p == nil || p.plan == nil {
		return traversal{err: failure(ErrUninitialized)}
	}
	t := traversal{plan: p.plan, settings: p.plan.settings.with(options)}
	if t.err = t.settings.check(); t.settings.hasAxes {
		t.err = failure(ErrInvalidOptions)
	} else if !hasKernel {
		t.err = failure(ErrNullPointer)
	}
	return t
}

// planned gives operand k of a plan that should have count of them, or else fails the traversal.
func planned[T any](t *traversal, p *Plan, k, count int) (view View[T]) {
	if t.err != nil {
		return view
	}
	if len(p.operands) != count {
		t.err = failure(ErrInvalidArgument)
		return view
	}
	view, ok := p.operands[k].(View[T])
	if !ok {
		t.err = failureAt(ErrDtypeMismatch, k, -1)
	}
	return view
}
