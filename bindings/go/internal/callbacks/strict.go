package callbacks

// #include <stdlib.h>
import "C"

import "unsafe"

// storeGoPointerInC breaks a rule that only the strictest checks enforce.
func storeGoPointerInC() {
	place := (**int)(C.calloc(1, C.size_t(unsafe.Sizeof(uintptr(0)))))
	*place = new(int)
}
