/* The sum of all index tuples, weighted by three arrays: algorithm 11 of the paper. */

#include "example.h"

TRIOT_ENUMERATE_KERNEL_3(add_tuple, const double, x, const double, y, const double, z,
  double *sums = context;
  for (size_t k = 0; k < rank; ++k) sums[k] += (double)index[k] * *x * *y * *z;
)

int main(void) {
  const size_t rank = 5, shape[] = {4, 3, 7, 2, 5};
  triot_view weights[3];
  for (int i = 0; i < 3; ++i) weights[i] = random_digits(rank, shape);

  double sums[TRIOT_MAX_RANK] = {0};
  must(triot_enumerate_for_each(add_tuple, sums, rank, shape, 3, weights, NULL));

  /* The same is also one call. */
  double built_in[TRIOT_MAX_RANK];
  must(triot_expected_index(built_in, 3, weights, NULL));
  for (size_t k = 0; k < rank; ++k) {
    printf("axis %zu: %.0f\n", k, sums[k]);
    expect("a sum", sums[k], built_in[k]);
  }
  for (int i = 0; i < 3; ++i) free(weights[i].data);
  return 0;
}
