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

static triot_status run_stage(const call *c, const triot_stage *stage, const triot_view *views,
                              triot_kernel kernel, void *context) {
  staged whole = {stage, views, kernel, NULL, context};
  return triot_enumerate_for_each(run_staged, &whole, 1, &stage->visits, 0, NULL, &c->options);
}

/* An index tuple describes only a block of the library's. */
static bool init_stage(triot_stage *out, const call *c, triot_verb verb, const tuple *shape,
                       uint32_t flags) {
  const triot_stage_rules rules = {
      .takes_strides = true, .row_cost = 3, .block_cost = 15 + 25 * (unsigned)c->count};
  return c->status == TRIOT_OK && verb < TRIOT_VERB_ENUMERATE_FOR_EACH &&
         triot_stage_init(out, rules, verb, shape->rank, shape->at, c->count, c->views, flags);
}

void triot_f_traverse(triot_verb verb, triot_kernel kernel, void *context, argument shape,
                      argument views, OPTIONS_AND_REPORT) {
  call c;
  tuple over;
  triot_stage stage;
  triot_f_begin(&c, verbs[verb].name, options);
  read_traversal(&c, &over, shape, views);
  if (init_stage(&stage, &c, verb, &over, c.options.flags)) {
    triot_plan checked;
    ATTEMPT(triot_plan_init(&checked, verb, over.rank, over.at, c.count, c.views, &c.options));
    ATTEMPT(run_stage(&c, &stage, c.views, kernel, context));
  } else {
    ATTEMPT(verbs[verb].run(kernel, context, over.rank, over.at, c.count, c.views, &c.options));
  }
  FINISH();
}

/* Gives a plan the call's views, which the library has accepted. */
static void take_views(fortran_plan *plan, const call *c) {
  plan->count = c->count;
  memcpy(plan->views, c->views, c->count * sizeof *c->views);
  if (plan->is_staged)
    plan->is_staged =
        init_stage(&plan->stage, c, plan->verb, &plan->shape, plan->flags);
}

static void make_plan(fortran_plan *plan, call *c, triot_verb verb, argument shape,
                      argument views) {
  tuple *over = &plan->shape;
  read_traversal(c, over, shape, views);
  if (c->status == TRIOT_OK)
    c->status = triot_plan_init(&plan->plan, verb, over->rank, over->at, c->count, c->views,
                                &c->options);
  plan->is_made = c->status == TRIOT_OK;
  plan->verb = verb;
  plan->count = 0;
  plan->flags = c->options.flags;
  plan->is_staged = true;
  if (plan->is_made) take_views(plan, c);
}

static bool check_made(call *c, const fortran_plan *plan) {
  return triot_f_require(c, plan->is_made, TRIOT_ERROR_UNINITIALIZED, "the plan was never made");
}

void triot_f_plan_init(fortran_plan *plan, triot_verb verb, argument shape, argument views,
                       OPTIONS_AND_REPORT) {
  BEGIN(options);
  make_plan(plan, &c, verb, shape, views);
  FINISH();
}

/* The library takes only the view's address, and trusts the rest. */
static void check_replacement(call *c, const fortran_plan *plan, size_t k) {
  const triot_view *view = &c->views[k], *old = &plan->views[k];
  const bool is_written = k < triot_stage_written(plan->verb, plan->count);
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
  if (check_made(&c, plan))
    c.status = plan->is_staged
                   ? run_stage(&c, &plan->stage, plan->views, kernel, context)
                   : triot_plan_run(kernel, context, &plan->plan, &c.options);
  FINISH();
}

/* Takes either a plan, or a verb, a shape and any views. */
void triot_f_fold(triot_kernel kernel, triot_merge merge, void *states, size_t state_size,
                  size_t state_count, bool are_found, const fortran_plan *plan,
                  const triot_verb *verb, argument shape, argument views, OPTIONS_AND_REPORT) {
  call c;
  fortran_plan own;
  triot_f_begin(&c, plan ? "plan_fold" : *verb == TRIOT_VERB_FOR_EACH ? "fold" : "enumerate_fold",
                options);
  triot_f_require(&c, state_count > 0, TRIOT_ERROR_INVALID_ARGUMENT, "there must be some states");
  triot_f_require(&c, are_found, TRIOT_ERROR_INVALID_ARGUMENT,
                  "the states must be a list, and gfortran cannot pass derived components");
  if (!plan) make_plan(&own, &c, *verb, shape, views), plan = &own;
  if (check_made(&c, plan) && plan->is_staged) {
    const triot_stage *stage = &plan->stage;
    staged *parts = triot_f_temporary(&c, state_count * sizeof *parts);
    for (size_t k = 0; parts && k < state_count; ++k)
      parts[k] = (staged){stage, plan->views, kernel, merge, (char *)states + k * state_size};
    ATTEMPT(triot_enumerate_fold(run_staged, merge_staged, parts, sizeof *parts, state_count, 1,
                                 &stage->visits, 0, NULL, &c.options));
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
