//go:build cgo

package triot

import (
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// Goroutines claim parts as they go, so more parts make up for one that starts late.
	partsPerThread = 4
	// The most states in a fold. Their number must not depend on the threads.
	maxFoldParts = 64
)

// A traversal is the arguments that all verbs share.
type traversal struct {
	verb      Verb
	shape     []int
	operands  []operand
	options   []Option
	hasKernel bool
}

func (t traversal) plan() (*plan, error) {
	if !t.hasKernel {
		return nil, failure(ErrNullPointer)
	}
	return newPlan(t.verb, t.shape, t.options, t.operands, false)
}

// run calls visit with each batch.
func (t traversal) run(visit func(*walker) error) error {
	p, err := t.plan()
	if err != nil {
		return err
	}
	defer p.release()
	if threads := p.threads(); threads > 1 {
		parts := p.parts(clamp(threads, 1, AllCores/partsPerThread) * partsPerThread)
		return p.share(parts, func(_ int, w *walker) error { return visit(w) })
	}
	return p.walk(0, 1, new(atomic.Bool), visit)
}

// fold calls visit with each batch and the state of its part, and merges the states in order.
func fold[S any](
	t traversal, start func() S, merge func(S, S) S, visit func(*walker, S) (S, error),
) (result S, err error) {
	t.hasKernel = t.hasKernel && start != nil && merge != nil
	p, err := t.plan()
	if err != nil {
		return result, err
	}
	defer p.release()
	states := make([]S, p.parts(maxFoldParts))
	for part := range states {
		states[part] = start()
	}
	err = p.share(len(states), func(part int, w *walker) (err error) {
		states[part], err = visit(w, states[part])
		return err
	})
	if err != nil {
		return result, err
	}
	result = states[0]
	for _, state := range states[1:] {
		result = merge(result, state)
	}
	return result, nil
}

func (p *plan) threads() int {
	if p.settings.threads == AllCores {
		return runtime.GOMAXPROCS(0)
	}
	return p.settings.threads
}

// parts gives the number of parts that the plan is worth, up to most.
func (p *plan) parts(most int) int {
	if p.settings.parts > 1 {
		return 1
	}
	grain := p.settings.grain
	if grain == 0 {
		grain = defaultGrain
	}
	return clamp(p.visits()/grain, 1, most)
}

// walk visits one part, until that fails or another part has.
func (p *plan) walk(part, parts int, stopped *atomic.Bool, visit func(*walker) error) error {
	if p.settings.parts > 1 {
		part, parts = p.settings.part, p.settings.parts
	}
	w := newWalker(p, part, parts)
	defer w.release()
	for !stopped.Load() && w.advance() {
		if err := visit(w); err != nil {
			return err
		}
	}
	return nil
}

// share visits all parts, on as many goroutines as the options allow.
func (p *plan) share(parts int, visit func(part int, w *walker) error) error {
	var t team
	var claimed atomic.Int64
	return t.run(clamp(p.threads(), 1, parts), func() error {
		for !t.stopped.Load() {
			part := int(claimed.Add(1) - 1)
			if part >= parts {
				break
			}
			err := p.walk(part, parts, &t.stopped, func(w *walker) error { return visit(part, w) })
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// A team is goroutines that end as one: by returning, by a panic, or by runtime.Goexit.
type team struct {
	others  sync.WaitGroup
	stopped atomic.Bool
	mutex   sync.Mutex
	err     error  // The first that was returned.
	unwind  func() // Repeats a panic or a Goexit of another goroutine.
}

// run calls work on the calling goroutine and on size-1 others. None outlives it.
func (t *team) run(size int, work func() error) error {
	t.others.Add(size - 1)
	for i := 1; i < size; i++ {
		go t.help(work)
	}
	func() {
		defer t.others.Wait()
		t.work(work)
	}()
	if t.unwind != nil {
		t.unwind()
	}
	return t.err
}

// work stops the team unless work returns nil.
func (t *team) work(work func() error) {
	succeeded := false
	defer func() {
		if !succeeded {
			t.stopped.Store(true)
		}
	}()
	err := work()
	succeeded = err == nil
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.err == nil {
		t.err = err
	}
}

func (t *team) help(work func() error) {
	defer t.others.Done()
	unwind := runtime.Goexit
	defer func() {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		if t.unwind == nil {
			t.unwind = unwind
		}
	}()
	// Goexit never comes back from this, which tells it from a panic with nil.
	if value, panicked := catch(func() { t.work(work) }); panicked {
		unwind = func() { panic(value) }
	} else {
		unwind = nil
	}
}

func catch(f func()) (value any, panicked bool) {
	defer func() { value = recover() }()
	panicked = true
	f()
	return nil, false
}
