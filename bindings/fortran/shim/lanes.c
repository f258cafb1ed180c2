/* The entry points for lanes and accumulation. Under both, a column of a block runs along the named
 * axes, and an operand that lacks them has one element for each column. */

#include "call.h"

/* gfortran counts a pointer's strides in whole elements. */
static bool is_split(const triot_view *view, ptrdiff_t stride) {
  const ptrdiff_t size = (ptrdiff_t)triot_dtype_size(view->dtype);
  const bool gets_pointer = view->dtype < TRIOT_OPAQUE_BASE || size == 2 || size == 4 || size == 8;
  return gets_pointer && size > 0 && stride % size != 0;
}

static size_t read_written(call *c, int written) {
  triot_f_require(c, written >= 0, TRIOT_ERROR_INVALID_ARGUMENT, "`written` must not be negative");
  return (size_t)written;
}

void triot_f_lanes(triot_kernel kernel, void *context, int axis, int written, argument views,
                   OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_add_views(&c, views);
  const size_t along = c.rank - (size_t)axis, outputs = read_written(&c, written);
  /* A lane cannot be cut into pieces, as other blocks are that no pointer can describe. */
  for (size_t k = 0; k < c.count; ++k) {
    const triot_view *view = &c.views[k];
    size_t len = 0;
    triot_view_len(&len, view);
    for (size_t i = 0; i < view->rank && len > 0; ++i) {
      if (view->shape[i] < 2) continue;
      triot_f_require_at(&c, !is_split(view, view->strides[i]), TRIOT_ERROR_NEEDS_COPY,
                         "a stride is no multiple of the element's size", (int)k, (int)i);
      triot_f_require_at(&c, i != along || view->strides[i] != 0, TRIOT_ERROR_NEEDS_COPY,
                         "a lane is broadcast: give it length 1 instead", (int)k, (int)i);
    }
  }
  ATTEMPT(triot_lanes(kernel, context, along, outputs, c.count, c.views, &c.options));
  FINISH();
}

typedef struct accumulation {
  const call *c;
  size_t written;
  triot_kernel kernel;
  void *context;
} accumulation;

/* Terms that lie far apart come a few at a time, so that the next column finds them in the cache. */
enum { DISTANT_TERMS = 32 };

/* Whether a pointer can have an axis with these strides. gfortran takes a first one of 0 for 1. */
static bool fits(const accumulation *a, const ptrdiff_t *strides, bool is_first) {
  for (size_t k = 0; k < a->c->count; ++k)
    if (is_split(&a->c->views[k], strides[k]) || (is_first && k >= a->written && strides[k] == 0))
      return false;
  return true;
}

/* Turns and cuts a block so that no destination's element is in two columns. Otherwise an array
 * assignment would lose terms. */
static int run_by_columns(const triot_block *whole, void *context) {
  const accumulation *a = context;
  const size_t lengths[] = {whole->len, whole->rows};
  const ptrdiff_t *strides[] = {whole->stride, whole->row_stride};
  const bool is_kept[] = {lengths[0] > 1 && strides[0][0] != 0,
                          lengths[1] > 1 && strides[1][0] != 0};
  const int terms = is_kept[0] || lengths[0] == 1, columns = !is_kept[0];
  size_t steps[] = {1, 1};
  if (is_kept[columns] && fits(a, strides[columns], false)) steps[columns] = lengths[columns];
  if (!is_kept[terms] && fits(a, strides[terms], true))
    steps[terms] = terms ? DISTANT_TERMS : lengths[terms];

  triot_block piece = {.rows = is_kept[columns] ? steps[columns] : 1};
  for (size_t j = 0; j < lengths[1]; j += steps[1]) {
    const size_t rows = lengths[1] - j < steps[1] ? lengths[1] - j : steps[1];
    piece.len = is_kept[terms] ? 1 : terms ? rows : steps[0];
    for (size_t i = 0; i < lengths[0]; i += steps[0]) {
      for (size_t k = 0; k < a->c->count; ++k) {
        piece.data[k] =
            (char *)whole->data[k] + (ptrdiff_t)i * strides[0][k] + (ptrdiff_t)j * strides[1][k];
        piece.stride[k] = strides[terms][k];
        piece.row_stride[k] = strides[columns][k];
      }
      if (a->kernel(&piece, a->context)) return 1;
    }
  }
  return 0;
}

void triot_f_accumulate(triot_kernel kernel, void *context, argument axes, int written,
                        argument views, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_add_views(&c, views);
  if (c.count > 0) c.rank = c.views[c.count - 1].rank;
  const tuple along = triot_f_read_axes(&c, c.rank, axes);
  accumulation a = {&c, read_written(&c, written), kernel, context};
  ATTEMPT(triot_accumulate(run_by_columns, &a, along.rank, along.at, a.written, c.count, c.views,
                           &c.options));
  FINISH();
}
