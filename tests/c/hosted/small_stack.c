/* The stack that the manual allows is enough, for arrays on which every scratch tile is in use. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "../arrays.h"

enum { STACK = 1 << 20, ALLOWED = 96 << 10, PAINT = 0xa5, SIDE = 1500 };

TRIOT_ENUMERATE_KERNEL_1(ignore, const double, x, (void)x;)

static void *use_everything(void *top) {
  const triot_view a = counting(TRIOT_F64, SHAPE(SIDE, SIDE)), b = counting(TRIOT_F64, SHAPE(3, 3));
  const triot_view out = counting(TRIOT_F64, SHAPE(SIDE, SIDE));
  const triot_view row = counting(TRIOT_F64, SHAPE(1, SIDE));
  triot_view turned, deep;
  size_t start[2], shape[2], twos[20];
  double sums[2];
  bool found;
  *(uintptr_t *)top = (uintptr_t)&found;
  for (size_t k = 0; k < COUNT(twos); ++k) twos[k] = 2;
  CHECK_OK(triot_view_transpose(&turned, &a));
  CHECK_OK(triot_view_init(&deep, a.data, TRIOT_F64, COUNT(twos), twos));
  CHECK_OK(triot_enumerate_for_each(ignore, NULL, COUNT(twos), twos, 1, &deep, NULL));
  CHECK_OK(triot_copy(&out, &turned, NULL));
  CHECK_OK(triot_add(&out, &a, &turned, NULL));
  CHECK_OK(triot_dot(sums, &a, &turned, NULL));
  CHECK_OK(triot_reduce_norm(&row, &a, 2, NULL));
  CHECK_OK(triot_expected_index(sums, 1, &turned, NULL));
  CHECK_OK(triot_convolve(&out, &a, &b, TRIOT_SAME, NULL));
  CHECK_OK(triot_argmax(start, &a, NULL));
  CHECK_OK(triot_bounding_box(&found, start, shape, &a, 1e6, NULL));
  return NULL;
}

TEST(no_call_needs_more_than_96_kib_of_stack) {
  static unsigned char stack[STACK] __attribute__((aligned(4096)));
  pthread_attr_t attributes;
  pthread_t thread;
  uintptr_t top = 0;
  size_t untouched = 0;
  memset(stack, PAINT, STACK);
  CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, STACK));
  CHECK(!pthread_create(&thread, &attributes, use_everything, &top) && !pthread_join(thread, NULL));
  while (stack[untouched] == PAINT) ++untouched;
  const size_t used = top - (uintptr_t)(stack + untouched);
  printf("%zu bytes of stack\n", used);
  CHECK(used > 16 << 10 && used <= ALLOWED);
}
