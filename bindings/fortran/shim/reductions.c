/* The entry points of src/operations.F90 that sum and reduce. */

#include "call.h"

/* `b` is NULL for a plain sum. A sum of integers is exact in the type of `out`, or an error. */
static void total(call *c, argument out, const triot_view *a, const triot_view *b) {
  const array result = triot_f_scalar(c, out);
  if (c->status != TRIOT_OK) return;
  const bool is_exact = c->types[0].family == INTEGER;
  if (is_exact && result.type.family == INTEGER && result.type.size <= sizeof(int64_t)) {
    const int64_t greatest = INT64_MAX >> 8 * (sizeof greatest - result.type.size);
    int64_t sum = 0;
    c->status = b ? triot_integer_dot(&sum, a, b, &c->options)
                  : triot_integer_sum(&sum, a, &c->options);
    if (triot_f_require(c, sum <= greatest && sum >= ~greatest, TRIOT_ERROR_INTEGER_OVERFLOW, NULL))
      triot_f_write_integer(result.data, result.type.size, sum);
    return;
  }
  double sum = 0;
  c->status = b ? triot_dot(&sum, a, b, &c->options) : triot_sum(&sum, a, &c->options);
  triot_f_require(c, !is_exact || triot_f_dtype(result.type) != TRIOT_F32 || (float)sum == sum,
                  TRIOT_ERROR_INTEGER_OVERFLOW, NULL);
  triot_f_write_reals(c, out, 0, 1, &sum);
}

OPERATION(sum)(argument out, argument src, OPTIONS_AND_REPORT) {
  BEGIN(options);
  total(&c, out, triot_f_operand(&c, 2, src), NULL);
  FINISH();
}

OPERATION(dot)(argument out, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *first = triot_f_operand(&c, 2, a);
  total(&c, out, first, triot_f_operand(&c, 3, b));
  FINISH();
}

/* Operand `k` as the library wants it: with a unit axis for each of `axes`, if those are given, of
 * the last operand. The operand itself stays as it is, for messages. */
static triot_view with_unit_axes(call *c, int k, argument axes) {
  if (c->status != TRIOT_OK) return (triot_view){0};
  const triot_view *dst = &c->views[k], *src = &c->views[c->count - 1];
  triot_view wide = *dst;
  if (!axes) return wide;
  const tuple reduced = triot_f_read_axes(c, src->rank, axes);
  bool is_reduced[TRIOT_MAX_RANK] = {false};
  for (size_t i = 0; i < reduced.rank; ++i) {
    const size_t axis = reduced.at[i];
    if (triot_f_require(c, axis < src->rank && !is_reduced[axis], TRIOT_ERROR_INVALID_AXIS, NULL))
      is_reduced[axis] = true;
  }
  if (!triot_f_require_at(c, dst->rank + reduced.rank == src->rank, TRIOT_ERROR_RANK_MISMATCH,
                          "the result must lack just the axes that are named", k, -1))
    return wide;
  wide.rank = src->rank;
  for (size_t axis = 0, own = 0; axis < src->rank; own += !is_reduced[axis++]) {
    wide.shape[axis] = is_reduced[axis] ? 1 : dst->shape[own];
    wide.strides[axis] = is_reduced[axis] ? 0 : dst->strides[own];
    triot_f_require_at(c, is_reduced[axis] || dst->shape[own] == src->shape[axis],
                       TRIOT_ERROR_SHAPE_MISMATCH, NULL, k, (int)own);
  }
  return wide;
}

OPERATION(reduce)(argument dst, argument src, int how, OPTIONS_AND_REPORT, argument axes) {
  BEGIN(options);
  const triot_view *v = triot_f_operands(&c, dst, src);
  const triot_view wide = with_unit_axes(&c, 0, axes);
  ATTEMPT(triot_reduce(&wide, &v[1], how, &c.options));
  FINISH();
}

OPERATION(reduce_norm)(argument dst, argument src, argument p, OPTIONS_AND_REPORT, argument axes) {
  BEGIN(options);
  const triot_view *v = triot_f_operands(&c, dst, src);
  const triot_view wide = with_unit_axes(&c, 0, axes);
  const double power = triot_f_read_real(&c, p);
  ATTEMPT(triot_reduce_norm(&wide, &v[1], power, &c.options));
  FINISH();
}

OPERATION(normalize)(argument dst, argument sums, argument src, OPTIONS_AND_REPORT, argument axes) {
  BEGIN(options);
  const triot_view *v = c.views;
  triot_f_operand(&c, 1, dst);
  triot_f_operand(&c, 2, sums);
  triot_f_source(&c, 3, src, SHAPED);
  const triot_view wide = with_unit_axes(&c, 1, axes);
  ATTEMPT(triot_normalize(&v[0], &wide, &v[2], &c.options));
  FINISH();
}

/* Moves expected indices that count from 0 to count from 1, by adding the total weight. An index
 * and its mirror image add up to the axis's last index, so a pass with one axis flipped gives that
 * total, for any number of weights and at any rank. */
static triot_status count_from_one(double *expected, call *c) {
  size_t axis = 0;
  while (axis + 1 < c->rank && c->views[0].shape[axis] == 1) ++axis;
  const size_t length = c->views[0].shape[axis];
  if (length == 0) return TRIOT_OK;
  for (triot_view *view = c->views; view < c->views + c->count; ++view) {
    if (length == 1) {
      /* One element in all: repeat it at index 1. */
      view->shape[axis] = 2;
      view->strides[axis] = 0;
    }
    const triot_status status = triot_view_flip(view, view, axis);
    if (status != TRIOT_OK) return status;
  }
  double mirrored[TRIOT_MAX_RANK];
  const triot_status status = triot_expected_index(mirrored, c->count, c->views, &c->options);
  if (status != TRIOT_OK) return status;
  const double total = (expected[axis] + mirrored[axis]) / (double)(length == 1 ? 1 : length - 1);
  for (size_t k = 0; k < c->rank; ++k) expected[k] += total;
  return TRIOT_OK;
}

OPERATION(expected_index)(argument out, argument weights, OPTIONS_AND_REPORT) {
  BEGIN(options);
  double expected[TRIOT_MAX_RANK];
  c.place = 2;
  triot_f_add_operands(&c, weights);
  ATTEMPT(triot_expected_index(expected, c.count, c.views, &c.options));
  if (c.status == TRIOT_OK && c.rank > 0) c.status = count_from_one(expected, &c);
  triot_f_write_reals(&c, out, 1, c.rank, expected);
  FINISH();
}
