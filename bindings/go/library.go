package triot

// The flags add what the archive needs, so that either library can be linked. `pkg-config --static`
// would too, but cgo refuses its --gc-sections.

// #cgo pkg-config: triot
// #cgo linux LDFLAGS: -ltriot -lpthread -ldl -lm
// #include "shim.h"
import "C"

// MaxOperands is the most operands in one call.
const MaxOperands = 8

// maxAxes is the axes that a view has room for.
const maxAxes = 32

var maxRank = int(C.triot_max_rank())

// MaxRank returns the largest rank that the library accepts: 32, unless it was built with less.
func MaxRank() int { return maxRank }

// VersionString returns the version of the library that is linked, such as "1.2.3".
func VersionString() string { return C.GoString(C.triot_version_string()) }
