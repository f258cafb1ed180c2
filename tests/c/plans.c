/* Plans, cursors and parts. */

#include <string.h>

#include "recorder.h"

static recorder r;
static triot_plan plan, plan_copy;
static triot_cursor cursor, cursor_copy;

static void drain(triot_cursor *from) {
  triot_block block;
  while (triot_cursor_next(&block, from)) record_block(&block, &r);
  CHECK(!triot_cursor_next(&block, from));
}

static void run_verb(const triot_options *options) {
  CHECK_OK(verbs[r.verb](record_block, &r, r.rank, r.shape, r.count, r.views, options));
}

static void run_plan(const triot_options *options) {
  CHECK_OK(triot_plan_run(record_block, &r, &plan_copy, options));
}

static void run_cursor(const triot_options *options) {
  CHECK_OK(triot_cursor_init(&cursor, r.verb, r.rank, r.shape, r.count, r.views, options));
  drain(&cursor);
}

static void run_cursor_of_plan(const triot_options *options) {
  CHECK_OK(triot_cursor_init_plan(&cursor, &plan_copy, options));
  drain(&cursor);
}

static void check_parts(size_t parts) {
  static void (*const ways[])(const triot_options *) = {run_verb, run_plan, run_cursor,
                                                        run_cursor_of_plan};
  const size_t total = product(r.rank, r.shape);
  CHECK_OK(triot_plan_init(&plan, r.verb, r.rank, r.shape, r.count, r.views, NULL));
  plan_copy = plan;
  memset(&plan, 0xFF, sizeof plan);
  for (size_t way = 0; way < COUNT(ways); ++way) {
    triot_options options = TRIOT_OPTIONS_INIT;
    r.next = 0;
    for (options.parts = parts; options.part < parts; ++options.part) {
      const size_t before = r.next;
      ways[way](&options);
      CHECK(r.next - before - total / parts <= 1);
    }
    CHECK_EQUAL(r.next, total);
  }
}

TEST(verbs_plans_and_cursors_cover_everything_in_balanced_parts) {
  for (int round = 0; round < 120; ++round) {
    random_traversal(&r);
    check_parts(round % 2 ? 1 : 2 + random_below(12));
  }
}

TEST(parts_are_balanced_when_outer_axes_are_short_or_empty) {
  r = (recorder){.verb = TRIOT_VERB_ENUMERATE_FOR_EACH, .rank = 4, .shape = {1, 2, 1, 101}};
  check_parts(7);
  r.shape[0] = 0;
  check_parts(3);
}

TEST(parts_of_the_largest_traversal_do_not_overflow) {
  triot_options options = TRIOT_OPTIONS_INIT;
  triot_block block;
  options.parts = PTRDIFF_MAX / 2;
  options.part = options.parts - 1;
  CHECK_OK(triot_cursor_init(&cursor, TRIOT_VERB_ENUMERATE_FOR_EACH, SHAPE(PTRDIFF_MAX), 0, NULL,
                             &options));
  CHECK(triot_cursor_next(&block, &cursor));
  CHECK(block.len >= 2 && block.len <= 3 && block.index[0] + block.len == PTRDIFF_MAX);
}

TEST(a_copy_of_a_cursor_goes_on_from_the_same_place) {
  triot_block block;
  r = (recorder){.verb = TRIOT_VERB_ENUMERATE_FOR_EACH, .rank = 4, .shape = {2, 3, 2, 3}};
  CHECK_OK(triot_cursor_init(&cursor, r.verb, r.rank, r.shape, 0, NULL, NULL));
  CHECK(triot_cursor_next(&block, &cursor));
  record_block(&block, &r);
  const size_t place = r.next;
  cursor_copy = cursor;
  drain(&cursor);
  memset(&cursor, 0xFF, sizeof cursor);
  r.next = place;
  drain(&cursor_copy);
  CHECK_EQUAL(r.next, 36);
}

TRIOT_KERNEL_2(add, double, x, const double, y, *x += *y;)

TEST(a_plan_moves_to_other_data) {
  triot_view views[] = {counting(TRIOT_F64, SHAPE(2, 2)), counting(TRIOT_F64, SHAPE(2, 2))};
  const triot_view x = with_values(TRIOT_F64, SHAPE(2, 2), VALUES(10, 20, 30, 40));
  double *y = counting(TRIOT_F64, SHAPE(6)).data;
  triot_options options = TRIOT_OPTIONS_INIT;
  options.flags = TRIOT_ANY_ORDER;
  CHECK_OK(triot_view_flip(&views[1], &views[1], 0));
  CHECK_OK(triot_plan_init(&plan, TRIOT_VERB_APPLY, SHAPE(2, 2), 2, views, &options));

#define MOVE(count, ...) \
  triot_plan_set_data(&plan, count, (const void *[]){__VA_ARGS__}, detailed())
  CHECK_OK(MOVE(2, x.data, y + 4));
  CHECK_BLAMES(MOVE(2, y, y + 4), TRIOT_ERROR_OVERLAP, 1, -1);
  CHECK_BLAMES(MOVE(2, (char *)y + 1, y + 4), TRIOT_ERROR_MISALIGNED, 0, -1);
  CHECK_BLAMES(MOVE(2, y, NULL), TRIOT_ERROR_NULL_POINTER, 1, -1);
  CHECK_BLAMES(MOVE(1, y), TRIOT_ERROR_INVALID_ARGUMENT, -1, -1);
  CHECK_REFUSED(triot_plan_set_data(&plan, 2, NULL, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_BLAMES(triot_plan_init(&plan, TRIOT_VERB_APPLY, SHAPE(2, 3), 2, views, detailed()),
               TRIOT_ERROR_OPERAND_TOO_SMALL, 0, 1);

  /* The refusals left the plan as it was. */
  CHECK_OK(triot_plan_run(add, NULL, &plan, NULL));
  CHECK_VALUES(x, 14, 25, 32, 43);
  CHECK_VALUES(views[0], 0, 1, 2, 3);
}

TEST(plans_and_cursors_refuse_bad_input) {
  const triot_status null = TRIOT_ERROR_NULL_POINTER, blank = TRIOT_ERROR_UNINITIALIZED;
  triot_plan *unset_plan = NEW(triot_plan);
  triot_cursor *unset_cursor = NEW(triot_cursor);
  triot_block *block = NEW(triot_block);
  size_t *visits = NEW(size_t);
  const uint32_t before = fingerprint();
  CHECK_STATUS(triot_plan_init(unset_plan, 6, SHAPE(2), 0, NULL, NULL),
               TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_STATUS(triot_cursor_init(unset_cursor, -1, SHAPE(2), 0, NULL, NULL),
               TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_STATUS(triot_plan_init(NULL, TRIOT_VERB_APPLY, SHAPE(2), 0, NULL, NULL), null);
  CHECK_STATUS(triot_cursor_init(NULL, TRIOT_VERB_APPLY, SHAPE(2), 0, NULL, NULL), null);
  CHECK_STATUS(triot_cursor_init(unset_cursor, TRIOT_VERB_APPLY, SHAPE(2), 1, NULL, NULL), null);
  CHECK_STATUS(triot_plan_run(count_visits, visits, NULL, NULL), null);
  CHECK_STATUS(triot_plan_set_data(NULL, 0, NULL, NULL), null);
  CHECK_STATUS(triot_cursor_init_plan(unset_cursor, NULL, NULL), null);
  CHECK_STATUS(triot_plan_run(count_visits, visits, unset_plan, NULL), blank);
  CHECK_STATUS(triot_plan_set_data(unset_plan, 0, NULL, NULL), blank);
  CHECK_STATUS(triot_cursor_init_plan(unset_cursor, unset_plan, NULL), blank);
  CHECK(!triot_cursor_next(block, unset_cursor) && !triot_cursor_next(block, NULL));

  CHECK_OK(triot_plan_init(&plan, TRIOT_VERB_APPLY, SHAPE(2), 0, NULL, NULL));
  CHECK_STATUS(triot_plan_run(NULL, visits, &plan, NULL), null);
  CHECK_STATUS(triot_cursor_init_plan(NULL, &plan, NULL), null);
  CHECK_OK(triot_cursor_init_plan(&cursor, &plan, NULL));
  CHECK(!triot_cursor_next(NULL, &cursor));
  CHECK(fingerprint() == before);
}
