/* Kernel macros that are used wrongly, and those that get their blocks from elsewhere than a verb. */

#include <string.h>

#include "arrays.h"

TRIOT_KERNEL_1(double_it, double, x, *x *= 2;)
TRIOT_KERNEL_1(add_one, double, x, *x += 1;)
TRIOT_KERNEL_2(assign, double, x, const float, y, *x = *y;)
TRIOT_KERNEL_3(add, double, x, const double, y, const double, z, *x = *y + *z;)
TRIOT_KERNEL_1(flip_sign, uint64_t, bits, *bits ^= UINT64_C(1) << 63;)
TRIOT_FOLD_KERNEL_1(total, double, sum, const double, x, *sum += *x;)
TRIOT_FOLD_KERNEL_1(running, double, sum, double, x, *x = *sum += *x;)
TRIOT_FOLD_KERNEL_1(stop_above, long double, limit, const double, x, if (*x > *limit) return 1;)
TRIOT_ENUMERATE_KERNEL_1(number, double, x, *x = (double)index[rank - 1];)

/* Options as from detailed(), in one part or in several. */
static triot_options in_parts(uint32_t parts) {
  triot_options options = backwards(parts);
  options.error = detailed()->error;
  return options;
}

static void add_states(void *into, const void *from) { *(double *)into += *(const double *)from; }

TEST(a_macro_refuses_views_that_do_not_suit_it) {
  const triot_view doubles = scrambled(TRIOT_F64, SHAPE(3, 2, 5));
  const triot_dtype wrong[] = {TRIOT_F64, TRIOT_I32, TRIOT_U8, TRIOT_OPAQUE(3), TRIOT_COMPLEX_F32};
  for (uint32_t parts = 1; parts <= 4; parts += 3) {
    const triot_options options = in_parts(parts);
    for (size_t i = 0; i < COUNT(wrong); ++i) {
      const triot_view views[] = {doubles, counting(wrong[i], SHAPE(3, 2, 5))};
      CHECK_BLAMES(triot_apply(assign, NULL, SHAPE(3, 2, 5), 2, views, &options),
                   TRIOT_ERROR_DTYPE_MISMATCH, 1, -1);
      if (i > 0)
        CHECK_BLAMES(triot_enumerate_apply(number, NULL, SHAPE(3, 2, 5), 1, views + 1, &options),
                     TRIOT_ERROR_DTYPE_MISMATCH, 0, -1);
    }
    const triot_view two[] = {doubles, counting(TRIOT_F64, SHAPE(3, 2, 5))};
    for (size_t count = 0; count <= 2; ++count)
      CHECK_BLAMES(triot_apply(add, NULL, SHAPE(3, 2, 5), count, two, &options),
                   TRIOT_ERROR_KERNEL_MISMATCH, (int)count, -1);
    CHECK_BLAMES(triot_apply(number, NULL, SHAPE(3, 2, 5), 1, two, &options),
                 TRIOT_ERROR_KERNEL_MISMATCH, -1, -1);
    CHECK_BLAMES(triot_for_each(total, NULL, SHAPE(3, 2, 5), 1, two, &options),
                 TRIOT_ERROR_NULL_POINTER, -1, -1);
  }
}

TEST(plans_and_folds_refuse_them_too_and_merge_nothing) {
  const triot_view floats = counting(TRIOT_F32, SHAPE(4, 3));
  const triot_view states = counting(TRIOT_F64, SHAPE(3));
  triot_plan plan;
  CHECK_OK(triot_plan_init(&plan, TRIOT_VERB_APPLY, SHAPE(4, 3), 1, &floats, NULL));
  CHECK_REFUSED(triot_plan_run(double_it, NULL, &plan, NULL), TRIOT_ERROR_DTYPE_MISMATCH);
  CHECK_REFUSED(triot_plan_run(assign, NULL, &plan, NULL), TRIOT_ERROR_DTYPE_MISMATCH);
  CHECK_REFUSED(triot_plan_fold(total, add_states, states.data, sizeof(double), 3, &plan, NULL),
                TRIOT_ERROR_DTYPE_MISMATCH);
  CHECK_REFUSED(
      triot_fold(total, add_states, states.data, sizeof(double), 3, SHAPE(4, 3), 1, &floats, NULL),
      TRIOT_ERROR_DTYPE_MISMATCH);
}

TEST(a_macro_takes_spare_views_and_other_types_of_the_same_size) {
  triot_view views[] = {counting(TRIOT_F64, SHAPE(3)), counting(TRIOT_U8, SHAPE(3))};
  CHECK_OK(triot_apply(add_one, NULL, SHAPE(3), 2, views, NULL));
  CHECK_OK(triot_apply(flip_sign, NULL, SHAPE(3), 1, views, NULL));
  views[0].dtype = TRIOT_OPAQUE(sizeof(double));
  CHECK_OK(triot_apply(double_it, NULL, SHAPE(3), 1, views, NULL));
  views[0].dtype = TRIOT_F64;
  CHECK_VALUES(views[0], -2, -4, -6);
}

TEST(threads_share_the_state_of_a_fold_macro_only_to_read_it) {
  const triot_options options = in_parts(3);
  const triot_view a = counting(TRIOT_F64, SHAPE(2, 3));
  double *sum = NEW(double);
  long double *limit = NEW(long double);
  *sum = 10, *limit = 5;
  CHECK_BLAMES(triot_for_each(total, sum, SHAPE(2, 3), 1, &a, &options), TRIOT_ERROR_SHARED_STATE,
               -1, -1);
  CHECK(strstr(triot_status_message(TRIOT_ERROR_SHARED_STATE), "triot_fold"));
  CHECK_OK(triot_for_each(stop_above, limit, SHAPE(2, 3), 1, &a, &options));
  *limit = 4;
  CHECK_STATUS(triot_for_each(stop_above, limit, SHAPE(2, 3), 1, &a, &options), TRIOT_STOPPED);
  CHECK_OK(triot_apply(running, sum, SHAPE(2, 3), 1, &a, &options));
  CHECK_VALUES(a, 10, 11, 13, 16, 20, 25);
  CHECK_EQUAL(*sum, 25);
}

/* Each makes x into 2x + 1. */
static int forward(const triot_block *block, void *context) {
  return double_it(block, context) || add_one(block, context);
}

static int forward_row_by_row(const triot_block *block, void *context) {
  triot_block row = *block;
  row.rows = 1;
  for (size_t r = 0; r < block->rows; ++r) {
    row.data[0] = (char *)block->data[0] + (ptrdiff_t)r * block->row_stride[0];
    if (forward(&row, context)) return 1;
  }
  return 0;
}

static int transpose_into(triot_block *own, const triot_block *block, void *context) {
  own->rows = block->len, own->len = block->rows, own->data[0] = block->data[0];
  own->stride[0] = block->row_stride[0], own->row_stride[0] = block->stride[0];
  return forward(own, context);
}

/* As the header says, which valgrind must find no fault with. */
static int fill_in_from_zeros(const triot_block *block, void *context) {
  triot_block own = {0};
  return transpose_into(&own, block, context);
}

/* As the header of 0.1.1 allowed. */
static int fill_in_over_rubbish(const triot_block *block, void *context) {
  triot_block own;
  memset(&own, 0x5A, sizeof own);
  return transpose_into(&own, block, context);
}

TEST(a_macro_behind_a_wrapper_or_a_cursor_sees_each_element_once) {
  const triot_kernel wrappers[] = {forward, forward_row_by_row, fill_in_from_zeros,
                                   fill_in_over_rubbish};
  for (size_t round = 0; round < 100; ++round) {
    size_t shape[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 200), way = round % (COUNT(wrappers) + 1);
    const triot_view a = scrambled(TRIOT_F64, rank, shape);
    for (size_t n = 0; n < length(&a); ++n) set_nth(&a, n, (double)n);
    if (way < COUNT(wrappers)) {
      CHECK_OK(triot_apply(wrappers[way], NULL, rank, shape, 1, &a, NULL));
    } else {
      triot_cursor *cursor = NEW(triot_cursor);
      triot_block block;
      CHECK_OK(triot_cursor_init(cursor, TRIOT_VERB_APPLY, rank, shape, 1, &a, NULL));
      while (triot_cursor_next(&block, cursor)) {
        CHECK(add(&block, NULL) == 1 && total(&block, NULL) == 1 && number(&block, NULL) == 1);
        CHECK(forward(&block, NULL) == 0);
      }
    }
    for (size_t n = 0; n < length(&a); ++n) CHECK_EQUAL(nth(&a, n), 2 * n + 1);
    release_allocations();
  }
}
