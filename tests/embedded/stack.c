/* Measures the deepest stack of each call, by painting the stack before it. The cases take the long
 * ways: all axes, all operands, the search for overlap, sums in segments, and an executor. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "triot.h"

enum { PAINTED_WORDS = 4096, ELEMENTS = 1 << 17, MOST_CALLS = 96 };
#define PAINT 0xc5a35c3au
#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef enum { VIEW, TRAVERSAL, SWEEP, OPERATION } kind;
static const char *const kind_names[] = {"view operation", "traversal", "kernel over axes",
                                         "built-in operation"};
static const unsigned limits[] = {VIEW_STACK, TRAVERSAL_STACK, SWEEP_STACK, OPERATION_STACK};

static struct record {
  const char *name;
  kind kind;
  unsigned bytes;
  bool succeeded;
} records[MOST_CALLS];

static void record(const char *name, kind kind, unsigned bytes, triot_status status) {
  struct record *found = records;
  while (found->name && strcmp(found->name, name) != 0) ++found;
  found->name = name, found->kind = kind;
  if (bytes > found->bytes) found->bytes = bytes;
  found->succeeded |= status == TRIOT_OK;
}

#define MEASURE(kind, function, ...) \
  do { \
    volatile uint32_t *top, *word; \
    __asm__ volatile("mov %0, sp" : "=r"(top)::"memory"); \
    for (word = top - PAINTED_WORDS; word < top; ++word) *word = PAINT; \
    const triot_status status = triot_##function(__VA_ARGS__); \
    for (word = top - PAINTED_WORDS; word < top && *word == PAINT;) ++word; \
    record(#function, kind, 4 * (unsigned)(top - word), status); \
  } while (0)

static void require(triot_status status) {
  if (status == TRIOT_OK) return;
  puts(triot_status_message(status));
  exit(1);
}

/* These three have next to no frame: the caller's own code is not triot's to count. */
static int kernel(const triot_block *block, void *context) { return !block && context; }
static void merge(void *into, const void *from) { (void)into, (void)from; }
static void executor(triot_task task, void *job, size_t parts, void *context) {
  (void)context;
  while (parts > 0) task(job, --parts);
}

static double memory[2][ELEMENTS], results[TRIOT_MAX_RANK];
static size_t zeros[TRIOT_MAX_RANK], list[TRIOT_MAX_RANK], other_list[TRIOT_MAX_RANK];
static triot_view views[TRIOT_MAX_OPERANDS], small, kept, scratch, other_scratch;
static triot_plan plan;
static triot_cursor cursor;
static bool has_infinity;

static void view_operations(const triot_view *a, const triot_view *b) {
  static int64_t tensor[8], shape[TRIOT_MAX_RANK], strides[TRIOT_MAX_RANK];
  triot_overlap overlap;
  bool overlaps;
  for (size_t axis = 0; axis < a->rank; ++axis) list[axis] = a->rank - 1 - axis;
  MEASURE(VIEW, view_init_strided, &scratch, a->data, a->dtype, a->rank, a->shape, a->strides);
  MEASURE(VIEW, view_window, &scratch, a, zeros, a->shape);
  MEASURE(VIEW, view_slice, &scratch, a, 0, 0, 1, -1);
  MEASURE(VIEW, view_permute, &scratch, a, list);
  MEASURE(VIEW, view_broadcast, &scratch, a, a->rank, a->shape);
  MEASURE(VIEW, view_reshape, &scratch, a, a->rank, a->shape);
  MEASURE(VIEW, view_split_at, &scratch, &other_scratch, a, 0, 1);
  MEASURE(VIEW, view_intersect, views + 2, 2, views, (const ptrdiff_t[2 * TRIOT_MAX_RANK]){0});
  MEASURE(VIEW, view_overlap, &overlap, a, b);
  MEASURE(VIEW, view_overlaps_itself, &overlaps, a);
  MEASURE(VIEW, view_to_dlpack, tensor, shape, strides, a);
  MEASURE(VIEW, view_from_dlpack, &scratch, tensor);
}

#define triot_cursor_next_status(...) (triot_cursor_next(__VA_ARGS__) ? TRIOT_OK : TRIOT_STOPPED)

static void traversals(const triot_options *options) {
  const void *data[TRIOT_MAX_OPERANDS];
  triot_block block;
  for (size_t k = 0; k < COUNT(views); ++k) views[k] = views[k > 0], data[k] = views[k].data;
#define OPERANDS views->rank, views->shape, COUNT(views), views, options
  MEASURE(TRAVERSAL, for_each, kernel, NULL, OPERANDS);
  MEASURE(TRAVERSAL, apply, kernel, NULL, OPERANDS);
  MEASURE(TRAVERSAL, modify, kernel, NULL, OPERANDS);
  MEASURE(TRAVERSAL, enumerate_modify, kernel, NULL, OPERANDS);
  MEASURE(TRAVERSAL, fold, kernel, merge, results, sizeof *results, 3, OPERANDS);
  MEASURE(TRAVERSAL, enumerate_fold, kernel, merge, results, sizeof *results, 3, OPERANDS);
  MEASURE(TRAVERSAL, plan_init, &plan, TRIOT_VERB_MODIFY, OPERANDS);
  MEASURE(TRAVERSAL, plan_set_data, &plan, COUNT(views), data, options);
  MEASURE(TRAVERSAL, plan_run, kernel, NULL, &plan, options);
  MEASURE(TRAVERSAL, plan_fold, kernel, merge, results, sizeof *results, 3, &plan, options);
  MEASURE(TRAVERSAL, cursor_init, &cursor, TRIOT_VERB_MODIFY, OPERANDS);
  MEASURE(TRAVERSAL, cursor_init_plan, &cursor, &plan, options);
  MEASURE(TRAVERSAL, cursor_next_status, &block, &cursor);
  MEASURE(SWEEP, lanes, kernel, NULL, 0, 1, COUNT(views), views, options);
  MEASURE(SWEEP, accumulate, kernel, NULL, 0, NULL, 1, COUNT(views), views, options);
}

/* Those that take labels, with eight sources. `kept` has all axes but the first reduced. */
static void contractions(const triot_options *options) {
  static int32_t labels[TRIOT_MAX_OPERANDS * TRIOT_MAX_RANK];
  static triot_view sources[TRIOT_MAX_OPERANDS];
  const size_t rank = kept.rank;
  for (size_t i = 0; i < COUNT(sources) * rank; ++i) labels[i] = (int32_t)(i % rank);
  for (size_t k = 0; k < COUNT(sources); ++k) sources[k] = views[1];
  require(triot_view_init_strided(&scratch, kept.data, kept.dtype, 1, kept.shape, kept.strides));
  for (triot_semiring how = TRIOT_SUM_PRODUCT; how <= TRIOT_LOG_SUM_EXP; ++how) {
    MEASURE(OPERATION, contract, &scratch, labels, COUNT(sources), sources, labels, how, options);
    MEASURE(OPERATION, einsum, views, "...,...", 2, sources, how, options);
  }
  require(triot_view_init(&scratch, results, kept.dtype, 0, NULL));
  MEASURE(OPERATION, contract, &scratch, NULL, 2, sources, labels, TRIOT_LOG_SUM_EXP, options);
}

/* Those that name their axes, over all of them. */
static void whole_reductions(const triot_view *src, const triot_options *options) {
  static uint32_t indices[TRIOT_MAX_RANK];
  const size_t rank = src->rank;
  int64_t total;
  for (size_t axis = 0; axis < rank; ++axis) list[axis] = axis;
  require(triot_view_init(&scratch, results, src->dtype, 0, NULL));
  require(triot_view_init(&other_scratch, indices, TRIOT_U32, 1, &rank));
  for (triot_reduction how = TRIOT_SUM; how <= TRIOT_LOG_SUM_EXP; ++how)
    MEASURE(OPERATION, reduce_axes, &scratch, src, rank, list, how, options);
  MEASURE(OPERATION, reduce_norm_axes, &scratch, src, rank, list, 3, options);
  MEASURE(OPERATION, reduce_argmax, &other_scratch, &scratch, src, rank, list, options);
  MEASURE(OPERATION, reduce_argmin, &other_scratch, NULL, src, rank, list, options);
  MEASURE(OPERATION, integer_sum, &total, src, options);
  MEASURE(OPERATION, integer_dot, &total, src, src, options);
}

static void operations(const triot_view *a, const triot_view *b, const triot_options *options) {
  bool found;
  /* `small` has 2 elements on the last axes, and `kept` 1 on all but the first. */
  for (size_t axis = 0; axis < a->rank; ++axis) {
    list[axis] = axis + 2 >= a->rank && a->shape[axis] > 1 ? 2 : 1;
    other_list[axis] = axis == 0 ? a->shape[0] : 1;
  }
  require(triot_view_window(&small, b, zeros, list));
  require(triot_view_window(&kept, a, zeros, other_list));
  MEASURE(OPERATION, fill, a, results, options);
  MEASURE(OPERATION, copy, a, b, options);
  MEASURE(OPERATION, embed, a, &small, zeros, results, options);
  MEASURE(OPERATION, convert, a, b, options);
  MEASURE(OPERATION, divide, a, a, b, options);
  MEASURE(OPERATION, scale, a, b, 2, options);
  MEASURE(OPERATION, axpy, a, 2, b, options);
  MEASURE(OPERATION, sum, results, b, options);
  MEASURE(OPERATION, dot, results, a, b, options);
  MEASURE(OPERATION, reduce, &kept, b, TRIOT_MAX, options);
  MEASURE(OPERATION, reduce, &kept, b, TRIOT_SUM, options);
  MEASURE(OPERATION, reduce_norm, &kept, b, 2, options);
  MEASURE(OPERATION, reduce_norm, &kept, b, 3, options);
  MEASURE(OPERATION, expected_index, results, 1, b, options);
  MEASURE(OPERATION, expected_index, results, COUNT(views), views, options);
  MEASURE(OPERATION, min, results, b, options);
  MEASURE(OPERATION, argmax, list, b, options);
  MEASURE(OPERATION, bounding_box, &found, list, other_list, b, 0.5, options);
  MEASURE(OPERATION, convolve, a, b, &small, TRIOT_SAME, options);
  MEASURE(OPERATION, correlate, a, b, &small, TRIOT_SAME, options);
  MEASURE(OPERATION, max_convolve, a, b, &small, TRIOT_SAME, options);
  MEASURE(OPERATION, convolve_with, a, b, &small, TRIOT_SAME, TRIOT_LOG_SUM_EXP, TRIOT_BORDER_MIRROR,
          options);
  if (b->rank < 8 && b->shape[0] < 8) MEASURE(OPERATION, convolve, a, b, b, TRIOT_SAME, options);
  contractions(options);
  whole_reductions(b, options);
  MEASURE(OPERATION, normalize, b, &kept, b, options);
}

/* Runs every call on views[0] and views[1], alone and in parts. */
static void run_all(void) {
  triot_options options = TRIOT_OPTIONS_INIT;
  /* A few values, so that powers are computed, and an infinity, for which there are other paths. */
  for (int i = 0; i < 200; ++i) memory[0][i] = memory[1][i] = 1.1 * i;
  if (has_infinity) memory[1][3] = 1.0 / memory[1][0];
  view_operations(&views[0], &views[1]);
  for (int run = 0; run < 2; ++run) {
    traversals(&options);
    operations(&views[0], &views[1], &options);
    options.threads = 3, options.grain = 1, options.executor = executor;
    options.flags = TRIOT_ANY_ORDER, options.parts = 1;
  }
}

static void run_cases(triot_dtype dtype) {
  const size_t rank = triot_max_rank();
  const ptrdiff_t size = (ptrdiff_t)triot_dtype_size(dtype);
  size_t shape[TRIOT_MAX_RANK];

  /* The most axes, in opposite orders. */
  for (size_t axis = 0; axis < rank; ++axis) shape[axis] = axis < 4 || axis + 4 >= rank ? 2 : 1;
  require(triot_view_init(&views[0], memory[0], dtype, rank, shape));
  require(triot_view_init(&views[1], memory[1], dtype, rank, shape));
  require(triot_view_transpose(&views[1], &views[1]));
  run_all();

  /* Interleaved, with axes that do not nest: only the search can tell that nothing overlaps. */
  const ptrdiff_t strides[] = {6 * size, 10 * size};
  for (int k = 0; k < 2; ++k)
    require(triot_view_init_strided(&views[k], (char *)memory[0] + k * size, dtype, 2,
                                    (const size_t[]){4, 3}, strides));
  run_all();

  /* Long enough for sums to be cut into segments. */
  for (int k = 0; k < 2; ++k)
    require(triot_view_init(&views[k], memory[k], dtype, 2, (const size_t[]){8, ELEMENTS / 16}));
  run_all();
}

int main(int argc, char **argv) {
  (void)argc, (void)argv;
  run_cases(TRIOT_I16);
  run_cases(TRIOT_U64);
  run_cases(TRIOT_F32);
  run_cases(TRIOT_F64);
  has_infinity = true;
  run_cases(TRIOT_F64);

  int failed = 0;
  for (kind each = VIEW; each <= OPERATION; ++each) {
    const struct record *deepest = NULL;
    for (const struct record *r = records; r->name; ++r) {
      if (r->kind != each) continue;
      if (!deepest || r->bytes > deepest->bytes) deepest = r;
      if (!r->succeeded) ++failed, printf("triot_%s never succeeded\n", r->name);
      if (r->bytes > limits[each]) ++failed, printf("triot_%s needs %u bytes\n", r->name, r->bytes);
    }
    printf("stack, rank limit %2u, any %-18s %5u of %5u bytes (triot_%s)\n",
           (unsigned)triot_max_rank(), kind_names[each], deepest->bytes, limits[each], deepest->name);
  }
  return failed > 0;
}
