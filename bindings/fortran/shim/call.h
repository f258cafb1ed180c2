/* The shim reads and sets Fortran's array descriptors, whose layout differs between compilers.
 *
 * Fortran code calls it directly, because a Fortran procedure in between would not get the
 * caller's array: gfortran hands such a procedure a copy of `p%y`, or the address of `p%x`.
 *
 * Each entry point begins a `call`, reads its arguments, runs the library if all is well, and
 * finishes. The first failure sticks, so the readers need no checks between them. A Fortran array
 * is the C array with its axes reversed: the readers and writers reverse every tuple. */

#ifndef TRIOT_FORTRAN_CALL_H
#define TRIOT_FORTRAN_CALL_H

#ifdef TRIOT_DESCRIPTOR_HEADER
#include TRIOT_DESCRIPTOR_HEADER
#else
#include <ISO_Fortran_binding.h>
#endif

#include "triot.h"

typedef const CFI_cdesc_t *argument;

/* The Fortran type triot_options. */
typedef struct fortran_options {
  int threads;
  int64_t grain;
  int part, parts;
  bool any_order, allow_undecided_overlap;
} fortran_options;

typedef struct call {
  const char *name;
  triot_status status;
  /* Replaces the library's sentence for the status, unless NULL. */
  const char *reason;
  triot_error error;
  triot_options options;
  size_t count;
  triot_view views[TRIOT_MAX_OPERANDS];
  /* The rank by which the axis in an error is reversed, where no operand is at fault. */
  size_t rank;
} call;

/* A shape or an index tuple, in C's order. */
typedef struct tuple {
  size_t rank;
  size_t at[TRIOT_MAX_RANK];
} tuple;

/* The arguments that every entry point ends with. All are optional. */
#define REPORT int *stat, argument errmsg
#define OPTIONS_AND_REPORT const fortran_options *options, REPORT

/* Begins the call `c`, for an entry point that is named triot_f_ and the rest of its name. */
#define BEGIN(options) \
  call c; \
  triot_f_begin(&c, __func__ + sizeof "triot_f", options)

/* Evaluates `library_call` unless something has failed already. */
#define ATTEMPT(library_call) \
  if (c.status == TRIOT_OK) c.status = library_call

#define FINISH() triot_f_finish(&c, stat, errmsg)

/* Expands M(suffix) for each type in src/each_type.inc. */
#define EACH_TYPE(M) M(f32) M(f64) M(i8) M(i16) M(i32) M(i64) M(complex_f32) M(complex_f64) M(bool)

void triot_f_begin(call *c, const char *name, const fortran_options *options);
/* Fails the call unless `condition` holds. Returns whether all is well so far. */
bool triot_f_require(call *c, bool condition, triot_status status, const char *reason);
/* Sets stat and errmsg, or ends the program if the call has failed and there is no stat. */
void triot_f_finish(call *c, REPORT);

/* The type of an argument's elements, or 0 if it is not known. */
triot_dtype triot_f_dtype(argument a);
void triot_f_add_view(call *c, const triot_view *view);
/* Adds an array, a view, or a list of views to the call's operands. */
void triot_f_add_operands(call *c, argument a);
/* Adds an array or a view, and returns where it is kept. */
const triot_view *triot_f_operand(call *c, argument a);

/* Reads the `count` integers, of any kind, of an array of `rank` axes, last one first. */
void triot_f_read_integers(call *c, ptrdiff_t *out, size_t count, int rank, argument a);
ptrdiff_t triot_f_read_integer(call *c, argument a);
size_t triot_f_length(argument list);
tuple triot_f_read_shape(call *c, argument a);
/* Reads `rank` indices that start at 1. One below that wraps, for the library to refuse. */
tuple triot_f_read_index(call *c, size_t rank, argument a);
/* Reads a scalar as one element of `dtype`, into `room` if it has to be converted. */
const void *triot_f_read_element(call *c, double *room, triot_dtype dtype, argument a);
double triot_f_read_real(call *c, argument a);

/* Checks that `out` has an integer for each axis of `view`, wide enough for its length. */
void triot_f_check_tuple(call *c, argument out, const triot_view *view);
void triot_f_write_tuple(const call *c, argument out, const size_t *values, size_t base);
void triot_f_write_integer(void *out, size_t size, size_t value);
/* Writes `count` reals, last one first, to an array of `rank` axes, which is 0 or 1. */
void triot_f_write_reals(call *c, argument out, int rank, size_t count, const double *values);
/* Checks that `a` is a scalar of `dtype`, and returns its address. */
void *triot_f_element(call *c, argument a, triot_dtype dtype);

#endif
