/* The stack that the manual allows is enough, with some to spare, for every operation, on
 * arrays that bring each scratch tile into use. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "../operations.h"

#ifdef UNOPTIMISED_LIBRARY
enum { ALLOWED = 1 << 20, SIDE = 300 };
#else
enum { ALLOWED = 96 << 10, SIDE = 1500 };
#endif
enum { STACK = 4 * ALLOWED, PAINT = 0xa5 };

typedef struct errand {
  void (*run)(const void *);
  const void *context;
  uintptr_t top;
} errand;

static void *start(void *context) {
  errand *e = context;
  e->top = (uintptr_t)&e;
  e->run(e->context);
  return NULL;
}

static void check_stack(const char *name, void (*run)(const void *), const void *context) {
  static unsigned char stack[STACK] __attribute__((aligned(4096)));
  pthread_attr_t attributes;
  pthread_t thread;
  errand e = {run, context, 0};
  size_t untouched = 0;
  describe_case(name);
  memset(stack, PAINT, STACK);
  CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, STACK));
  CHECK(!pthread_create(&thread, &attributes, start, &e) && !pthread_join(thread, NULL));
  while (stack[untouched] == PAINT) ++untouched;
  const size_t used = e.top - (uintptr_t)(stack + untouched);
  printf("%s: %zu KiB of stack\n", name, used >> 10);
  CHECK(used > 1 << 10 && used <= ALLOWED - ALLOWED / 32);
}

/* The calling thread is deepest when it shares a job. */
static const triot_options *sharing(uint32_t flags) {
  static triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = 2;
  options.grain = 1000;
  options.flags = flags;
  return &options;
}

static void in_random_layouts(const void *context) {
  static const size_t shapes[][4] = {{1, 1, 130, 140}, {2, 40, 50, 3}, {9, 8, 7, 10}};
  const operation *op = context;
  const triot_dtype dtypes[] = {TRIOT_F32, TRIOT_F64, op->types == FLOATS ? TRIOT_F64 : TRIOT_U8};
  for (size_t i = 0; i < COUNT(shapes) * COUNT(dtypes); ++i) {
    static call c;
    prepare_call(&c, op, dtypes[i % COUNT(dtypes)], 4, shapes[i / COUNT(dtypes)]);
    const triot_status status = make_call(&c, sharing(0));
    CHECK(status == TRIOT_OK || status == TRIOT_ERROR_INTEGER_OVERFLOW);
  }
}

TEST(each_operation) {
  for (const operation *op = operations; op->name; ++op)
    check_stack(op->name, in_random_layouts, op);
}

static triot_view long_array;

/* Few results of many terms are cut into segments, whose results take further room. */
static void reduce_long_array(const void *options) {
  static triot_view line, sum, place;
  static size_t places[2];
  double result[2];
  CHECK_OK(triot_view_reshape(&line, &long_array, SHAPE(length(&long_array))));
  sum = counting(line.dtype, SHAPE(1, 4));
  place = counting(TRIOT_U64, SHAPE(4, 1));
  CHECK_OK(triot_argmin(places, &line, options));
  CHECK_OK(triot_argmax(places, &long_array, options));
  CHECK_OK(triot_max(result, &line, options));
  CHECK_OK(triot_expected_index(result, 1, &long_array, options));
  CHECK_OK(triot_reduce_argmax(&place, NULL, &long_array, 1, SIZES(0), options));
  const triot_status status = triot_reduce(&sum, &long_array, TRIOT_SUM, options);
  CHECK(status == TRIOT_OK || status == TRIOT_ERROR_INTEGER_OVERFLOW);
  if (line.dtype > TRIOT_F64) return;
  CHECK_OK(triot_reduce_norm(&sum, &long_array, 2.5, options));
  CHECK_OK(triot_normalize(&long_array, &sum, &long_array, options));
}

TEST(long_arrays_of_each_type) {
  for (triot_dtype dtype = TRIOT_F32; dtype <= TRIOT_I64; ++dtype) {
    long_array = counting(dtype, SHAPE(SIDE * SIDE / 4 + 109030, 4));
    check_stack("long array", reduce_long_array, sharing(0));
    release_allocations();
  }
}

static triot_view out, a, turned;

static void make_squares(size_t side) {
  out = counting(TRIOT_F64, SHAPE(side, side));
  a = counting(TRIOT_F64, SHAPE(side, side));
  CHECK_OK(triot_view_transpose(&turned, &a));
}

static void transpose(const void *options) {
  static triot_view narrow;
  double sums[2];
  narrow = counting(TRIOT_F32, 2, a.shape);
  CHECK_OK(triot_copy(&out, &turned, options));
  CHECK_OK(triot_convert(&narrow, &turned, options));
  CHECK_OK(triot_add(&out, &a, &turned, options));
  CHECK_OK(triot_dot(sums, &a, &turned, options));
  CHECK_OK(triot_expected_index(sums, 1, &turned, options));
}

TEST(arrays_beyond_the_caches) {
  make_squares(SIDE);
  check_stack("transposes", transpose, sharing(0));
}

static void contract(const void *options) {
  static triot_view factors[8];
  for (size_t k = 0; k < COUNT(factors); ++k) factors[k] = k % 2 ? turned : a;
  for (triot_semiring semiring = TRIOT_SUM_PRODUCT; semiring <= TRIOT_LOG_SUM_EXP; ++semiring) {
    CHECK_OK(triot_einsum(&out, "ab,bc->ac", 2, factors, semiring, options));
    CHECK_OK(triot_einsum(&out, "ab,bc,ca,ab,cb,ac,ba,bc->ac", 8, factors, semiring, options));
  }
}

static void convolve(const void *options) {
  static triot_view kernel;
  CHECK_OK(triot_view_window(&kernel, &turned, SIZES(0, 0), SIZES(24, 24)));
  for (triot_semiring semiring = TRIOT_SUM_PRODUCT; semiring <= TRIOT_LOG_SUM_EXP; ++semiring)
    CHECK_OK(
        triot_convolve_with(&out, &a, &kernel, TRIOT_SAME, semiring, TRIOT_BORDER_WRAP, options));
}

static void normalize_and_locate(const void *options) {
  static triot_view sums, places;
  sums = counting(TRIOT_F64, SHAPE(a.shape[0], 1));
  places = counting(TRIOT_U64, SHAPE(a.shape[0], 1));
  CHECK_OK(triot_normalize(&out, &sums, &turned, options));
  CHECK_OK(triot_reduce_argmax(&places, NULL, &turned, 1, SIZES(1), options));
}

TEST(operations_of_several_steps) {
  make_squares(40);
  check_stack("contraction", contract, sharing(0));
  check_stack("long kernel", convolve, sharing(0));
  check_stack("FFT", convolve, sharing(TRIOT_ALLOW_FFT));
  check_stack("normalize and locate", normalize_and_locate, sharing(0));
}

TRIOT_ENUMERATE_KERNEL_1(ignore, const uint8_t, x, (void)x;)

static void enumerate(const void *deep) {
  const triot_view *view = deep;
  CHECK_OK(triot_enumerate_for_each(ignore, NULL, view->rank, view->shape, 1, view, sharing(0)));
}

TEST(a_traversal_of_high_rank) {
  size_t twos[18];
  for (size_t k = 0; k < COUNT(twos); ++k) twos[k] = 2;
  const triot_view deep = counting(TRIOT_U8, COUNT(twos), twos);
  check_stack("traversal", enumerate, &deep);
}
