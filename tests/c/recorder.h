/* A kernel that checks each visit against the naive address arithmetic, and counts it. */

#ifndef RECORDER_H
#define RECORDER_H

#include "arrays.h"

typedef triot_status (*verb_function)(triot_kernel, void *, size_t, const size_t *, size_t,
                                      const triot_view *, const triot_options *);
/* In the order of the triot_verb constants. */
extern const verb_function verbs[6];

typedef struct recorder {
  triot_verb verb;
  size_t rank, shape[TRIOT_MAX_RANK], count;
  triot_view views[TRIOT_MAX_OPERANDS];
  /* The row-major place of the visit that must come next. */
  size_t next;
} recorder;

/* A random verb, shape and operands, some of them larger than the shape. */
void random_traversal(recorder *out);
int record_block(const triot_block *block, void *recorder);
int record_element(void *const *elements, const size_t *index, size_t rank, void *recorder);

/* Adds the block's visits to a size_t. */
int count_visits(const triot_block *block, void *visits);

#endif
