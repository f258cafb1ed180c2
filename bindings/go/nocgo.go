//go:build !cgo

package triot

// Every other file needs cgo, so this is the one error that a build without it gets.
const _ int = "triot needs cgo: install a C compiler, and set CGO_ENABLED=1"
