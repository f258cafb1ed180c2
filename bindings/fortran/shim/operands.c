/* Arrays, views and scalars as the operands of a call. */

#include "call.h"

#include <inttypes.h>
#include <string.h>

/* As triot_f_require, and blames the operand that is being added. */
static bool require_of_operand(call *c, bool condition, triot_status status, const char *reason) {
  return triot_f_require_at(c, condition, status, reason, (int)c->count, -1);
}

void triot_f_add_view(call *c, const triot_view *view) {
  triot_f_require(c, c->count < MOST_VIEWS, TRIOT_ERROR_OPERAND_LIMIT, NULL);
  require_of_operand(c, view->dtype != 0, TRIOT_ERROR_UNINITIALIZED, "the view was never made");
  if (!require_of_operand(c, view->rank <= TRIOT_MAX_RANK, TRIOT_ERROR_RANK_LIMIT, NULL)) return;
  if (c->count == 0) c->rank = view->rank;
  c->types[c->count] = triot_f_type_of(view->dtype);
  c->places[c->count] = c->place++;
  c->views[c->count] = *view;
  triot_f_unmark(&c->views[c->count++]);
}

static void add_list(call *c, const array *list) {
  triot_f_add_view(c, (const triot_view *)list->data);
  for (size_t k = 1; k < triot_f_extent(list, 0); ++k)
    triot_f_add_view(c, (const triot_view *)(list->data + (ptrdiff_t)k * list->strides[0]));
}

void triot_f_add_views(call *c, argument views) {
  array list;
  triot_f_read_array(c, &list, views);
  triot_f_require(c, triot_f_extent(&list, 0) <= TRIOT_MAX_OPERANDS, TRIOT_ERROR_OPERAND_LIMIT,
                  NULL);
  if (triot_f_extent(&list, 0) > 0) add_list(c, &list);
}

void triot_f_add_array(call *c, const array *a) {
  require_of_operand(c, a->data || !a->is_pointer, TRIOT_ERROR_NULL_POINTER,
                     "the array is not allocated, or the pointer is not associated");
  triot_view view = {.data = a->data, .dtype = triot_f_dtype(a->type), .rank = (size_t)a->rank};
  require_of_operand(c, view.dtype != 0, TRIOT_ERROR_UNSUPPORTED_DTYPE, NULL);
  require_of_operand(c, a->is_pointer || a->rank == 0 || a->extents[a->rank - 1] != -1,
                     TRIOT_ERROR_INVALID_ARGUMENT,
                     "an assumed-size array has no last extent: pass a section, as in a(:, :n)");
  for (int axis = 0; axis < a->rank; ++axis) {
    view.shape[a->rank - 1 - axis] = triot_f_extent(a, axis);
    view.strides[a->rank - 1 - axis] = a->strides[axis];
  }
  triot_f_add_view(c, &view);
  if (c->status == TRIOT_OK) c->types[c->count - 1] = a->type;
}

void triot_f_add_operands(call *c, argument operands) {
  array a;
  triot_f_read_array(c, &a, operands);
  if (triot_f_holds_views(&a)) add_list(c, &a);
  else triot_f_add_array(c, &a);
}

static void add_one(call *c, const array *a) {
  if (!triot_f_holds_views(a)) triot_f_add_array(c, a);
  else if (triot_f_require(c, a->rank == 0 || a->extents[0] == 1, TRIOT_ERROR_INVALID_ARGUMENT,
                           "a list of views stands where one view belongs"))
    add_list(c, a);
}

const triot_view *triot_f_operand(call *c, int place, argument operand) {
  static const triot_view none;
  c->place = place;
  array a;
  triot_f_read_array(c, &a, operand);
  add_one(c, &a);
  return c->status == TRIOT_OK ? &c->views[c->count - 1] : &none;
}

/* The standard has the strides of a descriptor grow from axis to axis. gfortran breaks that rule
 * for transpose(a), which it passes as `a` with the axes swapped where a copy is due. */
static bool is_transpose(const array *a) {
  return a->rank == 2 && imaxabs(a->strides[0]) > imaxabs(a->strides[1]);
}

/* Gives the last operand elements of its own, if it shares any with the first. */
static void detach(call *c) {
  triot_view *source = &c->views[c->count - 1], copy;
  triot_overlap overlap;
  size_t len;
  if (triot_view_overlap(&overlap, c->views, source) == TRIOT_OK && overlap == TRIOT_DISJOINT)
    return;
  if (triot_view_len(&len, source) != TRIOT_OK) return;
  void *data = triot_f_temporary(c, len * triot_dtype_size(source->dtype));
  if (!data) return;
  if (triot_view_init(&copy, data, source->dtype, source->rank, source->shape) == TRIOT_OK &&
      triot_copy(&copy, source, NULL) == TRIOT_OK)
    *source = copy;
}

/* Adds a copy of a scalar, repeated in the shape of the first operand. */
static void add_repeated(call *c, const array *scalar, element_type type) {
  triot_view view = c->views[0];
  view.data = triot_f_assigned(c, type, scalar);
  view.dtype = triot_f_dtype(type);
  memset(view.strides, 0, sizeof view.strides);
  triot_f_add_view(c, &view);
  if (c->status == TRIOT_OK) c->types[c->count - 1] = type;
}

void triot_f_source(call *c, int place, argument source, source_rule rule) {
  c->place = place;
  array a;
  triot_f_read_array(c, &a, source);
  if (c->status != TRIOT_OK) return;
  const element_type type = c->types[0];
  /* The library tells the other types apart. */
  const bool is_opaque = triot_f_dtype(type) > TRIOT_OPAQUE_BASE;
  const bool is_view = triot_f_holds_views(&a);
  if (is_opaque && !is_view && a.type.size == type.size && a.type.family != UNKNOWN)
    require_of_operand(c, triot_f_same_type(type, a.type), TRIOT_ERROR_DTYPE_MISMATCH, NULL);
  if (a.rank == 0 && !is_view && a.type.family != UNKNOWN && rule != SHAPED) {
    const bool is_real = a.type.family == INTEGER || a.type.family == REAL;
    add_repeated(c, &a, rule == ARITHMETIC && is_real && type.family == REAL ? type : a.type);
  } else {
    add_one(c, &a);
    if (c->status == TRIOT_OK && is_transpose(&a)) detach(c);
  }
}

void triot_f_sources(call *c, argument sources) {
  array a;
  triot_f_read_array(c, &a, sources);
  if (triot_f_holds_views(&a)) add_list(c, &a);
  else triot_f_source(c, c->place, sources, SHAPED);
}

const triot_view *triot_f_operands(call *c, argument dst, argument src) {
  triot_f_operand(c, 1, dst);
  triot_f_source(c, 2, src, SHAPED);
  return c->views;
}
