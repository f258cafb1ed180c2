/* Views made from views. Most results go back into their input, which must be allowed. */

#include "arrays.h"

static triot_view matrix(void) { return counting(TRIOT_I32, SHAPE(3, 4)); }

TEST(window) {
  const triot_status outside = TRIOT_ERROR_OUT_OF_BOUNDS;
  triot_view a = matrix(), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_window(out, &a, SIZES(1, 1), SIZES(2, 4)), outside);
  CHECK_REFUSED(triot_view_window(out, &a, SIZES(4, 0), SIZES(0, 4)), outside);
  CHECK_REFUSED(triot_view_window(out, &a, SIZES(2, 0), SIZES(SIZE_MAX, 4)), outside);
  CHECK_REFUSED(triot_view_window(out, &a, SIZES(SIZE_MAX, 0), SIZES(2, 4)), outside);
  CHECK_OK(triot_view_window(out, &a, SIZES(3, 0), SIZES(0, 4)));
  CHECK_SHAPE(*out, 0, 4);
  CHECK_OK(triot_view_window(&a, &a, SIZES(1, 1), SIZES(2, 3)));
  CHECK_SHAPE(a, 2, 3);
  CHECK_VALUES(a, 5, 6, 7, 9, 10, 11);
  CHECK_OK(triot_view_window(&a, &a, SIZES(0, 0), a.shape));
  CHECK_VALUES(a, 5, 6, 7, 9, 10, 11);
}

TEST(slice) {
  const triot_status outside = TRIOT_ERROR_OUT_OF_BOUNDS;
  triot_view a = matrix(), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_slice(out, &a, 1, 0, 3, 2), outside);
  CHECK_REFUSED(triot_view_slice(out, &a, 1, 1, 3, -1), outside);
  CHECK_REFUSED(triot_view_slice(out, &a, 1, 0, 3, PTRDIFF_MIN), outside);
  CHECK_REFUSED(triot_view_slice(out, &a, 1, 0, SIZE_MAX / 2 + 2, 2), outside);
  CHECK_REFUSED(triot_view_slice(out, &a, 1, 0, 2, 0), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(triot_view_slice(out, &a, 2, 0, 1, 1), TRIOT_ERROR_INVALID_AXIS);
  CHECK_OK(triot_view_slice(out, &a, 0, 1, 1, PTRDIFF_MAX));
  CHECK_VALUES(*out, 4, 5, 6, 7);
  CHECK_OK(triot_view_slice(&a, &a, 1, 3, 2, -2));
  CHECK_VALUES(a, 3, 1, 7, 5, 11, 9);
}

TEST(select_and_get) {
  triot_view a = matrix(), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_select(out, &a, 0, 3), TRIOT_ERROR_OUT_OF_BOUNDS);
  CHECK_REFUSED(triot_view_select(out, &a, SIZE_MAX, 0), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_view_get(&out->data, &a, SIZES(0, 4)), TRIOT_ERROR_OUT_OF_BOUNDS);
  CHECK_OK(triot_view_get(&out->data, &a, SIZES(2, 1)));
  CHECK(out->data == (int32_t *)a.data + 9);
  CHECK_OK(triot_view_select(&a, &a, 1, 2));
  CHECK_SHAPE(a, 3);
  CHECK_VALUES(a, 2, 6, 10);
  CHECK_OK(triot_view_select(&a, &a, 0, 1));
  CHECK_OK(triot_view_get(&out->data, &a, NULL));
  CHECK(a.rank == 0 && *(int32_t *)out->data == 6);
}

TEST(permute_transpose_and_flip) {
  triot_view a = counting(TRIOT_U8, SHAPE(2, 3, 2)), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_permute(out, &a, SIZES(0, 1, 1)), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_view_permute(out, &a, SIZES(0, 1, 3)), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_view_flip(out, &a, 3), TRIOT_ERROR_INVALID_AXIS);
  CHECK_OK(triot_view_transpose(out, &a));
  CHECK_VALUES(*out, 0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11);
  CHECK_OK(triot_view_permute(&a, &a, SIZES(1, 2, 0)));
  CHECK_SHAPE(a, 3, 2, 2);
  CHECK_VALUES(a, 0, 6, 1, 7, 2, 8, 3, 9, 4, 10, 5, 11);
  CHECK_OK(triot_view_flip(&a, &a, 0));
  CHECK_VALUES(a, 4, 10, 5, 11, 2, 8, 3, 9, 0, 6, 1, 7);
}

TEST(broadcast) {
  triot_view a = counting(TRIOT_F32, SHAPE(2, 1)), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_broadcast(out, &a, SHAPE(3, 3)), TRIOT_ERROR_SHAPE_MISMATCH);
  CHECK_REFUSED(triot_view_broadcast(out, &a, SHAPE(2)), TRIOT_ERROR_RANK_MISMATCH);
  CHECK_REFUSED(triot_view_broadcast(out, &a, SHAPE(2, SIZE_MAX / 4)), TRIOT_ERROR_SIZE_OVERFLOW);
  CHECK_OK(triot_view_broadcast(&a, &a, SHAPE(2, 2, 3)));
  CHECK_VALUES(a, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1, 1);
}

TEST(unit_axes) {
  triot_view a = matrix(), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_insert_axis(out, &a, 3), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_view_remove_axis(out, &a, 2), TRIOT_ERROR_INVALID_AXIS);
  CHECK_REFUSED(triot_view_remove_axis(out, &a, 0), TRIOT_ERROR_SHAPE_MISMATCH);
  CHECK_OK(triot_view_insert_axis(&a, &a, 2));
  CHECK_OK(triot_view_insert_axis(&a, &a, 1));
  CHECK_SHAPE(a, 3, 1, 4, 1);
  CHECK_OK(triot_view_remove_axis(out, &a, 1));
  CHECK_SHAPE(*out, 3, 4, 1);
  CHECK_OK(triot_view_squeeze(&a, &a));
  CHECK_SHAPE(a, 3, 4);
  CHECK(nth(&a, 7) == 7 && nth(out, 7) == 7);
}

TEST(reshape) {
  triot_view a = matrix(), *out = NEW(triot_view);
  CHECK_REFUSED(triot_view_reshape(out, &a, SHAPE(5, 2)), TRIOT_ERROR_SHAPE_MISMATCH);
  CHECK_REFUSED(triot_view_reshape(out, &a, SHAPE(SIZE_MAX / 2 + 7, 2)), TRIOT_ERROR_SIZE_OVERFLOW);
  CHECK_OK(triot_view_transpose(&a, &a));
  CHECK_REFUSED(triot_view_reshape(out, &a, SHAPE(12)), TRIOT_ERROR_NEEDS_COPY);
  CHECK_OK(triot_view_reshape(&a, &a, SHAPE(2, 2, 1, 3)));
  CHECK_SHAPE(a, 2, 2, 1, 3);
  CHECK_VALUES(a, 0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11);
}

TEST(split_at) {
  triot_view a = matrix(), b = a, *first = NEW(triot_view), *second = NEW(triot_view);
  CHECK_REFUSED(triot_view_split_at(first, second, &a, 1, 5), TRIOT_ERROR_OUT_OF_BOUNDS);
  CHECK_REFUSED(triot_view_split_at(first, second, &a, 2, 0), TRIOT_ERROR_INVALID_AXIS);
  CHECK_OK(triot_view_split_at(first, second, &a, 1, 4));
  CHECK_SHAPE(*second, 3, 0);
  CHECK_OK(triot_view_split_at(&a, second, &a, 1, 1));
  CHECK_VALUES(a, 0, 4, 8);
  CHECK_VALUES(*second, 1, 2, 3, 5, 6, 7, 9, 10, 11);
  CHECK_OK(triot_view_split_at(first, &b, &b, 0, 2));
  CHECK_SHAPE(*first, 2, 4);
  CHECK_VALUES(b, 8, 9, 10, 11);
}

TEST(common_shape) {
  triot_view views[9] = {matrix(), counting(TRIOT_U8, SHAPE(5, 2)), counting(TRIOT_U8, SHAPE(5))};
  size_t *out = allocate(2 * sizeof *out);
  CHECK_REFUSED(triot_common_shape(out, 3, views), TRIOT_ERROR_RANK_MISMATCH);
  CHECK_REFUSED(triot_common_shape(out, 0, views), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(triot_common_shape(out, 9, views), TRIOT_ERROR_OPERAND_LIMIT);
  CHECK_OK(triot_common_shape(out, 2, views));
  CHECK(out[0] == 3 && out[1] == 2);
}

TEST(intersect) {
  triot_view views[] = {matrix(), counting(TRIOT_F64, SHAPE(4, 3)), counting(TRIOT_U8, SHAPE(5))};
  triot_view *out = allocate(3 * sizeof *out);
  CHECK_REFUSED(triot_view_intersect(out, 3, views, STRIDES(0, 0, 0, 0, 0, 0)),
                TRIOT_ERROR_RANK_MISMATCH);
  CHECK_OK(triot_view_intersect(out, 2, views, STRIDES(0, 0, 3, 0)));
  CHECK(length(&out[0]) == 0 && has_shape(&out[1], 2, out[0].shape));
  CHECK_OK(triot_view_intersect(out, 2, views, STRIDES(PTRDIFF_MIN, 0, PTRDIFF_MAX, 0)));
  CHECK_EQUAL(length(&out[0]), 0);
  CHECK_OK(triot_view_intersect(views, 2, views, STRIDES(-1, 5, -3, 7)));
  CHECK_VALUES(views[0], 2, 3, 6, 7);
  CHECK_VALUES(views[1], 6, 7, 9, 10);
}

static void check_all_refuse(triot_view *out, const triot_view *in, triot_status status) {
  triot_view *other = NEW(triot_view);
  CHECK_REFUSED(triot_view_window(out, in, SIZES(0, 0), SIZES(1, 1)), status);
  CHECK_REFUSED(triot_view_slice(out, in, 0, 0, 1, 1), status);
  CHECK_REFUSED(triot_view_select(out, in, 0, 0), status);
  CHECK_REFUSED(triot_view_permute(out, in, SIZES(1, 0)), status);
  CHECK_REFUSED(triot_view_transpose(out, in), status);
  CHECK_REFUSED(triot_view_flip(out, in, 0), status);
  CHECK_REFUSED(triot_view_broadcast(out, in, SHAPE(2, 2)), status);
  CHECK_REFUSED(triot_view_insert_axis(out, in, 0), status);
  CHECK_REFUSED(triot_view_remove_axis(out, in, 0), status);
  CHECK_REFUSED(triot_view_squeeze(out, in), status);
  CHECK_REFUSED(triot_view_reshape(out, in, SHAPE(2)), status);
  CHECK_REFUSED(triot_view_split_at(out, other, in, 0, 0), status);
  CHECK_REFUSED(triot_view_split_at(other, out, in, 0, 0), status);
  CHECK_REFUSED(triot_view_intersect(out, 1, in, STRIDES(0, 0)), status);
  CHECK_REFUSED(triot_view_get(out ? &out->data : NULL, in, SIZES(0, 0)), status);
  CHECK_REFUSED(triot_view_len(out ? &out->rank : NULL, in), status);
  CHECK_REFUSED(triot_common_shape(out ? out->shape : NULL, 1, in), status);
}

TEST(view_operations_check_their_pointers_and_their_input) {
  const triot_status null = TRIOT_ERROR_NULL_POINTER;
  triot_view a = counting(TRIOT_F64, SHAPE(1, 2)), *out = NEW(triot_view);
  check_all_refuse(NULL, &a, null);
  check_all_refuse(out, NULL, null);
  CHECK_REFUSED(triot_view_window(out, &a, NULL, a.shape), null);
  CHECK_REFUSED(triot_view_window(out, &a, SIZES(0, 0), NULL), null);
  CHECK_REFUSED(triot_view_permute(out, &a, NULL), null);
  CHECK_REFUSED(triot_view_broadcast(out, &a, 2, NULL), null);
  CHECK_REFUSED(triot_view_reshape(out, &a, 1, NULL), null);
  CHECK_REFUSED(triot_view_get(&out->data, &a, NULL), null);
  CHECK_REFUSED(triot_view_intersect(out, 1, &a, NULL), null);
  a.strides[1] = 10;
  check_all_refuse(out, &a, TRIOT_ERROR_MISALIGNED);
  a.rank = 33;
  check_all_refuse(out, &a, TRIOT_ERROR_RANK_LIMIT);
}
