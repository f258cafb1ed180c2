/* Plans, and their stages. */

#include "shim.h"

/* Gives a plan the views that the library has accepted. */
static triot_status take_views(triot_go_plan *plan, const triot_go_request *request,
                               const triot_view *views, char *const *slices) {
  plan->enumerates = request->choice >= TRIOT_VERB_ENUMERATE_FOR_EACH;
  /* A kernel that knows its place may look at what it has written elsewhere, and a cursor may be
   * left at any row. */
  const triot_stage_rules_ rules = {.writes_in_place = plan->enumerates || request->is_cursor,
                                    .row_cost = 8,
                                    .block_cost = 40,
                                    .fewest = 1024};
  const triot_status status = triot_stage_init_(&plan->stage, &plan->loops, &plan->plan, rules);
  for (size_t k = 0; k < request->count; ++k) {
    plan->start[k] = (ptrdiff_t)(plan->stage.start[k] - (uintptr_t)slices[k]);
    plan->sizes[k] = (ptrdiff_t)triot_dtype_size(views[k].dtype);
  }
  return status;
}

triot_status triot_go_plan_init(triot_go_plan *out, const triot_go_request *request,
                                const triot_view *views, char *const *slices,
                                const triot_options *options) {
  const triot_status status = triot_plan_init(&out->plan, request->choice, request->rank,
                                              request->shape, request->count, views, options);
  return status == TRIOT_OK ? take_views(out, request, views, slices) : status;
}

triot_status triot_go_plan_move(triot_go_plan *plan, const triot_go_request *request,
                                const triot_view *views, char *const *slices,
                                const triot_options *options) {
  const void *data[TRIOT_MAX_OPERANDS];
  for (size_t k = 0; k < request->count; ++k) data[k] = views[k].data;
  const triot_status status = triot_plan_set_data(&plan->plan, request->count, data, options);
  return status == TRIOT_OK ? take_views(plan, request, views, slices) : status;
}

void triot_go_restage(triot_stretch_ *stretch, const triot_go_plan *plan, size_t first, size_t end,
                      char *room, char *s0, char *s1, char *s2, char *s3, char *s4, char *s5,
                      char *s6, char *s7) {
  char *data[TRIOT_MAX_OPERANDS] = {s0, s1, s2, s3, s4, s5, s6, s7};
  for (size_t k = 0; k < TRIOT_MAX_OPERANDS && data[k]; ++k) data[k] += plan->start[k];
  triot_stage_next_(stretch, &plan->stage, first, end, data, room);
}
