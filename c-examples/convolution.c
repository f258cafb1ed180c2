/* Convolution by one enumeration inside another: algorithm 15 of the paper. */

#include "example.h"

typedef struct convolution {
  triot_view result;
  triot_plan over_b; /* Checked once, and run for each element of a. */
  const size_t *a_index;
  double a_value;
} convolution;

TRIOT_ENUMERATE_KERNEL_1(add_product, const double, b,
  const convolution *c = context;
  size_t flat = 0;
  for (size_t k = 0; k < rank; ++k) flat = flat * c->result.shape[k] + c->a_index[k] + index[k];
  ((double *)c->result.data)[flat] += c->a_value * *b;
)

TRIOT_ENUMERATE_KERNEL_1(spread, const double, a,
  convolution *c = context;
  c->a_index = index;
  c->a_value = *a;
  must(triot_plan_run(add_product, c, &c->over_b, NULL));
)

int main(void) {
  const size_t rank = 2, a_shape[] = {40, 8}, b_shape[] = {25, 6};
  const triot_view a = random_digits(rank, a_shape), b = random_digits(rank, b_shape);

  size_t shape[TRIOT_MAX_RANK];
  must(triot_convolve_shape(shape, rank, a_shape, b_shape, TRIOT_FULL));
  convolution c = {.result = zeros(rank, shape)};
  must(triot_plan_init(&c.over_b, TRIOT_VERB_ENUMERATE_FOR_EACH, rank, b_shape, 1, &b, NULL));
  must(triot_enumerate_for_each(spread, &c, rank, a_shape, 1, &a, NULL));

  /* The same is also one call, and a much faster one. */
  const triot_view built_in = zeros(rank, shape);
  must(triot_convolve(&built_in, &a, &b, TRIOT_FULL, NULL));
  size_t t[TRIOT_MAX_RANK] = {0};
  do expect("an element", *at(&c.result, t), *at(&built_in, t));
  while (advance(t, rank, shape));
  printf("convolved into %zu x %zu\n", shape[0], shape[1]);
  free(a.data);
  free(b.data);
  free(c.result.data);
  free(built_in.data);
  return 0;
}
