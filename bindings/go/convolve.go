package triot

// #include "shim.h"
import "C"

// A ConvolveMode is the part of a convolution to compute. Shapes and centring are those of
// scipy.signal.convolve.
type ConvolveMode int32

// The modes, and the length that each gives an axis.
const (
	Full  ConvolveMode = 0 // Wherever the operands meet: a + b - 1.
	Same  ConvolveMode = 1 // The middle of the full result: a.
	Valid ConvolveMode = 2 // Wherever one lies wholly inside the other: |a - b| + 1.
)

// A Border is what lies beyond the ends of a b c d, on every axis and as far as needed.
type Border int32

// The borders.
const (
	BorderNone    Border = 0 // Nothing, as in Convolve.
	BorderWrap    Border = 1 // c d | a b c d | a b
	BorderNearest Border = 2 // a a | a b c d | d d
	BorderReflect Border = 3 // b a | a b c d | d c
	BorderMirror  Border = 4 // c b | a b c d | c b
)

// ConvolveShape returns the shape of the convolution of arrays with shapes a and b. An empty axis
// in either gives an empty axis, except that [Same] always gives a.
func ConvolveShape(a, b []int, mode ConvolveMode) ([]int, error) {
	if len(a) != len(b) {
		return nil, failure(ErrRankMismatch)
	}
	for _, shape := range [][]int{a, b} {
		if err := checkShape(shape); err != nil {
			return nil, err
		}
	}
	out := make([]int, len(a))
	status := C.triot_convolve_shape(sizes(out), C.size_t(len(a)), sizes(a), sizes(b),
		C.triot_convolve_mode(mode))
	if status == C.TRIOT_OK && checkShape(out) != nil {
		return nil, failure(ErrSizeOverflow)
	}
	return listOrError(out, check(status))
}
