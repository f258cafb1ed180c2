/* Gives views their addresses, and calls the library. */

#include "shim.h"

#include <string.h>

/* Bounds are checked far from address 0, so that a view which starts too early is not said to wrap. */
static const uintptr_t FAR_AWAY = (UINTPTR_MAX / 2 + 1) - TRIOT_GO_ORIGIN;

triot_status triot_go_view_init(triot_view *out, size_t size, size_t offset, triot_dtype dtype,
                                size_t rank, const size_t *shape, const ptrdiff_t *strides) {
  void *origin = (void *)(uintptr_t)TRIOT_GO_ORIGIN;
  void *data = (void *)(uintptr_t)(TRIOT_GO_ORIGIN + offset);
  const uintptr_t far = strides ? FAR_AWAY : 0;
  void *far_data = (void *)((uintptr_t)data + far);
  triot_status status = strides
                            ? triot_view_init_strided(out, far_data, dtype, rank, shape, strides)
                            : triot_view_init(out, far_data, dtype, rank, shape);
  if (status != TRIOT_OK) return status;
  status = triot_view_check_bounds(out, (void *)((uintptr_t)origin + far), size);
  out->data = data;
  return status;
}

size_t triot_go_describe(char *out, size_t size, triot_error error, size_t count,
                         const triot_view *views, size_t rank, const size_t *shape,
                         const char *text, const int32_t *labels, size_t slice_size) {
  triot_evidence evidence = TRIOT_EVIDENCE_INIT;
  evidence.count = count, evidence.views = views;
  evidence.rank = rank, evidence.shape = shape;
  evidence.text = text;
  if (labels) evidence.dst_labels = labels, evidence.source_labels = labels + views->rank;
  triot_view moved;
  if (error.status == TRIOT_ERROR_BUFFER_TOO_SMALL && count == 1) {
    moved = *views;
    moved.data = (void *)((uintptr_t)moved.data + FAR_AWAY);
    evidence.views = &moved;
    evidence.buffer = (void *)(TRIOT_GO_ORIGIN + FAR_AWAY);
    evidence.buffer_size = slice_size;
  }
  return triot_error_describe_(out, size, &error, &evidence, "", false, false);
}

/* Go walks lanes itself, and has the library only check them. */
static int stop(const triot_block *block, void *context) {
  (void)block, (void)context;
  return 1;
}

#define CASE(name, call) case TRIOT_GO_##name: return call;

/* bindings/operations.toml uses the names of these parameters. */
static triot_status dispatch(triot_go_function function, triot_go_request *r, void *value,
                             const triot_view *v, char *const *slices, const triot_options *o) {
  switch (function) {
    TRIOT_GO_OPERATIONS(CASE)
    case TRIOT_GO_CHECK_ACCUMULATE:
      return triot_accumulate(stop, NULL, r->rank, r->index, r->written, r->count, v, o);
    case TRIOT_GO_CHECK_LANES: return triot_lanes(stop, NULL, *r->index, r->written, r->count, v, o);
    case TRIOT_GO_MOVE_PLAN: return triot_go_plan_move(value, r, v, slices, o);
    case TRIOT_GO_OVERLAP: return triot_view_overlap(&r->choice, v, v + 1);
    case TRIOT_GO_PLAN: return triot_go_plan_init(value, r, v, slices, o);
  }
  return TRIOT_ERROR_INVALID_ARGUMENT;
}

triot_status triot_go_call(triot_go_function function, triot_go_request *request, char *value,
                           char *s0, char *s1, char *s2, char *s3, char *s4, char *s5, char *s6,
                           char *s7, char *s8) {
  char *const slices[TRIOT_GO_MOST_VIEWS] = {s0, s1, s2, s3, s4, s5, s6, s7, s8};
  triot_view views[TRIOT_GO_MOST_VIEWS];
  for (size_t k = 0; k < request->count; ++k) {
    memcpy(&views[k], request->views[k], sizeof views[k]);
    views[k].data = (void *)((uintptr_t)slices[k] + ((uintptr_t)views[k].data - TRIOT_GO_ORIGIN));
  }
  triot_options options = TRIOT_OPTIONS_INIT;
  options.flags = request->flags;
  options.threads = request->threads;
  options.grain = request->grain;
  options.part = request->part;
  options.parts = request->parts;
  options.error = &request->error;
  request->error.operand = request->error.axis = -1;
  return dispatch(function, request, value, views, slices, &options);
}
