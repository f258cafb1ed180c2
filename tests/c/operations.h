/* Every built-in operation behind one signature, for the rules that they all share. */

#ifndef OPERATIONS_H
#define OPERATIONS_H

#include "arrays.h"

/* Whatever an operation gives beside its destination. */
typedef struct results {
  double numbers[TRIOT_MAX_RANK];
  size_t start[TRIOT_MAX_RANK], shape[TRIOT_MAX_RANK];
  bool found;
} results;

typedef struct operation {
  const char *name;
  triot_status (*call)(const triot_view *const *views, results *out, const triot_options *options);
  size_t operands;
  enum { READS, WRITES, EMBEDS, REDUCES, CONVOLVES } kind;
  enum { ANY_TYPE, REALS, FLOATS } types;
} operation;

/* The list ends at an entry without a name. */
extern const operation operations[];

/* One call of an operation, which a test may spoil before it makes it. */
typedef struct call {
  const operation *op;
  triot_view views[3];
  const triot_view *pointers[3];
  results *out;
} call;

/* Makes operands of about this shape, in random layouts. Floats are such that sums round. */
void prepare_call(call *out, const operation *op, triot_dtype dtype, size_t rank,
                  const size_t *shape);
triot_status make_call(const call *prepared, const triot_options *options);

/* Checks that each operation gives the same bits with each of these options as with none. */
void check_same_bits(size_t rank, const size_t *shape, size_t count, const triot_options *options);

#endif
