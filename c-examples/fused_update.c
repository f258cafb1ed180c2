/* x += y * x - z in one pass, with three different shapes: benchmark 3 of the paper. */

#include "example.h"

TRIOT_KERNEL_3(update, double, x, const double, y, const double, z, *x += *y * *x - *z;)

int main(void) {
  const size_t rank = 4, x_shape[] = {9, 8, 13, 16};
  const triot_view x = random_digits(rank, x_shape), old_x = zeros(rank, x_shape);
  const triot_view y = random_digits(rank, (size_t[]){11, 12, 20, 23});
  const triot_view z = random_digits(rank, (size_t[]){16, 9, 14, 33});
  must(triot_copy(&old_x, &x, NULL));

  must(triot_apply(update, NULL, rank, x_shape, 3, (triot_view[]){x, y, z}, NULL));

  size_t t[TRIOT_MAX_RANK] = {0};
  do expect("an element", *at(&x, t), *at(&old_x, t) * (1 + *at(&y, t)) - *at(&z, t));
  while (advance(t, rank, x_shape));
  printf("updated %zu elements\n", element_count(rank, x_shape));
  free(x.data);
  free(old_x.data);
  free(y.data);
  free(z.data);
  return 0;
}
