// Package triot runs kernels over N-dimensional arrays whose rank and shapes are known only at run
// time. It needs cgo, and finds the installed C library with pkg-config.
//
// # Views
//
// A [View] gives a slice a shape, and is checked against the slice's length when it is made. Its
// methods make other views of the same elements, with no copy.
//
// # Kernels
//
// A verb visits every index tuple of an iteration shape, in row-major order. Each operand has the
// rank of that shape, and is at least as large on every axis.
//
//	ForEach, EnumerateForEach   write no operand
//	Apply, EnumerateApply       write the first
//	Modify, EnumerateModify     write all
//	Fold, EnumerateFold         write none, and give each part of the work a state of its own
//
// The kernel is a closure that gets a row at a time: one slice per operand, all of one length.
// [Apply3] is the form for three operands, and there are such forms for one to four. [Apply] and
// its kind take a list of up to eight. A [Cursor] leaves the loop to the caller, and a [Plan] is
// checked once for many runs. [Lanes] gives a kernel whole lanes along an axis, and [Accumulate]
// lets it reduce into a destination that lacks some axes.
//
// These hold for every kernel:
//
//   - A row is a run of consecutive visits. It is never empty, and may have any other length.
//   - The slices are valid until the kernel returns. They may be copies, so the kernel must reach
//     its operands through them alone. Only an enumerating verb or a cursor always writes in place.
//   - A kernel should not write an operand that its verb only reads: nothing has checked that one
//     for overlap or for [View.ReadOnly]. If it does, the write is kept, on every layout.
//   - When enumerating, index is the tuple of the row's first element, and the row runs along the
//     last axis. The kernel may change the tuple, but not keep it.
//   - An error from the kernel ends the traversal, and the verb returns it. A panic reaches the
//     verb's caller. The kernel may call triot.
//
// # Built-in operations
//
// [Copy], [Dot], [Reduce], [Convolve] and the rest run in the library's vector code. Their shapes
// must fit exactly: crop with [View.Window], and repeat with [View.Broadcast].
//
// # Overlap and errors
//
// A written operand must not overlap itself. It must be disjoint from each other operand, or be
// the very same elements, position by position. Bad arguments give an [*Error], which wraps a
// [Status] for [errors.Is], and then nothing has been written.
//
// Views are immutable, and any number of goroutines may call triot at once. The race detector sees
// what kernels read and write in place, but not copies to and from them, or built-in operations.
package triot

//go:generate go run ./internal/generate verbs_typed.go
