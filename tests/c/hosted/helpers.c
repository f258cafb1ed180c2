/* What the threads that help a call take over from its caller: floating-point mode, room on the
 * stack, and cores. */

#define _GNU_SOURCE

#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#include "../operations.h"

#ifdef __linux__
#include <sys/resource.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

typedef struct errand {
  void (*run)(void *);
  void *context;
  pthread_t caller;
  int arrived;
} errand;

/* The caller waits in its part, so that the other is left to a helper. */
static int run_on_helper(const triot_block *block, void *context) {
  errand *e = context;
  (void)block;
  if (pthread_equal(pthread_self(), e->caller)) {
    while (!__atomic_load_n(&e->arrived, __ATOMIC_RELAXED)) sched_yield();
  } else if (!__atomic_exchange_n(&e->arrived, 1, __ATOMIC_RELAXED)) {
    e->run(e->context);
  }
  return 0;
}

static triot_options threads(uint32_t count) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = count;
  options.grain = 1;
  return options;
}

static void on_a_helper(void (*run)(void *), void *context) {
  const triot_options options = threads(2);
  errand e = {run, context, pthread_self(), 0};
  CHECK_OK(triot_for_each(run_on_helper, &e, SHAPE(2), 0, NULL, &options));
}

TRIOT_KERNEL_1(note_thread, pthread_t, thread, *thread = pthread_self(); sched_yield();)

static bool stays_on_the_calling_thread(uint32_t count) {
  const triot_options options = threads(count);
  pthread_t seen[256];
  triot_view view;
  CHECK_OK(triot_view_init(&view, seen, TRIOT_OPAQUE(sizeof *seen), SHAPE(COUNT(seen))));
  CHECK_OK(triot_apply(note_thread, NULL, 1, view.shape, 1, &view, &options));
  for (size_t i = 0; i < COUNT(seen); ++i)
    if (!pthread_equal(seen[i], pthread_self())) return false;
  return true;
}

#ifdef __linux__

static void get_cores(void *out) { sched_getaffinity(0, sizeof(cpu_set_t), out); }

static void check_helpers_have(const cpu_set_t *callers) {
  cpu_set_t helpers;
  CHECK(sched_setaffinity(0, sizeof *callers, callers) == 0);
  on_a_helper(get_cores, &helpers);
  CHECK(CPU_EQUAL(&helpers, callers));
}

/* A container may see several cores, and have the time of only one. */
static bool has_a_quota_of_one_core(void) {
  long quota = 0, period = 100000;
  FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
  if (!file) file = fopen("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "r");
  if (!file) return false;
  const bool limited = fscanf(file, "%ld %ld", &quota, &period) > 0 && quota > 0;
  fclose(file);
  return limited && quota < 2 * period;
}

/* This comes first, so that the pool starts from a pinned thread. */
TEST(each_caller_gets_the_cores_that_it_may_use) {
  cpu_set_t all, one;
  get_cores(&all);
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (!CPU_ISSET(core, &all)) continue;
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    check_helpers_have(&one);
    CHECK(stays_on_the_calling_thread(TRIOT_ALL_CORES));
    check_helpers_have(&all);
  }
  if (CPU_COUNT(&all) < 2 || has_a_quota_of_one_core()) return;
  int tries = 0;
  while (stays_on_the_calling_thread(TRIOT_ALL_CORES) && ++tries < 10000) {}
  CHECK(tries < 10000);
}

#endif

/* Touches each page from the top down, so that an overflow meets the guard page. */
static void use_stack(void *bytes) {
  volatile char local[*(size_t *)bytes];
  for (size_t i = sizeof local; i > 0; i -= 1024) local[i - 1] = 1;
}

TEST(a_helper_has_the_stack_of_a_main_thread) { on_a_helper(use_stack, &(size_t){7 << 20}); }

TEST(a_helper_has_more_stack_once_that_is_set) {
  triot_set_thread_stack_size(41 << 20);
  on_a_helper(use_stack, &(size_t){40 << 20});
  triot_set_thread_stack_size(1);
  on_a_helper(use_stack, &(size_t){7 << 20});
  triot_set_thread_stack_size(0);
}

#ifdef __linux__

/* A new size makes the pool start again, and look at the limit. */
TEST(a_helper_has_the_stack_that_ulimit_allows) {
  struct rlimit usual, raised;
  CHECK(getrlimit(RLIMIT_STACK, &usual) == 0);
  const rlim_t limits[] = {33 << 20, RLIM_INFINITY};
  for (size_t i = 0; i < COUNT(limits) && limits[i] <= usual.rlim_max; ++i) {
    raised = (struct rlimit){limits[i], usual.rlim_max};
    CHECK(setrlimit(RLIMIT_STACK, &raised) == 0);
    triot_set_thread_stack_size(2 + i);
    on_a_helper(use_stack, &(size_t){30 << 20});
  }
  CHECK(setrlimit(RLIMIT_STACK, &usual) == 0);
  triot_set_thread_stack_size(0);
}

#endif

#ifdef _WIN32
/* It is linked with 33 MiB. */
TEST(a_helper_has_the_stack_that_the_program_was_linked_with) {
  on_a_helper(use_stack, &(size_t){30 << 20});
}
#endif

TEST(the_caller_works_alone_if_the_stack_cannot_be_had) {
  for (size_t divisor = 1; divisor <= (SIZE_MAX > UINT32_MAX ? 8 : 2); divisor *= 2) {
    triot_set_thread_stack_size(SIZE_MAX / divisor);
    CHECK(stays_on_the_calling_thread(2));
  }
  triot_set_thread_stack_size(0);
  on_a_helper(use_stack, &(size_t){1024});
}

typedef struct products {
  float rounded, tiny;
  long double third;
  int direction;
} products;

static void multiply(void *out) {
  volatile float tenth = 0.1f, small = 1e-30f;
  volatile long double one = 1;
  *(products *)out = (products){tenth * 3, small * 1e-10f, one / 3, fegetround()};
}

static void check_helpers_multiply_alike(void) {
  products here, there;
  multiply(&here);
  on_a_helper(multiply, &there);
  CHECK(memcmp(&here.rounded, &there.rounded, sizeof(float)) == 0);
  CHECK(memcmp(&here.tiny, &there.tiny, sizeof(float)) == 0);
  CHECK(here.third == there.third && here.direction == there.direction);
}

TEST(helpers_round_and_flush_as_the_caller_does) {
  const int directions[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST};
  for (size_t i = 0; i < COUNT(directions); ++i) {
    CHECK(fesetround(directions[i]) == 0);
    check_helpers_multiply_alike();
  }
#ifdef __SSE2__
  const unsigned usual = _mm_getcsr();
  _mm_setcsr(usual | 0x8040);
  check_helpers_multiply_alike();
  _mm_setcsr(usual);
  check_helpers_multiply_alike();
#endif
}

/* Stands for a scheduler whose threads round upward. */
static void run_rounding_upward(triot_task task, void *job, size_t parts, void *context) {
  const int callers = fegetround();
  (void)context;
  fesetround(FE_UPWARD);
  for (size_t part = 0; part < parts; ++part) {
    feclearexcept(FE_ALL_EXCEPT);
    task(job, part);
    CHECK(fegetround() == FE_UPWARD && fetestexcept(FE_ALL_EXCEPT) == 0);
  }
  fesetround(callers);
}

TEST(operations_give_the_same_bits_in_any_mode) {
  triot_options options[] = {threads(2), threads(3)};
  options[1].executor = run_rounding_upward;
  fesetround(FE_DOWNWARD);
  check_same_bits(SHAPE(2, 70, 65), COUNT(options), options);
  fesetround(FE_TONEAREST);
}

static void invert(void *number) { *(long double *)number = 1 / *(long double *)number; }

TEST(the_caller_sees_a_helpers_exception) {
  feclearexcept(FE_ALL_EXCEPT);
  on_a_helper(invert, &(long double){1});
  CHECK(!fetestexcept(FE_DIVBYZERO));
  on_a_helper(invert, &(long double){0});
  CHECK(fetestexcept(FE_DIVBYZERO));
}
