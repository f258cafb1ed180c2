/* triot from C: macro kernels, callbacks per element, and built-in operations. Each call makes its
 * views. A call that fails leaves a wrong answer, which the harness notices. */

#include "triot.h"
#include "problem.h"

#include <string.h>

#ifdef FORCE_AVX2
__attribute__((constructor)) static void force_avx2(void) { triot_set_cpu_level(TRIOT_CPU_AVX2); }
#endif

typedef struct call {
  triot_view views[3];
  triot_options options;
} call;

static inline void begin(call *c, const problem *p, int arrays) {
  const triot_options defaults = TRIOT_OPTIONS_INIT;
  c->options = defaults;
  c->options.threads = (uint32_t)p->threads;
  for (int k = 0; k < arrays; ++k)
    triot_view_init(&c->views[k], p->data[k], TRIOT_F64, p->rank, p->shape[k]);
}

static inline double apply(const problem *p, int arrays, triot_kernel kernel, void *context) {
  call c;
  begin(&c, p, arrays);
  triot_apply(kernel, context, p->rank, p->shape[0], (size_t)arrays, c.views, &c.options);
  return 0;
}

TRIOT_KERNEL_2(copy, double, x, const double, y, *x = *y;)
TRIOT_KERNEL_3(update, double, x, const double, y, const double, z, *x += *y * *x - *z;)
TRIOT_FOLD_KERNEL_2(dot, double, sum, const double, x, const double, y, *sum += *x * *y;)
TRIOT_ENUMERATE_KERNEL_1(expect, const double, weight, double *restrict mean = context;
                         for (size_t k = 0; k < rank; ++k) mean[k] += (double)index[k] * *weight;)

static void add(void *into, const void *from) { *(double *)into += *(const double *)from; }

double c_macro_copy(const problem *p) { return apply(p, 2, copy, NULL); }
double c_macro_update(const problem *p) { return apply(p, 3, update, NULL); }

double c_macro_dot(const problem *p) {
  double sums[8][16] = {{0}}; /* a pair of cache lines for each part */
  call c;
  begin(&c, p, 2);
  triot_fold(dot, add, sums, sizeof sums[0], p->threads > 1 ? 8 : 1, p->rank, p->shape[0], 2,
             c.views, &c.options);
  return sums[0][0];
}

double c_macro_expect(const problem *p) {
  call c;
  begin(&c, p, 1);
  memset(p->data[1], 0, p->rank * sizeof(double));
  triot_enumerate_for_each(expect, p->data[1], p->rank, p->shape[0], 1, c.views, NULL);
  return 0;
}

double c_macro_reverse(const problem *p) {
  call c;
  begin(&c, p, 2);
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
  begin(&c, p, 3);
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
    apply(p, arrays, triot_per_element, &callback); \
    return sum; \
  }

PER_ELEMENT(copy, 2, AT(0) = AT(1))
PER_ELEMENT(dot, 2, *(double *)sum += AT(0) * AT(1))
PER_ELEMENT(update, 3, AT(0) += AT(1) * AT(0) - AT(2))

static inline void begin_with_corner(call *c, const problem *p) {
  static const size_t origin[TRIOT_MAX_RANK];
  begin(c, p, 2);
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
  begin(&c, p, 3);
  triot_convolve(&c.views[0], &c.views[1], &c.views[2], TRIOT_FULL, &c.options);
  return 0;
}
