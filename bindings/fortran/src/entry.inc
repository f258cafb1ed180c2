! How to declare an entry point of the shim that has an argument of any rank. See ENTRY in call.h.
! NAMED may expand to nothing, so it cannot have a line to itself.
#include "compiler.h"

#ifdef NATIVE_ENTRIES
#define ENTRY module
#define NAMED(symbol)
#define IMPORT
/* As type(*), a character expression would lose its length. */
#define ANY_ELEMENT class(*)
#else
#define ENTRY
#define NAMED(symbol) bind(c, name=symbol)
#define ANY_ELEMENT type(*)
#endif
