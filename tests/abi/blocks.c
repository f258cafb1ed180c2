/* Blocks whose memory ends where the released struct does. It is built against the released header,
 * with the harness of tests/c, and runs on today's shared library. */

#define _DEFAULT_SOURCE

#include <sys/mman.h>
#include <unistd.h>

#include "arrays.h"

/* A block just before a page that may not be touched. */
static triot_block *last_block_of_a_page(void) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
  return (triot_block *)(pages + page) - 1;
}

TRIOT_KERNEL_1(negate, double, x, *x = -*x;)

TEST(a_cursor_writes_no_more_than_a_released_block) {
  const triot_view a = counting(TRIOT_F64, SHAPE(2, 3, 3));
  triot_block *block = last_block_of_a_page();
  triot_cursor *cursor = NEW(triot_cursor);
  CHECK_OK(triot_cursor_init(cursor, TRIOT_VERB_APPLY, SHAPE(2, 2, 2), 1, &a, NULL));
  while (triot_cursor_next(block, cursor)) negate(block, NULL);
  CHECK_VALUES(a, 0, -1, 2, -3, -4, 5, 6, 7, 8, -9, -10, 11, -12, -13, 14, 15, 16, 17);
}

static int add_up(void *const *elements, const size_t *index, size_t rank, void *sum) {
  (void)index, (void)rank;
  *(double *)sum += *(const double *)elements[0];
  return 0;
}

TEST(a_block_that_is_filled_in_by_hand_is_read_no_further) {
  double values[2][3] = {{1, 2, 99}, {4, 8, 99}}, sum = 0;
  triot_element_callback callback = {add_up, &sum};
  triot_block *block = last_block_of_a_page();
  block->rows = block->len = 2, block->data[0] = values;
  block->stride[0] = sizeof **values, block->row_stride[0] = sizeof *values;
  CHECK(triot_per_element(block, &callback) == 0);
  CHECK_EQUAL(sum, 15);
}
