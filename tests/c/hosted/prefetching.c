/* Jobs that are large enough for the walker to try each way of prefetching. */

#include "../arrays.h"

TRIOT_KERNEL_2(add, int64_t, x, const int32_t, y, *x += *y;)
TRIOT_FOLD_KERNEL_2(dot, int64_t, sum, const int64_t, x, const int32_t, y, *sum += *x * *y;)

static int wrapped(const triot_block *block, void *context) { return add(block, context); }

TEST(no_way_of_prefetching_changes_a_result) {
  const size_t shapes[][4] = {{9000, 7, 3, 2}, {11, 40, 40, 27}, {3, 5, 13, 2500}};
  for (size_t i = 0; i < COUNT(shapes); ++i) {
    const size_t *n = shapes[i], larger[] = {n[0], n[1] + 1, n[2] + 9, n[3] + 20};
    const triot_view views[] = {counting(TRIOT_I64, 4, n), counting(TRIOT_I32, 4, larger)};
    int64_t sum = 0, wanted = 0;
    CHECK_OK(triot_apply(add, NULL, 4, n, 2, views, NULL));
    CHECK_OK(triot_apply(wrapped, NULL, 4, n, 2, views, NULL));
    CHECK_OK(triot_for_each(dot, &sum, 4, n, 2, views, NULL));
    size_t wrong = 0;
    for (size_t at = 0; at < length(views); ++at) {
      size_t tuple[4];
      nth_tuple(tuple, 4, n, at);
      const int64_t y = (int64_t)value_at(views + 1, tuple), x = (int64_t)at + 2 * y;
      wrong += ((const int64_t *)views[0].data)[at] != x;
      wanted += x * y;
    }
    CHECK(wrong == 0 && sum == wanted);
    release_allocations();
  }
}
