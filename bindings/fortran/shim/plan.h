/* The Fortran type triot_plan, which is opaque after its views and may be larger. */

#ifndef TRIOT_FORTRAN_PLAN_H
#define TRIOT_FORTRAN_PLAN_H

#include "call.h"

typedef struct fortran_plan {
  bool is_made;
  triot_verb verb;
  size_t count;
  triot_view views[TRIOT_MAX_OPERANDS];
  triot_plan plan;
  uint32_t flags;
  triot_stage_ stage;
} fortran_plan;

#endif
