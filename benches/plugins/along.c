/* triot from C: kernels over lanes, and an accumulation. Each call makes its views. */

#include "triot.h"
#include "problem.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

typedef struct call {
  triot_view views[2];
  triot_options options;
} call;

static inline void begin(call *c, const problem *p, triot_dtype x, triot_dtype y) {
  c->options = (triot_options)TRIOT_OPTIONS_INIT;
  c->options.threads = (uint32_t)p->threads;
  triot_view_init(&c->views[0], p->data[0], x, p->rank, p->shape[0]);
  triot_view_init(&c->views[1], p->data[1], y, p->rank, p->shape[1]);
}

/* One lane of each array. Both are dense and of one shape, so they have the same step. */
INLINE void running_sum(double *restrict x, const double *restrict y, size_t len, size_t step) {
  double sum = 0;
  for (size_t i = 0; i < len; ++i) x[i * step] = sum += y[i * step];
}

INLINE void normalize(double *restrict x, const double *restrict y, size_t len, size_t step) {
  double sum = 0;
  for (size_t i = 0; i < len; ++i) sum += y[i * step];
  const double factor = 1 / sum;
  for (size_t i = 0; i < len; ++i) x[i * step] = y[i * step] * factor;
}

#define LANE(k) (double *)((char *)block->data[k] + (ptrdiff_t)row * block->row_stride[k])

/* The compiler vectorises a lane only where it sees that the step is 1. */
#define ON_LANES(task) \
  static int task##_kernel(const triot_block *block, void *context) { \
    (void)context; \
    const size_t step = (size_t)block->stride[0] / sizeof(double); \
    for (size_t row = 0; row < block->rows; ++row) \
      if (step == 1) task(LANE(0), LANE(1), block->len, 1); \
      else task(LANE(0), LANE(1), block->len, step); \
    return 0; \
  } \
  double c_lanes_##task(const problem *p) { \
    call c; \
    begin(&c, p, TRIOT_F64, TRIOT_F64); \
    triot_lanes(task##_kernel, NULL, axis_of(p), 1, 2, c.views, &c.options); \
    return 0; \
  }

ON_LANES(running_sum)
ON_LANES(normalize)

TRIOT_KERNEL_2(count_positive, uint32_t, count, const float, y, *count += *y > 0;)

double c_macro_count_positive(const problem *p) {
  const size_t axis = axis_of(p);
  call c;
  begin(&c, p, TRIOT_U32, TRIOT_F32);
  memset(p->data[0], 0, elements(p, 0) * sizeof(uint32_t));
  triot_accumulate(count_positive, NULL, 1, &axis, 1, 2, c.views, &c.options);
  return 0;
}
