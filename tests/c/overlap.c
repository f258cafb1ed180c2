/* The rule on overlap, and the test behind it. */

#include "recorder.h"

TRIOT_KERNEL_2(add, double, x, const double, y, *x += *y;)

static triot_view sliced(triot_view view, size_t axis, size_t start, size_t len, ptrdiff_t step) {
  CHECK_OK(triot_view_slice(&view, &view, axis, start, len, step));
  return view;
}

static void check_relation(triot_view a, triot_view b, triot_overlap wanted) {
  triot_overlap forth = -1, back = -1;
  CHECK_OK(triot_view_overlap(&forth, &a, &b));
  CHECK_OK(triot_view_overlap(&back, &b, &a));
  CHECK(forth == wanted && back == wanted);
}

static void check_harmful(triot_view x, triot_view y) {
  const triot_view views[] = {x, y};
  size_t visits = 0;
  check_relation(x, y, TRIOT_OVERLAPPING);
  CHECK_BLAMES(triot_apply(add, NULL, x.rank, x.shape, 2, views, detailed()),
               TRIOT_ERROR_OVERLAP, 1, -1);
  CHECK_BLAMES(triot_axpy(&x, 1, &y, detailed()), TRIOT_ERROR_OVERLAP, 1, -1);
  CHECK_BLAMES(triot_copy(&x, &y, detailed()), TRIOT_ERROR_OVERLAP, 1, -1);
  CHECK_OK(triot_for_each(count_visits, &visits, x.rank, x.shape, 2, views, NULL));
}

TEST(harmful_overlap_is_refused) {
  const triot_view a = counting(TRIOT_F64, SHAPE(3, 3));
  triot_view transposed;
  CHECK_OK(triot_view_transpose(&transposed, &a));
  check_harmful(a, transposed);
  check_harmful(sliced(a, 0, 1, 2, 1), sliced(a, 0, 0, 2, 1));
  check_harmful(a, sliced(a, 1, 2, 3, -1));
}

TEST(a_written_operand_must_not_overlap_itself) {
  const ptrdiff_t strides[][2] = {{0, 8}, {8, 0}, {8, 8}, {16, 8}};
  triot_view views[] = {counting(TRIOT_F64, SHAPE(3, 3)), counting(TRIOT_F64, SHAPE(3, 3))};
  bool repeats = true;
  CHECK_OK(triot_view_overlaps_itself(&repeats, views));
  CHECK(!repeats);
  for (size_t i = 0; i < COUNT(strides); ++i) {
    CHECK_OK(triot_view_init_strided(views, views->data, TRIOT_F64, SHAPE(3, 3), strides[i]));
    CHECK_OK(triot_view_overlaps_itself(&repeats, views));
    CHECK(repeats);
    CHECK_BLAMES(triot_apply(add, NULL, SHAPE(3, 3), 2, views, detailed()), TRIOT_ERROR_OVERLAP, 0,
                 -1);
    CHECK_OK(triot_apply(add, NULL, SHAPE(1, 1), 2, views, NULL));
    CHECK_OK(triot_copy(&views[1], &views[0], NULL));
  }
}

TEST(interleaved_and_identical_operands_are_accepted) {
  const triot_view a = counting(TRIOT_F64, SHAPE(3, 4)), b = counting(TRIOT_F64, SHAPE(6));
  const triot_view left = sliced(a, 1, 0, 2, 1), right = sliced(a, 1, 2, 2, 1);
  const triot_view even_odd[] = {sliced(b, 0, 0, 3, 2), sliced(b, 0, 1, 3, 2)}, twice[] = {b, b};
  check_relation(left, right, TRIOT_DISJOINT);
  check_relation(even_odd[0], even_odd[1], TRIOT_DISJOINT);
  check_relation(b, b, TRIOT_IDENTICAL);
  CHECK_OK(triot_copy(&left, &right, NULL));
  CHECK_VALUES(a, 2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11);
  CHECK_OK(triot_apply(add, NULL, SHAPE(3), 2, even_odd, NULL));
  CHECK_VALUES(b, 1, 1, 5, 3, 9, 5);
  CHECK_OK(triot_modify(add, NULL, SHAPE(6), 2, twice, NULL));
  CHECK_VALUES(b, 2, 2, 10, 6, 18, 10);
}

TEST(only_the_iteration_shape_and_the_written_operands_count) {
  const triot_view a = counting(TRIOT_F64, SHAPE(6)), tail = sliced(a, 0, 3, 3, 1);
  const triot_view views[] = {counting(TRIOT_F64, SHAPE(6)), a, sliced(a, 0, 1, 5, 1), a, tail};
  size_t *visits = NEW(size_t);
  CHECK_OK(triot_apply(count_visits, visits, SHAPE(5), 3, views, NULL));
  CHECK_BLAMES(triot_modify(count_visits, visits, SHAPE(5), 3, views, detailed()),
               TRIOT_ERROR_OVERLAP, 2, -1);
  CHECK_OK(triot_apply(add, NULL, SHAPE(3), 2, views + 3, NULL));
  CHECK_VALUES(a, 3, 5, 7, 3, 4, 5);
}

TEST(elements_of_different_sizes_overlap_by_their_bytes) {
  char *data = allocate(32);
  triot_view wide, narrow;
  CHECK_OK(triot_view_init_strided(&wide, data, TRIOT_F64, SHAPE(2), STRIDES(16)));
  for (int offset = 0; offset < 16; ++offset) {
    CHECK_OK(triot_view_init_strided(&narrow, data + offset, TRIOT_U8, SHAPE(2), STRIDES(16)));
    check_relation(wide, narrow, offset < 8 ? TRIOT_OVERLAPPING : TRIOT_DISJOINT);
  }
}

/* Strides that differ little make a hard subset-sum problem. Nothing reads through this view. */
TEST(an_undecided_overlap_is_an_error_that_can_be_waived) {
  static triot_plan plan;
  triot_view hard = {(void *)64, TRIOT_U8, 0, 4, {150, 150, 150, 150}, {0}};
  bool *repeats = NEW(bool), answer;
  int tries = 0;
  do {
    for (size_t k = 0; k < 4; ++k) hard.strides[k] = 3000000 + (ptrdiff_t)random_below(500000);
  } while (triot_view_overlaps_itself(&answer, &hard) == TRIOT_OK && ++tries < 20);
  CHECK_REFUSED(triot_view_overlaps_itself(repeats, &hard), TRIOT_ERROR_OVERLAP_UNDECIDED);
  triot_options options = *detailed();
  CHECK_BLAMES(triot_plan_init(&plan, TRIOT_VERB_APPLY, 4, hard.shape, 1, &hard, &options),
               TRIOT_ERROR_OVERLAP_UNDECIDED, 0, -1);
  options.flags = TRIOT_ALLOW_UNDECIDED_OVERLAP;
  CHECK_OK(triot_plan_init(&plan, TRIOT_VERB_APPLY, 4, hard.shape, 1, &hard, &options));
  hard.strides[0] = 0;
  CHECK_STATUS(triot_plan_init(&plan, TRIOT_VERB_APPLY, 4, hard.shape, 1, &hard, &options),
               TRIOT_ERROR_OVERLAP);
}

TEST(the_overlap_test_needs_its_pointers) {
  const triot_view a = counting(TRIOT_U8, SHAPE(2));
  triot_overlap *relation = NEW(triot_overlap);
  bool *repeats = NEW(bool);
  CHECK_REFUSED(triot_view_overlap(NULL, &a, &a), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_view_overlap(relation, NULL, &a), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_view_overlap(relation, &a, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_view_overlaps_itself(NULL, &a), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_view_overlaps_itself(repeats, NULL), TRIOT_ERROR_NULL_POINTER);
}
