/* Convolution and correlation, with their semirings and borders. */

#include <math.h>

#include "arrays.h"

typedef triot_status (*convolution)(const triot_view *, const triot_view *, const triot_view *,
                                    triot_convolve_mode, const triot_options *);

static triot_view result_of(convolution op, triot_view a, triot_view b, triot_convolve_mode mode) {
  size_t shape[TRIOT_MAX_RANK];
  CHECK_OK(triot_convolve_shape(shape, a.rank, a.shape, b.shape, mode));
  const triot_view dst = scrambled(a.dtype, a.rank, shape);
  CHECK_OK(op(&dst, &a, &b, mode, NULL));
  return dst;
}

/* Element `n` of a result that is the middle of the full one. */
static double naive(convolution op, const triot_view *dst, size_t n, triot_view a, triot_view b) {
  size_t t[TRIOT_MAX_RANK], i[TRIOT_MAX_RANK], j[TRIOT_MAX_RANK];
  double total = op == triot_max_convolve ? -INFINITY : 0;
  nth_tuple(t, a.rank, dst->shape, n);
  for (size_t m = 0; m < length(&b); ++m) {
    bool inside = true;
    nth_tuple(j, b.rank, b.shape, m);
    for (size_t k = 0; k < a.rank; ++k) {
      i[k] = t[k] + (a.shape[k] + b.shape[k] - 1 - dst->shape[k]) / 2 - j[k];
      inside &= i[k] < a.shape[k];
    }
    if (!inside) continue;
    const double term = value_at(&a, i) * nth(&b, op == triot_correlate ? length(&b) - 1 - m : m);
    total = op != triot_max_convolve ? total + term : term > total ? term : total;
  }
  return total;
}

TEST(convolutions_match_plain_loops) {
  const convolution ops[] = {triot_convolve, triot_correlate, triot_max_convolve};
  for (int round = 0; round < 90; ++round) {
    const convolution op = ops[round % 3];
    const triot_convolve_mode mode = round / 3 % 3;
    const triot_dtype dtype = round % 2 ? TRIOT_F32 : TRIOT_F64;
    size_t shape[TRIOT_MAX_RANK], other[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 80);
    for (size_t k = 0; k < rank; ++k) {
      other[k] = k < 3 ? 1 + random_below(3) : 1;
      if (mode == TRIOT_VALID && other[k] > shape[k]) other[k] = shape[k];
    }
    const bool swapped = random_below(2);
    const triot_view a = scrambled(dtype, rank, swapped ? other : shape);
    const triot_view b = scrambled(dtype, rank, swapped ? shape : other);
    for (size_t n = 0; n < length(&b); ++n) set_nth(&b, n, nth(&b, n) - 7);
    const triot_view dst = result_of(op, a, b, mode);
    for (size_t n = 0; n < length(&dst); ++n) CHECK_EQUAL(nth(&dst, n), naive(op, &dst, n, a, b));
    release_allocations();
  }
}

TEST(a_kernel_of_hundreds_of_taps_matches_a_plain_loop) {
  for (triot_dtype dtype = TRIOT_F32; dtype <= TRIOT_F64; ++dtype) {
    const triot_view a = scrambled(dtype, SHAPE(4, 170)), b = scrambled(dtype, SHAPE(3, 99));
    const triot_view dst = result_of(triot_convolve, a, b, TRIOT_VALID);
    for (size_t n = 0; n < length(&dst); ++n)
      CHECK_EQUAL(nth(&dst, n), naive(triot_convolve, &dst, n, a, b));
  }
}

TEST(modes_have_the_shapes_and_centring_of_scipy) {
  const triot_view a = with_values(TRIOT_F64, SHAPE(3), VALUES(1, 2, 3));
  const triot_view b = with_values(TRIOT_F64, SHAPE(2), VALUES(1, 10));
  const triot_view full = result_of(triot_convolve, a, b, TRIOT_FULL);
  const triot_view same = result_of(triot_convolve, a, b, TRIOT_SAME);
  const triot_view valid = result_of(triot_convolve, b, a, TRIOT_VALID);
  CHECK_VALUES(full, 1, 12, 23, 30);
  CHECK_VALUES(same, 1, 12, 23);
  CHECK_VALUES(valid, 12, 23);
}

TEST(an_infinity_makes_no_nan_at_the_edges) {
  for (triot_dtype dtype = TRIOT_F32; dtype <= TRIOT_F64; ++dtype) {
    const triot_view a = with_values(dtype, SHAPE(2), VALUES(1, INFINITY));
    const triot_view b = with_values(dtype, SHAPE(3), VALUES(1, 2, 3));
    const triot_view forth = result_of(triot_convolve, a, b, TRIOT_FULL);
    const triot_view back = result_of(triot_convolve, b, a, TRIOT_FULL);
    CHECK_VALUES(forth, 1, INFINITY, INFINITY, INFINITY);
    CHECK_VALUES(back, 1, INFINITY, INFINITY, INFINITY);
  }
}

TEST(convolution_with_an_empty_operand) {
  const triot_view a = counting(TRIOT_F64, SHAPE(1, 2)), empty = counting(TRIOT_F64, SHAPE(0, 3));
  const triot_view full = result_of(triot_convolve, a, empty, TRIOT_FULL);
  const triot_view same = result_of(triot_convolve, a, empty, TRIOT_SAME);
  CHECK_SHAPE(full, 0, 4);
  CHECK_VALUES(same, 0, 0);
}

TEST(convolution_refuses_bad_shapes_and_modes) {
  const triot_view a = counting(TRIOT_F64, SHAPE(3, 2)), b = counting(TRIOT_F64, SHAPE(2, 3));
  const triot_view dst = counting(TRIOT_F64, SHAPE(4, 5));
  const triot_status mismatch = TRIOT_ERROR_SHAPE_MISMATCH, null = TRIOT_ERROR_NULL_POINTER;
  size_t *out = allocate(2 * sizeof *out);
  CHECK_BLAMES(triot_convolve(&dst, &a, &b, TRIOT_FULL, detailed()), mismatch, 0, 1);
  CHECK_REFUSED(triot_convolve(&dst, &a, &b, 3, NULL), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(triot_convolve_shape(out, 2, a.shape, b.shape, TRIOT_VALID), mismatch);
  CHECK_REFUSED(triot_convolve_shape(out, 2, a.shape, b.shape, -1), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(triot_convolve_shape(out, 2, a.shape, SIZES(1, SIZE_MAX), TRIOT_FULL),
                TRIOT_ERROR_SIZE_OVERFLOW);
  CHECK_REFUSED(triot_convolve_shape(NULL, 2, a.shape, b.shape, TRIOT_FULL), null);
  CHECK_REFUSED(triot_convolve_shape(out, 2, NULL, b.shape, TRIOT_FULL), null);
  CHECK_REFUSED(triot_convolve_shape(out, 2, a.shape, NULL, TRIOT_FULL), null);
}

static triot_view result_with(triot_view a, triot_view b, triot_convolve_mode mode,
                              triot_semiring semiring, triot_border border) {
  size_t shape[TRIOT_MAX_RANK];
  CHECK_OK(triot_convolve_shape(shape, a.rank, a.shape, b.shape, mode));
  const triot_view dst = scrambled(a.dtype, a.rank, shape);
  CHECK_OK(triot_convolve_with(&dst, &a, &b, mode, semiring, border, NULL));
  return dst;
}

TEST(borders_continue_as_far_as_the_kernel_reaches) {
  const triot_view a = with_values(TRIOT_F32, SHAPE(3), VALUES(1, 2, 3));
  const triot_view delay = with_values(TRIOT_F32, SHAPE(8), VALUES(0, 0, 0, 0, 0, 0, 0, 1));
  triot_view got = result_with(a, delay, TRIOT_FULL, TRIOT_SUM_PRODUCT, TRIOT_BORDER_NONE);
  CHECK_VALUES(got, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3);
  got = result_with(a, delay, TRIOT_FULL, TRIOT_SUM_PRODUCT, TRIOT_BORDER_WRAP);
  CHECK_VALUES(got, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3);
  got = result_with(a, delay, TRIOT_FULL, TRIOT_SUM_PRODUCT, TRIOT_BORDER_NEAREST);
  CHECK_VALUES(got, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3);
  got = result_with(a, delay, TRIOT_FULL, TRIOT_SUM_PRODUCT, TRIOT_BORDER_REFLECT);
  CHECK_VALUES(got, 1, 1, 2, 3, 3, 2, 1, 1, 2, 3);
  got = result_with(a, delay, TRIOT_FULL, TRIOT_SUM_PRODUCT, TRIOT_BORDER_MIRROR);
  CHECK_VALUES(got, 2, 3, 2, 1, 2, 3, 2, 1, 2, 3);
}

/* Wrapped, a kernel of ones that is as large as the array meets each element once. */
TEST(a_wrapped_kernel_of_the_same_shape_sums_everything) {
  for (int round = 0; round < 20; ++round) {
    size_t shape[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 80);
    const triot_view a = scrambled(TRIOT_F64, rank, shape), b = scrambled(TRIOT_F64, rank, shape);
    double total = 0;
    for (size_t n = 0; n < length(&a); ++n) total += nth(&a, n), set_nth(&b, n, 1);
    const triot_view got = result_with(a, b, TRIOT_SAME, TRIOT_SUM_PRODUCT, TRIOT_BORDER_WRAP);
    for (size_t n = 0; n < length(&got); ++n) CHECK_EQUAL(nth(&got, n), total);
    release_allocations();
  }
}

TEST(convolution_in_each_semiring) {
  for (triot_dtype dtype = TRIOT_F32; dtype <= TRIOT_F64; ++dtype) {
    const triot_view a = with_values(dtype, SHAPE(2), VALUES(-1, -2));
    const triot_view b = with_values(dtype, SHAPE(2), VALUES(-1, -3));
    triot_view got = result_with(a, b, TRIOT_FULL, TRIOT_MAX_PRODUCT, TRIOT_BORDER_NONE);
    CHECK_VALUES(got, 1, 3, 6);
    got = result_with(a, b, TRIOT_FULL, TRIOT_MAX_PLUS, TRIOT_BORDER_NONE);
    CHECK_VALUES(got, -2, -3, -5);
    got = result_with(a, b, TRIOT_FULL, TRIOT_MIN_PLUS, TRIOT_BORDER_NONE);
    CHECK_VALUES(got, -2, -4, -5);
    got = result_with(a, b, TRIOT_FULL, TRIOT_LOG_SUM_EXP, TRIOT_BORDER_NONE);
    CHECK(nth(&got, 0) == -2 && fabs(nth(&got, 1) - log(exp(-3) + exp(-4))) < 1e-6);
  }
}

TEST(semirings_with_an_empty_kernel_and_unknown_numbers) {
  const triot_view a = counting(TRIOT_F64, SHAPE(2)), empty = counting(TRIOT_F64, SHAPE(0));
  const triot_view got = result_with(a, empty, TRIOT_SAME, TRIOT_LOG_SUM_EXP, TRIOT_BORDER_WRAP);
  const triot_status invalid = TRIOT_ERROR_INVALID_ARGUMENT;
  CHECK_REFUSED(triot_convolve_with(&got, &a, &empty, TRIOT_SAME, TRIOT_MIN_PLUS, 0, NULL),
                TRIOT_ERROR_EMPTY);
  CHECK_REFUSED(triot_convolve_with(&got, &a, &a, TRIOT_SAME, 5, 0, NULL), invalid);
  CHECK_REFUSED(triot_convolve_with(&got, &a, &a, TRIOT_SAME, 0, 5, NULL), invalid);
  CHECK_REFUSED(triot_convolve_with(&got, &a, &a, TRIOT_SAME, 0, -1, NULL), invalid);
  CHECK_VALUES(got, -INFINITY, -INFINITY);
}

TEST(every_build_accepts_the_fft_flag) {
  const triot_view a = with_values(TRIOT_F64, SHAPE(2), VALUES(1, 2));
  const triot_view dst = counting(TRIOT_F64, SHAPE(3));
  triot_options options = TRIOT_OPTIONS_INIT;
  options.flags = TRIOT_ALLOW_FFT;
  CHECK_OK(triot_convolve(&dst, &a, &a, TRIOT_FULL, &options));
  CHECK_VALUES(dst, 1, 4, 4);
}
