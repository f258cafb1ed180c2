/* Making views, and what is refused. */

#include <stdio.h>
#include <string.h>

#include "arrays.h"

TEST(a_dense_view_is_row_major_with_byte_strides) {
  float data[24];
  triot_view view;
  size_t len = 0;
  CHECK_OK(triot_view_init(&view, data, TRIOT_F32, SHAPE(2, 3, 4)));
  CHECK(view.data == data && view.dtype == TRIOT_F32 && view.flags == 0);
  CHECK_SHAPE(view, 2, 3, 4);
  CHECK(view.strides[0] == 48 && view.strides[1] == 16 && view.strides[2] == 4);
  CHECK_OK(triot_view_len(&len, &view));
  CHECK_EQUAL(len, 24);
  CHECK_OK(triot_view_init(&view, data, TRIOT_F32, 0, NULL));
  CHECK_OK(triot_view_len(&len, &view));
  CHECK_EQUAL(len, 1);
}

TEST(strides_may_be_negative_zero_or_column_major) {
  int16_t data[] = {0, 1, 2, 3, 4, 5};
  triot_view view;
  CHECK_OK(triot_view_init_strided(&view, data, TRIOT_I16, SHAPE(2, 3), STRIDES(2, 4)));
  CHECK_VALUES(view, 0, 2, 4, 1, 3, 5);
  CHECK_OK(triot_view_init_strided(&view, data + 5, TRIOT_I16, SHAPE(2, 3), STRIDES(0, -4)));
  CHECK_VALUES(view, 5, 3, 1, 5, 3, 1);
}

TEST(const_data_gives_views_that_stay_read_only) {
  static const double data[] = {1, 2, 3, 4};
  triot_view dense, strided;
  CHECK_OK(triot_view_init_const(&dense, data, TRIOT_F64, SHAPE(2, 2)));
  CHECK_OK(triot_view_init_strided_const(&strided, data, TRIOT_F64, SHAPE(2), STRIDES(16)));
  CHECK_VALUES(strided, 1, 3);
  CHECK_OK(triot_view_transpose(&dense, &dense));
  CHECK_OK(triot_view_split_at(&dense, &strided, &dense, 0, 1));
  CHECK(dense.flags == TRIOT_READ_ONLY && strided.flags == TRIOT_READ_ONLY);
  CHECK_BLAMES(triot_fill(&strided, data, detailed()), TRIOT_ERROR_READ_ONLY, 0, -1);
}

TEST(an_empty_view_may_have_any_data_strides_and_other_axes) {
  triot_view view;
  size_t len = 1;
  CHECK_OK(triot_view_init(&view, NULL, TRIOT_F64, SHAPE(0, 3)));
  CHECK_OK(triot_view_init(&view, NULL, TRIOT_F64, SHAPE(SIZE_MAX, SIZE_MAX, 0)));
  CHECK_OK(triot_view_init_strided(&view, (char *)&len + 1, TRIOT_F64, SHAPE(SIZE_MAX, 0, 9),
                                   STRIDES(PTRDIFF_MIN, 3, PTRDIFF_MAX)));
  CHECK_OK(triot_view_len(&len, &view));
  CHECK_EQUAL(len, 0);
  CHECK_OK(triot_view_check_bounds(&view, NULL, 0));
}

TEST(sizes_that_overflow_are_refused) {
  const size_t root = (size_t)1 << (sizeof(size_t) == 8 ? 31 : 16), half = SIZE_MAX / 2 + 1;
  const triot_status overflow = TRIOT_ERROR_SIZE_OVERFLOW;
  triot_view *out = NEW(triot_view);
  double *data = NEW(double);
  CHECK_REFUSED(triot_view_init(out, data, TRIOT_F64, SHAPE(root, root)), overflow);
  CHECK_REFUSED(triot_view_init(out, data, TRIOT_U8, SHAPE(half, 2)), overflow);
  CHECK_REFUSED(triot_view_init(out, data, TRIOT_U8, SHAPE(half)), overflow);
  CHECK_REFUSED(triot_view_init(out, data, TRIOT_OPAQUE(1 << 20), SHAPE(half >> 20)), overflow);
  CHECK_REFUSED(triot_view_init_strided(out, data, TRIOT_F64, SHAPE(root, root), STRIDES(0, 0)),
                overflow);
  CHECK_REFUSED(triot_view_init_strided(out, data, TRIOT_U8, SHAPE(3), STRIDES(PTRDIFF_MAX)),
                overflow);
  CHECK_REFUSED(triot_view_init_strided(out, data, TRIOT_U8, SHAPE(2), STRIDES(PTRDIFF_MIN)),
                overflow);
  /* Addresses that would wrap around, at either end. Nothing reads through these. */
  CHECK_REFUSED(triot_view_init(out, (void *)(UINTPTR_MAX - 7), TRIOT_U8, SHAPE(16)), overflow);
  CHECK_REFUSED(triot_view_init_strided(out, (void *)8, TRIOT_U8, SHAPE(16), STRIDES(-1)),
                overflow);
}

TEST(a_rank_above_the_limit_gets_an_error_that_names_it) {
  size_t ones[TRIOT_MAX_RANK + 1];
  ptrdiff_t zeros[TRIOT_MAX_RANK + 1] = {0};
  for (size_t k = 0; k < COUNT(ones); ++k) ones[k] = 1;
  const size_t limit = triot_max_rank(), too_high[] = {limit + 1, 33, SIZE_MAX};
  const triot_view full = counting(TRIOT_F64, limit, ones);
  const triot_status refusal = TRIOT_ERROR_RANK_LIMIT;
  triot_view *out = NEW(triot_view);
  for (size_t i = 0; i < COUNT(too_high); ++i) {
    const size_t rank = too_high[i];
    CHECK_REFUSED(triot_view_init(out, full.data, TRIOT_F64, rank, ones), refusal);
    CHECK_REFUSED(triot_view_init_strided(out, full.data, TRIOT_F64, rank, ones, zeros), refusal);
    CHECK_REFUSED(triot_view_broadcast(out, &full, rank, ones), refusal);
    CHECK_REFUSED(triot_view_reshape(out, &full, rank, ones), refusal);
    CHECK_REFUSED(triot_reduce_shape(out->shape, rank, ones, 0, NULL), refusal);
    CHECK_REFUSED(triot_convolve_shape(out->shape, rank, ones, ones, TRIOT_FULL), refusal);
  }
  CHECK_REFUSED(triot_view_insert_axis(out, &full, 0), refusal);
  char number[24];
  sprintf(number, " %u", (unsigned)limit);
  CHECK(strstr(triot_status_message(refusal), number) != NULL);
}

TEST(alignment_is_that_of_the_element_type) {
  const triot_status misaligned = TRIOT_ERROR_MISALIGNED;
  char *data = allocate(96);
  triot_view *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_init_strided(out, data, TRIOT_F64, SHAPE(2), STRIDES(10)), misaligned);
  CHECK_REFUSED(triot_view_init_strided(out, data + 1, TRIOT_F64, SHAPE(2), STRIDES(8)),
                misaligned);
  CHECK_REFUSED(triot_view_init(out, data + 1, TRIOT_F64, SHAPE(2)), misaligned);
  CHECK_REFUSED(triot_view_init(out, data + 1, TRIOT_I16, 0, NULL), misaligned);
  CHECK_REFUSED(triot_view_init(out, data + 2, TRIOT_COMPLEX_F32, SHAPE(2)), misaligned);
  CHECK_OK(triot_view_init_strided(out, data + 8, TRIOT_COMPLEX_F64, SHAPE(3), STRIDES(24)));
  CHECK_OK(triot_view_init_strided(out, data + 4, TRIOT_COMPLEX_F32, SHAPE(3), STRIDES(12)));
  CHECK_OK(triot_view_init_strided(out, data + 1, TRIOT_OPAQUE(8), SHAPE(3), STRIDES(9)));
  /* A stride that is never taken does not count. */
  CHECK_OK(triot_view_init_strided(out, data, TRIOT_F64, SHAPE(1, 2), STRIDES(3, 8)));
}

TEST(a_view_needs_its_pointers_and_a_known_type) {
  const triot_status null = TRIOT_ERROR_NULL_POINTER;
  double *data = NEW(double);
  triot_view *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_init(NULL, data, TRIOT_F64, SHAPE(1)), null);
  CHECK_REFUSED(triot_view_init(out, NULL, TRIOT_F64, SHAPE(1)), null);
  CHECK_REFUSED(triot_view_init(out, data, TRIOT_F64, 1, NULL), null);
  CHECK_REFUSED(triot_view_init_const(out, NULL, TRIOT_F64, 0, NULL), null);
  CHECK_REFUSED(triot_view_init_strided(NULL, data, TRIOT_F64, SHAPE(1), STRIDES(8)), null);
  CHECK_REFUSED(triot_view_init_strided(out, NULL, TRIOT_F64, SHAPE(1), STRIDES(8)), null);
  CHECK_REFUSED(triot_view_init_strided(out, data, TRIOT_F64, 1, NULL, STRIDES(8)), null);
  CHECK_REFUSED(triot_view_init_strided_const(out, data, TRIOT_F64, SHAPE(1), NULL), null);
  CHECK_REFUSED(triot_view_init(out, data, 0, SHAPE(1)), TRIOT_ERROR_UNSUPPORTED_DTYPE);
  CHECK_REFUSED(triot_view_init(out, data, TRIOT_OPAQUE(0), 0, NULL),
                TRIOT_ERROR_UNSUPPORTED_DTYPE);
  CHECK_REFUSED(triot_view_len(out->shape, NULL), null);
  CHECK_REFUSED(triot_view_check_bounds(NULL, data, 8), null);
}

TEST(a_view_can_be_checked_against_its_buffer) {
  const triot_status small = TRIOT_ERROR_BUFFER_TOO_SMALL;
  double data[7];
  triot_view view;
  CHECK_OK(triot_view_init_strided(&view, data + 4, TRIOT_F64, SHAPE(2, 3), STRIDES(-24, 8)));
  CHECK_OK(triot_view_check_bounds(&view, data, 56));
  CHECK_OK(triot_view_check_bounds(&view, data + 1, 48));
  CHECK_STATUS(triot_view_check_bounds(&view, data + 1, 47), small);
  CHECK_STATUS(triot_view_check_bounds(&view, (char *)data + 9, 47), small);
  CHECK_STATUS(triot_view_check_bounds(&view, data + 5, 16), small);
  CHECK_STATUS(triot_view_check_bounds(&view, data, 0), small);
}
