/* Every kernel macro, with operands of mixed types. This file is also compiled as C++11. */

#include "arrays.h"

#define OPERANDS_1 double, a
#define OPERANDS_2 OPERANDS_1, const float, b
#define OPERANDS_3 OPERANDS_2, const int8_t, c
#define OPERANDS_4 OPERANDS_3, const uint16_t, d
#define OPERANDS_5 OPERANDS_4, const int32_t, e
#define OPERANDS_6 OPERANDS_5, const uint8_t, f
#define OPERANDS_7 OPERANDS_6, const int16_t, g
#define OPERANDS_8 OPERANDS_7, const double, h
static const triot_dtype dtypes[] = {TRIOT_F64, TRIOT_F32, TRIOT_I8,  TRIOT_U16,
                                     TRIOT_I32, TRIOT_U8,  TRIOT_I16, TRIOT_F64};

/* The operands are digits, and each has a decimal place of its own. */
#define NUMBER_1 *a
#define NUMBER_2 (NUMBER_1) * 10 + *b
#define NUMBER_3 (NUMBER_2) * 10 + *c
#define NUMBER_4 (NUMBER_3) * 10 + *d
#define NUMBER_5 (NUMBER_4) * 10 + *e
#define NUMBER_6 (NUMBER_5) * 10 + *f
#define NUMBER_7 (NUMBER_6) * 10 + *g
#define NUMBER_8 (NUMBER_7) * 10 + *h

static double weigh(const size_t *index, size_t rank) {
  double weight = 0;
  for (size_t k = 0; k < rank; ++k) weight += (double)((k + 1) * (k + 1) * index[k]);
  return weight;
}

#define EXPAND(macro, ...) macro(__VA_ARGS__)
#define DEFINE_KERNELS(n) \
  EXPAND(TRIOT_KERNEL_##n, plain_##n, OPERANDS_##n, *a = NUMBER_##n + *(double *)context;) \
  EXPAND(TRIOT_ENUMERATE_KERNEL_##n, indexed_##n, OPERANDS_##n, \
         *a = NUMBER_##n + *(double *)context * weigh(index, rank);) \
  EXPAND(TRIOT_FOLD_KERNEL_##n, fold_##n, double, sum, OPERANDS_##n, *sum += NUMBER_##n;)
#define KERNELS(n) {plain_##n, indexed_##n, fold_##n},
#define EACH_COUNT(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

EACH_COUNT(DEFINE_KERNELS)
static const struct {
  triot_kernel plain, indexed, fold;
} kernels[] = {EACH_COUNT(KERNELS)};

static void check_kernels(size_t count, size_t rank, const size_t *shape, bool dense) {
  const size_t total = product(rank, shape);
  double *numbers = (double *)allocate(total * sizeof *numbers), wanted = 3, sum = 3, half = 0.5;
  triot_view views[TRIOT_MAX_OPERANDS];
  for (size_t k = 0; k < count; ++k) {
    views[k] = (dense ? counting : scrambled)(dtypes[k], rank, shape);
    for (size_t n = 0; n < total; ++n) {
      set_nth(&views[k], n, (double)random_below(10));
      numbers[n] = (k ? numbers[n] * 10 : 0) + nth(&views[k], n);
    }
  }
  for (size_t n = 0; n < total; ++n) wanted += numbers[n];
  CHECK_OK(triot_for_each(kernels[count - 1].fold, &sum, rank, shape, count, views, NULL));
  CHECK_EQUAL(sum, wanted);

  const bool indexed = random_below(2) != 0;
  const triot_kernel kernel = indexed ? kernels[count - 1].indexed : kernels[count - 1].plain;
  CHECK_OK(
      (indexed ? triot_enumerate_apply : triot_apply)(kernel, &half, rank, shape, count, views, 0));
  for (size_t n = 0; n < total; ++n) {
    size_t tuple[TRIOT_MAX_RANK];
    nth_tuple(tuple, rank, shape, n);
    CHECK_EQUAL(nth(views, n), numbers[n] + half * (indexed ? weigh(tuple, rank) : 1));
  }
  release_allocations();
}

TEST(macros_of_every_operand_count_reach_the_right_elements) {
  for (size_t count = 1; count <= COUNT(kernels); ++count) {
    for (int round = 0; round < 40; ++round) {
      size_t shape[TRIOT_MAX_RANK];
      const size_t rank = random_shape(shape, 150);
      check_kernels(count, rank, shape, round % 2 != 0);
    }
  }
}

TRIOT_KERNEL_2(add_bytes, uint8_t, x, const uint8_t, y, *x = (uint8_t)(*x + *y);)
TRIOT_KERNEL_2(add_floats, float, x, const float, y, *x += *y;)
TRIOT_KERNEL_2(add_doubles, double, x, const double, y, *x += *y;)
TRIOT_FOLD_KERNEL_2(hash, uint32_t, h, const double, x, const double, y,
                    *h = *h * 31 + (uint32_t)(*x + *y);)

TEST(dense_rows_of_every_length_are_visited_in_order) {
  const triot_kernel adders[] = {add_bytes, add_floats, add_doubles};
  const triot_dtype types[] = {TRIOT_U8, TRIOT_F32, TRIOT_F64};
  for (size_t len = 1; len <= 72; ++len) {
    const size_t shape[] = {2, 2, 2, len}, larger[] = {2, 3, 3, len + 1};
    for (size_t i = 0; i < COUNT(adders); ++i) {
      const triot_view views[] = {counting(types[i], 4, shape), counting(types[i], 4, larger)};
      uint32_t got = 0, wanted = 0;
      for (size_t n = 0; n < 8 * len; ++n) set_nth(views, n, 1);
      for (size_t n = 0; n < length(views + 1); ++n) set_nth(views + 1, n, (double)(n % 251));
      if (types[i] == TRIOT_F64) CHECK_OK(triot_for_each(hash, &got, 4, shape, 2, views, NULL));
      CHECK_OK(triot_apply(adders[i], NULL, 4, shape, 2, views, NULL));
      for (size_t n = 0; n < 8 * len; ++n) {
        size_t tuple[4];
        nth_tuple(tuple, 4, shape, n);
        CHECK_EQUAL(nth(views, n), 1 + value_at(views + 1, tuple));
        wanted = wanted * 31 + (uint32_t)nth(views, n);
      }
      CHECK(types[i] != TRIOT_F64 || got == wanted);
      release_allocations();
    }
  }
}

TRIOT_ENUMERATE_KERNEL_0(add_weights, *(double *)context += 1 + weigh(index, rank);)

TEST(a_macro_enumerates_tuples_alone) {
  const size_t shape[] = {2, 3};
  const triot_options options = TRIOT_OPTIONS_INIT;
  double sum = 0;
  CHECK_OK(triot_enumerate_for_each(add_weights, &sum, 0, NULL, 0, NULL, &options));
  CHECK_EQUAL(sum, 1);
  CHECK_OK(triot_enumerate_for_each(add_weights, &sum, 2, shape, 0, NULL, NULL));
  CHECK_EQUAL(sum, 1 + 6 + 3 + 4 * 6);
}

TRIOT_KERNEL_1(clear_until, float, x, if (*x == *(float *)context) return 1; *x = -1;)
TRIOT_ENUMERATE_KERNEL_1(clear_until_index, float, x,
                         if ((float)index[0] == *(float *)context) return 1; *x = -1;)
TRIOT_FOLD_KERNEL_1(count_down, float, left, float, x, if (*left == 0) return 1; --*left, *x = -1;)

TEST(a_statement_stops_at_its_own_element) {
  const triot_kernel stopping[] = {clear_until, clear_until_index, count_down};
  const size_t len = 47;
  for (size_t i = 0; i < COUNT(stopping); ++i) {
    for (size_t place = 0; place < len; ++place) {
      const triot_view a = counting(TRIOT_F32, 1, &len);
      float context = (float)place;
      CHECK_STATUS(triot_enumerate_apply(stopping[i], &context, 1, &len, 1, &a, 0), TRIOT_STOPPED);
      CHECK_EQUAL(context, stopping[i] == count_down ? 0 : place);
      for (size_t n = 0; n < len; ++n) CHECK_EQUAL(nth(&a, n), n < place ? -1.0 : (double)n);
    }
  }
}

/* If the dense path took x and y for distinct, it could read y before x is written. */
TRIOT_KERNEL_2(write_then_read, int32_t, x, const int32_t, y, *x += 1; *x += *y;)

TEST(a_statement_may_get_the_same_elements_twice) {
  const size_t len = 40;
  const triot_view a = counting(TRIOT_I32, 1, &len), views[] = {a, a};
  CHECK_OK(triot_apply(write_then_read, NULL, 1, &len, 2, views, NULL));
  for (size_t n = 0; n < len; ++n) CHECK_EQUAL(nth(&a, n), 2 * (n + 1));
}

typedef struct pixel {
  uint8_t red, green, blue;
} pixel;

TRIOT_KERNEL_1(swap_channels, pixel, p, const pixel swapped = {p->blue, p->green, p->red};
               *p = swapped;)

TEST(a_statement_may_hold_commas_and_work_on_structs) {
  pixel image[5] = {{1, 2, 3}, {4, 5, 6}, {0, 0, 0}, {0, 0, 0}, {7, 8, 9}};
  const size_t len = COUNT(image);
  triot_view view;
  CHECK_OK(triot_view_init(&view, image, TRIOT_OPAQUE(sizeof(pixel)), 1, &len));
  CHECK_OK(triot_apply(swap_channels, NULL, 1, &len, 1, &view, NULL));
  CHECK(image[0].red == 3 && image[1].green == 5 && image[4].blue == 7);
}
