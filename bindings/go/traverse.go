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

// A traversal is one run of a plan, or the reason why there can be none.
type traversal struct {
	*plan
	settings settings
	ownsPlan bool
	err      error
}

func newTraversal(
	verb Verb, shape []int, operands []operand, options []Option, hasKernel bool,
) traversal {
	if !hasKernel {
		return traversal{err: failure(ErrNullPointer)}
	}
	p, err := newPlan(verb, shape, options, operands, false)
	if err != nil {
		return traversal{err: err}
	}
	return traversal{plan: p, settings: p.settings, ownsPlan: true}
}

func (t *traversal) end() {
	if t.ownsPlan {
		t.release()
	}
}

// run calls visit with each batch.
func (t traversal) run(visit func(*walker) error) error {
	if t.err != nil {
		return t.err
	}
	defer t.end()
	if threads := t.threads(); threads > 1 {
		parts := t.parts(clamp(threads, 1, AllCores/partsPerThread) * partsPerThread)
		return t.share(parts, func(_ int, w *walker) error { return visit(w) })
	}
	return t.walk(0, 1, new(atomic.Bool), visit)
}

// fold calls visit with each batch and the state of its part, and merges the states in order.
func fold[S any](
	t traversal, start func() S, merge func(S, S) S, visit func(*walker, S) (S, error),
) (result S, err error) {
	defer t.end()
	if start == nil || merge == nil {
		return result, failure(ErrNullPointer)
	}
	if t.err != nil {
		return result, t.err
	}
	states := make([]S, t.parts(maxFoldParts))
	for part := range states {
		states[part] = start()
	}
	err = t.share(len(states), func(part int, w *walker) (err error) {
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

func (t *traversal) threads() int {
	if t.settings.threads == AllCores {
		return runtime.GOMAXPROCS(0)
	}
	return t.settings.threads
}

// parts gives the number of parts that the plan is worth, up to most.
func (t *traversal) parts(most int) int {
	if t.settings.parts > 1 {
		return 1
	}
	grain := t.settings.grain
	if grain == 0 {
		grain = defaultGrain
	}
	return clamp(t.units*t.visitsPerUnit*t.elementsPerVisit/grain, 1, clamp(t.units, 1, most))
}

// walk visits one part, until that fails or another part has.
func (t *traversal) walk(part, parts int, stopped *atomic.Bool, visit func(*walker) error) error {
	if t.settings.parts > 1 {
		part, parts = t.settings.part, t.settings.parts
	}
	w := newWalker(t.plan, part, parts)
	defer w.release()
	for !stopped.Load() && w.advance() {
		if err := visit(w); err != nil {
			return err
		}
	}
	return nil
}

// share visits all parts, on as many goroutines as the options allow.
func (t traversal) share(parts int, visit func(part int, w *walker) error) error {
	var crew team
	var claimed atomic.Int64
	return crew.run(clamp(t.threads(), 1, parts), func() error {
		for !crew.stopped.Load() {
			part := int(claimed.Add(1) - 1)
			if part >= parts {
				break
			}
			err := t.walk(part, parts, &crew.stopped, func(w *walker) error { return visit(part, w) })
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
