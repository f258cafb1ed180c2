/* Turns a cursor's blocks into batches of row offsets, so that Go crosses once for many rows. */

#include "shim.h"

enum {
  CACHE_LINE = 64,
  /* A traversal of fewer bytes is likely to be cached already. */
  MIN_PREFETCHED_TRAFFIC = 1 << 20,
  /* Hardware follows a longer row unaided. */
  MAX_PREFETCHED_ROW = 2 << 10,
  /* Few enough that the next batch can arrive while Go works on this one. */
  PREFETCHED_ELEMENTS = 256,
  /* A burst of prefetches into the first-level cache was no faster than none. */
  SECOND_LEVEL = 2
};

triot_status triot_go_plan_init(triot_go_plan *out, const triot_go_request *request,
                                const triot_view *views, char *const *slices,
                                const triot_options *options) {
  const triot_verb verb = request->choice;
  const size_t count = request->count;
  const triot_status status =
      triot_plan_init(&out->plan, verb, request->rank, request->shape, count, views, options);
  if (status != TRIOT_OK) return status;

  triot_go_operands *operands = &out->operands;
  operands->count = count;
  operands->written = verb == TRIOT_VERB_MODIFY || verb == TRIOT_VERB_ENUMERATE_MODIFY
                          ? count
                          : verb == TRIOT_VERB_APPLY || verb == TRIOT_VERB_ENUMERATE_APPLY;
  size_t bytes = 0;
  for (size_t k = 0; k < count; ++k) {
    operands->slice[k] = (uintptr_t)slices[k];
    operands->size[k] = (ptrdiff_t)triot_dtype_size(views[k].dtype);
    bytes += (size_t)operands->size[k];
  }
  out->visits = 1;
  for (size_t axis = 0; axis < request->rank; ++axis) out->visits *= request->shape[axis];
  operands->prefetch = bytes > 0 && out->visits >= MIN_PREFETCHED_TRAFFIC / bytes;
  return TRIOT_OK;
}

/* A shift where it can be one, as there are three of these per operand and block. */
static ptrdiff_t in_elements(ptrdiff_t bytes, ptrdiff_t size) {
  return size & (size - 1) ? bytes / size : bytes >> __builtin_ctzll((unsigned long long)size);
}

static void next_block(triot_go_walk *walk, bool first) {
  const triot_go_operands *operands = &walk->operands;
  triot_block block;
  walk->rows = walk->column = 0;
  if (!triot_cursor_next(&block, &walk->cursor)) return;
  if (first) {
    walk->rank = block.rank;
    for (size_t axis = 0; axis < block.rank; ++axis) walk->index[axis] = block.index[axis];
  }
  walk->rows = (ptrdiff_t)block.rows;
  walk->len = (ptrdiff_t)block.len;
  walk->longest = TRIOT_GO_BATCH_ELEMENTS;
  for (size_t k = 0; k < operands->count; ++k) {
    const ptrdiff_t size = operands->size[k];
    walk->offset[k] = in_elements((ptrdiff_t)((uintptr_t)block.data[k] - operands->slice[k]), size);
    walk->stride[k] = in_elements(block.stride[k], size);
    walk->row_stride[k] = in_elements(block.row_stride[k], size);
    /* Go can copy scattered elements for reading, but writes them in place, one at a time. */
    if (block.len == 1 || (k < operands->written && walk->stride[k] != 1)) walk->longest = 1;
  }
}

static ptrdiff_t stride_in_row(const triot_go_walk *walk, size_t k) {
  return walk->longest == 1 ? 1 : walk->stride[k];
}

static bool belongs_in(const triot_go_batch *batch, const triot_go_walk *walk) {
  bool same = true;
  for (size_t k = 0; k < walk->operands.count; ++k)
    same &= batch->stride[k] == stride_in_row(walk, k);
  return same;
}

static void prefetch(const triot_go_batch *batch, const triot_go_operands *operands) {
  for (size_t r = 0; r < batch->rows; ++r)
    for (size_t k = 0; k < operands->count; ++k) {
      const ptrdiff_t size = operands->size[k], bytes = batch->row[r].len * size;
      if (batch->stride[k] != 1 || bytes > MAX_PREFETCHED_ROW) continue;
      const uintptr_t start = operands->slice[k] + (uintptr_t)(batch->row[r].offset[k] * size);
      for (uintptr_t at = start - start % CACHE_LINE; at < start + bytes; at += CACHE_LINE)
        __builtin_prefetch((const void *)at, 0, SECOND_LEVEL);
    }
}

void triot_go_fill(triot_go_walk *walk, size_t which) {
  triot_go_batch *batch = &walk->batch[which];
  const size_t count = walk->operands.count;
  const ptrdiff_t enough = walk->operands.prefetch ? PREFETCHED_ELEMENTS : TRIOT_GO_BATCH_ELEMENTS;
  size_t rows = 0;
  for (size_t k = 0; k < count; ++k) batch->stride[k] = stride_in_row(walk, k);
  for (ptrdiff_t elements = 0; walk->rows > 0 && rows < TRIOT_GO_BATCH_ROWS && elements < enough;) {
    const ptrdiff_t column = walk->column, left = walk->len - column;
    const ptrdiff_t len = left < walk->longest ? left : walk->longest;
    elements += len;
    if (elements > TRIOT_GO_BATCH_ELEMENTS) break;
    batch->row[rows].len = len;
    for (size_t k = 0; k < count; ++k)
      batch->row[rows].offset[k] = walk->offset[k] + column * walk->stride[k];
    ++rows;
    if (len < left) {
      walk->column += len;
    } else if (--walk->rows > 0) {
      walk->column = 0;
      for (size_t k = 0; k < count; ++k) walk->offset[k] += walk->row_stride[k];
    } else {
      next_block(walk, false);
      if (!belongs_in(batch, walk)) break;
    }
  }
  batch->rows = rows;
  if (walk->operands.prefetch) prefetch(batch, &walk->operands);
}

void triot_go_start(triot_go_walk *walk, const triot_go_plan *plan, size_t part, size_t parts) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.part = part;
  options.parts = parts;
  walk->operands = plan->operands;
  walk->rows = 0;
  walk->rank = 0;
  if (triot_cursor_init_plan(&walk->cursor, &plan->plan, &options) == TRIOT_OK)
    next_block(walk, true);
  triot_go_fill(walk, 0);
  triot_go_fill(walk, 1);
}
