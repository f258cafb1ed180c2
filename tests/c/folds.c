/* Folds with a state per part, and executors that need no threads. */

#include "recorder.h"

/* A run of consecutive numbers. Joining two is right only in order, and with none left out. */
typedef struct run {
  int32_t first, len, gaps, stop_at;
} run;

static void join(void *into, const void *from) {
  run *earlier = into;
  const run *later = from;
  if (later->len == 0) return;
  if (earlier->len == 0) earlier->first = later->first;
  earlier->gaps += later->gaps + (later->first != earlier->first + earlier->len);
  earlier->len += later->len;
}

static int extend(run *state, int32_t number) {
  const run one = {number, 1, 0, 0};
  join(state, &one);
  return number == state->stop_at;
}

TRIOT_FOLD_KERNEL_1(by_value, run, state, const int32_t, x, if (extend(state, *x)) return 1;)
TRIOT_ENUMERATE_KERNEL_0(by_index, return extend(context, (int32_t)(index[0] * 7 + index[1]));)

static run *new_runs(size_t count, int32_t stop_at) {
  run *runs = allocate(count * sizeof *runs);
  for (size_t i = 0; i < count; ++i) runs[i] = (run){0, 0, 0, stop_at};
  return runs;
}

static bool is_run(const run *got, int32_t first, int32_t len) {
  return got->first == first && got->len == len && got->gaps == 0;
}

TEST(folds_merge_their_parts_in_order) {
  static triot_plan plan;
  const triot_view a = counting(TRIOT_I32, SHAPE(6, 7));
  const triot_options reversed = backwards(4), *const choices[] = {NULL, &reversed};
  CHECK_OK(triot_plan_init(&plan, TRIOT_VERB_FOR_EACH, 2, a.shape, 1, &a, NULL));
  for (size_t count = 1; count < 50; count += 4) {
    for (size_t i = 0; i < COUNT(choices); ++i) {
      run *x = new_runs(count, -1), *y = new_runs(count, -1), *z = new_runs(count, -1);
      CHECK_OK(triot_fold(by_value, join, x, sizeof *x, count, 2, a.shape, 1, &a, choices[i]));
      CHECK_OK(triot_enumerate_fold(by_index, join, y, sizeof *y, count, 2, a.shape, 0, NULL,
                                    choices[i]));
      CHECK_OK(triot_plan_fold(by_value, join, z, sizeof *z, count, &plan, choices[i]));
      CHECK(is_run(x, 0, 42) && is_run(y, 0, 42) && is_run(z, 0, 42));
    }
  }
}

TEST(a_fold_merges_after_a_stop_and_can_take_one_part) {
  const triot_view a = counting(TRIOT_I32, SHAPE(40));
  run *x = new_runs(4, 24), *y = new_runs(3, -1);
  CHECK_STATUS(triot_fold(by_value, join, x, sizeof *x, 4, SHAPE(40), 1, &a, NULL), TRIOT_STOPPED);
  CHECK(is_run(x, 0, 25));
  triot_options options = TRIOT_OPTIONS_INIT;
  options.part = 1;
  options.parts = 4;
  CHECK_OK(triot_fold(by_value, join, y, sizeof *y, 3, SHAPE(40), 1, &a, &options));
  CHECK(is_run(y, 10, 10));
}

TEST(folds_refuse_bad_states) {
  const triot_view a = counting(TRIOT_I32, SHAPE(4));
  run *x = new_runs(2, -1);
#define FOLD(...) triot_fold(__VA_ARGS__, SHAPE(4), 1, &a, NULL)
  CHECK_REFUSED(FOLD(NULL, join, x, sizeof *x, 2), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(FOLD(by_value, NULL, x, sizeof *x, 2), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(FOLD(by_value, join, NULL, sizeof *x, 2), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(FOLD(by_value, join, x, 0, 2), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(FOLD(by_value, join, x, sizeof *x, 0), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(FOLD(by_value, join, x, sizeof *x, SIZE_MAX / 2), TRIOT_ERROR_SIZE_OVERFLOW);
  CHECK_REFUSED(triot_plan_fold(by_value, join, x, sizeof *x, 2, NULL, NULL),
                TRIOT_ERROR_NULL_POINTER);
}

TRIOT_ENUMERATE_KERNEL_1(subtract_place, int32_t, x, *x -= (int32_t)(index[0] * 50 + index[1]) + 1;)

TEST(an_executor_gets_parts_of_large_jobs_only) {
  const triot_view a = counting(TRIOT_I32, SHAPE(2, 50));
  triot_options options = backwards(3);
  size_t parts = 0;
  options.executor_context = &parts;
  CHECK_OK(triot_enumerate_apply(subtract_place, NULL, 2, a.shape, 1, &a, &options));
  CHECK_EQUAL(parts, 3);
  for (size_t n = 0; n < 100; ++n) CHECK_EQUAL(nth(&a, n), -1);

  size_t visits = parts = options.grain = 0;
  CHECK_OK(triot_for_each(count_visits, &visits, SHAPE(1000), 0, NULL, &options));
  CHECK(parts == 0 && visits == 1000);
  options.threads = TRIOT_ALL_CORES;
  CHECK_OK(triot_for_each(count_visits, &visits, SHAPE(1000, 1000), 0, NULL, &options));
  CHECK(parts > 1 && visits == 1001000);
}

static int count_and_stop(const triot_block *block, void *calls) {
  (void)block;
  return ++*(int *)calls;
}

TEST(a_stop_keeps_the_other_parts_from_starting) {
  const triot_options options = backwards(8);
  int calls = 0;
  CHECK_STATUS(triot_for_each(count_and_stop, &calls, SHAPE(99), 0, NULL, &options), TRIOT_STOPPED);
  CHECK_EQUAL(calls, 1);
}
