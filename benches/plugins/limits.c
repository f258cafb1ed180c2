/* What the hardware can do with as many bytes or products, were they laid out ideally. */

#include "problem.h"

#include <string.h>

#if defined(__AVX512F__)
enum { LANES = 8 };
#elif defined(__AVX__)
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
enum { CHAINS = 12 };
typedef double vector __attribute__((vector_size(8 * LANES), aligned(8)));

static double total(const vector *sums, size_t count) {
  double sum = 0;
  for (size_t k = 0; k < count * LANES; ++k) sum += sums[k / LANES][k % LANES];
  return sum;
}

static double flat_sum(const double *values, size_t count) {
  vector sums[4] = {{0}};
  for (size_t i = 0; i + 4 * LANES <= count; i += 4 * LANES)
    for (size_t k = 0; k < 4; ++k) sums[k] += *(const vector *)(values + i + k * LANES);
  return total(sums, 4);
}

static double move(const problem *p, size_t element_size) {
  memcpy(p->data[0], p->data[1], elements(p, 0) * element_size);
  return 0;
}

double memcpy_copy(const problem *p) { return move(p, sizeof(double)); }
double memcpy_reverse(const problem *p) { return move(p, sizeof(double)); }
double memcpy_planar(const problem *p) { return move(p, 1); }

double flat_sum_dot(const problem *p) { return flat_sum(p->data[1], 2 * elements(p, 0)); }
double flat_sum_expect(const problem *p) { return flat_sum(p->data[0], elements(p, 0)); }
double flat_sum_marginal(const problem *p) { return flat_sum(p->data[1], elements(p, 1)); }

double peak_convolve(const problem *p) {
  const vector factor = *(const vector *)p->data[1], term = *(const vector *)p->data[2];
  vector sums[CHAINS];
  for (size_t k = 0; k < CHAINS; ++k) sums[k] = *(const vector *)(p->data[1] + k);
  for (size_t left = elements(p, 1) * elements(p, 2) / (CHAINS * LANES); left > 0; --left)
    for (size_t k = 0; k < CHAINS; ++k) sums[k] = sums[k] * factor + term;
  return total(sums, CHAINS);
}
