/* A discrete graphical model with evidence: the product of some tables over its variables. */

#ifndef MODEL_H
#define MODEL_H

#include "triot.h"

enum { UNKNOWN = -1 };

/* Axis k of the table belongs to variables[k]. */
typedef struct factor {
  int32_t variables[TRIOT_MAX_RANK];
  triot_view table;
} factor;

typedef struct model {
  size_t variable_count, factor_count;
  size_t *states; /* How many each variable has. */
  int32_t *known; /* The state that each is in, or UNKNOWN. */
  factor *factors;
} model;

/* Reads files in the UAI text format; `evidence` may be NULL. A fault ends the program. */
model read_model(const char *path, const char *evidence);

/* Sets each unknown variable's place in the min-fill order of elimination, and gives their number.
 * The factors have no known variables. */
size_t min_fill(const model *m, size_t *place);

/* Zeros, or the end of the program. */
void *allocate(size_t count, size_t size);

/* Ends the program with the memory that it would need. */
void refuse(double bytes);

#endif
