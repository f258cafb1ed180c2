/* Counts the instructions of x += y * x - z over floats, with y and z larger than x, by triot and
 * by plain C. Under `-icount shift=10` QEMU's clock advances 1024 ns with each instruction. */

#include <stdio.h>
#include <string.h>

#include "triot.h"

enum { ROOM = 8192, NANOSECONDS_PER_TICK = 40, NANOSECONDS_PER_INSTRUCTION = 1024 };
enum { LOOPS, ODOMETER, APPLY, PLAN, METHODS, MOST_FOR_CHECKS = 1100 };

static volatile struct {
  uint32_t control, value, reload;
} *const timer = (void *)0x40000000;

static float x[ROOM], y[ROOM], z[ROOM], wanted[ROOM];
static size_t rank, x_shape[4], y_shape[4], z_shape[4];
static triot_view views[3];
static triot_plan plan;
static triot_status status;

TRIOT_KERNEL_3(update, float, a, const float, b, const float, c, *a += *b * *a - *c;)

static void by_apply(void) { status |= triot_apply(update, NULL, rank, x_shape, 3, views, NULL); }

static void by_plan(void) { status |= triot_plan_run(update, NULL, &plan, NULL); }

/* What one would write for a rank that is known. */
static void by_nested_loops(void) {
  const size_t *n = x_shape, *ny = y_shape, *nz = z_shape;
  float *a = x;
  for (size_t i = 0; i < n[0]; ++i)
    for (size_t j = 0; j < n[1]; ++j) {
      const float *b = y + (i * ny[1] + j) * ny[2], *c = z + (i * nz[1] + j) * nz[2];
      for (const float *end = a + n[2]; a != end; ++a) *a += *b++ * *a - *c++;
    }
}

/* And for one that is not: a tuple counts the rows, and the last axis has a loop of its own. */
static void by_odometer(void) {
  size_t tuple[4] = {0}, axis;
  float *a = x;
  do {
    size_t at_y = 0, at_z = 0;
    for (axis = 0; axis < rank; ++axis) {
      at_y = at_y * y_shape[axis] + tuple[axis];
      at_z = at_z * z_shape[axis] + tuple[axis];
    }
    const float *b = y + at_y, *c = z + at_z;
    for (const float *end = a + x_shape[rank - 1]; a != end; ++a) *a += *b++ * *a - *c++;
    for (axis = rank - 1; axis > 0 && ++tuple[axis - 1] == x_shape[axis - 1];) tuple[--axis] = 0;
  } while (axis > 0);
}

static void nothing(void) {}

static void thousand_instructions(void) { __asm__ volatile(".rept 1000\n nop\n .endr"); }

__attribute__((noipa)) static unsigned elapsed(void (*run)(void)) {
  timer->value = UINT32_MAX;
  run();
  const uint64_t time = (uint64_t)(UINT32_MAX - timer->value) * NANOSECONDS_PER_TICK;
  return (unsigned)((time + NANOSECONDS_PER_INSTRUCTION / 2) / NANOSECONDS_PER_INSTRUCTION);
}

static unsigned instructions(void (*run)(void)) { return elapsed(run) - elapsed(nothing); }

/* Prints a row of counts, and tells whether all methods gave one result within their limits. */
static bool compare(size_t planes, size_t rows, size_t len) {
  void (*const methods[])(void) = {by_nested_loops, by_odometer, by_apply, by_plan};
  const size_t shape[] = {planes, rows, len};
  bool agree = true;
  rank = 3;
  for (size_t axis = 0; axis < rank; ++axis)
    x_shape[axis] = shape[axis], y_shape[axis] = shape[axis] + 1, z_shape[axis] = shape[axis] + 2;
  status |= triot_view_init(&views[0], x, TRIOT_F32, rank, x_shape);
  status |= triot_view_init(&views[1], y, TRIOT_F32, rank, y_shape);
  status |= triot_view_init(&views[2], z, TRIOT_F32, rank, z_shape);
  status |= triot_plan_init(&plan, TRIOT_VERB_APPLY, rank, x_shape, 3, views, NULL);

  printf("%2u x %2u x %2u", (unsigned)planes, (unsigned)rows, (unsigned)len);
  unsigned counts[METHODS];
  for (int method = 0; method < METHODS; ++method) {
    for (int i = 0; i < ROOM; ++i) x[i] = (float)(i % 5), y[i] = (float)(i % 7), z[i] = (float)i;
    printf(" %15u", counts[method] = instructions(methods[method]));
    if (method == 0) memcpy(wanted, x, sizeof x);
    agree &= memcmp(wanted, x, sizeof x) == 0;
  }
  puts("");
  const bool is_large = planes * rows * len >= 1024;
#ifdef __OPTIMIZE_SIZE__
  const bool is_quick = counts[APPLY] < counts[ODOMETER];
#else
  const bool is_quick = len < 4 ? counts[PLAN] < counts[LOOPS] : 20 * counts[PLAN] <= 21 * counts[LOOPS];
#endif
  return agree && status == TRIOT_OK && counts[APPLY] - counts[PLAN] <= MOST_FOR_CHECKS &&
         (is_quick || !is_large);
}

int main(int argc, char **argv) {
  (void)argc, (void)argv;
  timer->reload = UINT32_MAX, timer->control = 1;
  if (instructions(thousand_instructions) != 1000) {
    puts("the timer does not count instructions");
    return 1;
  }
  puts("instructions    nested loops        odometer     triot_apply  triot_plan_run");
  return !(compare(4, 4, 4) && compare(16, 32, 3) && compare(16, 8, 8) && compare(4, 16, 64));
}
