/* The inner product over the tuples that two arrays share: benchmark 2 of the paper. */

#include "example.h"

TRIOT_FOLD_KERNEL_2(add_product, double, sum, const double, x, const double, y, *sum += *x * *y;)

int main(void) {
  const size_t rank = 3, x_shape[] = {20, 9, 14}, y_shape[] = {12, 16, 30};
  const triot_view views[] = {random_digits(rank, x_shape), random_digits(rank, y_shape)};

  size_t shape[TRIOT_MAX_RANK];
  double sum = 0;
  must(triot_common_shape(shape, 2, views));
  must(triot_for_each(add_product, &sum, rank, shape, 2, views, NULL));
  printf("inner product %g\n", sum);

  size_t t[TRIOT_MAX_RANK] = {0};
  double wanted = 0;
  do wanted += *at(&views[0], t) * *at(&views[1], t);
  while (advance(t, rank, (size_t[]){12, 9, 14}));
  expect("the inner product", sum, wanted);
  free(views[0].data);
  free(views[1].data);
  return 0;
}
