/* The entry points of src/operations.F90. */

#include "call.h"

#define OPERATION(name) void ENTRY(operations, name)

/* Adds the arguments as operands, in order, so that errors count them as the library does. */
static const triot_view *operands(call *c, source_rule rule, argument dst, argument a, argument b) {
  triot_f_operand(c, dst);
  triot_f_source(c, a, rule);
  if (b) triot_f_source(c, b, rule);
  return c->views;
}

#define UNARY(name) \
  OPERATION(name)(argument dst, argument src, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = operands(&c, ELEMENTAL, dst, src, NULL); \
    ATTEMPT(triot_##name(&v[0], &v[1], &c.options)); \
    FINISH(); \
  }
UNARY(copy)
UNARY(convert)

#define BINARY(name) \
  OPERATION(name)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = operands(&c, ARITHMETIC, dst, a, b); \
    ATTEMPT(triot_##name(&v[0], &v[1], &v[2], &c.options)); \
    FINISH(); \
  }
BINARY(add)
BINARY(subtract)
BINARY(multiply)
BINARY(divide)

#define WITH_REAL(name, rule) \
  OPERATION(name)(argument dst, argument src, argument number, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = operands(&c, rule, dst, src, NULL); \
    const double value = triot_f_read_real(&c, number); \
    ATTEMPT(triot_##name(&v[0], &v[1], value, &c.options)); \
    FINISH(); \
  }
WITH_REAL(scale, ARITHMETIC)
WITH_REAL(reduce_norm, SHAPED)

#define CONVOLUTION(name) \
  OPERATION(name)(argument dst, argument a, argument b, const int *mode, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = operands(&c, SHAPED, dst, a, b); \
    ATTEMPT(triot_##name(&v[0], &v[1], &v[2], mode ? *mode : TRIOT_FULL, &c.options)); \
    FINISH(); \
  }
CONVOLUTION(convolve)
CONVOLUTION(correlate)
CONVOLUTION(max_convolve)

#define EXTREME(name) \
  OPERATION(name)(argument out, argument src, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *view = triot_f_operand(&c, src); \
    void *element = triot_f_element(&c, out); \
    ATTEMPT(triot_##name(element, view, &c.options)); \
    FINISH(); \
  } \
  OPERATION(arg##name)(argument out, argument src, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    size_t index[TRIOT_MAX_RANK]; \
    const triot_view *view = triot_f_operand(&c, src); \
    triot_f_check_tuple(&c, out, view); \
    ATTEMPT(triot_arg##name(index, view, &c.options)); \
    triot_f_write_tuple(&c, out, index, 1); \
    FINISH(); \
  }
EXTREME(min)
EXTREME(max)

OPERATION(fill)(argument dst, argument value, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *view = triot_f_operand(&c, dst);
  const void *element = triot_f_read_element(&c, value);
  ATTEMPT(triot_fill(view, element, &c.options));
  FINISH();
}

OPERATION(embed)(argument dst, argument src, argument start, argument padding, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = operands(&c, SHAPED, dst, src, NULL);
  const tuple first = triot_f_read_index(&c, c.rank, start);
  const void *element = triot_f_read_element(&c, padding);
  ATTEMPT(triot_embed(&v[0], &v[1], first.at, element, &c.options));
  FINISH();
}

OPERATION(axpy)(argument y, argument alpha, argument x, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = operands(&c, ARITHMETIC, y, x, NULL);
  const double factor = triot_f_read_real(&c, alpha);
  ATTEMPT(triot_axpy(&v[0], factor, &v[1], &c.options));
  FINISH();
}

OPERATION(sum)(argument out, argument src, OPTIONS_AND_REPORT) {
  BEGIN(options);
  double sum = 0;
  const triot_view *view = triot_f_operand(&c, src);
  ATTEMPT(triot_sum(&sum, view, &c.options));
  triot_f_write_reals(&c, out, 0, 1, &sum);
  FINISH();
}

OPERATION(dot)(argument out, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  double sum = 0;
  const triot_view *first = triot_f_operand(&c, a), *second = triot_f_operand(&c, b);
  ATTEMPT(triot_dot(&sum, first, second, &c.options));
  triot_f_write_reals(&c, out, 0, 1, &sum);
  FINISH();
}

OPERATION(reduce)(argument dst, argument src, int how, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = operands(&c, SHAPED, dst, src, NULL);
  ATTEMPT(triot_reduce(&v[0], &v[1], how, &c.options));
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
  triot_f_add_operands(&c, weights);
  ATTEMPT(triot_expected_index(expected, c.count, c.views, &c.options));
  if (c.status == TRIOT_OK && c.rank > 0) c.status = count_from_one(expected, &c);
  triot_f_write_reals(&c, out, 1, c.rank, expected);
  FINISH();
}

OPERATION(bounding_box)(argument found, argument start, argument shape, argument src,
                        argument threshold, OPTIONS_AND_REPORT) {
  BEGIN(options);
  bool any = false;
  size_t first[TRIOT_MAX_RANK], lengths[TRIOT_MAX_RANK];
  const triot_view *view = triot_f_operand(&c, src);
  const double limit = triot_f_read_real(&c, threshold);
  const array flag = triot_f_array(&c, found);
  triot_f_require(&c, flag.rank == 0, TRIOT_ERROR_INVALID_ARGUMENT,
                  "an array stands where a scalar belongs");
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

OPERATION(set_thread_stack_size)(argument bytes, REPORT) {
  BEGIN(NULL);
  const ptrdiff_t size = triot_f_read_integer(&c, bytes);
  if (triot_f_require(&c, size >= 0, TRIOT_ERROR_INVALID_ARGUMENT, "a size must not be negative"))
    triot_set_thread_stack_size((size_t)size);
  FINISH();
}
