/* Turns a traversal into batches of rows, so that Go crosses once for many. They come from a stage
 * if that gains, and otherwise from the library's cursor. */

#include "shim.h"

/* Gives a plan the views that the library has accepted. One without a stage stays so. */
static triot_status take_views(triot_go_plan *plan, const triot_go_request *request,
                               const triot_view *views, char *const *slices) {
  plan->enumerates = request->choice >= TRIOT_VERB_ENUMERATE_FOR_EACH;
  /* A kernel that knows its place may look at what it has written elsewhere, and a cursor may be
   * left at any row. */
  const triot_stage_rules rules = {.writes_in_place = plan->enumerates || request->is_cursor,
                                   .row_cost = 8,
                                   .block_cost = 40,
                                   .fewest = 1024};
  if (plan->is_staged)
    plan->is_staged = triot_stage_init(&plan->stage, rules, request->choice, request->rank,
                                       request->shape, request->count, views, request->flags);
  for (size_t k = 0; k < request->count; ++k) {
    plan->slice[k] = (uintptr_t)slices[k];
    plan->start[k] = (ptrdiff_t)((uintptr_t)views[k].data - plan->slice[k]);
  }
  return TRIOT_OK;
}

triot_status triot_go_plan_init(triot_go_plan *out, const triot_go_request *request,
                                const triot_view *views, char *const *slices,
                                const triot_options *options) {
  const triot_status status = triot_plan_init(&out->plan, request->choice, request->rank,
                                              request->shape, request->count, views, options);
  out->is_staged = true;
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

/* A shift where it can be one, as there are three of these per operand and block. */
static ptrdiff_t in_elements(ptrdiff_t bytes, ptrdiff_t size) {
  return size & (size - 1) ? bytes / size : bytes >> __builtin_ctzll((unsigned long long)size);
}

static ptrdiff_t least(ptrdiff_t a, ptrdiff_t b) { return a < b ? a : b; }

static void next_block(triot_go_walk *walk, const triot_go_plan *plan) {
  triot_block block;
  walk->rows = walk->column = 0;
  if (!triot_cursor_next(&block, &walk->cursor)) return;
  walk->rows = (ptrdiff_t)block.rows;
  walk->len = (ptrdiff_t)block.len;
  walk->is_dense = true;
  for (size_t k = 0; k < plan->stage.count; ++k) {
    const ptrdiff_t size = plan->stage.operands[k].size;
    walk->offset[k] = in_elements((ptrdiff_t)((uintptr_t)block.data[k] - plan->slice[k]), size);
    walk->stride[k] = in_elements(block.stride[k], size);
    walk->row_stride[k] = in_elements(block.row_stride[k], size);
    if (block.len > 1 && block.stride[k] != size) walk->is_dense = false;
  }
}

/* Takes as much of the block in hand as is one span, up to `most` elements. */
static void take(triot_go_span *span, triot_go_walk *walk, size_t count, ptrdiff_t most) {
  const bool whole_rows = walk->is_dense && walk->column == 0 && walk->len <= most;
  const ptrdiff_t columns = least(walk->len - walk->column, most);
  ptrdiff_t rows = whole_rows ? walk->rows : 1;
  if (rows > most || rows * columns > most) rows = most / columns;
  /* A slice cannot have a stride, so each element of a strided row is a row of its own. */
  span->rows = walk->is_dense ? rows : columns;
  span->len = walk->is_dense ? columns : 1;
  const ptrdiff_t column = walk->column;
  const bool ends_row = column + columns == walk->len;
  for (size_t k = 0; k < count; ++k) {
    span->offset[k] = walk->offset[k] + column * walk->stride[k];
    span->step[k] = walk->is_dense ? walk->row_stride[k] : walk->stride[k];
    if (ends_row) walk->offset[k] += rows * walk->row_stride[k];
  }
  walk->column = ends_row ? 0 : column + columns;
  if (ends_row) walk->rows -= rows;
}

void triot_go_fill(triot_go_walk *walk, const triot_go_plan *plan) {
  ptrdiff_t room = TRIOT_GO_BATCH_ELEMENTS;
  for (walk->spans = 0; walk->rows > 0 && walk->spans < TRIOT_GO_BATCH_SPANS && room > 0;) {
    /* A row is cut only if it could fill a batch alone. */
    if (walk->len > room && walk->spans > 0) break;
    triot_go_span *span = &walk->span[walk->spans++];
    take(span, walk, plan->stage.count, room);
    room -= span->rows * span->len;
    if (walk->rows == 0) next_block(walk, plan);
  }
}

void triot_go_start(triot_go_walk *walk, const triot_go_plan *plan, size_t part, size_t parts) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.part = part;
  options.parts = parts;
  walk->rows = 0;
  if (triot_cursor_init_plan(&walk->cursor, &plan->plan, &options) == TRIOT_OK)
    next_block(walk, plan);
  triot_go_fill(walk, plan);
}

void triot_go_restage(triot_go_walk *walk, const triot_go_plan *plan, size_t first, size_t end,
                      char *room, char *s0, char *s1, char *s2, char *s3, char *s4, char *s5,
                      char *s6, char *s7) {
  const triot_stage *stage = &plan->stage;
  triot_stretch *stretch = &walk->stretch;
  char *data[TRIOT_MAX_OPERANDS] = {s0, s1, s2, s3, s4, s5, s6, s7};
  for (size_t k = 0; k < stage->count; ++k) data[k] += plan->start[k];
  if (walk->spans > 0) triot_stage_leave(stretch, stage, data, room);
  walk->spans = first < end;
  if (first >= end) return;

  triot_stage_enter(stretch, stage, first, end, data, room);
  triot_go_span *span = walk->span;
  span->len = (ptrdiff_t)(plan->enumerates && stretch->axes > 1 ? stage->shape[0] : stretch->len);
  span->rows = (ptrdiff_t)stretch->len / span->len;
  for (size_t k = 0; k < stage->count; ++k) {
    const ptrdiff_t bytes = stretch->is_buffered[k] ? 0 : plan->start[k] + stretch->offset[k];
    span->offset[k] = in_elements(bytes, stage->operands[k].size);
    span->step[k] = span->len;
  }
}
