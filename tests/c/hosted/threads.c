/* triot's own threads, and callers' threads. Checks are made on the main thread only. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <sched.h>

#include "../operations.h"

#define ADD(counter, n) __atomic_add_fetch(counter, n, __ATOMIC_RELAXED)

static triot_options threads(uint32_t count, size_t grain) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = count;
  options.grain = grain;
  return options;
}

typedef struct errand {
  triot_task task;
  void *job;
  size_t part;
  pthread_t thread;
} errand;

static void *run_errand(void *context) {
  const errand *own = context;
  own->task(own->job, own->part);
  return NULL;
}

static void one_thread_per_part(triot_task task, void *job, size_t parts, void *context) {
  errand errands[parts];
  (void)context;
  for (size_t i = 0; i < parts; ++i) {
    errands[i] = (errand){.task = task, .job = job, .part = i};
    CHECK(pthread_create(&errands[i].thread, NULL, run_errand, &errands[i]) == 0);
  }
  for (size_t i = 0; i < parts; ++i) pthread_join(errands[i].thread, NULL);
}

static triot_options own_threads(uint32_t count, size_t grain) {
  triot_options options = threads(count, grain);
  options.executor = one_thread_per_part;
  return options;
}

TEST(every_operation_is_shared_once_it_has_two_grains) {
  static const size_t shapes[][2] = {{1, 120000}, {300, 400}, {100, 100}, {3000, 3}};
  for (const operation *op = operations; op->name; ++op) {
    describe_case(op->name);
    for (size_t i = 0; i < 2 * COUNT(shapes); ++i) {
      size_t parts = 0;
      triot_options options = backwards(4);
      options.executor_context = &parts;
      options.grain = 1000;
      call c;
      prepare_call(&c, op, TRIOT_F64, 2, shapes[i / 2]);
      for (size_t k = 0; k < op->operands && i % 2; ++k)
        c.views[k] = counting(c.views[k].dtype, 2, c.views[k].shape);
      CHECK_OK(make_call(&c, &options));
      CHECK(parts > 1);
      release_allocations();
    }
  }
}

TEST(operations_give_the_same_bits_on_any_threads) {
  const triot_options options[] = {threads(3, 500), threads(TRIOT_ALL_CORES, 1), threads(1000, 16),
                                   own_threads(5, 1)};
/* There, a job large enough for the default grain takes too long. */
#if !defined __SANITIZE_THREAD__ && !defined UNOPTIMISED_LIBRARY
  const triot_options usual[] = {threads(2, 0), threads(64, 0), own_threads(3, 0)};
  check_same_bits(SHAPE(2, 290, 281), COUNT(usual), usual);
#endif
  check_same_bits(SHAPE(2, 70, 65), COUNT(options), options);
  check_same_bits(SHAPE(9001), COUNT(options), options);
  check_same_bits(SHAPE(2001, 3), COUNT(options), options);
  check_same_bits(SHAPE(2, 3, 2, 2, 3, 2, 2, 3, 2, 2), COUNT(options), options);
}

TRIOT_ENUMERATE_KERNEL_1(subtract_place, int32_t, x,
                         *x -= (int32_t)((index[0] * 300 + index[1]) * 301 + index[2]);)
TRIOT_KERNEL_1(increment, int32_t, x, ++*x;)

TEST(kernels_visit_each_element_once_on_any_threads) {
  const triot_options choices[] = {threads(2, 0), threads(64, 1), own_threads(7, 0)};
  for (size_t i = 0; i < COUNT(choices); ++i) {
    triot_options options = choices[i];
    triot_view a = counting(TRIOT_I32, SHAPE(2, 300, 301));
    CHECK_OK(triot_enumerate_apply(subtract_place, NULL, 3, a.shape, 1, &a, &options));
    CHECK_OK(triot_view_transpose(&a, &a));
    options.flags = TRIOT_ANY_ORDER;
    CHECK_OK(triot_apply(increment, NULL, 3, a.shape, 1, &a, &options));
    for (size_t n = 0; n < length(&a); ++n) CHECK_EQUAL(((int32_t *)a.data)[n], 1);
  }
}

TRIOT_FOLD_KERNEL_1(add_reciprocal, float, sum, const int32_t, x, *sum += 1 / (float)(*x + 1);)

static void add_floats(void *into, const void *from) { *(float *)into += *(const float *)from; }

TEST(a_fold_depends_on_its_states_and_not_on_the_threads) {
  const triot_options choices[] = {threads(1, 0), threads(2, 0), threads(99, 1), own_threads(3, 1)};
  const triot_view a = counting(TRIOT_I32, SHAPE(100000));
  float sums[COUNT(choices)][16] = {{0}};
  for (size_t i = 0; i < COUNT(choices); ++i) {
    CHECK_OK(triot_fold(add_reciprocal, add_floats, sums[i], sizeof(float), 16, 1, a.shape, 1, &a,
                        &choices[i]));
    CHECK_EQUAL(sums[i][0], sums[0][0]);
  }
  CHECK(sums[0][0] > 12.089 && sums[0][0] < 12.091);
}

typedef struct meeting {
  pthread_t caller;
  size_t on_caller, elsewhere;
} meeting;

static int note_thread(const triot_block *block, void *context) {
  meeting *m = context;
  ADD(pthread_equal(pthread_self(), m->caller) ? &m->on_caller : &m->elsewhere,
      block->rows * block->len);
  return 0;
}

/* Returns only once both the caller and another thread are in the traversal. */
static int meet(const triot_block *block, void *context) {
  meeting *m = context;
  note_thread(block, m);
  while (ADD(&m->on_caller, 0) == 0 || ADD(&m->elsewhere, 0) == 0) sched_yield();
  return 0;
}

TEST(large_jobs_are_shared_and_small_ones_stay_on_the_calling_thread) {
  const triot_options options = threads(2, 0);
  meeting large = {pthread_self(), 0, 0}, small = large;
  CHECK_OK(triot_for_each(meet, &large, SHAPE(1000, 1000), 0, NULL, &options));
  CHECK_EQUAL(large.on_caller + large.elsewhere, 1000000);
  for (int round = 0; round < 1000; ++round)
    CHECK_OK(triot_for_each(note_thread, &small, SHAPE(100, 300), 0, NULL, &options));
  CHECK_EQUAL(small.elsewhere, 0);
}

static int meet_then_stop_on_caller(const triot_block *block, void *context) {
  meet(block, context);
  return pthread_equal(pthread_self(), ((meeting *)context)->caller);
}

/* The other thread's part alone would take years. */
TEST(a_stop_ends_a_part_that_is_under_way) {
  const triot_options options = threads(2, 0);
  meeting m = {pthread_self(), 0, 0};
  CHECK_STATUS(triot_enumerate_for_each(meet_then_stop_on_caller, &m, SHAPE(PTRDIFF_MAX / 4, 2, 2),
                                        0, NULL, &options),
               TRIOT_STOPPED);
  CHECK(m.on_caller <= 4096 && m.elsewhere > 0);
}

typedef struct shared_work {
  triot_view numbers;
  triot_plan plan;
  pthread_mutex_t lock;
  size_t right_sums;
} shared_work;

TRIOT_FOLD_KERNEL_1(add_up, double, sum, const double, x, *sum += *x;)

static void sum_on_threads(shared_work *work) {
  const triot_options options = threads(4, 100);
  double built_in = 0, planned = 0;
  if (triot_sum(&built_in, &work->numbers, &options) == TRIOT_OK &&
      triot_plan_run(add_up, &planned, &work->plan, NULL) == TRIOT_OK)
    ADD(&work->right_sums, built_in == 4999 * 2500 && planned == built_in);
}

static shared_work *new_work(void) {
  shared_work *work = NEW(shared_work);
  work->numbers = counting(TRIOT_F64, SHAPE(5000));
  work->right_sums = 0;
  pthread_mutex_init(&work->lock, NULL);
  CHECK_OK(triot_plan_init(&work->plan, TRIOT_VERB_FOR_EACH, SHAPE(5000), 1, &work->numbers, NULL));
  return work;
}

TRIOT_ENUMERATE_KERNEL_0(sum_under_lock, shared_work *work = context;
                         pthread_mutex_lock(&work->lock);
                         sum_on_threads(work);
                         pthread_mutex_unlock(&work->lock);)

TEST(a_kernel_may_ask_for_threads_even_while_it_holds_a_lock) {
  const triot_options choices[] = {threads(4, 1), own_threads(4, 1)};
  for (size_t i = 0; i < COUNT(choices); ++i) {
    shared_work *work = new_work();
    CHECK_OK(triot_enumerate_for_each(sum_under_lock, work, SHAPE(64), 0, NULL, &choices[i]));
    CHECK_EQUAL(work->right_sums, 64);
  }
}

static void call_often(void *work, size_t part) {
  (void)part;
  for (int round = 0; round < 30; ++round) sum_on_threads(work);
}

TEST(several_threads_may_call_at_once_and_share_a_plan) {
  shared_work *work = new_work();
  one_thread_per_part(call_often, work, 6, NULL);
  CHECK_EQUAL(work->right_sums, 6 * 30);
}

static void write_own_columns(void *views, size_t part) {
  const triot_view *own = (triot_view *)views + part, *src = (triot_view *)views + 2;
  const float zero = 0;
  triot_fill(own, &zero, NULL);
  triot_convolve(own, src, src, TRIOT_SAME, NULL);
  triot_copy(own, src, NULL);
  triot_axpy(own, (double)part, src, NULL);
}

/* ThreadSanitizer would see a write to a gap, even of its old value. */
TEST(two_threads_may_write_interleaved_views) {
  const triot_view whole = counting(TRIOT_F32, SHAPE(9, 37, 2));
  triot_view views[3] = {[2] = counting(TRIOT_F32, SHAPE(9, 37))};
  for (size_t k = 0; k < 2; ++k) CHECK_OK(triot_view_select(&views[k], &whole, 2, k));
  one_thread_per_part(write_own_columns, views, 2, NULL);
  for (size_t n = 0; n < length(&whole); ++n) CHECK_EQUAL(nth(&whole, n), n / 2 * (1 + n % 2));
}
