/* What the Go package needs on the C side to keep cgo's pointer rules.
 *
 * No struct here has a pointer, so all of them can live in Go memory. A view in Go memory holds an
 * offset into its slice. It gets an address only on the C stack, during a call that has the slice
 * as an argument. */

#ifndef TRIOT_GO_SHIM_H
#define TRIOT_GO_SHIM_H

#include <triot.h>

#include "operations.h"

enum {
  /* Stands in for the address of every slice, as the library refuses NULL. */
  TRIOT_GO_ORIGIN = 4096,
  /* A contraction has a destination beside its list. */
  TRIOT_GO_MOST_VIEWS = 1 + TRIOT_MAX_OPERANDS
};

/* A view of a slice of `size` bytes, from byte `offset` on. It is row-major without `strides`. */
triot_status triot_go_view_init(triot_view *out, size_t size, size_t offset, triot_dtype dtype,
                                size_t rank, const size_t *shape, const ptrdiff_t *strides);

/* Writes what follows the cause in a message, as triot_error_describe does. The views hold offsets.
 * `labels` has those of the first view and then of the others. */
size_t triot_go_describe(char *out, size_t size, triot_error error, size_t count,
                         const triot_view *views, size_t rank, const size_t *shape,
                         const char *text, const int32_t *labels, size_t slice_size);

#define TRIOT_GO_NAME(name, call) TRIOT_GO_##name,
typedef enum {
  TRIOT_GO_OPERATIONS(TRIOT_GO_NAME)
  TRIOT_GO_CHECK_ACCUMULATE,
  TRIOT_GO_CHECK_LANES,
  TRIOT_GO_MOVE_PLAN,
  TRIOT_GO_OVERLAP,
  TRIOT_GO_PLAN
} triot_go_function;

/* The arguments and results of a function that needs real addresses. Each uses a few fields. */
typedef struct {
  size_t count, written;
  size_t views[TRIOT_GO_MOST_VIEWS][sizeof(triot_view) / sizeof(size_t)];
  uint32_t flags, threads;
  size_t grain, part, parts;
  int32_t choice; /* A verb, mode, reduction or kind of overlap. */
  int32_t semiring, border;
  bool found, is_cursor, has_values;
  double number;
  int64_t integer;
  size_t rank, index[TRIOT_MAX_RANK], shape[TRIOT_MAX_RANK];
  double numbers[TRIOT_MAX_RANK];
  /* Those of the destination, and then of each source. */
  int32_t labels[TRIOT_GO_MOST_VIEWS * TRIOT_MAX_RANK];
  triot_error error;
} triot_go_request;

/* `value` is an element, a string or a triot_go_plan. The rest are the views' slices. As
 * pointers to char they may point into a Go struct whose other fields hold pointers. */
triot_status triot_go_call(triot_go_function function, triot_go_request *request, char *value,
                           char *s0, char *s1, char *s2, char *s3, char *s4, char *s5, char *s6,
                           char *s7, char *s8);

typedef struct {
  /* For its checks alone. */
  triot_plan plan;
  triot_stage_ stage;
  triot_loops_ loops;
  bool enumerates;
  /* The bytes from each slice to its first visit, and those in an element. */
  ptrdiff_t start[TRIOT_MAX_OPERANDS], sizes[TRIOT_MAX_OPERANDS];
} triot_go_plan;

/* Stores the stretch in hand, unless its length is 0. Then sets up the next of the visits from
 * `first` up to `end`, or one of that length. */
void triot_go_restage(triot_stretch_ *stretch, const triot_go_plan *plan, size_t first, size_t end,
                      char *room, char *s0, char *s1, char *s2, char *s3, char *s4, char *s5,
                      char *s6, char *s7);

/* The first step of a traversal, for triot_go_call. */
triot_status triot_go_plan_init(triot_go_plan *out, const triot_go_request *request,
                                const triot_view *views, char *const *slices,
                                const triot_options *options);

/* Moves a plan to views of the same layout. The request is otherwise the one that made it. */
triot_status triot_go_plan_move(triot_go_plan *plan, const triot_go_request *request,
                                const triot_view *views, char *const *slices,
                                const triot_options *options);

#endif
