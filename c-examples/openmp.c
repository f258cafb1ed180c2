/* triot on OpenMP's threads, in two ways. Compile with -fopenmp. */

#include <omp.h>

#include "example.h"

static void openmp_executor(triot_task task, void *job, size_t parts, void *context) {
  (void)context;
#pragma omp parallel for
  for (size_t part = 0; part < parts; ++part) task(job, part);
}

TRIOT_KERNEL_2(reciprocal, double, x, const double, y, *x = 1 / (1 + *y);)
TRIOT_FOLD_KERNEL_1(add_up, double, sum, const double, x, *sum += *x;)

int main(void) {
  const size_t rank = 3, shape[] = {2, 500, 400};
  const triot_view x = zeros(rank, shape), y = random_digits(rank, shape);

  /* With an executor, kernels and built-in operations share themselves out. */
  triot_options options = TRIOT_OPTIONS_INIT;
  options.executor = openmp_executor;
  options.threads = (uint32_t)omp_get_max_threads();
  double shared, alone;
  must(triot_apply(reciprocal, NULL, rank, shape, 2, (triot_view[]){x, y}, &options));
  must(triot_dot(&shared, &x, &y, &options));

  /* Inside a parallel region of your own, each thread takes one part of the traversal. */
  double sum = 0;
#pragma omp parallel reduction(+ : sum)
  {
    triot_options own = TRIOT_OPTIONS_INIT;
    own.part = (size_t)omp_get_thread_num();
    own.parts = (size_t)omp_get_num_threads();
    must(triot_for_each(add_up, &sum, rank, shape, 1, &x, &own));
  }
  printf("on %u threads: x . y = %.17g, sum of x = %g\n", (unsigned)options.threads, shared, sum);

  double wanted_sum;
  must(triot_apply(reciprocal, NULL, rank, shape, 2, (triot_view[]){x, y}, NULL));
  must(triot_dot(&alone, &x, &y, NULL));
  must(triot_sum(&wanted_sum, &x, NULL));
  expect("the sum", sum, wanted_sum);
  free(x.data);
  free(y.data);
  return shared != alone; /* Built-in operations give the very same bits. */
}
