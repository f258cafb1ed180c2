/* The entry points of src/blocks.F90, src/plans.f90, src/traversals.F90 and src/cursors.f90. */

#include "plan.h"

#include <string.h>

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

static void read_traversal(call *c, tuple *lengths, argument shape, argument views) {
  if (views) triot_f_add_views(c, views);
  triot_f_read_target_shape(c, lengths, shape);
  c->rank = lengths->rank;
}

enum { CACHE_LINE = 64 };

/* With a stage the library only shares out the visits, by enumerating their numbers. This is its
 * context, or one of its states. */
typedef struct staged {
  const triot_stage_ *stage;
  size_t count;
  triot_kernel kernel;
  triot_merge merge;
  void *context;
} staged;

static int run_staged(const triot_block *visits, void *context) {
  const staged *part = context;
  char unaligned[TRIOT_STAGE_ROOM_ + CACHE_LINE], *start[TRIOT_MAX_OPERANDS];
  char *const room = unaligned + -(uintptr_t)unaligned % CACHE_LINE;
  for (size_t k = 0; k < TRIOT_MAX_OPERANDS; ++k) start[k] = (char *)part->stage->start[k];
  triot_block block = {.rows = 1};
  triot_stretch_ stretch = {.len = 0};
  int stop = 0;
  for (size_t first = visits->index[0], end = first + visits->len;; first += stretch.len) {
    triot_stage_next_(&stretch, part->stage, first, stop ? first : end, start, room);
    if (stretch.len == 0) return stop;
    block.len = stretch.len;
    for (size_t k = 0; k < part->count; ++k) {
      block.data[k] = (stretch.is_buffered[k] ? room : start[k]) + stretch.offsets[k];
      block.stride[k] = stretch.strides[k];
    }
    stop = part->kernel(&block, part->context);
  }
}

static void merge_staged(void *into, const void *from) {
  const staged *first = into, *later = from;
  first->merge(first->context, later->context);
}

static triot_status run_stage(const call *c, staged whole) {
  return triot_enumerate_for_each(run_staged, &whole, 1, &whole.stage->visits, 0, NULL, &c->options);
}

/* By these rules a verb that enumerates is never staged, so its index tuples come from the library. */
static triot_status init_stage(triot_stage_ *out, const triot_plan *plan, size_t count) {
  const triot_stage_rules_ rules = {
      .takes_strides = true, .row_cost = 3, .block_cost = 15 + 25 * (uint32_t)count};
  return triot_stage_init_(out, NULL, plan, rules);
}

/* A verb checks and plans again, but then takes less time over each block than a plan does. */
enum { FEW_VISITS = 512 };

void triot_f_traverse(triot_verb verb, triot_kernel kernel, void *context, argument shape,
                      argument views, OPTIONS_AND_REPORT) {
  call c;
  tuple over;
  triot_f_begin(&c, verbs[verb].name, options);
  read_traversal(&c, &over, shape, views);
  triot_plan plan;
  triot_stage_ stage;
  const bool is_planned = verb < TRIOT_VERB_ENUMERATE_FOR_EACH;
  if (is_planned) {
    ATTEMPT(triot_plan_init(&plan, verb, over.rank, over.at, c.count, c.views, &c.options));
    ATTEMPT(init_stage(&stage, &plan, c.count));
  }
  if (c.status == TRIOT_OK) {
    if (is_planned && stage.is_staged)
      c.status = run_stage(&c, (staged){&stage, c.count, kernel, NULL, context});
    else if (is_planned && stage.visits < FEW_VISITS)
      c.status = triot_plan_run(kernel, context, &plan, &c.options);
    else
      c.status = verbs[verb].run(kernel, context, over.rank, over.at, c.count, c.views, &c.options);
  }
  FINISH();
}

/* Gives a plan the call's views, which the library has accepted. */
static void take_views(fortran_plan *plan, call *c) {
  plan->count = c->count;
  memcpy(plan->views, c->views, c->count * sizeof *c->views);
  c->status = init_stage(&plan->stage, &plan->plan, c->count);
}

/* `over` must last until the call finishes. */
static void make_plan(fortran_plan *plan, call *c, tuple *over, triot_verb verb, argument shape,
                      argument views) {
  read_traversal(c, over, shape, views);
  if (c->status == TRIOT_OK)
    c->status = triot_plan_init(&plan->plan, verb, over->rank, over->at, c->count, c->views,
                                &c->options);
  plan->is_made = c->status == TRIOT_OK;
  plan->verb = verb;
  plan->count = 0;
  plan->flags = c->options.flags;
  if (plan->is_made) take_views(plan, c);
}

static bool check_made(call *c, const fortran_plan *plan) {
  return triot_f_require(c, plan->is_made, TRIOT_ERROR_UNINITIALIZED, "the plan was never made");
}

void triot_f_plan_init(fortran_plan *plan, triot_verb verb, argument shape, argument views,
                       OPTIONS_AND_REPORT) {
  BEGIN(options);
  tuple over;
  make_plan(plan, &c, &over, verb, shape, views);
  FINISH();
}

/* The library takes only the view's address, and trusts the rest. */
static void check_replacement(call *c, const fortran_plan *plan, size_t k) {
  const triot_view *view = &c->views[k], *old = &plan->views[k];
  const bool is_written = k < plan->stage.written;
  triot_f_require_at(c, view->dtype == old->dtype, TRIOT_ERROR_DTYPE_MISMATCH, NULL, (int)k, -1);
  triot_f_require_at(c, view->rank == old->rank, TRIOT_ERROR_RANK_MISMATCH, NULL, (int)k, -1);
  triot_f_require_at(c, !(is_written && view->flags & TRIOT_READ_ONLY), TRIOT_ERROR_READ_ONLY, NULL,
                     (int)k, -1);
  for (size_t axis = 0; axis < view->rank; ++axis)
    triot_f_require_at(c,
                       view->shape[axis] == old->shape[axis] &&
                           (view->shape[axis] < 2 || view->strides[axis] == old->strides[axis]),
                       TRIOT_ERROR_SHAPE_MISMATCH, "a length or a stride is not that of the plan",
                       (int)k, (int)axis);
}

void triot_f_plan_set_views(fortran_plan *plan, argument views, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const void *data[TRIOT_MAX_OPERANDS];
  triot_f_add_views(&c, views);
  if (check_made(&c, plan))
    triot_f_require(&c, c.count == plan->count, TRIOT_ERROR_INVALID_ARGUMENT,
                    "there must be one view for each of the plan's");
  for (size_t k = 0; k < c.count && c.status == TRIOT_OK; ++k) {
    check_replacement(&c, plan, k);
    data[k] = c.views[k].data;
  }
  if (c.status == TRIOT_OK) c.options.flags |= plan->flags;
  ATTEMPT(triot_plan_set_data(&plan->plan, c.count, data, &c.options));
  if (c.status == TRIOT_OK) take_views(plan, &c);
  FINISH();
}

void triot_f_plan_run(triot_kernel kernel, void *context, const fortran_plan *plan,
                      OPTIONS_AND_REPORT) {
  BEGIN(options);
  const staged whole = {&plan->stage, plan->count, kernel, NULL, context};
  if (check_made(&c, plan))
    c.status = plan->stage.is_staged ? run_stage(&c, whole)
                                     : triot_plan_run(kernel, context, &plan->plan, &c.options);
  FINISH();
}

/* Takes either a plan, or a verb, a shape and any views. */
void triot_f_fold(triot_kernel kernel, triot_merge merge, void *states, size_t state_size,
                  size_t state_count, bool are_found, const fortran_plan *plan,
                  const triot_verb *verb, argument shape, argument views, OPTIONS_AND_REPORT) {
  call c;
  fortran_plan own;
  tuple over;
  triot_f_begin(&c, plan ? "plan_fold" : *verb == TRIOT_VERB_FOR_EACH ? "fold" : "enumerate_fold",
                options);
  triot_f_require(&c, state_count > 0, TRIOT_ERROR_INVALID_ARGUMENT, "there must be some states");
  triot_f_require(&c, are_found, TRIOT_ERROR_INVALID_ARGUMENT,
                  "the states must be a list, and gfortran cannot pass derived components");
  if (!plan) make_plan(&own, &c, &over, *verb, shape, views), plan = &own;
  if (check_made(&c, plan) && plan->stage.is_staged) {
    staged *parts = triot_f_temporary(&c, state_count * sizeof *parts);
    for (size_t k = 0; parts && k < state_count; ++k)
      parts[k] = (staged){&plan->stage, plan->count, kernel, merge, (char *)states + k * state_size};
    ATTEMPT(triot_enumerate_fold(run_staged, merge_staged, parts, sizeof *parts, state_count, 1,
                                 &plan->stage.visits, 0, NULL, &c.options));
  } else {
    ATTEMPT(triot_plan_fold(kernel, merge, states, state_size, state_count, &plan->plan,
                            &c.options));
  }
  FINISH();
}

void triot_f_cursor_init(triot_cursor *cursor, triot_verb verb, argument shape, argument views,
                         OPTIONS_AND_REPORT) {
  BEGIN(options);
  tuple over;
  read_traversal(&c, &over, shape, views);
  ATTEMPT(triot_cursor_init(cursor, verb, over.rank, over.at, c.count, c.views, &c.options));
  FINISH();
}

void triot_f_cursor_init_plan(triot_cursor *cursor, const fortran_plan *plan, OPTIONS_AND_REPORT) {
  BEGIN(options);
  if (check_made(&c, plan))
    c.status = triot_cursor_init_plan(cursor, &plan->plan, &c.options);
  FINISH();
}

/* Reports the outcome of a block's `get` or `address`. */
void triot_f_block_report(triot_status status, int operand, REPORT) {
  call c;
  triot_f_begin(&c, "block", NULL);
  c.error.operand = 0;
  c.place = operand;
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
