/* Extremes over some axes with their places, and the order of the two zeros. */

#include <string.h>

#include "arrays.h"

TEST(argmax_over_some_axes_gives_tuples_and_values) {
  for (triot_dtype dtype = TRIOT_F32; dtype < TRIOT_F32 + 10; ++dtype) {
    const triot_view src = with_values(dtype, SHAPE(2, 2, 2), VALUES(1, 9, 3, 2, 4, 0, 8, 8));
    const triot_view at = counting(TRIOT_I32, SHAPE(2, 2)), best = counting(dtype, SHAPE(2));
    CHECK_OK(triot_reduce_argmax(&at, &best, &src, SHAPE(1, 2), NULL));
    CHECK_VALUES(at, 0, 1, 1, 0);
    CHECK_VALUES(best, 9, 8);
    CHECK_OK(triot_reduce_argmin(&at, NULL, &src, SHAPE(2, 0), NULL));
    CHECK_VALUES(at, 1, 1, 1, 0);
  }
}

TEST(argmax_over_some_axes_refuses_bad_arguments) {
  const triot_view src = counting(TRIOT_U8, SHAPE(2, 300)), best = counting(TRIOT_U8, SHAPE(2));
  const triot_view at = counting(TRIOT_U16, SHAPE(2, 1)), small = counting(TRIOT_U8, SHAPE(2, 1));
  const triot_view real = counting(TRIOT_F32, SHAPE(2, 1)), empty = counting(TRIOT_U8, SHAPE(2, 0));
  triot_view column;
  CHECK_OK(triot_view_select(&column, &src, 1, 0));
#define ARGMAX(at, best, src, axis) triot_reduce_argmax(at, best, src, SHAPE(axis), NULL)
  CHECK_REFUSED(ARGMAX(&small, &best, &src, 1), TRIOT_ERROR_INTEGER_OVERFLOW);
  CHECK_REFUSED(ARGMAX(&real, &best, &src, 1), TRIOT_ERROR_UNSUPPORTED_DTYPE);
  CHECK_REFUSED(ARGMAX(&at, &best, &src, 0), TRIOT_ERROR_SHAPE_MISMATCH);
  CHECK_REFUSED(ARGMAX(&at, &best, &src, 2), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(ARGMAX(&at, &best, &empty, 1), TRIOT_ERROR_EMPTY);
  CHECK_REFUSED(ARGMAX(&at, &column, &src, 1), TRIOT_ERROR_OVERLAP);
  CHECK_REFUSED(ARGMAX(NULL, &best, &src, 1), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(ARGMAX(&at, NULL, NULL, 1), TRIOT_ERROR_NULL_POINTER);
}

TEST(minus_zero_is_less_than_zero_in_any_order) {
  static const size_t lengths[] = {2, 7, 64, 1000};
  for (int round = 0; round < 32; ++round) {
    const size_t len = lengths[round % 4], odd_one = random_below(len);
    const bool greatest = round / 4 % 2;
    const double wanted = greatest ? 0.0 : -0.0;
    const triot_view src = scrambled(round / 8 % 2 ? TRIOT_F32 : TRIOT_F64, 1, &len);
    const triot_view dst = counting(src.dtype, SHAPE(1));
    size_t found = len;
    for (size_t n = 0; n < len; ++n) set_nth(&src, n, n == odd_one ? wanted : -wanted);
    CHECK_OK(triot_reduce(&dst, &src, greatest ? TRIOT_MAX : TRIOT_MIN, NULL));
    CHECK_OK((greatest ? triot_argmax : triot_argmin)(&found, &src, NULL));
    const double got = nth(&dst, 0);
    CHECK(memcmp(&got, &wanted, sizeof got) == 0 && found == odd_one);
    release_allocations();
  }
}
