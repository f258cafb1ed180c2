/* Built-in operations that summarise: sums, norms, extremes, expectations and boxes. */

#include <math.h>
#include <string.h>

#include "arrays.h"

static double combine(triot_reduction how, double a, double b) {
  return how == TRIOT_SUM ? a + b : (how == TRIOT_MIN) == (a < b) ? a : b;
}

TEST(reduce_matches_a_plain_loop_over_any_axes) {
  for (int round = 0; round < 150; ++round) {
    const triot_dtype dtype = round % 2 ? TRIOT_F32 : TRIOT_F64;
    const triot_reduction how = round % 3;
    size_t shape[TRIOT_MAX_RANK], kept[TRIOT_MAX_RANK], axes[TRIOT_MAX_RANK], count = 0;
    const size_t rank = random_shape(shape, 1000);
    for (size_t k = rank; k-- > 0;)
      if (random_below(2)) axes[count++] = k;
    CHECK_OK(triot_reduce_shape(kept, rank, shape, count, axes));
    const triot_view src = scrambled(dtype, rank, shape), dst = scrambled(dtype, rank, kept);
    const triot_view wanted = counting(TRIOT_F64, rank, kept);
    for (size_t n = 0; n < length(&wanted); ++n) set_nth(&wanted, n, how == TRIOT_MIN ? 10 : 0);
    for (size_t n = 0; n < length(&src); ++n) {
      size_t tuple[TRIOT_MAX_RANK];
      nth_tuple(tuple, rank, shape, n);
      for (size_t i = 0; i < count; ++i) tuple[axes[i]] = 0;
      double *total = address_at(&wanted, tuple);
      *total = combine(how, *total, nth(&src, n));
    }
    CHECK_OK(triot_reduce(&dst, &src, how, NULL));
    CHECK(has_values(&dst, length(&wanted), wanted.data));
    release_allocations();
  }
}

TEST(sum_dot_and_expected_index_match_plain_loops) {
  for (int round = 0; round < 60; ++round) {
    size_t shape[TRIOT_MAX_RANK], tuple[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 500), count = 2 + random_below(7);
    triot_view views[TRIOT_MAX_OPERANDS];
    for (size_t k = 0; k < count; ++k)
      views[k] = scrambled(round % 2 ? TRIOT_F32 : TRIOT_F64, rank, shape);
    double sum = 0, dot = 0, expected[TRIOT_MAX_RANK] = {0}, got[TRIOT_MAX_RANK];
    for (size_t n = 0; n < length(views); ++n) {
      double weight = 1;
      nth_tuple(tuple, rank, shape, n);
      sum += nth(&views[0], n);
      dot += nth(&views[0], n) * nth(&views[1], n);
      for (size_t k = 1; k < count; ++k) weight *= nth(&views[k], n);
      for (size_t k = 0; k < rank; ++k) expected[k] += (double)tuple[k] * weight;
    }
    CHECK_OK(triot_sum(&got[0], &views[0], NULL));
    CHECK_OK(triot_dot(&got[1], &views[0], &views[1], NULL));
    CHECK(got[0] == sum && got[1] == dot);
    CHECK_OK(triot_expected_index(got, count - 1, views + 1, NULL));
    for (size_t k = 0; k < rank; ++k) CHECK_EQUAL(got[k], expected[k]);
    release_allocations();
  }
}

TEST(an_expected_index_keeps_its_precision_along_any_axis) {
  const double weight = 0.1;
  for (size_t along = 0; along < 3; ++along) {
    size_t shape[] = {3, 2, 2};
    triot_view weights;
    double got[3];
    shape[along] = 10007;
    CHECK_OK(triot_view_init_strided_const(&weights, &weight, TRIOT_F64, 3, shape, STRIDES(0, 0, 0)));
    CHECK_OK(triot_expected_index(got, 1, &weights, NULL));
    for (size_t k = 0; k < 3; ++k) {
      const double wanted = weight * ((double)length(&weights) * (double)(shape[k] - 1) / 2);
      CHECK(fabs(got[k] - wanted) <= 2e-15 * wanted);
    }
  }
}

TEST(an_infinite_weight_counts_as_the_definition_says) {
  const triot_view weights = counting(TRIOT_F64, SHAPE(2, 40));
  double got[2];
  set_nth(&weights, 40 + 3, INFINITY);
  CHECK_OK(triot_expected_index(got, 1, &weights, NULL));
  CHECK(got[0] == INFINITY && got[1] == INFINITY);
  set_nth(&weights, 16, INFINITY);
  CHECK_OK(triot_expected_index(got, 1, &weights, NULL));
  CHECK(isnan(got[0]) && got[1] == INFINITY);
}

TEST(a_long_sum_keeps_counting) {
  const float one = 1;
  const triot_view dst = counting(TRIOT_F32, SHAPE(1, 1));
  triot_view ones;
  CHECK_OK(triot_view_init_strided_const(&ones, &one, TRIOT_F32, SHAPE(4200, 4096), STRIDES(0, 0)));
  CHECK_OK(triot_reduce(&dst, &ones, TRIOT_SUM, NULL));
  CHECK_VALUES(dst, 4200 * 4096); /* One by one, float stops at 4096 * 4096. */
}

TEST(reductions_of_an_empty_axis) {
  const triot_view columns = counting(TRIOT_F64, SHAPE(1, 3));
  triot_view empty, rows;
  double sums[] = {1, 1};
  CHECK_OK(triot_view_init(&empty, NULL, TRIOT_F64, SHAPE(0, 3)));
  CHECK_OK(triot_view_init(&rows, NULL, TRIOT_F64, SHAPE(0, 1)));
  CHECK_REFUSED(triot_reduce(&columns, &empty, TRIOT_MIN, NULL), TRIOT_ERROR_EMPTY);
  CHECK_REFUSED(triot_reduce(&columns, &empty, TRIOT_MAX, NULL), TRIOT_ERROR_EMPTY);
  CHECK_REFUSED(triot_max(columns.data, &empty, NULL), TRIOT_ERROR_EMPTY);
  CHECK_OK(triot_reduce(&columns, &empty, TRIOT_SUM, NULL));
  CHECK_VALUES(columns, 0, 0, 0);
  for (triot_reduction how = TRIOT_SUM; how <= TRIOT_MAX; ++how)
    CHECK_OK(triot_reduce(&rows, &empty, how, NULL));
  CHECK_OK(triot_sum(&sums[0], &empty, NULL));
  CHECK_OK(triot_dot(&sums[1], &empty, &empty, NULL));
  CHECK(sums[0] == 0 && sums[1] == 0);
}

TEST(norms_neither_overflow_nor_underflow) {
  static const double scales[] = {1, 1e300, 1e-300, 1e30, 1e-30};
  static const double norms[][2] = {{1, 12}, {2, 7.0710678118654755}, {3, 6}, {INFINITY, 5}};
  for (size_t i = 0; i < COUNT(scales); ++i) {
    const double s = scales[i], tolerance = i < 3 ? 1e-14 : 1e-6;
    const triot_dtype dtype = i < 3 ? TRIOT_F64 : TRIOT_F32;
    const triot_view src = with_values(dtype, SHAPE(4), VALUES(3 * s, 0, -4 * s, 5 * s));
    const triot_view dst = counting(dtype, SHAPE(1));
    for (size_t j = 0; j < COUNT(norms); ++j) {
      CHECK_OK(triot_reduce_norm(&dst, &src, norms[j][0], NULL));
      const double error = nth(&dst, 0) / s / norms[j][1] - 1;
      CHECK(-tolerance < error && error < tolerance);
    }
  }
}

TEST(nan_propagates) {
  const double rows[][3] = {{1, NAN, 2}, {NAN, NAN, NAN}, {-INFINITY, INFINITY, NAN}};
  const size_t first_nan[] = {1, 0, 2};
  for (size_t i = 0; i < COUNT(rows); ++i) {
    const triot_view src = with_values(TRIOT_F64, SHAPE(3), rows[i]);
    const triot_view dst = counting(TRIOT_F64, SHAPE(1));
    size_t least = 9, greatest = 9;
#define CHECK_NAN(call) \
  set_nth(&dst, 0, 0); \
  CHECK_OK(call); \
  CHECK_VALUES(dst, NAN)
    CHECK_NAN(triot_min(dst.data, &src, NULL));
    CHECK_NAN(triot_max(dst.data, &src, NULL));
    CHECK_NAN(triot_sum(dst.data, &src, NULL));
    CHECK_NAN(triot_reduce(&dst, &src, TRIOT_MIN, NULL));
    CHECK_NAN(triot_reduce(&dst, &src, TRIOT_MAX, NULL));
    CHECK_NAN(triot_reduce_norm(&dst, &src, 2, NULL));
    CHECK_NAN(triot_reduce_norm(&dst, &src, 2.5, NULL));
    CHECK_NAN(triot_reduce_norm(&dst, &src, INFINITY, NULL));
    CHECK_OK(triot_argmin(&least, &src, NULL));
    CHECK_OK(triot_argmax(&greatest, &src, NULL));
    CHECK(least == first_nan[i] && greatest == first_nan[i]);
  }
}

TEST(extremes_are_the_first_in_row_major_order) {
  for (int round = 0; round < 100; ++round) {
    size_t shape[TRIOT_MAX_RANK], got[TRIOT_MAX_RANK], wanted[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 500);
    const bool greatest = random_below(2);
    const triot_view src = scrambled(TRIOT_F32 + round % 10, rank, shape);
    const triot_view value = counting(src.dtype, 0, NULL);
    size_t best = 0;
    for (size_t n = 0; n < length(&src); ++n)
      if (greatest ? nth(&src, n) > nth(&src, best) : nth(&src, n) < nth(&src, best)) best = n;
    nth_tuple(wanted, rank, shape, best);
    CHECK_OK((greatest ? triot_max : triot_min)(value.data, &src, NULL));
    CHECK_OK((greatest ? triot_argmax : triot_argmin)(got, &src, NULL));
    CHECK(nth(&value, 0) == nth(&src, best) && memcmp(got, wanted, rank * sizeof *got) == 0);
    release_allocations();
  }
}

static bool box_is(const triot_view *src, double threshold, const size_t *wanted) {
  size_t box[4] = {9, 9, 9, 9};
  bool found = wanted[2] == 0;
  CHECK_OK(triot_bounding_box(&found, box, box + 2, src, threshold, NULL));
  return found == (wanted[2] > 0) && memcmp(box, wanted, sizeof box) == 0;
}

TEST(a_bounding_box_holds_what_is_nan_or_above_the_threshold) {
  const triot_view a =
      with_values(TRIOT_F32, SHAPE(3, 4), VALUES(0, 0, 0, 1, 0, NAN, 0, 0, 0, 0, -2, 0));
  const triot_view b = with_values(TRIOT_I8, SHAPE(2, 2), VALUES(0, 127, -128, 0));
  const triot_view zeros = with_values(TRIOT_U16, SHAPE(2, 2), VALUES(0, 0, 0, 0));
  const triot_view empty = counting(TRIOT_F64, SHAPE(0, 3));
  CHECK(box_is(&a, 0, SIZES(0, 1, 3, 3)));
  CHECK(box_is(&a, 1, SIZES(1, 1, 2, 2)));
  CHECK(box_is(&a, INFINITY, SIZES(1, 1, 1, 1)));
  CHECK(box_is(&b, 127.5, SIZES(1, 0, 1, 1)));
  CHECK(box_is(&zeros, 0, SIZES(0, 0, 0, 0)));
  CHECK(box_is(&zeros, -1, SIZES(0, 0, 2, 2)));
  CHECK(box_is(&empty, -1, SIZES(0, 0, 0, 0)));
}

TEST(reductions_refuse_bad_arguments) {
  const triot_status invalid = TRIOT_ERROR_INVALID_ARGUMENT, null = TRIOT_ERROR_NULL_POINTER;
  const triot_view src = counting(TRIOT_F64, SHAPE(3, 3)), dst = counting(TRIOT_F64, SHAPE(1, 3));
  const triot_view misfit = counting(TRIOT_F64, SHAPE(1, 2));
  const triot_view nine[] = {src, src, src, src, src, src, src, src, src};
  triot_view first_row;
  size_t *shape = allocate(2 * sizeof *shape);
  bool *found = NEW(bool);
  CHECK_OK(triot_view_slice(&first_row, &src, 0, 0, 1, 1));
  CHECK_REFUSED(triot_reduce(&first_row, &src, TRIOT_SUM, NULL), TRIOT_ERROR_OVERLAP);
  CHECK_REFUSED(triot_reduce(&misfit, &src, TRIOT_SUM, NULL), TRIOT_ERROR_SHAPE_MISMATCH);
  CHECK_REFUSED(triot_reduce(&src, &dst, TRIOT_SUM, NULL), TRIOT_ERROR_SHAPE_MISMATCH);
  CHECK_REFUSED(triot_reduce(&dst, &src, 99, NULL), invalid);
  CHECK_REFUSED(triot_reduce_norm(&dst, &src, 0.5, NULL), invalid);
  CHECK_REFUSED(triot_reduce_norm(&dst, &src, NAN, NULL), invalid);
  CHECK_REFUSED(triot_reduce_shape(shape, SHAPE(3, 3), 1, SIZES(2)), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_reduce_shape(shape, SHAPE(3, 3), 2, SIZES(1, 1)), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_reduce_shape(NULL, SHAPE(3, 3), 0, NULL), null);
  CHECK_REFUSED(triot_reduce_shape(shape, 2, NULL, 0, NULL), null);
  CHECK_REFUSED(triot_reduce_shape(shape, SHAPE(3, 3), 1, NULL), null);
  CHECK_REFUSED(triot_expected_index(dst.data, 0, nine, NULL), invalid);
  CHECK_REFUSED(triot_expected_index(dst.data, 9, nine, NULL), TRIOT_ERROR_OPERAND_LIMIT);
  CHECK_REFUSED(triot_bounding_box(found, shape, shape, &src, NAN, NULL), invalid);
  CHECK_REFUSED(triot_bounding_box(found, NULL, shape, &src, 0, NULL), null);
  CHECK_REFUSED(triot_bounding_box(found, shape, NULL, &src, 0, NULL), null);
}
