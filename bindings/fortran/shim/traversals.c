/* The entry points of src/blocks.F90, src/traversals.F90 and src/cursors.f90. */

#include "../../go/stage.h"
#include "call.h"

/* In the order of the triot_verb constants. */
static const struct {
  const char *name;
  triot_status (*run)(triot_kernel, void *, size_t, const size_t *, size_t, const triot_view *,
                      const triot_options *);
} verbs[] = {
    {"for_each", triot_for_each},
    {"apply", triot_apply},
    {"modify", triot_modify},
    {"enumerate_for_each", triot_enumerate_for_each},
    {"enumerate_apply", triot_enumerate_apply},
    {"enumerate_modify", triot_enumerate_modify},
};

static tuple read_traversal(call *c, argument shape, argument views) {
  if (views) triot_f_add_views(c, views);
  const tuple lengths = triot_f_read_shape(c, shape);
  c->rank = lengths.rank;
  return lengths;
}

enum { CACHE_LINE = 64 };

/* With a stage the library only shares out the visits, by enumerating their numbers. This is its
 * context, or one of its states. */
typedef struct staged {
  const triot_stage *stage;
  const triot_view *views;
  triot_kernel kernel;
  triot_merge merge;
  void *context;
} staged;

static int run_staged(const triot_block *visits, void *context) {
  const staged *part = context;
  const size_t count = part->stage->count, end = visits->index[0] + visits->len;
  char unaligned[TRIOT_STAGE_ROOM + CACHE_LINE], *data[TRIOT_MAX_OPERANDS];
  char *const room = unaligned + -(uintptr_t)unaligned % CACHE_LINE;
  for (size_t k = 0; k < count; ++k) data[k] = part->views[k].data;
  triot_block block = {.rows = 1};
  triot_stretch stretch;
  int stop = 0;
  for (size_t first = visits->index[0]; first < end && !stop; first += stretch.len) {
    triot_stage_enter(&stretch, part->stage, first, end, data, room);
    block.len = stretch.len;
    for (size_t k = 0; k < count; ++k) {
      block.data[k] = (stretch.is_buffered[k] ? room : data[k]) + stretch.offset[k];
      block.stride[k] = stretch.stride[k];
    }
    stop = part->kernel(&block, part->context);
    triot_stage_leave(&stretch, part->stage, data, room);
  }
  return stop;
}

static void merge_staged(void *into, const void *from) {
  const staged *first = into, *later = from;
  first->merge(first->context, later->context);
}

/* An index tuple describes only a block of the library's. A bad call gets the verb's own error. */
static bool is_staged(triot_stage *out, const call *c, triot_verb verb, const tuple *shape) {
  if (c->status != TRIOT_OK || verb >= TRIOT_VERB_ENUMERATE_FOR_EACH) return false;
  const triot_stage_rules rules = {
      .takes_strides = true, .row_cost = 3, .block_cost = 15 + 25 * (unsigned)c->count};
  triot_plan plan;
  return triot_stage_init(out, rules, verb, shape->rank, shape->at, c->count, c->views,
                          c->options.flags) &&
         triot_plan_init(&plan, verb, shape->rank, shape->at, c->count, c->views, &c->options) ==
             TRIOT_OK;
}

void triot_f_traverse(triot_verb verb, triot_kernel kernel, void *context, argument shape,
                      argument views, OPTIONS_AND_REPORT) {
  call c;
  triot_f_begin(&c, verbs[verb].name, options);
  const tuple lengths = read_traversal(&c, shape, views);
  triot_stage s;
  if (is_staged(&s, &c, verb, &lengths)) {
    staged whole = {&s, c.views, kernel, NULL, context};
    ATTEMPT(triot_enumerate_for_each(run_staged, &whole, 1, &s.visits, 0, NULL, &c.options));
  } else {
    ATTEMPT(
        verbs[verb].run(kernel, context, lengths.rank, lengths.at, c.count, c.views, &c.options));
  }
  FINISH();
}

void triot_f_fold(triot_verb verb, triot_kernel kernel, triot_merge merge, void *states,
                  size_t state_size, size_t state_count, bool are_found, argument shape,
                  argument views, OPTIONS_AND_REPORT) {
  call c;
  const bool enumerates = verb == TRIOT_VERB_ENUMERATE_FOR_EACH;
  triot_f_begin(&c, enumerates ? "enumerate_fold" : "fold", options);
  triot_f_require(&c, state_count > 0, TRIOT_ERROR_INVALID_ARGUMENT, "there must be some states");
  triot_f_require(&c, are_found, TRIOT_ERROR_INVALID_ARGUMENT,
                  "the states must be a list, and gfortran cannot pass derived components");
  const tuple lengths = read_traversal(&c, shape, views);
  triot_stage s;
  if (is_staged(&s, &c, verb, &lengths)) {
    staged *parts = triot_f_temporary(&c, state_count * sizeof *parts);
    for (size_t k = 0; parts && k < state_count; ++k)
      parts[k] = (staged){&s, c.views, kernel, merge, (char *)states + k * state_size};
    ATTEMPT(triot_enumerate_fold(run_staged, merge_staged, parts, sizeof *parts, state_count, 1,
                                 &s.visits, 0, NULL, &c.options));
  } else {
    ATTEMPT((enumerates ? triot_enumerate_fold : triot_fold)(
        kernel, merge, states, state_size, state_count, lengths.rank, lengths.at, c.count, c.views,
        &c.options));
  }
  FINISH();
}

void triot_f_cursor_init(triot_cursor *cursor, triot_verb verb, argument shape, argument views,
                         OPTIONS_AND_REPORT) {
  BEGIN(options);
  const tuple lengths = read_traversal(&c, shape, views);
  ATTEMPT(triot_cursor_init(cursor, verb, lengths.rank, lengths.at, c.count, c.views, &c.options));
  FINISH();
}

/* Reports the outcome of a block's `get` or `address`. */
void triot_f_block_report(triot_status status, int operand, REPORT) {
  call c;
  triot_f_begin(&c, "block", NULL);
  c.error.operand = operand > 0 ? operand - 1 : -1;
  triot_f_require(&c, status != TRIOT_ERROR_INVALID_ARGUMENT, status, "there is no such operand");
  triot_f_require(&c, status != TRIOT_ERROR_DTYPE_MISMATCH, status,
                  "the pointer's type is not that of the view");
  c.status = status;
  FINISH();
}

#ifndef TRIOT_GFORTRAN
/* Sets the strides of a pointer of rank 2, which neither Fortran nor a CFI_ function can do. */
#define RESTRIDE(type, size) \
  void triot_f_restride_##type(CFI_cdesc_t *array, const ptrdiff_t *strides) { \
    array->dim[0].sm = strides[0]; \
    array->dim[1].sm = strides[1]; \
  }
EACH_TYPE(RESTRIDE)
#endif
