#include "operations.h"

#include <string.h>

static const size_t origin[TRIOT_MAX_RANK];
static const double value[2] = {1.5, 2.5};

static triot_status expected_index(double *out, const triot_view *const *v,
                                   const triot_options *o) {
  if (!v[0] || !v[1]) return triot_expected_index(out, 2, NULL, o);
  return triot_expected_index(out, 2, (const triot_view[]){*v[0], *v[1]}, o);
}

#define OUT(field) (out ? out->field : NULL)
#define OPERATIONS(X) \
  X(copy, 2, WRITES, ANY_TYPE, triot_copy(v[0], v[1], o)) \
  X(fill, 1, WRITES, ANY_TYPE, triot_fill(v[0], value, o)) \
  X(embed, 2, EMBEDS, ANY_TYPE, triot_embed(v[0], v[1], origin, value, o)) \
  X(convert, 2, WRITES, REALS, triot_convert(v[0], v[1], o)) \
  X(add, 3, WRITES, FLOATS, triot_add(v[0], v[1], v[2], o)) \
  X(subtract, 3, WRITES, FLOATS, triot_subtract(v[0], v[1], v[2], o)) \
  X(multiply, 3, WRITES, FLOATS, triot_multiply(v[0], v[1], v[2], o)) \
  X(divide, 3, WRITES, FLOATS, triot_divide(v[0], v[1], v[2], o)) \
  X(divide_or_zero, 3, WRITES, FLOATS, triot_divide_or_zero(v[0], v[1], v[2], o)) \
  X(scale, 2, WRITES, FLOATS, triot_scale(v[0], v[1], 0.3, o)) \
  X(axpy, 2, WRITES, FLOATS, triot_axpy(v[0], 0.3, v[1], o)) \
  X(reduce_sum, 2, REDUCES, REALS, triot_reduce(v[0], v[1], TRIOT_SUM, o)) \
  X(reduce_min, 2, REDUCES, REALS, triot_reduce(v[0], v[1], TRIOT_MIN, o)) \
  X(reduce_max, 2, REDUCES, REALS, triot_reduce(v[0], v[1], TRIOT_MAX, o)) \
  X(log_sum_exp, 2, REDUCES, FLOATS, triot_reduce(v[0], v[1], TRIOT_LOG_SUM_EXP, o)) \
  X(norm_2, 2, REDUCES, FLOATS, triot_reduce_norm(v[0], v[1], 2, o)) \
  X(norm_3, 2, REDUCES, FLOATS, triot_reduce_norm(v[0], v[1], 3, o)) \
  X(convolve, 3, CONVOLVES, FLOATS, triot_convolve(v[0], v[1], v[2], TRIOT_SAME, o)) \
  X(correlate, 3, CONVOLVES, FLOATS, triot_correlate(v[0], v[1], v[2], TRIOT_SAME, o)) \
  X(max_convolve, 3, CONVOLVES, FLOATS, triot_max_convolve(v[0], v[1], v[2], TRIOT_SAME, o)) \
  X(convolve_with, 3, CONVOLVES, FLOATS, \
    triot_convolve_with(v[0], v[1], v[2], TRIOT_SAME, TRIOT_MIN_PLUS, TRIOT_BORDER_MIRROR, o)) \
  X(sum, 1, READS, REALS, triot_sum(OUT(numbers), v[0], o)) \
  X(dot, 2, READS, REALS, triot_dot(OUT(numbers), v[0], v[1], o)) \
  X(expected_index, 2, READS, REALS, expected_index(OUT(numbers), v, o)) \
  X(min, 1, READS, REALS, triot_min(OUT(numbers), v[0], o)) \
  X(max, 1, READS, REALS, triot_max(OUT(numbers), v[0], o)) \
  X(argmin, 1, READS, REALS, triot_argmin(OUT(start), v[0], o)) \
  X(argmax, 1, READS, REALS, triot_argmax(OUT(start), v[0], o)) \
  X(bounding_box, 1, READS, REALS, \
    triot_bounding_box(out ? &out->found : NULL, OUT(start), OUT(shape), v[0], 71.3, o))

#define DEFINE(name, operands, kind, types, expression) \
  static triot_status call_##name(const triot_view *const *v, results *out, \
                                  const triot_options *o) { \
    (void)out; \
    return expression; \
  }
#define ENTRY(name, operands, kind, types, expression) {#name, call_##name, operands, kind, types},

OPERATIONS(DEFINE)
const operation operations[] = {OPERATIONS(ENTRY){NULL, NULL, 0, READS, ANY_TYPE}};

void prepare_call(call *out, const operation *op, triot_dtype dtype, size_t rank,
                  const size_t *shape) {
  release_allocations();
  describe_case(op->name);
  out->op = op;
  out->out = NEW(results);
  for (size_t k = 0; k < op->operands; ++k) {
    size_t own[TRIOT_MAX_RANK];
    for (size_t axis = 0; axis < rank; ++axis) {
      own[axis] = shape[axis];
      if (op->kind == REDUCES && k == 0 && random_below(2)) own[axis] = 1;
      if (op->kind == EMBEDS && k == 1) own[axis] -= own[axis] / 4;
      if (op->kind == CONVOLVES && k == 2) own[axis] = axis < 3 ? 2 + random_below(2) : 1;
    }
    const triot_view *view = out->pointers[k] = &out->views[k];
    out->views[k] = scrambled(dtype, rank, own);
    if (dtype == TRIOT_F32 || dtype == TRIOT_F64)
      for (size_t n = length(view); n-- > 0;) set_nth(view, n, (double)(1 + random_below(500)) / 7);
  }
}

triot_status make_call(const call *prepared, const triot_options *options) {
  return prepared->op->call(prepared->pointers, prepared->out, options);
}

void check_same_bits(size_t rank, const size_t *shape, size_t count, const triot_options *options) {
  for (const operation *op = operations; op->name; ++op) {
    call c;
    uint32_t wanted = 0;
    prepare_call(&c, op, random_below(2) ? TRIOT_F32 : TRIOT_F64, rank, shape);
    for (size_t i = 0; i <= count; ++i) {
      memset(c.out, 0, sizeof *c.out);
      if (op->kind != READS)
        for (size_t n = length(c.views); n-- > 0;) set_nth(c.views, n, -1);
      CHECK_OK(make_call(&c, i ? &options[i - 1] : NULL));
      if (i == 0) wanted = fingerprint();
      else CHECK(fingerprint() == wanted);
    }
  }
}
