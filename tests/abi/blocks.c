/* Blocks whose memory ends where the released struct does. It is built against each released
 * header, with the harness of tests/c, and runs on today's shared library. */

#define _DEFAULT_SOURCE

#include <string.h>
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

static int note_place(const triot_block *block, void *place) {
  *(uintptr_t *)place = (uintptr_t)block;
  return 0;
}

/* Fills in the public fields of a block at this place on the stack, and leaves the rest as it is. */
static __attribute__((noinline)) int negate_by_hand(uintptr_t place, double *values) {
  char room[1 << 17];
  __asm__ volatile("" : : "r"(room) : "memory");
  if (place - (uintptr_t)room > sizeof room - sizeof(triot_block)) return -1;
  triot_block *block = (triot_block *)(room + (place - (uintptr_t)room));
  memset(block, 0, offsetof(triot_block, row_stride) + sizeof block->row_stride);
  block->rows = 1, block->len = 2, block->data[0] = values, block->stride[0] = sizeof *values;
  return negate(block, NULL);
}

static __attribute__((noinline)) int apply(triot_kernel kernel, void *context, const triot_view *a) {
  char gap[1024]; /* Keeps the library's frames clear of the top of `room`. */
  const triot_status status = triot_apply(kernel, context, a->rank, a->shape, 1, a, NULL);
  __asm__ volatile("" : : "r"(gap) : "memory");
  return status;
}

TEST(a_block_by_hand_may_lie_where_one_of_the_library_did) {
  triot_view planes = counting(TRIOT_F64, SHAPE(3, 3, 3));
  double values[27] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  uintptr_t place = 0;
  CHECK_OK(triot_view_window(&planes, &planes, SIZES(0, 0, 0), SIZES(3, 2, 2)));
  CHECK(!apply(note_place, &place, &planes) && !apply(negate, NULL, &planes) &&
        !negate_by_hand(place, values));
  CHECK(values[0] == -1 && values[1] == -2 && values[2] == 3 && values[9] == 10);
}
