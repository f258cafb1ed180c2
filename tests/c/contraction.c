/* Contraction, and the normalising that goes with it. */

#include <float.h>
#include <math.h>

#include "arrays.h"

TEST(contract_matches_a_loop_over_the_joint_table) {
  for (int round = 0; round < 200; ++round) {
    const triot_dtype dtype = round % 2 ? TRIOT_F32 : TRIOT_F64;
    const triot_semiring semiring = round / 2 % 4;
    const bool adds = semiring >= TRIOT_MAX_PLUS;
    size_t joint[TRIOT_MAX_RANK], shape[TRIOT_MAX_RANK], tuple[TRIOT_MAX_RANK], kept = 0;
    const size_t rank = random_shape(joint, 600), count = 1 + random_below(4);
    int32_t labels[4 * TRIOT_MAX_RANK], dst_labels[TRIOT_MAX_RANK], *next = labels;
    triot_view sources[4];
    /* The first source has every label, and the others some, even twice. */
    for (size_t k = 0; k < count; ++k) {
      const size_t own = k == 0 ? rank : random_below((rank < 3 ? rank : 3) + 1);
      for (size_t axis = 0; axis < own; ++axis) {
        const size_t label = k == 0 ? axis : random_below(rank);
        shape[axis] = joint[label];
        *next++ = (int32_t)label - 2;
        if (product(axis + 1, shape) > 4000) shape[axis] = 1, next[-1] = 1000;
      }
      sources[k] = scrambled(dtype, own, shape);
    }
    for (size_t label = rank; label-- > 0;)
      if (random_below(2)) shape[kept] = joint[label], dst_labels[kept++] = (int32_t)label - 2;
    const triot_view dst = scrambled(dtype, kept, shape), wanted = counting(TRIOT_F64, kept, shape);
    for (size_t n = 0; n < length(&wanted); ++n)
      set_nth(&wanted, n, semiring == TRIOT_MIN_PLUS ? 100 : 0);
    for (size_t n = 0; n < length(sources); ++n) {
      size_t at[TRIOT_MAX_RANK];
      double term = adds ? 0 : 1;
      nth_tuple(tuple, rank, joint, n);
      next = labels;
      for (size_t k = 0; k < count; ++k) {
        for (size_t axis = 0; axis < sources[k].rank; ++axis, ++next)
          at[axis] = *next == 1000 ? 0 : tuple[*next + 2];
        term = adds ? term + value_at(&sources[k], at) : term * value_at(&sources[k], at);
      }
      for (size_t axis = 0; axis < kept; ++axis) at[axis] = tuple[dst_labels[axis] + 2];
      double *total = address_at(&wanted, at);
      if (semiring == TRIOT_SUM_PRODUCT) *total += term;
      else if ((semiring == TRIOT_MIN_PLUS) == (term < *total)) *total = term;
    }
    const triot_status status =
        triot_contract(&dst, dst_labels, count, sources, labels, semiring, NULL);
    if (status != TRIOT_ERROR_RANK_LIMIT || rank < triot_max_rank()) {
      CHECK_OK(status);
      CHECK(has_values(&dst, length(&wanted), wanted.data));
    }
    release_allocations();
  }
}

TEST(einsum_reads_labels_as_numpy_does) {
  const triot_view a = counting(TRIOT_F64, SHAPE(2, 2)), pair[] = {a, a};
  const triot_view matrix = counting(TRIOT_F64, SHAPE(2, 2)), row = counting(TRIOT_F64, SHAPE(2));
  const triot_view scalar = counting(TRIOT_F64, 0, NULL), rows[] = {row, row};
  const char *const products[] = {"ab,bc->ac", " a b , b c -> a c ", "ab,bc", "...b,bZ->...Z"};
  for (size_t i = 0; i < COUNT(products); ++i) {
    set_nth(&matrix, 0, -1);
    CHECK_OK(triot_einsum(&matrix, products[i], 2, pair, TRIOT_SUM_PRODUCT, NULL));
    CHECK_VALUES(matrix, 2, 3, 6, 11);
  }
  CHECK_OK(triot_einsum(&matrix, "ba", 1, &a, TRIOT_SUM_PRODUCT, NULL));
  CHECK_VALUES(matrix, 0, 2, 1, 3);
  CHECK_OK(triot_einsum(&row, "aa->a", 1, &a, TRIOT_SUM_PRODUCT, NULL));
  CHECK_VALUES(row, 0, 3);
  CHECK_OK(triot_einsum(&scalar, "aa", 1, &a, TRIOT_SUM_PRODUCT, NULL));
  CHECK_VALUES(scalar, 3);
  CHECK_OK(triot_einsum(&matrix, "a,b", 2, rows, TRIOT_MAX_PLUS, NULL));
  CHECK_VALUES(matrix, 0, 3, 3, 6);
}

TEST(bad_labels_name_their_operand_and_axis) {
  const triot_view dst = counting(TRIOT_F64, SHAPE(2, 4));
  const triot_view two[] = {counting(TRIOT_F64, SHAPE(2, 3)), counting(TRIOT_F64, SHAPE(3, 4))};
  const triot_status bad = TRIOT_ERROR_INVALID_LABEL, misfit = TRIOT_ERROR_SHAPE_MISMATCH;
#define EINSUM(text) triot_einsum(&dst, text, 2, two, TRIOT_SUM_PRODUCT, detailed())
  CHECK_BLAMES(EINSUM("ab,cb->ac"), misfit, 2, 1);
  CHECK_BLAMES(EINSUM("aa,bc->ac"), misfit, 1, 1);
  CHECK_BLAMES(EINSUM("ab,bc->ab"), misfit, 0, 1);
  CHECK_BLAMES(EINSUM("ab,bc->aa"), bad, 0, 1);
  CHECK_BLAMES(EINSUM("ab,bc->xc"), bad, 0, 0);
  CHECK_BLAMES(EINSUM("ab,b1->ac"), bad, 2, 1);
  CHECK_BLAMES(EINSUM("ab->ac"), bad, 2, -1);
  CHECK_BLAMES(EINSUM("ab,bc,d->ac"), bad, 2, -1);
  CHECK_BLAMES(EINSUM("ab,bc->ac->"), bad, 0, -1);
  CHECK_BLAMES(EINSUM("abd,bc->ac"), TRIOT_ERROR_RANK_MISMATCH, 1, -1);
  CHECK_REFUSED(EINSUM(NULL), TRIOT_ERROR_NULL_POINTER);
}

TEST(contract_refuses_bad_arguments) {
  const triot_view a = counting(TRIOT_F64, SHAPE(2)), dst = counting(TRIOT_F64, SHAPE(2));
  const triot_view nine[] = {a, a, a, a, a, a, a, a, a}, mixed[] = {a, counting(TRIOT_F32, SHAPE(2))};
  const triot_view whole[] = {counting(TRIOT_I32, SHAPE(2)), counting(TRIOT_I32, SHAPE(2))};
  const int32_t same[9] = {0};
  const triot_semiring sum = TRIOT_SUM_PRODUCT;
  CHECK_REFUSED(triot_contract(&dst, same, 0, nine, same, sum, NULL), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(triot_contract(&dst, same, 9, nine, same, sum, NULL), TRIOT_ERROR_OPERAND_LIMIT);
  CHECK_REFUSED(triot_contract(&dst, same, 1, nine, same, 5, NULL), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_REFUSED(triot_contract(&dst, NULL, 1, nine, same, sum, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_contract(&dst, same, 1, nine, NULL, sum, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_contract(&dst, same, 1, NULL, same, sum, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_contract(&a, same, 1, nine, same, sum, NULL), TRIOT_ERROR_OVERLAP);
  CHECK_REFUSED(triot_contract(&dst, same, 2, mixed, same, sum, NULL), TRIOT_ERROR_DTYPE_MISMATCH);
  CHECK_REFUSED(triot_contract(whole, same, 1, whole + 1, same, sum, NULL),
                TRIOT_ERROR_UNSUPPORTED_DTYPE);
  CHECK_OK(triot_contract(&dst, same, 8, nine, same, TRIOT_MAX_PLUS, NULL));
  CHECK_VALUES(dst, 0, 8);

  size_t ones[TRIOT_MAX_RANK];
  int32_t different[TRIOT_MAX_RANK + 1];
  for (size_t k = 0; k <= triot_max_rank(); ++k) ones[k % TRIOT_MAX_RANK] = 1, different[k] = (int32_t)k;
  const triot_view wide[] = {a, counting(TRIOT_F64, triot_max_rank(), ones)};
  CHECK_BLAMES(triot_contract(&dst, same, 2, wide, different, sum, detailed()),
               TRIOT_ERROR_RANK_LIMIT, 2, (int)triot_max_rank() - 1);
}

TEST(contraction_over_an_empty_axis) {
  const triot_view empty = counting(TRIOT_F32, SHAPE(2, 0)), dst = counting(TRIOT_F32, SHAPE(2));
  for (triot_semiring semiring = TRIOT_MAX_PRODUCT; semiring <= TRIOT_MIN_PLUS; ++semiring)
    CHECK_BLAMES(triot_einsum(&dst, "ab->a", 1, &empty, semiring, detailed()), TRIOT_ERROR_EMPTY, 1, 1);
  CHECK_OK(triot_einsum(&dst, "ab->a", 1, &empty, TRIOT_SUM_PRODUCT, NULL));
  CHECK_VALUES(dst, 0, 0);
  CHECK_OK(triot_einsum(&dst, "ab->a", 1, &empty, TRIOT_LOG_SUM_EXP, NULL));
  CHECK_VALUES(dst, -INFINITY, -INFINITY);
}

TEST(log_sum_exp_neither_overflows_nor_makes_nan) {
  for (triot_dtype dtype = TRIOT_F32; dtype <= TRIOT_F64; ++dtype) {
    const triot_view logs = with_values(
        dtype, SHAPE(5, 2), VALUES(1000, 1000, -INFINITY, -INFINITY, INFINITY, 0, -INFINITY, -900, 1, NAN));
    const triot_view both[] = {logs, with_values(dtype, SHAPE(2), VALUES(0, 0))};
    for (int contracts = 0; contracts < 2; ++contracts) {
      const triot_view dst = counting(dtype, contracts ? 1 : 2, SIZES(5, 1));
      CHECK_OK(contracts ? triot_einsum(&dst, "ab,b", 2, both, TRIOT_LOG_SUM_EXP, NULL)
                         : triot_reduce(&dst, &logs, TRIOT_LOG_SUM_EXP, NULL));
      const double error = nth(&dst, 0) - 1000.6931471805599;
      CHECK(error * error < (dtype == TRIOT_F32 ? 1e-8 : 1e-25));
      set_nth(&dst, 0, 0);
      CHECK_VALUES(dst, 0, -INFINITY, INFINITY, -900, NAN);
    }
  }
}

TEST(normalize_gives_the_sums_and_takes_subnormal_weights) {
  const double tiny = FLT_MIN / 1024.0;
  const triot_view weights = with_values(TRIOT_F32, SHAPE(3, 2), VALUES(1, 3, 0, 0, 3 * tiny, tiny));
  const triot_view sums = counting(TRIOT_F32, SHAPE(3, 1)), misfit = counting(TRIOT_F32, SHAPE(2, 1));
  triot_view column;
  CHECK_OK(triot_view_slice(&column, &weights, 1, 0, 1, 1));
  CHECK_REFUSED(triot_normalize(&weights, &column, &weights, NULL), TRIOT_ERROR_OVERLAP);
  CHECK_BLAMES(triot_normalize(&weights, &misfit, &weights, detailed()), TRIOT_ERROR_SHAPE_MISMATCH, 1, 0);
  CHECK_OK(triot_normalize(&weights, &sums, &weights, NULL));
  CHECK_VALUES(weights, 0.25, 0.75, 0, 0, 0.75, 0.25);
  CHECK_VALUES(sums, 4, 0, 4 * tiny);
}
