//go:build cgo

package triot

// An Option changes how a verb, a cursor or a built-in operation runs. Where two disagree, the
// later one counts. The zero Option changes nothing.
type Option struct {
	kind         optionKind
	value, parts int
	axes         uint64 // A bit for each.
}

type optionKind int

const (
	flagOption optionKind = iota
	threadsOption
	grainOption
	partOption
	axesOption
)

const (
	anyOrder              = 1
	allowUndecidedOverlap = 2
	allowFFT              = 4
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
func Part(part, parts int) Option { return Option{kind: partOption, value: part, parts: parts} }

// AnyOrder says that the kernel accepts any order, so that triot may reorder and flip the axes to
// follow the first operand's memory. Enumeration ignores it.
func AnyOrder() Option { return Option{kind: flagOption, value: anyOrder} }

// AllowUndecidedOverlap goes on where the overlap test reaches its work limit. The caller then
// vouches that there is no harmful overlap.
func AllowUndecidedOverlap() Option {
	return Option{kind: flagOption, value: allowUndecidedOverlap}
}

// AllowFFT lets a sum-product convolution allocate and use an FFT where that is faster. Its error is
// then relative to the norms of the two inputs, not to each result.
func AllowFFT() Option { return Option{kind: flagOption, value: allowFFT} }

// Axes names the axes of the source that [Reduce], [ReduceNorm], [ReduceIntegerSum] or [Normalize]
// reduces. The result then has just the other axes. Any other call refuses this option.
func Axes(axes ...int) Option {
	option := Option{kind: axesOption}
	for _, axis := range axes {
		if axis < 0 || axis >= maxAxes || option.axes>>axis&1 != 0 {
			axis = maxAxes // No view has that one.
		}
		option.axes |= 1 << axis
	}
	return option
}

// settings is what a list of options adds up to.
type settings struct {
	flags, threads, grain, part, parts int
	hasAxes                            bool
	axes                               uint64
}

var defaults = settings{threads: 1, parts: 1}

func (s settings) with(options []Option) settings {
	for _, option := range options {
		switch option.kind {
		case flagOption:
			s.flags |= option.value
		case threadsOption:
			s.threads = clamp(option.value, -1, AllCores)
		case grainOption:
			s.grain = option.value
		case partOption:
			s.part, s.parts = option.value, option.parts
		case axesOption:
			s.hasAxes, s.axes = true, option.axes
		}
	}
	return s
}

func (s settings) check() error {
	if s.threads < 0 || s.grain < 0 || s.part < 0 || s.part >= s.parts {
		return failure(ErrInvalidOptions)
	}
	return nil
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
