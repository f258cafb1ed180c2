/* Tests of a build with TRIOT_TYPES=f32 and TRIOT_SEMIRINGS=sum_product. */

#include <string.h>

#include "operations.h"

static call c;

TEST(types_that_are_left_out_can_only_be_moved) {
  for (const operation *op = operations; op->name; ++op)
    for (triot_dtype dtype = TRIOT_F64; dtype <= TRIOT_U64; ++dtype) {
      prepare_call(&c, op, dtype, SHAPE(3, 4));
      if (op->types == ANY_TYPE) CHECK_OK(make_call(&c, NULL));
      else CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_UNSUPPORTED_DTYPE, 0, -1);
    }
}

TEST(floats_have_all_but_the_other_semirings) {
  for (const operation *op = operations; op->name; ++op) {
    prepare_call(&c, op, TRIOT_F32, SHAPE(3, 4));
    const bool needs_another = strcmp(op->name, "log_sum_exp") == 0 ||
                               strcmp(op->name, "max_convolve") == 0 ||
                               strcmp(op->name, "convolve_with") == 0;
    if (needs_another) CHECK_REFUSED(make_call(&c, NULL), TRIOT_ERROR_INVALID_ARGUMENT);
    else CHECK_OK(make_call(&c, NULL));
  }
}

TEST(floats_give_their_results) {
  float numbers[] = {1, 2, 3, 4, 5, 6};
  triot_view table, rows = counting(TRIOT_F32, SHAPE(2)), where = counting(TRIOT_U8, SHAPE(2, 1));
  double moments[2];
  CHECK_OK(triot_view_init(&table, numbers, TRIOT_F32, SHAPE(2, 3)));
  CHECK_OK(triot_expected_index(moments, 1, &table, NULL));
  CHECK(moments[0] == 15 && moments[1] == 25);
  CHECK_OK(triot_reduce_argmax(&where, NULL, &table, 1, SIZES(1), NULL));
  CHECK_VALUES(where, 2, 2);
  CHECK_OK(triot_einsum(&rows, "ab->a", 1, &table, TRIOT_SUM_PRODUCT, NULL));
  CHECK_VALUES(rows, 6, 15);
  for (triot_semiring other = TRIOT_MAX_PRODUCT; other <= TRIOT_LOG_SUM_EXP; ++other)
    CHECK_REFUSED(triot_einsum(&rows, "ab->a", 1, &table, other, NULL),
                  TRIOT_ERROR_INVALID_ARGUMENT);
}
