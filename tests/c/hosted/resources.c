/* What triot takes from the process: memory and threads. The linker sends the library's calls to
 * the __wrap_ functions here. Threads start once per process, so those tests run in a child. */

#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../operations.h"
#include "../recorder.h"

static size_t allocations, thread_starts;
static bool threads_fail;
static size_t allocated_bytes, largest_granted = SIZE_MAX;

static bool granted(size_t bytes) {
  __atomic_add_fetch(&allocated_bytes, bytes, __ATOMIC_RELAXED);
  return bytes <= largest_granted;
}

#define COUNT_CALLS(counter, result, name, parameters, arguments) \
  result __real_##name parameters; \
  result __wrap_##name parameters { \
    __atomic_add_fetch(&counter, 1, __ATOMIC_RELAXED); \
    return arguments; \
  }

COUNT_CALLS(allocations, void *, malloc, (size_t size),
            granted(size) ? __real_malloc(size) : NULL)
COUNT_CALLS(allocations, void *, calloc, (size_t n, size_t size),
            granted(n * size) ? __real_calloc(n, size) : NULL)
COUNT_CALLS(allocations, void *, realloc, (void *old, size_t size), __real_realloc(old, size))
COUNT_CALLS(allocations, int, posix_memalign, (void **out, size_t alignment, size_t size),
            !granted(size) ? ENOMEM : __real_posix_memalign(out, alignment, size))
COUNT_CALLS(thread_starts, int, pthread_create,
            (pthread_t *out, const pthread_attr_t *how, void *(*run)(void *), void *context),
            threads_fail ? EAGAIN : __real_pthread_create(out, how, run, context))

#define CHECK_NO_ALLOCATION(call) \
  do { \
    const size_t before = allocations; \
    CHECK_OK(call); \
    CHECK_EQUAL(allocations, before); \
  } while (0)

TEST(single_threaded_operations_take_no_memory_and_no_thread) {
  const triot_options through_executor = backwards(3);
  for (const operation *op = operations; op->name; ++op) {
    call c;
    prepare_call(&c, op, TRIOT_F64, SHAPE(3, 200, 170));
    CHECK_NO_ALLOCATION(make_call(&c, NULL));
    CHECK_NO_ALLOCATION(make_call(&c, &through_executor));
  }
  CHECK_EQUAL(thread_starts, 0);
}

/* Tails of 1e-200 tell the methods apart: an FFT drowns them. */
static bool keeps_tails(const triot_view *dst, const triot_view *a, uint32_t flags) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.flags = flags;
  CHECK_OK(triot_convolve(dst, a, a, TRIOT_FULL, &options));
  CHECK(nth(dst, 2) > 1 - 1e-12 && nth(dst, 2) < 1 + 1e-12);
  return nth(dst, 0) == (double)(nth(a, 0) * nth(a, 0));
}

TEST(only_an_fft_takes_memory_and_it_can_do_without) {
  const triot_view a = counting(TRIOT_F64, SHAPE(30000)), dst = counting(TRIOT_F64, SHAPE(59999));
  for (size_t n = 0; n < length(&a); ++n) set_nth(&a, n, n == 1 ? 1 : 1e-100);
  allocated_bytes = 0;
  CHECK(keeps_tails(&dst, &a, 0) && allocated_bytes == 0);
  CHECK(!keeps_tails(&dst, &a, TRIOT_ALLOW_FFT));
  CHECK(allocated_bytes > 0 && allocated_bytes < 4 * length(&dst) * sizeof(double));
  for (largest_granted = 10; largest_granted <= 100000; largest_granted *= 100)
    CHECK(keeps_tails(&dst, &a, TRIOT_ALLOW_FFT));
  largest_granted = SIZE_MAX;
}

static void add_sizes(void *into, const void *from) { *(size_t *)into += *(const size_t *)from; }

TEST(single_threaded_traversals_take_no_memory_and_no_thread) {
  static recorder r;
  triot_plan plan;
  triot_cursor cursor;
  triot_block block;
  size_t visits[3] = {0};
  triot_options too_small_for_threads = TRIOT_OPTIONS_INIT;
  too_small_for_threads.threads = 8;
  for (int round = 0; round < 100; ++round) {
    random_traversal(&r);
#define TRAVERSAL r.rank, r.shape, r.count, r.views
    CHECK_NO_ALLOCATION(verbs[r.verb](count_visits, visits, TRAVERSAL, NULL));
    CHECK_NO_ALLOCATION(verbs[r.verb](count_visits, visits, TRAVERSAL, &too_small_for_threads));
    CHECK_NO_ALLOCATION(
        triot_fold(count_visits, add_sizes, visits, sizeof *visits, 3, TRAVERSAL, NULL));
    CHECK_NO_ALLOCATION(triot_plan_init(&plan, r.verb, TRAVERSAL, NULL));
    CHECK_NO_ALLOCATION(triot_plan_run(count_visits, visits, &plan, NULL));
    CHECK_NO_ALLOCATION(triot_cursor_init_plan(&cursor, &plan, NULL));
    CHECK_NO_ALLOCATION(triot_cursor_next(&block, &cursor) ? TRIOT_OK : TRIOT_STOPPED);
  }
  CHECK_EQUAL(thread_starts, 0);
}

static bool holds_in_child(bool (*claim)(void)) {
  int status = -1;
  const pid_t child = fork();
  if (child == 0) {
    alarm(120); /* A deadlock must not leave a process behind. */
    _exit(!claim());
  }
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static bool sums_rightly(uint32_t threads) {
  const double one = 1;
  double sum = 0;
  triot_view ones;
  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = threads;
  return !triot_view_init_strided_const(&ones, &one, TRIOT_F64, SHAPE(1000, 1000), STRIDES(0, 0)) &&
         !triot_sum(&sum, &ones, &options) && sum == 1e6;
}

/* This also shows that the wrappers see the library's calls. */
static bool threads_start_on_demand_and_once(void) {
  const size_t allocations_before = allocations;
  if (!sums_rightly(1) || thread_starts > 0 || !sums_rightly(2)) return false;
  const size_t started = thread_starts;
  return started > 0 && allocations > allocations_before && sums_rightly(1000) &&
         thread_starts == started;
}

TEST(no_thread_starts_until_asked_for) { CHECK(holds_in_child(threads_start_on_demand_and_once)); }

static bool works_without_threads(void) {
  threads_fail = true;
  if (!sums_rightly(4) || thread_starts == 0 || !sums_rightly(4)) return false;
  threads_fail = false;
  thread_starts = 0;
  return sums_rightly(4) && thread_starts > 0;
}

TEST(the_work_is_done_when_threads_cannot_start_and_they_are_tried_again) {
  CHECK(holds_in_child(works_without_threads));
}

/* Before the threads have started, and afterwards. */
static bool works_without_a_heap(void) {
  for (int round = 0; round < 2; ++round) {
    largest_granted = 0;
    if (!sums_rightly(2) || !sums_rightly(TRIOT_ALL_CORES)) return false;
    largest_granted = SIZE_MAX;
    if (!sums_rightly(2) || thread_starts == 0) return false;
  }
  return true;
}

TEST(the_work_is_done_when_the_heap_is_used_up) { CHECK(holds_in_child(works_without_a_heap)); }

static size_t spare_addresses;

static bool works_in_little_address_space(void) {
  struct rlimit usual;
  unsigned long pages = 0;
  FILE *sizes = fopen("/proc/self/statm", "r");
  if (!sizes || fscanf(sizes, "%lu", &pages) != 1 || getrlimit(RLIMIT_AS, &usual)) return false;
  const struct rlimit low = {pages * sysconf(_SC_PAGESIZE) + spare_addresses, usual.rlim_max};
  return !setrlimit(RLIMIT_AS, &low) && sums_rightly(2) && sums_rightly(2) &&
         !setrlimit(RLIMIT_AS, &usual) && sums_rightly(2) && thread_starts > 0;
}

/* Just beyond a thread's stack there is room for that, and for nothing that the thread allocates. */
TEST(the_work_is_done_in_any_address_space) {
  for (spare_addresses = 8 << 20; spare_addresses < 10 << 20; spare_addresses += 16 << 10)
    CHECK(holds_in_child(works_in_little_address_space));
}

static bool works_on_the_calling_thread(void) {
  thread_starts = 0;
  return sums_rightly(4) && sums_rightly(TRIOT_ALL_CORES) && thread_starts == 0;
}

static bool works_around_a_fork(void) {
  return sums_rightly(4) && thread_starts > 0 && holds_in_child(works_on_the_calling_thread) &&
         sums_rightly(4);
}

TEST(a_child_forked_after_threads_started_works_alone) {
  CHECK(holds_in_child(works_around_a_fork));
}
