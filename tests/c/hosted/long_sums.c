/* Sums too long for one-by-one addition in float, on arrays too large for a microcontroller. */

#include "../arrays.h"

TEST(float_ones_sum_exactly_along_either_axis) {
  const size_t rows = (size_t)1 << 25;
  float *data = allocate(2 * rows * sizeof *data);
  for (size_t i = 0; i < 2 * rows; ++i) data[i] = 1;
  const ptrdiff_t layouts[][2] = {{8, 4}, {4, 4 * (ptrdiff_t)rows}};
  for (size_t i = 0; i < COUNT(layouts); ++i) {
    const triot_view sums = counting(TRIOT_F32, SHAPE(1, 2));
    triot_view ones;
    double total = 0, dot = 0;
    CHECK_OK(triot_view_init_strided(&ones, data, TRIOT_F32, SHAPE(rows, 2), layouts[i]));
    CHECK_OK(triot_reduce(&sums, &ones, TRIOT_SUM, NULL));
    CHECK_VALUES(sums, 33554432, 33554432);
    CHECK_OK(triot_sum(&total, &ones, NULL));
    CHECK_OK(triot_dot(&dot, &ones, &ones, NULL));
    CHECK(total == 2 * 33554432 && dot == total);
  }
}
