/* Sums of integers are exact or an error. */

#include "arrays.h"

static triot_view repeating(const void *value, triot_dtype dtype, size_t rank, const size_t *shape) {
  triot_view view;
  CHECK_OK(triot_view_init_strided_const(&view, value, dtype, rank, shape, STRIDES(0, 0)));
  return view;
}

TEST(integers_are_summed_into_a_wider_type) {
  const uint8_t white = 255;
  const triot_view pixels = repeating(&white, TRIOT_U8, SHAPE(2, 150));
  const triot_view wide = counting(TRIOT_U16, SHAPE(2, 1)), narrow = counting(TRIOT_I16, SHAPE(2, 1));
  int64_t whole = 0;
  double real = 0;
  CHECK_OK(triot_integer_sum(&whole, &pixels, NULL));
  CHECK_OK(triot_sum(&real, &pixels, NULL));
  CHECK(whole == 76500 && real == 76500);
  CHECK_OK(triot_integer_dot(&whole, &pixels, &pixels, NULL));
  CHECK_OK(triot_dot(&real, &pixels, &pixels, NULL));
  CHECK(whole == 76500 * 255 && real == 76500 * 255);
  CHECK_OK(triot_reduce(&wide, &pixels, TRIOT_SUM, NULL));
  CHECK_VALUES(wide, 38250, 38250);
  CHECK_REFUSED(triot_reduce(&narrow, &pixels, TRIOT_SUM, NULL), TRIOT_ERROR_INTEGER_OVERFLOW);
}

TEST(one_sum_that_overflows_leaves_all_unwritten) {
  const triot_view src = with_values(TRIOT_I8, SHAPE(3, 2), VALUES(1, 2, 100, 100, 3, 4));
  const triot_view dst = counting(TRIOT_I8, SHAPE(3, 1));
  CHECK_REFUSED(triot_reduce(&dst, &src, TRIOT_SUM, NULL), TRIOT_ERROR_INTEGER_OVERFLOW);
  set_nth(&src, 2, -100);
  CHECK_OK(triot_reduce(&dst, &src, TRIOT_SUM, NULL));
  CHECK_VALUES(dst, 3, 0, 7);
}

TEST(only_the_result_has_to_fit) {
  const int64_t values[] = {INT64_MAX, INT64_MAX, -INT64_MAX, -2};
  const uint64_t greatest = UINT64_MAX;
  const triot_view huge = repeating(&greatest, TRIOT_U64, SHAPE(300));
  int64_t *whole = NEW(int64_t);
  double *real = NEW(double);
  triot_view all, first_two;
  CHECK_OK(triot_view_init_const(&all, values, TRIOT_I64, SHAPE(4)));
  CHECK_OK(triot_view_init_const(&first_two, values, TRIOT_I64, SHAPE(2)));
  CHECK_OK(triot_integer_sum(whole, &all, NULL));
  CHECK(*whole == INT64_MAX - 2);
  CHECK_REFUSED(triot_sum(real, &all, NULL), TRIOT_ERROR_INTEGER_OVERFLOW);
  CHECK_REFUSED(triot_integer_sum(whole, &first_two, NULL), TRIOT_ERROR_INTEGER_OVERFLOW);
  CHECK_REFUSED(triot_integer_dot(whole, &all, &all, NULL), TRIOT_ERROR_INTEGER_OVERFLOW);
  CHECK_REFUSED(triot_integer_dot(whole, &huge, &huge, NULL), TRIOT_ERROR_INTEGER_OVERFLOW);
}

TEST(the_centre_of_mass_of_an_integer_image) {
  const triot_view image = with_values(TRIOT_U16, SHAPE(2, 3), VALUES(0, 0, 60000, 0, 60000, 0));
  double moments[2], mass;
  CHECK_OK(triot_expected_index(moments, 1, &image, NULL));
  CHECK_OK(triot_sum(&mass, &image, NULL));
  CHECK(moments[0] / mass == 0.5 && moments[1] / mass == 1.5);
}

TEST(what_integers_lack_is_refused) {
  const triot_view src = counting(TRIOT_I32, SHAPE(2)), dst = counting(TRIOT_I32, SHAPE(1));
  const triot_view real = counting(TRIOT_F32, SHAPE(1));
  int64_t *whole = NEW(int64_t);
  const triot_status unsupported = TRIOT_ERROR_UNSUPPORTED_DTYPE;
  CHECK_REFUSED(triot_reduce(&dst, &src, TRIOT_LOG_SUM_EXP, NULL), unsupported);
  CHECK_REFUSED(triot_reduce(&real, &src, TRIOT_MAX, NULL), TRIOT_ERROR_DTYPE_MISMATCH);
  CHECK_REFUSED(triot_integer_sum(whole, &real, NULL), unsupported);
  CHECK_REFUSED(triot_integer_sum(NULL, &src, NULL), TRIOT_ERROR_NULL_POINTER);
}
