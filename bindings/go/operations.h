/* Code generated from bindings/operations.toml by `make bindings`. DO NOT EDIT. */

/* Expands X(name, call) for each built-in operation. The call is for dispatch in call.c. */
#define TRIOT_GO_OPERATIONS(X) \
  X(COPY, triot_copy(v + 0, v + 1, o)) \
  X(FILL, triot_fill(v + 0, value, o)) \
  X(CONVERT, triot_convert(v + 0, v + 1, o)) \
  X(ADD, triot_add(v + 0, v + 1, v + 2, o)) \
  X(SUBTRACT, triot_subtract(v + 0, v + 1, v + 2, o)) \
  X(MULTIPLY, triot_multiply(v + 0, v + 1, v + 2, o)) \
  X(DIVIDE, triot_divide(v + 0, v + 1, v + 2, o)) \
  X(DIVIDE_OR_ZERO, triot_divide_or_zero(v + 0, v + 1, v + 2, o)) \
  X(SCALE, triot_scale(v + 0, v + 1, r->number, o)) \
  X(AXPY, triot_axpy(v + 0, r->number, v + 1, o)) \
  X(CONVOLVE, triot_convolve(v + 0, v + 1, v + 2, r->choice, o)) \
  X(CORRELATE, triot_correlate(v + 0, v + 1, v + 2, r->choice, o)) \
  X(MAX_CONVOLVE, triot_max_convolve(v + 0, v + 1, v + 2, r->choice, o)) \
  X(CONVOLVE_WITH, triot_convolve_with(v + 0, v + 1, v + 2, r->choice, r->semiring, r->border, o)) \
  X(EMBED, triot_embed(v, v + 1, r->index, value, o)) \
  X(SUM, triot_sum(&r->number, v, o)) \
  X(DOT, triot_dot(&r->number, v, v + 1, o)) \
  X(INTEGER_SUM, triot_integer_sum(&r->integer, v, o)) \
  X(INTEGER_DOT, triot_integer_dot(&r->integer, v, v + 1, o)) \
  X(MIN, triot_min(value, v, o)) \
  X(MAX, triot_max(value, v, o)) \
  X(ARGMIN, triot_argmin(r->index, v, o)) \
  X(ARGMAX, triot_argmax(r->index, v, o)) \
  X(BOUNDING_BOX, triot_bounding_box(&r->found, r->index, r->shape, v, r->number, o)) \
  X(EXPECTED_INDEX, triot_expected_index(r->numbers, r->count, v, o)) \
  X(REDUCE, triot_reduce(v, v + 1, r->choice, o)) \
  X(REDUCE_NORM, triot_reduce_norm(v, v + 1, r->number, o)) \
  X(NORMALIZE, triot_normalize(v, v + 1, v + 2, o)) \
  X(REDUCE_ARGMIN, triot_reduce_argmin(v, r->has_values ? v + 1 : NULL, v + 2, r->rank, r->index, o)) \
  X(REDUCE_ARGMAX, triot_reduce_argmax(v, r->has_values ? v + 1 : NULL, v + 2, r->rank, r->index, o)) \
  X(CONTRACT, triot_contract(v, r->labels, r->count - 1, v + 1, r->labels + v->rank, r->semiring, o)) \
  X(EINSUM, triot_einsum(v, value, r->count - 1, v + 1, r->semiring, o))
