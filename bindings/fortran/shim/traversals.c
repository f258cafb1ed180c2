/* The entry points of src/blocks.F90, src/traversals.F90 and src/cursors.f90. */

#include "call.h"

/* In the order of the triot_verb constants. */
static const struct {
  const char *name;
  triot_status (*run)(triot_kernel, void *, size_t, const size_t *, size_t, const triot_view *,
                      const triot_options *);
} verbs[] = {
    {"for_each", triot_for_each},
    {"apply", triot_apply},
    {"modify", triot_modify},
    {"enumerate_for_each", triot_enumerate_for_each},
    {"enumerate_apply", triot_enumerate_apply},
    {"enumerate_modify", triot_enumerate_modify},
};

static tuple read_traversal(call *c, argument shape, argument views) {
  if (views) triot_f_add_views(c, views);
  const tuple lengths = triot_f_read_shape(c, shape);
  c->rank = lengths.rank;
  return lengths;
}

void triot_f_traverse(triot_verb verb, triot_kernel kernel, void *context, argument shape,
                      argument views, OPTIONS_AND_REPORT) {
  call c;
  triot_f_begin(&c, verbs[verb].name, options);
  const tuple lengths = read_traversal(&c, shape, views);
  ATTEMPT(verbs[verb].run(kernel, context, lengths.rank, lengths.at, c.count, c.views, &c.options));
  FINISH();
}

void triot_f_fold(triot_verb verb, triot_kernel kernel, triot_merge merge, void *states,
                  size_t state_size, size_t state_count, bool are_found, argument shape,
                  argument views, OPTIONS_AND_REPORT) {
  call c;
  const bool enumerates = verb == TRIOT_VERB_ENUMERATE_FOR_EACH;
  triot_f_begin(&c, enumerates ? "enumerate_fold" : "fold", options);
  triot_f_require(&c, state_count > 0, TRIOT_ERROR_INVALID_ARGUMENT, "there must be some states");
  triot_f_require(&c, are_found, TRIOT_ERROR_INVALID_ARGUMENT,
                  "the states must be a list, and gfortran cannot pass derived components");
  const tuple lengths = read_traversal(&c, shape, views);
  ATTEMPT((enumerates ? triot_enumerate_fold : triot_fold)(
      kernel, merge, states, state_size, state_count, lengths.rank, lengths.at, c.count, c.views,
      &c.options));
  FINISH();
}

void triot_f_cursor_init(triot_cursor *cursor, triot_verb verb, argument shape, argument views,
                         OPTIONS_AND_REPORT) {
  BEGIN(options);
  const tuple lengths = read_traversal(&c, shape, views);
  ATTEMPT(triot_cursor_init(cursor, verb, lengths.rank, lengths.at, c.count, c.views, &c.options));
  FINISH();
}

/* Reports the outcome of a block's `get` or `address`. */
void triot_f_block_report(triot_status status, int operand, REPORT) {
  call c;
  triot_f_begin(&c, "block", NULL);
  c.error.operand = operand > 0 ? operand - 1 : -1;
  triot_f_require(&c, status != TRIOT_ERROR_INVALID_ARGUMENT, status, "there is no such operand");
  triot_f_require(&c, status != TRIOT_ERROR_DTYPE_MISMATCH, status,
                  "the pointer's type is not that of the view");
  c.status = status;
  FINISH();
}

#ifndef TRIOT_GFORTRAN
/* Sets the strides of a pointer of rank 2, which neither Fortran nor a CFI_ function can do. */
#define RESTRIDE(type) \
  void triot_f_restride_##type(CFI_cdesc_t *array, const ptrdiff_t *strides) { \
    array->dim[0].sm = strides[0]; \
    array->dim[1].sm = strides[1]; \
  }
EACH_TYPE(RESTRIDE)
#endif
