/* Kernels over lanes, reductions of one's own, and reductions that name their axes. */

#include "arrays.h"

static int32_t *in_lane(const triot_block *block, int k, size_t row, size_t i) {
  return (int32_t *)((char *)block->data[k] + (ptrdiff_t)row * block->row_stride[k] +
                     (ptrdiff_t)i * block->stride[k]);
}

/* Adds the running sums of operand 2 to operand 0, and its totals to operand 1. */
static int running_sums(const triot_block *block, void *context) {
  (void)context;
  for (size_t row = 0; row < block->rows; ++row) {
    int32_t sum = 0;
    for (size_t i = 0; i < block->len; ++i)
      *in_lane(block, 0, row, i) += sum += *in_lane(block, 2, row, i);
    *in_lane(block, 1, row, 0) += sum;
  }
  return 0;
}

/* The result depends on the order of the terms. */
static int32_t hashed(int32_t hash, int32_t term) { return (hash * 11 + term + 1) % 10007; }

TRIOT_KERNEL_3(hash_and_sum, int32_t, hash, int32_t, sum, const int32_t, x,
               *hash = hashed(*hash, *x); *sum += *x;)
TRIOT_KERNEL_2(add_up, int32_t, sum, const int32_t, x, *sum += *x;)
TRIOT_KERNEL_2(add_floats, float, sum, const float, x, *sum += *x;)
TRIOT_KERNEL_2(stop_at_once, int32_t, sum, const int32_t, x, return 1;)
TRIOT_FOLD_KERNEL_2(add_and_count, size_t, count, int32_t, sum, const int32_t, x,
                    *sum += *x; ++*count;)

static triot_view zeros(size_t rank, const size_t *shape) {
  const triot_view view = scrambled(TRIOT_I32, rank, shape);
  for (size_t n = 0; n < length(&view); ++n) set_nth(&view, n, 0);
  return view;
}

static triot_options random_options(void) {
  triot_options options = backwards((uint32_t)(1 + random_below(7)));
  options.parts = 1 + random_below(3);
  if (random_below(2)) options.flags = TRIOT_ANY_ORDER;
  return options;
}

TEST(lanes_are_whole_and_come_once) {
  for (int round = 0; round < 60; ++round, release_allocations()) {
    size_t shape[TRIOT_MAX_RANK], tuple[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 300);
    if (rank == 0) continue;
    const size_t axis = random_below(rank), len = shape[axis];
    triot_view v[] = {zeros(rank, shape), {0}, scrambled(TRIOT_I32, rank, shape)};
    shape[axis] = 1;
    v[1] = zeros(rank, shape);
    for (triot_options options = random_options(); options.part < options.parts; ++options.part)
      CHECK_OK(triot_lanes(running_sums, NULL, axis, 2, 3, v, &options));
    for (size_t n = 0; n < length(&v[1]); ++n) {
      double sum = 0;
      for (nth_tuple(tuple, rank, shape, n); tuple[axis] < len; ++tuple[axis])
        CHECK_EQUAL(value_at(&v[0], tuple), sum += value_at(&v[2], tuple));
      CHECK_EQUAL(nth(&v[1], n), sum);
    }
  }
}

static void check_reductions(size_t rank, const size_t *shape, size_t reduced) {
  size_t axes[TRIOT_MAX_RANK], kept[TRIOT_MAX_RANK], units[TRIOT_MAX_RANK], tuple[TRIOT_MAX_RANK];
  size_t count = 0;
  for (size_t axis = 0; axis < rank; ++axis) {
    units[axis] = reduced >> axis & 1 ? 1 : shape[axis];
    if (reduced >> axis & 1) axes[count++] = axis;
    else kept[axis - count] = shape[axis];
  }
  const triot_view v[] = {zeros(rank - count, kept), zeros(rank, units),
                          scrambled(TRIOT_I32, rank, shape)};
  const triot_view hashes = zeros(rank, units), sums = zeros(rank - count, kept);
  triot_options options = random_options();
  for (; options.part < options.parts; ++options.part)
    CHECK_OK(triot_accumulate(hash_and_sum, NULL, count, axes, 2, 3, v, &options));
  CHECK_OK(triot_reduce_axes(&sums, &v[2], count, axes, TRIOT_SUM, NULL));
  if (options.flags) {
    const triot_view again[] = {hashes, zeros(rank, units), v[2]};
    options.threads = 1, options.part = options.parts = 0;
    CHECK_OK(triot_accumulate(hash_and_sum, NULL, count, axes, 2, 3, again, &options));
  }
  for (size_t n = 0; !options.flags && n < length(&v[2]); ++n) {
    nth_tuple(tuple, rank, shape, n);
    for (size_t i = 0; i < count; ++i) tuple[axes[i]] = 0;
    int32_t *hash = address_at(&hashes, tuple);
    *hash = hashed(*hash, (int32_t)nth(&v[2], n));
  }
  for (size_t n = 0; n < length(&sums); ++n) {
    CHECK_EQUAL(nth(&v[0], n), nth(&hashes, n));
    CHECK_EQUAL(nth(&v[1], n), nth(&sums, n));
  }
}

TEST(a_destination_gets_its_terms_in_order_in_any_parts) {
  for (int round = 0; round < 60; ++round, release_allocations()) {
    size_t shape[TRIOT_MAX_RANK];
    const size_t rank = random_shape(shape, 300);
    check_reductions(rank, shape, random_below(1u << 27));
  }
  for (int round = 0; round < 4; ++round, release_allocations()) check_reductions(SHAPE(3, 800), 1);
}

TEST(sweeps_stop_and_keep_a_fold_macro_on_one_thread) {
  const triot_view v[] = {zeros(SHAPE(4)), counting(TRIOT_I32, SHAPE(4, 2))};
  const triot_options options = backwards(4);
  size_t visits = 0;
  CHECK_STATUS(triot_accumulate(stop_at_once, NULL, SHAPE(1), 1, 2, v, &options), TRIOT_STOPPED);
  CHECK_OK(triot_accumulate(add_and_count, &visits, SHAPE(1), 1, 2, v, &options));
  CHECK_VALUES(v[0], 1, 5, 9, 13);
  CHECK_EQUAL(visits, 8);
}

TEST(sweeps_over_an_empty_axis_make_no_call) {
  const triot_view v[] = {zeros(SHAPE(2, 1)), counting(TRIOT_I32, SHAPE(2, 0))};
  CHECK_OK(triot_lanes(stop_at_once, NULL, 1, 1, 2, v, NULL));
  CHECK_OK(triot_accumulate(stop_at_once, NULL, SHAPE(1), 1, 2, v, NULL));
}

TEST(lanes_refuse_bad_input) {
  const triot_view a = counting(TRIOT_I32, SHAPE(2, 3)), same[] = {a, a};
  const triot_view v[] = {a, counting(TRIOT_I32, SHAPE(2, 4)), counting(TRIOT_I32, SHAPE(2))};
#define LANES(...) triot_lanes(add_up, NULL, __VA_ARGS__, detailed())
  CHECK_BLAMES(LANES(0, 1, 2, v), TRIOT_ERROR_SHAPE_MISMATCH, 1, 1);
  CHECK_BLAMES(LANES(1, 1, 2, v), TRIOT_ERROR_SHAPE_MISMATCH, 1, 1);
  CHECK_BLAMES(LANES(1, 1, 2, v + 1), TRIOT_ERROR_RANK_MISMATCH, 1, -1);
  CHECK_BLAMES(LANES(2, 1, 2, same), TRIOT_ERROR_INVALID_AXIS, -1, 2);
  CHECK_BLAMES(LANES(200, 1, 2, same), TRIOT_ERROR_INVALID_AXIS, -1, 200);
  CHECK_BLAMES(LANES(0, 3, 2, same), TRIOT_ERROR_INVALID_ARGUMENT, -1, -1);
  CHECK_BLAMES(LANES(0, 0, 0, NULL), TRIOT_ERROR_INVALID_ARGUMENT, -1, -1);
  CHECK_BLAMES(LANES(0, 1, 1, same), TRIOT_ERROR_KERNEL_MISMATCH, 1, -1);
  CHECK_REFUSED(triot_lanes(NULL, NULL, 0, 1, 2, same, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_OK(LANES(0, 1, 2, same));
  CHECK_VALUES(a, 0, 2, 4, 6, 8, 10);
}

TEST(reductions_by_name_refuse_bad_input) {
  triot_view v[] = {counting(TRIOT_I32, SHAPE(2)), counting(TRIOT_I32, SHAPE(2, 3)),
                    counting(TRIOT_I32, SHAPE(2, 4))};
#define ACCUMULATE(...) triot_accumulate(add_up, NULL, __VA_ARGS__, v, detailed())
  CHECK_BLAMES(ACCUMULATE(SHAPE(0), 1, 2), TRIOT_ERROR_SHAPE_MISMATCH, 0, 0);
  CHECK_BLAMES(ACCUMULATE(SHAPE(1), 1, 3), TRIOT_ERROR_SHAPE_MISMATCH, 2, 1);
  CHECK_BLAMES(ACCUMULATE(SHAPE(0, 1), 1, 2), TRIOT_ERROR_RANK_MISMATCH, 0, -1);
  CHECK_BLAMES(ACCUMULATE(SHAPE(1, 1), 1, 2), TRIOT_ERROR_INVALID_AXIS, -1, 1);
  CHECK_BLAMES(ACCUMULATE(1, NULL, 1, 2), TRIOT_ERROR_NULL_POINTER, -1, -1);
  CHECK_BLAMES(ACCUMULATE(SHAPE(1), 0, 2), TRIOT_ERROR_INVALID_ARGUMENT, -1, -1);
  CHECK_BLAMES(ACCUMULATE(SHAPE(1), 2, 2), TRIOT_ERROR_INVALID_ARGUMENT, -1, -1);
  CHECK_BLAMES(triot_accumulate(add_floats, NULL, SHAPE(1), 1, 2, v, detailed()),
               TRIOT_ERROR_DTYPE_MISMATCH, 0, -1);
  CHECK_BLAMES(triot_reduce_axes(&v[0], &v[1], SHAPE(0), TRIOT_SUM, detailed()),
               TRIOT_ERROR_SHAPE_MISMATCH, 0, 0);
  CHECK_BLAMES(triot_reduce_axes(&v[0], NULL, SHAPE(1), TRIOT_SUM, detailed()),
               TRIOT_ERROR_NULL_POINTER, 1, -1);
  CHECK_OK(triot_view_select(&v[0], &v[1], 1, 0));
  CHECK_REFUSED(ACCUMULATE(SHAPE(1), 1, 2), TRIOT_ERROR_OVERLAP);
  v[0].flags = TRIOT_READ_ONLY;
  CHECK_BLAMES(ACCUMULATE(SHAPE(1), 1, 2), TRIOT_ERROR_READ_ONLY, 0, -1);
}

TEST(a_norm_names_its_axes) {
  const triot_view a = with_values(TRIOT_F64, SHAPE(2, 2), VALUES(3, 0, 4, -2));
  const triot_view norms = counting(TRIOT_F64, SHAPE(2));
  CHECK_OK(triot_reduce_norm_axes(&norms, &a, SHAPE(0), 2, NULL));
  CHECK_VALUES(norms, 5, 2);
}

TEST(naming_an_axis_of_one_element_reduces_in_place) {
  const triot_view src = with_values(TRIOT_F32, SHAPE(1, 2), VALUES(-3, 4));
  triot_view dst;
  CHECK_OK(triot_view_select(&dst, &src, 0, 0));
  CHECK_OK(triot_reduce_norm_axes(&dst, &src, SHAPE(0), 2, NULL));
  CHECK_VALUES(src, 3, 4);
  CHECK_BLAMES(triot_reduce_axes(&dst, &src, SHAPE(1), TRIOT_SUM, detailed()),
               TRIOT_ERROR_SHAPE_MISMATCH, 0, 0);
}
