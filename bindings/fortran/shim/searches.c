/* The entry points of src/operations.F90 that find extremes and boxes. */

#include "call.h"

static int add_one(const triot_block *block, void *size) {
  for (ptrdiff_t row = 0; row < (ptrdiff_t)block->rows; ++row)
    for (ptrdiff_t i = 0; i < (ptrdiff_t)block->len; ++i) {
      char *at = (char *)block->data[0] + row * block->row_stride[0] + i * block->stride[0];
      triot_f_write_integer(at, *(size_t *)size, triot_f_load_integer(at, *(size_t *)size) + 1);
    }
  return 0;
}

typedef triot_status search(const triot_view *, const triot_view *, const triot_view *, size_t,
                            const size_t *, const triot_options *);

static void search_along(call *c, search *find, argument indices, argument src, argument axes,
                         argument values) {
  triot_view tuples = *triot_f_operand(c, 1, indices);
  /* The library counts the values as its second operand, whether or not there are any. */
  const triot_view *extremes = triot_f_operand(c, values ? 4 : 0, values ? values : indices);
  const triot_view *source = triot_f_operand(c, 2, src);
  const tuple reversed = triot_f_read_axes(c, source->rank, axes);
  size_t along[TRIOT_MAX_RANK];
  for (size_t k = 0; k < reversed.rank && c->status == TRIOT_OK; ++k) {
    along[k] = reversed.at[reversed.rank - 1 - k];
    if (along[k] < source->rank && c->types[0].family == INTEGER)
      triot_f_check_width(c, c->types[0], source->shape[along[k]]);
  }
  /* For one axis that is no list, as in maxloc(a, dim), the tuples need no axis of their own. */
  if (c->status == TRIOT_OK && triot_f_array(c, axes).rank == 0)
    c->status = triot_view_insert_axis(&tuples, &tuples, tuples.rank);
  if (c->status == TRIOT_OK)
    c->status = find(&tuples, values ? extremes : NULL, source, reversed.rank, along, &c->options);
  c->options.flags |= TRIOT_ANY_ORDER;
  if (c->status == TRIOT_OK)
    c->status = triot_apply(add_one, &c->types[0].size, tuples.rank, tuples.shape, 1, &tuples,
                            &c->options);
}

#define EXTREME(name) \
  OPERATION(name)(argument out, argument src, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *view = triot_f_operand(&c, 2, src); \
    void *element = triot_f_element(&c, out); \
    ATTEMPT(triot_##name(element, view, &c.options)); \
    FINISH(); \
  } \
  OPERATION(arg##name)(argument out, argument src, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    size_t index[TRIOT_MAX_RANK]; \
    const triot_view *view = triot_f_operand(&c, 2, src); \
    triot_f_check_tuple(&c, out, view); \
    ATTEMPT(triot_arg##name(index, view, &c.options)); \
    triot_f_write_tuple(&c, out, index, 1); \
    FINISH(); \
  } \
  OPERATION(reduce_arg##name)(argument indices, argument src, argument axes, argument values, \
                              OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    search_along(&c, triot_reduce_arg##name, indices, src, axes, values); \
    FINISH(); \
  }
EXTREME(min)
EXTREME(max)

OPERATION(bounding_box)(argument found, argument start, argument shape, argument src,
                        argument threshold, OPTIONS_AND_REPORT) {
  BEGIN(options);
  bool any = false;
  size_t first[TRIOT_MAX_RANK], lengths[TRIOT_MAX_RANK];
  const triot_view *view = triot_f_operand(&c, 4, src);
  const double limit = triot_f_read_real(&c, threshold);
  const array flag = triot_f_scalar(&c, found);
  triot_f_require(&c, flag.type.family == LOGICAL && flag.type.size <= sizeof(int64_t),
                  TRIOT_ERROR_DTYPE_MISMATCH, "`found` must be a logical");
  triot_f_check_tuple(&c, start, view);
  triot_f_check_tuple(&c, shape, view);
  ATTEMPT(triot_bounding_box(&any, first, lengths, view, limit, &c.options));
  if (c.status == TRIOT_OK) triot_f_write_integer(flag.data, flag.type.size, any);
  triot_f_write_tuple(&c, start, first, 1);
  triot_f_write_tuple(&c, shape, lengths, 0);
  FINISH();
}
