//go:build cgo

package triot

// An Option changes how a verb, a cursor or a built-in operation runs. Where two disagree, the
// later one counts. The zero Option changes nothing.
type Option struct {
	kind         optionKind
	value, parts int
}

type optionKind int

const (
	flagOption optionKind = iota
	threadsOption
	grainOption
	partOption
)

const (
	anyOrder              = 1
	allowUndecidedOverlap = 2
	defaultGrain          = 32768
)

// AllCores asks [Threads] for one thread per core: GOMAXPROCS for a kernel, and the cores that the
// process may use for a built-in operation.
const AllCores = 1<<31 - 1

// Threads sets the most threads to use, the calling one included. The default is 1, and 0 counts
// as 1. Small jobs stay on the calling thread, and a cursor always does.
//
// A kernel is then called from several goroutines at once, in no set order. Built-in operations
// use the library's own threads. They and the folds give the same bits for any number.
func Threads(n int) Option { return Option{kind: threadsOption, value: n} }

// Grain sets the fewest elements that are worth a thread, or with 0 the default of 32768. That
// suits cheap kernels; lower it for costly ones.
func Grain(elements int) Option { return Option{kind: grainOption, value: elements} }

// Part visits only one part of a traversal, counting from 0, for callers who share out the work
// themselves. It runs on the calling goroutine. The parts are disjoint, cover everything, and
// differ by one visit at most. Index tuples are those of the whole. Built-in operations have only
// one part.
func Part(part, parts int) Option { return Option{partOption, part, parts} }

// AnyOrder says that the kernel accepts any order, so that triot may reorder and flip the axes to
// follow the first operand's memory. Enumeration ignores it.
func AnyOrder() Option { return Option{kind: flagOption, value: anyOrder} }

// AllowUndecidedOverlap goes on where the overlap test reaches its work limit. The caller then
// vouches that there is no harmful overlap.
func AllowUndecidedOverlap() Option {
	return Option{kind: flagOption, value: allowUndecidedOverlap}
}

// settings is what a list of options adds up to.
type settings struct {
	flags, threads, grain, part, parts int
}

func settle(options []Option) (settings, error) {
	s := settings{threads: 1, parts: 1}
	for _, option := range options {
		switch option.kind {
		case flagOption:
			s.flags |= option.value
		case threadsOption:
			s.threads = option.value
		case grainOption:
			s.grain = option.value
		case partOption:
			s.part, s.parts = option.value, option.parts
		}
	}
	if s.threads < 0 || s.grain < 0 || s.part < 0 || s.part >= s.parts {
		return s, failure(ErrInvalidOptions)
	}
	s.threads = clamp(s.threads, 1, AllCores)
	return s, nil
}

func clamp(n, least, most int) int {
	if n > most {
		n = most
	}
	if n < least {
		n = least
	}
	return n
}
