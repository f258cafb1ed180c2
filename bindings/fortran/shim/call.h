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

#include "array.h"

/* The Fortran type triot_options. */
typedef struct fortran_options {
  int threads;
  int64_t grain;
  int part, parts;
  bool any_order, allow_undecided_overlap, allow_fft;
} fortran_options;

/* A shape or an index tuple, in C's order. */
typedef struct tuple {
  size_t rank;
  size_t at[TRIOT_MAX_RANK];
} tuple;

/* A contraction has a destination beside its list. */
enum { MOST_VIEWS = 1 + TRIOT_MAX_OPERANDS };

typedef struct call {
  /* That of the entry point. */
  const char *name;
  triot_status status;
  /* Replaces the library's sentence for the status, unless NULL. */
  const char *reason;
  triot_error error;
  triot_options options;
  size_t count;
  triot_view views[MOST_VIEWS];
  element_type types[MOST_VIEWS];
  /* The number that an error gives each operand, or 0 for a stand-in, and that of the next. */
  int places[MOST_VIEWS], place;
  /* What explains an error beside the views. It must last until the call finishes. */
  triot_evidence evidence;
  /* The rank by which the axis in an error is reversed, where no operand is at fault. */
  size_t rank;
  /* A small temporary has a room. A larger one is on the heap until the call finishes. */
  size_t temporaries;
  struct {
    long double room[4];
    void *allocated;
  } temporary[MOST_VIEWS];
} call;

/* The arguments that every entry point ends with. All are optional. */
#define REPORT int *stat, argument errmsg
#define OPTIONS_AND_REPORT const fortran_options *options, REPORT

/* The name of an entry point that src/entry.inc declares. Any other is triot_f_ and its name. */
#ifdef NATIVE_ENTRIES
#define ENTRY(module, name) __triot_m_##module##_MOD_triot_##name
#else
#define ENTRY(module, name) triot_f_##name
#endif

#define OPERATION(name) void ENTRY(operations, name)

/* Begins the call `c`. */
#define BEGIN(options) \
  call c; \
  triot_f_begin(&c, __func__, options)

/* Evaluates `library_call` unless something has failed already. */
#define ATTEMPT(library_call) \
  if (c.status == TRIOT_OK) c.status = library_call

#define FINISH() triot_f_finish(&c, stat, errmsg)

/* Expands M(suffix, bytes) for each type in src/each_c_type.inc and src/each_mask_type.inc. */
#define EACH_TYPE(M) \
  M(f32, 4) M(f64, 8) M(i8, 1) M(i16, 2) M(i32, 4) M(i64, 8) M(complex_f32, 8) M(complex_f64, 16) \
  M(bool, 1) M(l16, 2) M(l32, 4) M(l64, 8)

void triot_f_begin(call *c, const char *name, const fortran_options *options);
/* Fails the call unless `condition` holds. Returns whether all is well so far. */
bool triot_f_require(call *c, bool condition, triot_status status, const char *reason);
/* The same, and blames an operand and an axis, which count as in C. Either may be -1. */
bool triot_f_require_at(call *c, bool condition, triot_status status, const char *reason,
                        int operand, int axis);
/* Sets stat and errmsg, or ends the program if the call has failed and there is no stat. */
void triot_f_finish(call *c, REPORT);

/* Memory that lasts until the call finishes, or NULL if the call has failed. */
void *triot_f_temporary(call *c, size_t size);

array triot_f_array(call *c, argument descriptor);
/* The same without a copy, which would show in the time of a small call. */
void triot_f_read_array(call *c, array *out, argument descriptor);
/* 0 for an axis that does not exist. */
size_t triot_f_extent(const array *a, int axis);

void triot_f_add_view(call *c, const triot_view *view);
void triot_f_add_array(call *c, const array *a);
/* Adds an argument that is declared as a list of views. */
void triot_f_add_views(call *c, argument views);
/* Adds an array, a view, or a list of views. */
void triot_f_add_operands(call *c, argument operands);
/* Adds an array or a view, from that place in the argument list, and returns where it is kept. */
const triot_view *triot_f_operand(call *c, int place, argument operand);

/* What an operation makes of a scalar source. */
typedef enum source_rule {
  /* It has rank 0. */
  SHAPED,
  /* It is repeated in the destination's shape. */
  ELEMENTAL,
  /* It takes the destination's type too. */
  ARITHMETIC
} source_rule;

/* Adds a source of an operation that writes the first operand, from that place in the argument list. */
void triot_f_source(call *c, int place, argument source, source_rule rule);
/* Adds a SHAPED source, or a list of views. */
void triot_f_sources(call *c, argument sources);
/* Adds the first two arguments of an operation, whose source is SHAPED. */
const triot_view *triot_f_operands(call *c, argument dst, argument src);

/* Reads the `count` integers, of any kind, of an array of `rank` axes, last one first. */
void triot_f_read_integers(call *c, ptrdiff_t *out, size_t count, int rank, argument a);
ptrdiff_t triot_f_read_integer(call *c, argument a);
size_t triot_f_length(call *c, argument list);
void triot_f_read_shape(call *c, tuple *out, argument a);
/* The same for the shape that the operands must fit, which an error then gives. */
void triot_f_read_target_shape(call *c, tuple *out, argument a);
/* Reads `rank` indices that start at 1. One below that wraps, for the library to refuse. */
void triot_f_read_index(call *c, tuple *out, size_t rank, argument a);
/* Reads one axis or a list of some, last one first, as the axes of a C array of `rank`. */
tuple triot_f_read_axes(call *c, size_t rank, argument a);
/* Writes `value` as `to`, and returns false if Fortran has no such assignment. */
bool triot_f_assign(char *out, element_type to, const array *value);
/* A temporary of `type` that `value` has been assigned to. */
void *triot_f_assigned(call *c, element_type type, const array *value);
/* Reads a scalar, declared ANY_ELEMENT, as an element of the first operand. */
const void *triot_f_read_element(call *c, argument a);
double triot_f_read_real(call *c, argument a);

/* Checks that an integer of `type` can hold the indices along an axis of `length`. */
void triot_f_check_width(call *c, element_type type, size_t length);
/* Checks that `out` has an integer for each axis of `view`, wide enough for its length. */
void triot_f_check_tuple(call *c, argument out, const triot_view *view);
void triot_f_write_tuple(call *c, argument out, const size_t *values, size_t base);
int64_t triot_f_load_integer(const void *at, size_t size);
void triot_f_write_integer(void *out, size_t size, int64_t value);
/* Writes `count` reals, last one first, to an array of `rank` axes, which is 0 or 1. */
void triot_f_write_reals(call *c, argument out, int rank, size_t count, const double *values);
/* Reads an argument that must be a scalar. */
array triot_f_scalar(call *c, argument a);
/* Checks that `a` is a scalar of the first operand's type, and returns its address. */
void *triot_f_element(call *c, argument a);

#endif
