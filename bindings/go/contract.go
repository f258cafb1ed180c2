package triot

// #include "shim.h"
import "C"

import "strings"

// A Semiring is what "sum" and "product" mean in a contraction or a convolution. Over no terms a sum
// is 0 and a log-sum-exp is minus infinity, while a maximum or a minimum is [ErrEmpty].
type Semiring int32

// The semirings.
const (
	SumProduct Semiring = 0 // The sum of the products.
	MaxProduct Semiring = 1 // The greatest product.
	MaxPlus    Semiring = 2 // The greatest sum.
	MinPlus    Semiring = 3 // The least sum.
	LogSumExp  Semiring = 4 // SumProduct on logarithms.
)

// Contract multiplies one to eight sources, and sums over each label that dst lacks. Their joint
// table is never stored. dst is disjoint from them.
//
// Each axis has a label, which is any number that fits an int32, and sourceLabels[k] holds those of
// sources[k]. Axes with one label have one length and run together, also within a source, where they
// are a diagonal. Each label of dst appears once in it, and in some source. There are at most
// [MaxRank] different labels.
func Contract[T Float](
	dst View[T], dstLabels []int, sources []View[T], sourceLabels [][]int, semiring Semiring,
	options ...Option,
) error {
	c := newContraction(dst, sources, semiring, options)
	if len(sourceLabels) != len(sources) {
		c.refuse(ErrInvalidArgument, -1, -1, "there must be a list of labels for each source, not %d for %d",
			len(sourceLabels), len(sources))
	}
	if c.err == nil {
		room := c.addLabels(c.request.labels[:], 0, dstLabels)
		for k, labels := range sourceLabels {
			room = c.addLabels(room, 1+k, labels)
		}
	}
	return c.finish(C.TRIOT_GO_CONTRACT)
}

// addLabels writes an operand's labels, and returns the room that is left.
func (c *call) addLabels(room []C.int32_t, operand int, labels []int) []C.int32_t {
	if !c.require(len(labels) == c.layout(operand).rank, ErrRankMismatch, operand, -1) {
		return room
	}
	for axis, label := range labels {
		if room[axis] = C.int32_t(label); int(room[axis]) != label {
			c.refuse(ErrInvalidLabel, operand, axis, "the label %d does not fit an int32", label)
		}
	}
	return room[len(labels):]
}

// Einsum is [Contract] with letters as labels, written as in NumPy: "ab,bc->ac".
//
// Without the arrow, the result has the letters that appear once, in the order of ASCII. Three dots
// stand for the axes that have no letter, matched from the last. Spaces count for nothing.
func Einsum[T Float](
	dst View[T], labels string, sources []View[T], semiring Semiring, options ...Option,
) error {
	c := newContraction(dst, sources, semiring, options)
	defer c.release()
	if strings.Contains(labels, "\x00") {
		c.refuse(ErrInvalidLabel, -1, -1, "the byte 0 is not a letter")
	}
	c.text = append(append(c.text[:0], labels...), 0)
	return c.run(C.TRIOT_GO_EINSUM, bytesOf(&c.text[0]))
}

func newContraction[T Float](
	dst View[T], sources []View[T], semiring Semiring, options []Option,
) *call {
	operands := append(make([]operand, 0, C.TRIOT_GO_MOST_VIEWS), dst.operand())
	for _, source := range sources {
		operands = append(operands, source.operand())
	}
	c := begin(defaults.with(options), C.TRIOT_GO_MOST_VIEWS, operands).withoutAxes()
	c.request.semiring = C.int32_t(semiring)
	return c
}
