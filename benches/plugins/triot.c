/* triot from C: macro kernels, callbacks per element, and built-in operations. Each call makes its
 * views. A call that fails leaves a wrong answer, which the harness notices. */

#include "triot.h"
#include "problem.h"

#include <string.h>

typedef struct call {
  triot_view views[TRIOT_MAX_OPERANDS];
  triot_options options;
} call;

static const triot_dtype doubles[] = {TRIOT_F64, TRIOT_F64, TRIOT_F64, TRIOT_F64,
                                      TRIOT_F64, TRIOT_F64, TRIOT_F64, TRIOT_F64};

static inline void begin(call *c, const problem *p, int arrays, const triot_dtype *types) {
  const triot_options defaults = TRIOT_OPTIONS_INIT;
  c->options = defaults;
  c->options.threads = (uint32_t)p->threads;
  for (int k = 0; k < arrays; ++k)
    triot_view_init(&c->views[k], p->data[k], types[k], p->rank, p->shape[k]);
}

static inline double apply(const problem *p, int arrays, const triot_dtype *types,
                           triot_kernel kernel, void *context) {
  call c;
  begin(&c, p, arrays, types);
  triot_apply(kernel, context, p->rank, p->over, (size_t)arrays, c.views, &c.options);
  return 0;
}

TRIOT_KERNEL_2(copy, double, x, const double, y, *x = *y;)
TRIOT_KERNEL_3(update, double, x, const double, y, const double, z, *x += *y * *x - *z;)
TRIOT_KERNEL_3(update_f32, float, x, const float, y, const float, z, *x += *y * *x - *z;)
TRIOT_KERNEL_3(hash, uint32_t, x, const uint32_t, y, const uint32_t, z, *x = (*x ^ *y) + *z;)
TRIOT_KERNEL_3(calibrate, float, x, const uint8_t, y, const int16_t, z, *x = *y * 0.25f + *z;)
TRIOT_KERNEL_1(decay, double, x, *x = *x * 0.5 + 1;)
TRIOT_KERNEL_8(mix, double, x, const double, a, const double, b, const double, c, const double, d,
               const double, e, const double, f, const double, g,
               *x = *a * *b + *c * *d + *e * *f + *g;)
TRIOT_FOLD_KERNEL_2(dot, double, sum, const double, x, const double, y, *sum += *x * *y;)
/* Signed entries become doubles in one instruction. A closure is told that they fit. */
TRIOT_ENUMERATE_KERNEL_1(expect, const double, weight, double *restrict mean = context;
                         const double w = *weight;
                         for (size_t k = 0; k < rank; ++k) mean[k] += (ptrdiff_t)index[k] * w;)

static void add(void *into, const void *from) { *(double *)into += *(const double *)from; }

#define TYPES(x, y, z) ((const triot_dtype[]){TRIOT_##x, TRIOT_##y, TRIOT_##z})
#define APPLY(task, arrays, types) \
  double c_macro_##task(const problem *p) { return apply(p, arrays, types, task, NULL); }

APPLY(copy, 2, doubles)
APPLY(update, 3, doubles)
APPLY(update_f32, 3, TYPES(F32, F32, F32))
APPLY(hash, 3, TYPES(U32, U32, U32))
APPLY(calibrate, 3, TYPES(F32, U8, I16))
APPLY(decay, 1, doubles)
APPLY(mix, 8, doubles)

double c_macro_dot(const problem *p) {
  double sums[8][16] = {{0}}; /* a pair of cache lines for each part */
  call c;
  begin(&c, p, 2, doubles);
  triot_fold(dot, add, sums, sizeof sums[0], p->threads > 1 ? 8 : 1, p->rank, p->shape[0], 2,
             c.views, &c.options);
  return sums[0][0];
}

double c_macro_expect(const problem *p) {
  call c;
  begin(&c, p, 1, doubles);
  memset(p->data[1], 0, p->rank * sizeof(double));
  triot_enumerate_for_each(expect, p->data[1], p->rank, p->shape[0], 1, c.views, NULL);
  return 0;
}

double c_macro_reverse(const problem *p) {
  call c;
  begin(&c, p, 2, doubles);
  c.options.flags = TRIOT_ANY_ORDER;
  triot_view_transpose(&c.views[1], &c.views[1]);
  triot_apply(copy, NULL, p->rank, p->shape[0], 2, c.views, &c.options);
  return 0;
}

/* One element of the first operand of a convolution, on its way through the second. */
typedef struct term {
  const problem *p;
  const triot_view *b;
  const size_t *index;
  double value;
} term;

TRIOT_ENUMERATE_KERNEL_1(spread, const double, b, const term *a = context; size_t flat = 0;
                         for (size_t k = 0; k < rank; ++k)
                           flat = flat * a->p->shape[0][k] + a->index[k] + index[k];
                         a->p->data[0][flat] += a->value * *b;)
TRIOT_ENUMERATE_KERNEL_1(convolve, const double, a, term *t = context;
                         t->index = index; t->value = *a;
                         triot_enumerate_for_each(spread, t, rank, t->b->shape, 1, t->b, NULL);)

double c_macro_convolve(const problem *p) {
  call c;
  term t = {p, &c.views[2], NULL, 0};
  begin(&c, p, 3, doubles);
  memset(p->data[0], 0, elements(p, 0) * sizeof(double));
  triot_enumerate_for_each(convolve, &t, p->rank, p->shape[1], 1, &c.views[1], NULL);
  return 0;
}

#define AT(k) (*(double *)at[k])
#define PER_ELEMENT(name, arrays, statement) \
  static int name##_element(void *const *at, const size_t *index, size_t rank, void *sum) { \
    (void)index, (void)rank, (void)sum; \
    statement; \
    return 0; \
  } \
  double c_callback_##name(const problem *p) { \
    double sum = 0; \
    triot_element_callback callback = {name##_element, &sum}; \
    apply(p, arrays, doubles, triot_per_element, &callback); \
    return sum; \
  }

PER_ELEMENT(copy, 2, AT(0) = AT(1))
PER_ELEMENT(dot, 2, *(double *)sum += AT(0) * AT(1))
PER_ELEMENT(update, 3, AT(0) += AT(1) * AT(0) - AT(2))

static inline void begin_with_corner(call *c, const problem *p) {
  static const size_t origin[TRIOT_MAX_RANK];
  begin(c, p, 2, doubles);
  triot_view_window(&c->views[1], &c->views[1], origin, p->shape[0]);
}

double c_builtin_copy(const problem *p) {
  call c;
  begin_with_corner(&c, p);
  triot_copy(&c.views[0], &c.views[1], &c.options);
  return 0;
}

double c_builtin_dot(const problem *p) {
  double sum = 0;
  call c;
  begin_with_corner(&c, p);
  triot_dot(&sum, &c.views[0], &c.views[1], &c.options);
  return sum;
}

double c_builtin_convolve(const problem *p) {
  call c;
  begin(&c, p, 3, doubles);
  triot_convolve(&c.views[0], &c.views[1], &c.views[2], TRIOT_FULL, &c.options);
  return 0;
}
