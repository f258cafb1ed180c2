/* The entry points of src/operations.F90 that embed an array, and size the threads' stacks. */

#include "call.h"

OPERATION(embed)(argument dst, argument src, argument start, argument padding, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = triot_f_operands(&c, dst, src);
  tuple first;
  triot_f_read_index(&c, &first, c.rank, start);
  const void *element = triot_f_read_element(&c, padding);
  ATTEMPT(triot_embed(&v[0], &v[1], first.at, element, &c.options));
  FINISH();
}

OPERATION(set_thread_stack_size)(argument bytes, REPORT) {
  BEGIN(NULL);
  const ptrdiff_t size = triot_f_read_integer(&c, bytes);
  if (triot_f_require(&c, size >= 0, TRIOT_ERROR_INVALID_ARGUMENT, "a size must not be negative"))
    triot_set_thread_stack_size((size_t)size);
  FINISH();
}
