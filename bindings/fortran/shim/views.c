/* The entry points of src/views.F90, src/view_operations.F90 and src/shapes.f90. */

#include "call.h"

#include <string.h>

/* Begins a call that changes its copy, `view`, of the operand `in`. */
#define BEGIN_VIEW(in) \
  BEGIN(NULL); \
  triot_f_add_view(&c, in); \
  triot_view *const view = c.views

/* The first operand, or after a failure a view that every call refuses. */
static triot_view result(call *c, REPORT) {
  triot_f_finish(c, stat, errmsg);
  if (c->status != TRIOT_OK) c->views[0] = (triot_view){0};
  triot_f_mark(c->views);
  return c->views[0];
}

/* An axis that does not exist maps to one that does not. */
static size_t c_axis(size_t rank, ptrdiff_t axis) { return rank - (size_t)axis; }

static size_t read_position(call *c, argument index) {
  return (size_t)triot_f_read_integer(c, index) - 1;
}

static triot_view view_of(call *c, const array *a, REPORT) {
  size_t len;
  triot_f_add_array(c, a);
  if (c->status == TRIOT_OK) c->status = triot_view_len(&len, c->views);
  return result(c, stat, errmsg);
}

#define VIEW_OF(type, size) \
  triot_view triot_f_view_of_##type(argument pointer, REPORT) { \
    call c; \
    triot_f_begin(&c, "view", NULL); \
    array a; \
    triot_f_read_array(&c, &a, pointer); \
    return view_of(&c, &a, stat, errmsg); \
  }
EACH_TYPE(VIEW_OF)

/* `pointer` is absent if it is not associated. */
triot_view triot_f_view_of_mask(argument pointer, REPORT) {
  call c;
  triot_f_begin(&c, "view", NULL);
  array a = pointer ? triot_f_array(&c, pointer) : (array){.type = {LOGICAL, 1, 1}};
  a.is_pointer = true;
  triot_f_require(&c, a.type.family == LOGICAL, TRIOT_ERROR_INVALID_ARGUMENT,
                  "gfortran loses a logical component's address: pass a pointer to it");
  return view_of(&c, &a, stat, errmsg);
}

triot_view triot_f_view_init(void *data, triot_dtype dtype, argument shape, argument byte_strides,
                             REPORT) {
  BEGIN(NULL);
  tuple lengths;
  triot_f_read_shape(&c, &lengths, shape);
  if (byte_strides) {
    ptrdiff_t strides[TRIOT_MAX_RANK];
    triot_f_read_integers(&c, strides, lengths.rank, 1, byte_strides);
    ATTEMPT(triot_view_init_strided(c.views, data, dtype, lengths.rank, lengths.at, strides));
  } else {
    ATTEMPT(triot_view_init(c.views, data, dtype, lengths.rank, lengths.at));
  }
  return result(&c, stat, errmsg);
}

void ENTRY(views, view_check_bounds)(const triot_view *in, const void *buffer, argument size,
                                     REPORT) {
  BEGIN_VIEW(in);
  const ptrdiff_t bytes = triot_f_read_integer(&c, size);
  c.evidence.buffer = buffer;
  c.evidence.buffer_size = bytes > 0 ? (size_t)bytes : 0;
  ATTEMPT(triot_view_check_bounds(view, buffer, c.evidence.buffer_size));
  FINISH();
}

triot_view triot_f_view_window(const triot_view *in, argument start, argument shape, REPORT) {
  BEGIN_VIEW(in);
  tuple first;
  triot_f_read_index(&c, &first, c.rank, start);
  tuple lengths;
  triot_f_read_shape(&c, &lengths, shape);
  triot_f_require(&c, lengths.rank == c.rank, TRIOT_ERROR_RANK_MISMATCH, NULL);
  ATTEMPT(triot_view_window(view, view, first.at, lengths.at));
  return result(&c, stat, errmsg);
}

triot_view ENTRY(view_operations, view_slice)(const triot_view *in, int axis, argument start,
                                              argument len, argument step, REPORT) {
  BEGIN_VIEW(in);
  const size_t first = read_position(&c, start);
  const ptrdiff_t length = triot_f_read_integer(&c, len);
  const ptrdiff_t by = step ? triot_f_read_integer(&c, step) : 1;
  triot_f_require(&c, length >= 0, TRIOT_ERROR_INVALID_ARGUMENT, "a length must not be negative");
  ATTEMPT(triot_view_slice(view, view, c_axis(c.rank, axis), first, (size_t)length, by));
  return result(&c, stat, errmsg);
}

triot_view ENTRY(view_operations, view_select)(const triot_view *in, int axis, argument index,
                                               REPORT) {
  BEGIN_VIEW(in);
  const size_t position = read_position(&c, index);
  ATTEMPT(triot_view_select(view, view, c_axis(c.rank, axis), position));
  return result(&c, stat, errmsg);
}

triot_view triot_f_view_permute(const triot_view *in, argument axes, REPORT) {
  BEGIN_VIEW(in);
  const tuple order = triot_f_read_axes(&c, c.rank, axes);
  triot_f_require(&c, order.rank == c.rank, TRIOT_ERROR_RANK_MISMATCH, NULL);
  ATTEMPT(triot_view_permute(view, view, order.at));
  return result(&c, stat, errmsg);
}

#define ON_WHOLE(name) \
  triot_view triot_f_view_##name(const triot_view *in, REPORT) { \
    BEGIN_VIEW(in); \
    ATTEMPT(triot_view_##name(view, view)); \
    return result(&c, stat, errmsg); \
  }
ON_WHOLE(transpose)
ON_WHOLE(squeeze)

/* `added` is 1 where the axis is one of the result's. */
#define ON_AXIS(name, added) \
  triot_view triot_f_view_##name(const triot_view *in, int axis, REPORT) { \
    BEGIN_VIEW(in); \
    ATTEMPT(triot_view_##name(view, view, c_axis(c.rank + added, axis))); \
    return result(&c, stat, errmsg); \
  }
ON_AXIS(flip, 0)
ON_AXIS(insert_axis, 1)
ON_AXIS(remove_axis, 0)

#define TO_SHAPE(name) \
  triot_view triot_f_view_##name(const triot_view *in, argument shape, REPORT) { \
    BEGIN_VIEW(in); \
    tuple lengths; \
    triot_f_read_target_shape(&c, &lengths, shape); \
    ATTEMPT(triot_view_##name(view, view, lengths.rank, lengths.at)); \
    return result(&c, stat, errmsg); \
  }
TO_SHAPE(broadcast)
TO_SHAPE(reshape)

void ENTRY(view_operations, view_split_at)(triot_view *before, triot_view *onwards,
                                           const triot_view *in, int axis, argument index, REPORT) {
  BEGIN_VIEW(in);
  const size_t position = read_position(&c, index);
  ATTEMPT(triot_view_split_at(before, onwards, view, c_axis(c.rank, axis), position));
  if (c.status == TRIOT_OK) {
    triot_f_mark(before);
    triot_f_mark(onwards);
  }
  FINISH();
}

void triot_f_view_intersect(argument views, argument origins, REPORT) {
  BEGIN(NULL);
  ptrdiff_t reversed[TRIOT_MAX_OPERANDS * TRIOT_MAX_RANK];
  ptrdiff_t tuples[TRIOT_MAX_OPERANDS * TRIOT_MAX_RANK];
  triot_f_add_views(&c, views);
  triot_f_require(&c, triot_f_length(&c, origins) == c.rank, TRIOT_ERROR_RANK_MISMATCH, NULL);
  triot_f_read_integers(&c, reversed, c.count * c.rank, 2, origins);
  /* That reversed the order of the tuples too. */
  for (size_t k = 0; k < c.count && c.status == TRIOT_OK; ++k)
    memcpy(tuples + k * c.rank, reversed + (c.count - 1 - k) * c.rank, c.rank * sizeof *tuples);
  ATTEMPT(triot_view_intersect(c.views, c.count, c.views, tuples));
  const array list = triot_f_array(&c, views);
  for (ptrdiff_t k = 0; k < (ptrdiff_t)c.count && c.status == TRIOT_OK; ++k) {
    triot_f_mark(&c.views[k]);
    *(triot_view *)(list.data + k * list.strides[0]) = c.views[k];
  }
  FINISH();
}

void triot_f_view_get(argument value, const triot_view *in, argument index, REPORT) {
  BEGIN_VIEW(in);
  void *element = NULL, *out = triot_f_element(&c, value);
  tuple position;
  triot_f_read_index(&c, &position, c.rank, index);
  ATTEMPT(triot_view_get(&element, view, position.at));
  if (c.status == TRIOT_OK) memmove(out, element, c.types[0].size);
  FINISH();
}

void ENTRY(view_operations, view_set)(const triot_view *in, argument index, argument value,
                                      REPORT) {
  BEGIN_VIEW(in);
  void *element = NULL;
  const void *source = triot_f_read_element(&c, value);
  tuple position;
  triot_f_read_index(&c, &position, c.rank, index);
  triot_f_require(&c, !(in->flags & TRIOT_READ_ONLY), TRIOT_ERROR_READ_ONLY, NULL);
  ATTEMPT(triot_view_get(&element, view, position.at));
  if (c.status == TRIOT_OK) memmove(element, source, c.types[0].size);
  FINISH();
}

triot_overlap triot_f_view_overlap(const triot_view *a, const triot_view *b, REPORT) {
  BEGIN_VIEW(a);
  triot_overlap overlap = TRIOT_OVERLAPPING;
  triot_f_add_view(&c, b);
  ATTEMPT(triot_view_overlap(&overlap, view, view + 1));
  FINISH();
  return overlap;
}

bool triot_f_view_overlaps_itself(const triot_view *in, REPORT) {
  BEGIN_VIEW(in);
  bool overlaps = true;
  ATTEMPT(triot_view_overlaps_itself(&overlaps, view));
  FINISH();
  return overlaps;
}

/* For the three below, `out` is a list of 64-bit integers, as long as the first shape. */

void triot_f_common_shape(argument out, argument views, REPORT) {
  BEGIN(NULL);
  size_t lengths[TRIOT_MAX_RANK];
  triot_f_add_views(&c, views);
  ATTEMPT(triot_common_shape(lengths, c.count, c.views));
  triot_f_write_tuple(&c, out, lengths, 0);
  FINISH();
}

void triot_f_convolve_shape(argument out, argument a, argument b, const int *mode, REPORT) {
  BEGIN(NULL);
  size_t lengths[TRIOT_MAX_RANK];
  tuple first, second;
  triot_f_read_shape(&c, &first, a);
  triot_f_read_shape(&c, &second, b);
  triot_f_require(&c, first.rank == second.rank, TRIOT_ERROR_RANK_MISMATCH, NULL);
  ATTEMPT(triot_convolve_shape(lengths, first.rank, first.at, second.at,
                               mode ? *mode : TRIOT_FULL));
  for (size_t axis = 0; c.status == TRIOT_OK && axis < first.rank; ++axis)
    triot_f_require(&c, lengths[axis] <= PTRDIFF_MAX, TRIOT_ERROR_SIZE_OVERFLOW, NULL);
  triot_f_write_tuple(&c, out, lengths, 0);
  FINISH();
}

void triot_f_reduce_shape(argument out, argument shape, argument axes, REPORT) {
  BEGIN(NULL);
  size_t lengths[TRIOT_MAX_RANK];
  tuple whole;
  triot_f_read_shape(&c, &whole, shape);
  const tuple reduced = triot_f_read_axes(&c, whole.rank, axes);
  ATTEMPT(triot_reduce_shape(lengths, whole.rank, whole.at, reduced.rank, reduced.at));
  triot_f_write_tuple(&c, out, lengths, 0);
  FINISH();
}
