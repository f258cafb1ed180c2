/* Staging, for the kernels of Go and of Fortran. It lives here as the Go module must stand alone.
 *
 * Short axes would give a kernel a few elements at a call, and a Go slice cannot have a stride. So
 * a stretch of the traversal is copied into dense buffers, and the kernel gets it as one long row.
 * No struct here has a pointer, so all of them can live in Go memory. */

#ifndef TRIOT_STAGE_H
#define TRIOT_STAGE_H

#include <triot.h>

enum {
  /* The bytes in all buffers, which should stay near the first-level cache. A power of 2
   * would make them collide with their copy. */
  TRIOT_STAGE_BUFFERS = (8 << 10) + 256,
  /* Those, and a copy by which to tell what a kernel has changed. */
  TRIOT_STAGE_ROOM = 2 * TRIOT_STAGE_BUFFERS,
  TRIOT_STAGE_ELEMENTS = 4096,
  TRIOT_STAGE_ROWS = 1024
};

/* What a language's kernels can take. */
typedef struct {
  /* Whether a row may have any stride but 0, or must be dense. */
  bool takes_strides;
  /* Whether to buffer only what is read. */
  bool writes_in_place;
  /* What it costs to start a row and a block of rows, in copies of one element. */
  unsigned row_cost, block_cost;
  /* A traversal of fewer visits keeps its own rows, if the kernel can take them. */
  size_t fewest;
} triot_stage_rules;

/* A traversal. Its axes run from the inside out, and are merged unless it enumerates. */
typedef struct {
  size_t count, written, rank, shape[TRIOT_MAX_RANK];
  /* The elements in all, and the most in one stretch. */
  size_t visits, longest;
  bool takes_strides;
  struct triot_stage_operand {
    /* The first operand with the same elements, whose buffer this one shares. */
    size_t twin;
    /* Where its entries in `rows` begin. */
    size_t first_row;
    /* In bytes. The origin is the first visit's offset from the view's data. */
    ptrdiff_t size, origin, strides[TRIOT_MAX_RANK];
  } operands[TRIOT_MAX_OPERANDS];
  /* For each buffered operand, the offsets of its first rows. Those of any stretch lie alike. */
  ptrdiff_t rows[TRIOT_STAGE_ROWS];
} triot_stage;

/* `len` visits that form a box: all of the inner axes, and some steps along one more. */
typedef struct {
  size_t first, len, axes;
  /* Each operand's row, in bytes from its view's data, or from the room if it is buffered. */
  bool is_buffered[TRIOT_MAX_OPERANDS];
  ptrdiff_t offset[TRIOT_MAX_OPERANDS], stride[TRIOT_MAX_OPERANDS];
} triot_stretch;

/* The number of operands that a verb writes, from the first on. */
size_t triot_stage_written(triot_verb verb, size_t count);

/* Returns whether the traversal gains by staging. `out` is for use only if the library accepts the
 * same arguments. Without a gain it has just the axes, sizes and origins, and the visits. */
bool triot_stage_init(triot_stage *out, triot_stage_rules rules, triot_verb verb, size_t rank,
                      const size_t *shape, size_t count, const triot_view *views, uint32_t flags);

/* Sets up the next stretch of the visits from `first` up to `end`. `data` is that of each view. */
void triot_stage_enter(triot_stretch *out, const triot_stage *stage, size_t first, size_t end,
                       char *const *data, char *room);

/* Stores what the kernel has written to the buffers. */
void triot_stage_leave(const triot_stretch *stretch, const triot_stage *stage, char *const *data,
                       char *room);

#endif
