/* The paper's two ways to do without nested loops: stepping an index tuple, and turning one flat
 * index into another. Array 0 is walked by its flat index, as the paper allows its competitors. */

#include "problem.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))
typedef const size_t *restrict list;

INLINE size_t flatten(list tuple, list shape, size_t rank) {
  size_t flat = 0;
  for (size_t k = 0; k < rank; ++k) flat = flat * shape[k] + tuple[k];
  return flat;
}

INLINE size_t by_division(size_t flat, list from, list to, size_t rank) {
  size_t result = 0;
  for (size_t stride = 1; flat > 0 && rank-- > 0; stride *= to[rank]) {
    result += flat % from[rank] * stride;
    flat /= from[rank];
  }
  return result;
}

INLINE size_t by_shifts(size_t flat, list from_bits, list to_bits, size_t rank) {
  size_t result = 0;
  for (size_t shift = 0; flat > 0 && rank-- > 0; shift += to_bits[rank]) {
    result |= (flat & (((size_t)1 << from_bits[rank]) - 1)) << shift;
    flat >>= from_bits[rank];
  }
  return result;
}

/* Defines a contender that runs `statement` for each flat index i, and then `next`. */
#define CONTENDER(name, rank_, next, statement) \
  double name(const problem *p) { \
    const size_t rank = rank_, count = elements(p, 0); \
    size_t tuple[32] = {0}, bits[2][32]; \
    double *restrict x = p->data[0], sum = 0; \
    const double *restrict y = p->data[1], *restrict z = p->data[2]; \
    for (size_t k = 0; k < 2 * rank; ++k) \
      bits[k % 2][k / 2] = (size_t)__builtin_ctzl(p->shape[k % 2][k / 2]); \
    for (size_t i = 0; i < count; ++i, next) statement; \
    (void)tuple, (void)bits, (void)z; \
    return sum; \
  }

#define STEP step(tuple, p->shape[0], rank)
#define TUPLE(array) flatten(tuple, p->shape[array], rank)
#define DIVIDED(array) by_division(i, p->shape[0], p->shape[array], rank)
#define SHIFTED by_shifts(i, bits[0], bits[1], rank)

CONTENDER(tuple_copy, p->rank, STEP, x[i] = y[TUPLE(1)])
CONTENDER(tuple_dot, p->rank, STEP, sum += x[i] * y[TUPLE(1)])
CONTENDER(tuple_update, p->rank, STEP, x[i] += y[TUPLE(1)] * x[i] - z[TUPLE(2)])
CONTENDER(fixed_tuple_copy, 3, STEP, x[i] = y[TUPLE(1)])
CONTENDER(fixed_tuple_dot, 3, STEP, sum += x[i] * y[TUPLE(1)])
CONTENDER(fixed_tuple_update, 4, STEP, x[i] += y[TUPLE(1)] * x[i] - z[TUPLE(2)])
CONTENDER(reindex_copy, p->rank, (void)0, x[i] = y[DIVIDED(1)])
CONTENDER(reindex_dot, p->rank, (void)0, sum += x[i] * y[DIVIDED(1)])
CONTENDER(reindex_update, p->rank, (void)0, x[i] += y[DIVIDED(1)] * x[i] - z[DIVIDED(2)])
CONTENDER(shifts_copy, p->rank, (void)0, x[i] = y[SHIFTED])
CONTENDER(shifts_dot, p->rank, (void)0, sum += x[i] * y[SHIFTED])

INLINE double convolve(const problem *p, size_t rank) {
  double *restrict out = p->data[0];
  const double *restrict a = p->data[1], *restrict b = p->data[2];
  const size_t a_count = elements(p, 1), b_count = elements(p, 2);
  size_t in_a[32] = {0}, in_b[32] = {0};
  memset(out, 0, elements(p, 0) * sizeof *out);
  for (size_t i = 0; i < a_count; ++i, step(in_a, p->shape[1], rank))
    for (size_t j = 0; j < b_count; ++j, step(in_b, p->shape[2], rank)) {
      size_t flat = 0;
      for (size_t k = 0; k < rank; ++k) flat = flat * p->shape[0][k] + in_a[k] + in_b[k];
      out[flat] += a[i] * b[j];
    }
  return 0;
}

double tuple_convolve(const problem *p) { return convolve(p, p->rank); }
double fixed_tuple_convolve(const problem *p) { return convolve(p, 2); }
