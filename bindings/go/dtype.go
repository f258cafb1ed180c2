package triot

// #include "shim.h"
import "C"

import (
	"math"
	"reflect"
)

// Float is the element types of the arithmetic operations.
type Float interface{ ~float32 | ~float64 }

// Real is the element types that can be compared and converted.
type Real interface{ Float | Integer }

// Integer is the element types whose sums are exact.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Named types have the dtype of what they are made from, so this goes by kind.
var (
	floats   = [...]int32{4: C.TRIOT_F32, 8: C.TRIOT_F64}
	signed   = [...]int32{1: C.TRIOT_I8, 2: C.TRIOT_I16, 4: C.TRIOT_I32, 8: C.TRIOT_I64}
	unsigned = [...]int32{1: C.TRIOT_U8, 2: C.TRIOT_U16, 4: C.TRIOT_U32, 8: C.TRIOT_U64}
)

// dtypeOf gives the library's name for a type. It only moves elements that are not real numbers.
func dtypeOf(t reflect.Type) (dtype int32, ok bool) {
	switch kind, size := t.Kind(), t.Size(); {
	case kind == reflect.Float32 || kind == reflect.Float64:
		return floats[size], true
	case kind >= reflect.Int && kind <= reflect.Int64:
		return signed[size], true
	case kind >= reflect.Uint && kind <= reflect.Uint64:
		return unsigned[size], true
	case size == 0 || size > math.MaxInt32-C.TRIOT_OPAQUE_BASE || hasPointers(t):
		return 0, false
	default:
		return C.TRIOT_OPAQUE_BASE + int32(size), true
	}
}

// hasPointers tells the types that C must not copy behind the collector's back.
func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for i := 0; i < t.NumField(); i++ {
			if hasPointers(t.Field(i).Type) {
				return true
			}
		}
		return false
	}
	return t.Kind() < reflect.Bool || t.Kind() > reflect.Complex128
}
