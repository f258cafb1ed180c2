/* Jobs that are large enough for the walker to have them prefetch. */

#include "../arrays.h"
#include <string.h>

TRIOT_KERNEL_2(add, int64_t, x, const int32_t, y, *x += *y;)
TRIOT_FOLD_KERNEL_2(dot, int64_t, sum, const int64_t, x, const int32_t, y, *sum += *x * *y;)

static int wrapped(const triot_block *block, void *context) { return add(block, context); }

TEST(prefetching_changes_no_result) {
  const size_t shapes[][4] = {{18000, 7, 3, 2}, {22, 40, 40, 27}, {30, 5, 13, 450},
                              {6, 5, 3001, 9},  {4, 1999, 9, 12}, {2, 5, 301, 250}};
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

typedef struct {
  int64_t sum, unused[7];
} record;

TRIOT_KERNEL_2(add_byte, record, x, const uint8_t, y, x->sum += *y;)

static int shortest_row(const triot_block *block, void *len) {
  if (block->len < *(size_t *)len) *(size_t *)len = block->len;
  return 0;
}

/* The bytes make short runs, while a row of both operands is longer than a prefetched block. */
TEST(a_prefetched_block_may_be_part_of_a_row) {
  const size_t n[] = {600, 250}, larger[] = {600, 5000};
  const triot_view views[] = {counting(TRIOT_OPAQUE(sizeof(record)), 2, n),
                              counting(TRIOT_U8, 2, larger)};
  record *records = memset(views[0].data, 0, length(views) * sizeof(record));
  uint8_t *bytes = views[1].data;
  size_t len = n[1], wrong = 0;
  for (size_t at = 0; at < length(views + 1); ++at) bytes[at] = (uint8_t)(at % 251);
  CHECK_OK(triot_for_each(shortest_row, &len, 2, n, 2, views, NULL));
  CHECK(len < n[1]);
  CHECK_OK(triot_apply(add_byte, NULL, 2, n, 2, views, NULL));
  for (size_t at = 0; at < length(views); ++at)
    wrong += records[at].sum != bytes[at / n[1] * larger[1] + at % n[1]];
  CHECK_EQUAL(wrong, 0);
}
