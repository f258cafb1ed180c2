/* Hand-written loops along an axis. The axes before it are one loop, and so are those after it,
 * which is innermost because it is dense. The last axis has loops of its own. */

#include "problem.h"

#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

INLINE void running_sum_of_row(double *restrict x, const double *restrict y, size_t len) {
  double sum = 0;
  for (size_t i = 0; i < len; ++i) x[i] = sum += y[i];
}

INLINE void running_sum_of_columns(double *restrict x, const double *restrict y, size_t len,
                                   size_t width) {
  memcpy(x, y, width * sizeof *x);
  for (size_t i = 1; i < len; ++i)
    for (size_t j = 0; j < width; ++j) x[i * width + j] = x[(i - 1) * width + j] + y[i * width + j];
}

INLINE void normalize_row(double *restrict x, const double *restrict y, size_t len) {
  double sum = 0;
  for (size_t i = 0; i < len; ++i) sum += y[i];
  const double factor = 1 / sum;
  for (size_t i = 0; i < len; ++i) x[i] = y[i] * factor;
}

INLINE void normalize_columns(double *restrict x, const double *restrict y, size_t len,
                              size_t width) {
  /* The last row holds the sums, and then their inverses, until its own turn. */
  double *last = x + (len - 1) * width;
  memcpy(last, y, width * sizeof *x);
  for (size_t i = 1; i < len; ++i)
    for (size_t j = 0; j < width; ++j) last[j] += y[i * width + j];
  for (size_t j = 0; j < width; ++j) last[j] = 1 / last[j];
  for (size_t i = 0; i + 1 < len; ++i)
    for (size_t j = 0; j < width; ++j) x[i * width + j] = y[i * width + j] * last[j];
  for (size_t j = 0; j < width; ++j) last[j] *= y[(len - 1) * width + j];
}

INLINE void count_in_row(uint32_t *restrict x, const float *restrict y, size_t len) {
  uint32_t count = 0;
  for (size_t i = 0; i < len; ++i) count += y[i] > 0;
  *x = count;
}

INLINE void count_in_columns(uint32_t *restrict x, const float *restrict y, size_t len,
                             size_t width) {
  memset(x, 0, width * sizeof *x);
  for (size_t i = 0; i < len; ++i)
    for (size_t j = 0; j < width; ++j) x[j] += y[i * width + j] > 0;
}

#define ALONG(task, X, Y, on_row, on_columns) \
  double loops_##task(const problem *p) { \
    const size_t axis = axis_of(p), x_len = p->shape[0][axis], len = p->shape[1][axis]; \
    size_t count = 1, width = 1; \
    for (size_t k = 0; k < p->rank; ++k) *(k < axis ? &count : &width) *= p->over[k]; \
    X *x = (X *)p->data[0]; \
    const Y *y = (const Y *)p->data[1]; \
    if (width == 1) \
      for (size_t n = 0; n < count; ++n) on_row(x + n * x_len, y + n * len, len); \
    else \
      for (size_t n = 0; n < count; ++n) \
        on_columns(x + n * x_len * width, y + n * len * width, len, width); \
    return 0; \
  }

ALONG(running_sum, double, double, running_sum_of_row, running_sum_of_columns)
ALONG(normalize, double, double, normalize_row, normalize_columns)
ALONG(count_positive, uint32_t, float, count_in_row, count_in_columns)
