/* Copies the corner of a large array into a small one: benchmark 1 of the paper. */

#include "example.h"

TRIOT_KERNEL_2(assign, double, to, const double, from, *to = *from;)

int main(void) {
  const size_t rank = 3, small_shape[] = {16, 16, 8}, large_shape[] = {32, 16, 24};
  const triot_view small = zeros(rank, small_shape), large = random_digits(rank, large_shape);

  /* triot_apply writes its first operand. Each must be at least as large as the shape. */
  must(triot_apply(assign, NULL, rank, small_shape, 2, (triot_view[]){small, large}, NULL));

  size_t t[TRIOT_MAX_RANK] = {0};
  do expect("an element", *at(&small, t), *at(&large, t));
  while (advance(t, rank, small_shape));
  printf("copied %zu elements\n", element_count(rank, small_shape));
  free(small.data);
  free(large.data);
  return 0;
}
