/* An array of more than 2^32 elements. It takes 9 GB, so only `make test-huge` runs this. */

#include <string.h>

#include "../arrays.h"

enum { ROWS = 65537, COLUMNS = 65539 };

typedef struct census {
  uint64_t visits, sum;
} census;

TRIOT_FOLD_KERNEL_1(take_census, census, total, const uint8_t, x,
                    ++total->visits; total->sum += *x;)
TRIOT_ENUMERATE_KERNEL_1(find_nine, const uint8_t, x,
                         if (*x == 9) return memcpy(context, index, rank * sizeof *index) != NULL;)

static void check_marks(const triot_view *view, const size_t *seven, const size_t *nine) {
  size_t start[2], shape[2], found_at[2] = {0}, greatest[2] = {0};
  bool found = false;
  census total = {0, 0};
  CHECK_OK(triot_for_each(take_census, &total, view->rank, view->shape, 1, view, NULL));
  CHECK(total.visits == (uint64_t)ROWS * COLUMNS && total.sum == total.visits + 6 + 8);
  CHECK_STATUS(triot_enumerate_for_each(find_nine, found_at, view->rank, view->shape, 1, view, 0),
               TRIOT_STOPPED);
  CHECK_OK(triot_argmax(greatest, view, NULL));
  CHECK_OK(triot_bounding_box(&found, start, shape, view, 1, NULL));
  for (size_t k = 0; k < view->rank; ++k) {
    CHECK(found_at[k] == nine[k] && greatest[k] == nine[k]);
    CHECK(found && start[k] == seven[k] && shape[k] == nine[k] - seven[k] + 1);
  }
}

TEST(more_than_2_to_the_32_elements_are_traversed_copied_and_bounded) {
  const size_t len = (size_t)ROWS * COLUMNS, seven[] = {3, 5}, nine[] = {ROWS - 1, COLUMNS - 2};
  uint8_t *original = memset(allocate(len), 1, len), *copy = allocate(len);
  triot_view src, dst;
  CHECK_OK(triot_view_init(&src, original, TRIOT_U8, SHAPE(ROWS, COLUMNS)));
  *(uint8_t *)address_at(&src, seven) = 7;
  *(uint8_t *)address_at(&src, nine) = 9;
  check_marks(&src, seven, nine);

  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = 2;
  CHECK_OK(triot_view_transpose(&src, &src));
  CHECK_OK(triot_view_init(&dst, copy, TRIOT_U8, 2, src.shape));
  CHECK_OK(triot_copy(&dst, &src, &options));
  check_marks(&dst, SIZES(seven[1], seven[0]), SIZES(nine[1], nine[0]));

  CHECK_OK(triot_view_init(&src, original, TRIOT_U8, SHAPE(len)));
  CHECK_OK(triot_view_init(&dst, copy, TRIOT_U8, SHAPE(len)));
  CHECK_OK(triot_copy(&dst, &src, NULL));
  CHECK(memcmp(copy, original, len) == 0);
  check_marks(&dst, SIZES(3 * COLUMNS + 5), SIZES(len - 2));
}
