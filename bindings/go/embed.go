package triot

// #include "shim.h"
import "C"

// Embed copies src into dst at the tuple start, and sets all the rest of dst to padding.
func Embed[T any](dst, src View[T], start []int, padding T, options ...Option) error {
	if err := dst.layout.checkLists(start); err != nil {
		return err
	}
	c := newCall(options, dst.operand(), src.operand())
	defer c.release()
	setTuple(&c.request.index, start)
	return c.run(C.TRIOT_GO_EMBED, bytesOf(&padding))
}
