#include "stage.h"

#include <inttypes.h>
#include <string.h>

#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define INLINE static inline
#define UNROLLED
#endif

typedef struct triot_stage_operand operand;

enum {
  CACHE_LINE = 64,
  /* What it costs to set up a stage, in copies of one element. */
  STAGE_COST = 400,
  /* A stretch of a single shorter row would not repay its call. */
  SHORTEST_LONE_ROW = 8
};

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Whether an axis with this stride carries on where axis `inner` ends. */
static bool continues(const triot_stage *s, const operand *o, size_t inner, ptrdiff_t stride) {
  return (size_t)stride == (size_t)o->strides[inner] * s->shape[inner];
}

/* Lists the axes that matter from the inside out. In any order, they follow the first operand. */
static size_t list_axes(size_t *axes, size_t rank, const size_t *shape, const triot_view *first,
                        bool enumerates, bool any_order) {
  size_t listed = 0;
  for (size_t axis = rank; axis-- > 0;) {
    if (shape[axis] == 1 && !(enumerates && axis + 1 == rank)) continue;
    size_t at = listed++;
    for (; any_order && at > 0 &&
           imaxabs(first->strides[axes[at - 1]]) > imaxabs(first->strides[axis]);
         --at)
      axes[at] = axes[at - 1];
    axes[at] = axis;
  }
  return listed;
}

static void add_axis(triot_stage *s, size_t length, const triot_view *views, size_t axis,
                     bool may_merge, bool flips) {
  bool merges = may_merge && s->rank > 0;
  for (size_t k = 0; k < s->count; ++k) {
    operand *o = &s->operands[k];
    /* Unsigned, since the library has yet to check the strides. */
    const size_t stride = (size_t)views[k].strides[axis];
    if (flips) o->origin = (ptrdiff_t)((size_t)o->origin + stride * (length - 1));
    o->strides[s->rank] = (ptrdiff_t)(flips ? -stride : stride);
    merges = merges && continues(s, o, s->rank - 1, o->strides[s->rank]);
  }
  if (merges) s->shape[s->rank - 1] *= length;
  else s->shape[s->rank++] = length;
}

/* Whether a kernel can take the operand's first `axes` axes as one row. */
static bool is_row(const triot_stage *s, const operand *o, size_t axes) {
  for (size_t axis = 1; axis < axes; ++axis)
    if (!continues(s, o, axis - 1, o->strides[axis])) return false;
  return s->takes_strides ? o->strides[0] != 0 : o->strides[0] == o->size;
}

static size_t find_twin(const triot_stage *s, const triot_view *views, size_t k) {
  const operand *o = s->operands;
  size_t twin = 0;
  while (views[twin].data != views[k].data || o[twin].size != o[k].size ||
         memcmp(o[twin].strides, o[k].strides, s->rank * sizeof *o->strides) != 0)
    ++twin;
  return twin;
}

/* Weighs the calls that staging saves against its copies, and sizes the stretches. */
static bool gains(triot_stage *s, triot_stage_rules rules, bool enumerates) {
  size_t bytes = 0, buffers = 0, copies = 0;
  bool is_cut = false, goes_by_rows = false;
  for (size_t k = 0; k < s->count; ++k) {
    const operand *o = &s->operands[k];
    if (o->twin != k || is_row(s, o, s->rank)) continue;
    if (k < s->written && rules.writes_in_place) {
      if (!is_row(s, o, 1) || s->shape[0] < SHORTEST_LONE_ROW) return false;
      goes_by_rows = true;
      continue;
    }
    is_cut = is_cut || !is_row(s, o, 1);
    bytes += (size_t)o->size;
    buffers += 1;
    copies += k < s->written ? 2 : 1;
  }
  if (bytes == 0 || bytes > TRIOT_STAGE_BUFFERS / CACHE_LINE) return false;
  s->longest = least(TRIOT_STAGE_BUFFERS / bytes / CACHE_LINE * CACHE_LINE, TRIOT_STAGE_ELEMENTS);
  const size_t most_rows = goes_by_rows ? 1 : TRIOT_STAGE_ROWS / buffers;
  s->longest = least(s->longest, most_rows * least(s->shape[0], s->longest));

  double len = (double)s->shape[0], rows = s->rank > 1 ? (double)s->shape[1] : 1;
  /* A row that a kernel cannot take would become a block of rows with one element. */
  if (is_cut && !rules.takes_strides) return true;
  if (is_cut) rows = len, len = 1;
  if (enumerates || goes_by_rows || s->visits < rules.fewest) return false;
  const double saved = (rules.row_cost + rules.block_cost / rows) / len;
  return saved > (double)copies * (1 + STAGE_COST / (double)s->visits);
}

/* Each step along an axis repeats the rows inside it. */
static void list_rows(ptrdiff_t *rows, size_t count, const triot_stage *s, const operand *o) {
  rows[0] = 0;
  for (size_t axis = 1, listed = 1; listed < count; ++axis) {
    const size_t inside = listed, stride = (size_t)o->strides[axis];
    const size_t end = least(count, inside * least(s->shape[axis], count));
    for (size_t shift = stride; listed < end; shift += stride) {
      const size_t more = least(inside, end - listed);
      for (size_t r = 0; r < more; ++r) rows[listed + r] = (ptrdiff_t)((size_t)rows[r] + shift);
      listed += more;
    }
  }
}

size_t triot_stage_written(triot_verb verb, size_t count) {
  if (verb == TRIOT_VERB_MODIFY || verb == TRIOT_VERB_ENUMERATE_MODIFY) return count;
  return verb == TRIOT_VERB_APPLY || verb == TRIOT_VERB_ENUMERATE_APPLY;
}

bool triot_stage_init(triot_stage *s, triot_stage_rules rules, triot_verb verb, size_t rank,
                      const size_t *shape, size_t count, const triot_view *views, uint32_t flags) {
  const bool enumerates = verb >= TRIOT_VERB_ENUMERATE_FOR_EACH;
  const bool any_order = !enumerates && count > 0 && flags & TRIOT_ANY_ORDER;
  s->count = count;
  s->written = triot_stage_written(verb, count);
  s->takes_strides = rules.takes_strides;
  s->rank = 0;
  s->visits = 1;
  for (size_t axis = 0; axis < rank; ++axis) s->visits *= shape[axis];
  for (size_t k = 0; k < count; ++k) {
    if (views[k].rank != rank) return false;
    s->operands[k].size = (ptrdiff_t)triot_dtype_size(views[k].dtype);
    s->operands[k].origin = 0;
  }
  size_t axes[TRIOT_MAX_RANK];
  const size_t listed = list_axes(axes, rank, shape, views, enumerates, any_order);
  for (size_t i = 0; i < listed; ++i)
    add_axis(s, shape[axes[i]], views, axes[i], !enumerates || i > 1,
             any_order && views->strides[axes[i]] < 0);
  if (s->visits < 2) return false;
  for (size_t k = 0; k < count; ++k) s->operands[k].twin = find_twin(s, views, k);
  if (!gains(s, rules, enumerates)) return false;
  const size_t rows = least(s->longest, s->visits) / s->shape[0];
  for (size_t k = 0, used = 0; k < count; ++k) {
    operand *o = &s->operands[k];
    if (o->twin != k || is_row(s, o, s->rank)) continue;
    o->first_row = used;
    list_rows(s->rows + used, rows, s, o);
    used += rows;
  }
  return true;
}

static void locate(size_t *tuple, const triot_stage *s, size_t visit) {
  for (size_t axis = 0; axis < s->rank; visit /= s->shape[axis++])
    tuple[axis] = visit % s->shape[axis];
}

static ptrdiff_t offset_of(const triot_stage *s, const operand *o, const size_t *tuple) {
  ptrdiff_t offset = o->origin;
  for (size_t axis = 0; axis < s->rank; ++axis) offset += (ptrdiff_t)tuple[axis] * o->strides[axis];
  return offset;
}

/* The rows of an operand's box, as runs of `bytes`. A dense row is one run. */
typedef struct {
  char *first, *buffer;
  const ptrdiff_t *offsets;
  size_t rows, runs, bytes;
  ptrdiff_t stride;
} transfer;

/* Two moves of a constant `width` cover up to twice that, with no loop. 0 is for any length. */
INLINE void move(char *buffer, char *run, size_t bytes, size_t width, bool back) {
  char *to = back ? run : buffer, *from = back ? buffer : run;
  memcpy(to, from, width ? width : bytes);
  if (width && bytes > width) memcpy(to + bytes - width, from + bytes - width, width);
}

INLINE void move_rows(transfer t, size_t width, bool back) {
  if (t.runs == 1 && t.bytes == width) {
    UNROLLED for (size_t r = 0; r < t.rows; ++r)
      move(t.buffer + r * width, t.first + t.offsets[r], width, width, back);
  } else if (t.runs == 1) {
    for (size_t r = 0; r < t.rows; ++r, t.buffer += t.bytes)
      move(t.buffer, t.first + t.offsets[r], t.bytes, width, back);
  } else {
    for (size_t r = 0; r < t.rows; ++r)
      for (size_t i = 0; i < t.runs; ++i, t.buffer += t.bytes)
        move(t.buffer, t.first + t.offsets[r] + (ptrdiff_t)i * t.stride, t.bytes, width, back);
  }
}

/* Copies a box to its buffer, or back. triot_copy would spend as long on its checks alone. */
INLINE void copy_box(const triot_stretch *box, const triot_stage *s, const operand *o, char *first,
                     char *buffer, bool back) {
  const size_t len = box->axes > 1 ? s->shape[0] : box->len, size = (size_t)o->size;
  const bool is_dense = o->strides[0] == o->size;
  const transfer t = {first,          buffer,             s->rows + o->first_row,
                      box->len / len, is_dense ? 1 : len, is_dense ? len * size : size,
                      o->strides[0]};
  if (t.bytes > 128) move_rows(t, 0, back);
  else if (t.bytes >= 64) move_rows(t, 64, back);
  else if (t.bytes >= 32) move_rows(t, 32, back);
  else if (t.bytes >= 16) move_rows(t, 16, back);
  else if (t.bytes >= 8) move_rows(t, 8, back);
  else if (t.bytes >= 4) move_rows(t, 4, back);
  else if (t.bytes >= 2) move_rows(t, 2, back);
  else move_rows(t, 1, back);
}

void triot_stage_enter(triot_stretch *out, const triot_stage *s, size_t first, size_t end,
                       char *const *data, char *room) {
  const size_t most = least(s->longest, end - first);
  size_t tuple[TRIOT_MAX_RANK], axis = 0, volume = 1;
  locate(tuple, s, first);
  while (axis + 1 < s->rank && tuple[axis] == 0 && s->shape[axis] <= most / volume)
    volume *= s->shape[axis++];
  const size_t steps = least(most / volume, s->shape[axis] - tuple[axis]);
  out->first = first;
  out->axes = axis + (steps > 1 || axis == 0);
  out->len = volume * steps;

  ptrdiff_t used = 0;
  for (size_t k = 0; k < s->count; ++k) {
    const operand *o = &s->operands[k];
    out->is_buffered[k] = !is_row(s, o, out->axes);
    out->stride[k] = out->is_buffered[k] ? o->size : o->strides[0];
    out->offset[k] = o->twin != k ? out->offset[o->twin] : offset_of(s, o, tuple);
    if (o->twin != k || !out->is_buffered[k]) continue;
    char *buffer = room + used;
    copy_box(out, s, o, data[k] + out->offset[k], buffer, false);
    if (k >= s->written) memcpy(buffer + TRIOT_STAGE_BUFFERS, buffer, out->len * (size_t)o->size);
    out->offset[k] = used;
    used += (ptrdiff_t)((s->longest + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE) * o->size;
  }
}

/* A kernel should not write what its verb only reads. If it does, the layout must not matter. */
static void keep_changes(const triot_stretch *box, const triot_stage *s, const operand *o,
                         char *data, const char *buffer) {
  const size_t size = (size_t)o->size;
  if (memcmp(buffer, buffer + TRIOT_STAGE_BUFFERS, box->len * size) == 0) return;
  for (size_t i = 0, tuple[TRIOT_MAX_RANK]; i < box->len; ++i, buffer += size) {
    if (memcmp(buffer, buffer + TRIOT_STAGE_BUFFERS, size) == 0) continue;
    locate(tuple, s, box->first + i);
    memcpy(data + offset_of(s, o, tuple), buffer, size);
  }
}

void triot_stage_leave(const triot_stretch *box, const triot_stage *s, char *const *data,
                       char *room) {
  size_t tuple[TRIOT_MAX_RANK];
  for (size_t k = 0; k < s->count; ++k) {
    const operand *o = &s->operands[k];
    if (o->twin != k || !box->is_buffered[k]) continue;
    if (k < s->written) {
      locate(tuple, s, box->first);
      copy_box(box, s, o, data[k] + offset_of(s, o, tuple), room + box->offset[k], true);
    } else {
      keep_changes(box, s, o, data[k], room + box->offset[k]);
    }
  }
}
