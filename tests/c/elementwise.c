/* Built-in operations that set each element: copy, fill, embed, convert and arithmetic. */

#include <math.h>
#include <string.h>

#include "arrays.h"

static void *nth_address(const triot_view *view, size_t n) {
  size_t tuple[TRIOT_MAX_RANK];
  nth_tuple(tuple, view->rank, view->shape, n);
  return address_at(view, tuple);
}

TEST(copy_and_fill_move_elements_of_any_size_between_any_layouts) {
  static const triot_dtype dtypes[] = {TRIOT_U8,          TRIOT_I16,       TRIOT_F32,
                                       TRIOT_F64,         TRIOT_COMPLEX_F32, TRIOT_COMPLEX_F64,
                                       TRIOT_OPAQUE(3),   TRIOT_OPAQUE(8), TRIOT_OPAQUE(21)};
  for (size_t round = 0; round < 20 * COUNT(dtypes); ++round) {
    const triot_dtype dtype = dtypes[round % COUNT(dtypes)];
    size_t shape[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 1500), size = triot_dtype_size(dtype);
    const triot_view dst = scrambled(dtype, rank, shape), src = scrambled(dtype, rank, shape);
    for (size_t n = 0; n < length(&src); ++n) {
      unsigned char *element = nth_address(&src, n);
      for (size_t i = 0; i < size; ++i) element[i] = (unsigned char)random_below(256);
    }
    const void *value = nth_address(&src, 0);
    CHECK_OK(triot_fill(&dst, value, NULL));
    for (size_t n = 0; n < length(&dst); ++n) CHECK(memcmp(nth_address(&dst, n), value, size) == 0);
    const uint32_t filled = fingerprint();

    CHECK_OK(triot_copy(&dst, &src, NULL));
    for (size_t n = 0; n < length(&dst); ++n) {
      CHECK(memcmp(nth_address(&dst, n), nth_address(&src, n), size) == 0);
      memcpy(nth_address(&dst, n), value, size);
    }
    CHECK(fingerprint() == filled); /* So the gaps are as they were. */
    release_allocations();
  }
}

TEST(a_small_fill_value_may_lie_in_the_destination) {
  const triot_view a = counting(TRIOT_F64, SHAPE(4)), wide = counting(TRIOT_OPAQUE(17), SHAPE(4));
  CHECK_REFUSED(triot_fill(&a, NULL, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_fill(&wide, wide.data, NULL), TRIOT_ERROR_OVERLAP);
  CHECK_OK(triot_fill(&a, (double *)a.data + 2, NULL));
  CHECK_VALUES(a, 2, 2, 2, 2);
}

TEST(embed_pads_on_every_side) {
  const triot_view dst = scrambled(TRIOT_I16, SHAPE(3, 4));
  const triot_view src = with_values(TRIOT_I16, SHAPE(1, 2), VALUES(7, 8));
  const triot_view nothing = counting(TRIOT_I16, SHAPE(0, 2));
  const int16_t padding = -1, zero = 0;
  CHECK_REFUSED(triot_embed(&dst, &src, SIZES(1, 3), &padding, NULL), TRIOT_ERROR_OUT_OF_BOUNDS);
  CHECK_REFUSED(triot_embed(&dst, &src, SIZES(SIZE_MAX, 0), &padding, NULL),
                TRIOT_ERROR_OUT_OF_BOUNDS);
  CHECK_REFUSED(triot_embed(&dst, &src, NULL, &padding, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_embed(&dst, &src, SIZES(1, 1), NULL, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_OK(triot_embed(&dst, &src, SIZES(1, 1), &padding, NULL));
  CHECK_VALUES(dst, -1, -1, -1, -1, -1, 7, 8, -1, -1, -1, -1, -1);
  CHECK_OK(triot_embed(&dst, &nothing, SIZES(1, 1), &zero, NULL));
  CHECK_VALUES(dst, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
}

TEST(convert_joins_every_pair_of_real_types) {
  for (triot_dtype to = TRIOT_F32; to <= TRIOT_U64; ++to) {
    for (triot_dtype from = TRIOT_F32; from <= TRIOT_U64; ++from) {
      const triot_view dst = scrambled(to, SHAPE(3, 35)), src = scrambled(from, SHAPE(3, 35));
      CHECK_OK(triot_convert(&dst, &src, NULL));
      for (size_t n = 0; n < length(&dst); ++n) CHECK_EQUAL(nth(&dst, n), nth(&src, n));
      release_allocations();
    }
  }
}

static triot_view converted(triot_dtype dtype, triot_view src) {
  const triot_view dst = counting(dtype, src.rank, src.shape);
  CHECK_OK(triot_convert(&dst, &src, NULL));
  return dst;
}

TEST(convert_saturates_and_turns_nan_to_zero) {
  const triot_view src =
      with_values(TRIOT_F64, SHAPE(7), VALUES(NAN, -INFINITY, 1e300, -1.9, 1.9, 300, -300));
  const triot_view i8 = converted(TRIOT_I8, src), u8 = converted(TRIOT_U8, src);
  const triot_view i64 = converted(TRIOT_I64, src), u16 = converted(TRIOT_U16, i64);
  const triot_view f32 = converted(TRIOT_F32, src);
  CHECK_VALUES(i8, 0, -128, 127, -1, 1, 127, -128);
  CHECK_VALUES(u8, 0, 0, 255, 0, 1, 255, 0);
  CHECK_VALUES(u16, 0, 0, 65535, 0, 1, 300, 0);
  CHECK_VALUES(f32, NAN, -INFINITY, INFINITY, (float)-1.9, (float)1.9, 300, -300);
  CHECK(((int64_t *)i64.data)[1] == INT64_MIN && ((int64_t *)i64.data)[2] == INT64_MAX);
}

TEST(arithmetic_matches_plain_c) {
  for (int round = 0; round < 40; ++round) {
    const triot_dtype dtype = round % 2 ? TRIOT_F32 : TRIOT_F64;
    size_t shape[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 300);
    const triot_view dst = scrambled(dtype, rank, shape), a = scrambled(dtype, rank, shape);
    const triot_view b = scrambled(dtype, rank, shape);
#define CHECK_EACH(call, expression) \
  CHECK_OK(call); \
  for (size_t n = 0; n < length(&dst); ++n) { \
    const double x = nth(&a, n), y = nth(&b, n); \
    CHECK_EQUAL(nth(&dst, n), dtype == TRIOT_F32 ? (float)(expression) : (expression)); \
    (void)y; \
  }
    CHECK_EACH(triot_add(&dst, &a, &b, NULL), x + y)
    CHECK_EACH(triot_subtract(&dst, &a, &b, NULL), x - y)
    CHECK_EACH(triot_multiply(&dst, &a, &b, NULL), x * y)
    CHECK_EACH(triot_divide(&dst, &a, &b, NULL), x / y)
    CHECK_EACH(triot_scale(&dst, &a, 0.5, NULL), x / 2)
    CHECK_EACH(triot_axpy(&dst, -3, &b, NULL), x / 2 - 3 * y)
    CHECK_EACH(triot_add(&dst, &dst, &dst, NULL), x - 6 * y)
    CHECK_EACH(triot_subtract(&dst, &a, &dst, NULL), 6 * y + 0 * x)
    release_allocations();
  }
}

TEST(only_zero_over_zero_is_zero) {
  const triot_view a = with_values(TRIOT_F32, SHAPE(6), VALUES(0, 0, -1, NAN, 0, 3));
  const triot_view b = with_values(TRIOT_F32, SHAPE(6), VALUES(0, -0.0, 0, 0, NAN, 4));
  CHECK_OK(triot_divide_or_zero(&a, &a, &b, NULL));
  CHECK_VALUES(a, 0, 0, -INFINITY, NAN, NAN, 0.75);
}
