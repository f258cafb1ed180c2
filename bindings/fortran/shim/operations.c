/* The entry points of src/operations.F90 that move elements, do arithmetic and convolve. */

#include "call.h"

#define UNARY(name) \
  OPERATION(name)(argument dst, argument src, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = triot_f_operands(&c, ELEMENTAL, dst, src, NULL); \
    ATTEMPT(triot_##name(&v[0], &v[1], &c.options)); \
    FINISH(); \
  }
UNARY(copy)
UNARY(convert)

#define BINARY(name) \
  OPERATION(name)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = triot_f_operands(&c, ARITHMETIC, dst, a, b); \
    ATTEMPT(triot_##name(&v[0], &v[1], &v[2], &c.options)); \
    FINISH(); \
  }
BINARY(add)
BINARY(subtract)
BINARY(multiply)
BINARY(divide)
BINARY(divide_or_zero)

#define CONVOLUTION(name) \
  OPERATION(name)(argument dst, argument a, argument b, const int *mode, OPTIONS_AND_REPORT) { \
    BEGIN(options); \
    const triot_view *v = triot_f_operands(&c, SHAPED, dst, a, b); \
    ATTEMPT(triot_##name(&v[0], &v[1], &v[2], mode ? *mode : TRIOT_FULL, &c.options)); \
    FINISH(); \
  }
CONVOLUTION(convolve)
CONVOLUTION(correlate)
CONVOLUTION(max_convolve)

OPERATION(convolve_with)(argument dst, argument a, argument b, const int *mode, const int *semiring,
                         const int *border, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = triot_f_operands(&c, SHAPED, dst, a, b);
  ATTEMPT(triot_convolve_with(&v[0], &v[1], &v[2], mode ? *mode : TRIOT_FULL,
                              semiring ? *semiring : TRIOT_SUM_PRODUCT,
                              border ? *border : TRIOT_BORDER_NONE, &c.options));
  FINISH();
}

OPERATION(fill)(argument dst, argument value, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *view = triot_f_operand(&c, 1, dst);
  const void *element = triot_f_read_element(&c, value);
  ATTEMPT(triot_fill(view, element, &c.options));
  FINISH();
}

OPERATION(embed)(argument dst, argument src, argument start, argument padding, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = triot_f_operands(&c, SHAPED, dst, src, NULL);
  tuple first;
  triot_f_read_index(&c, &first, c.rank, start);
  const void *element = triot_f_read_element(&c, padding);
  ATTEMPT(triot_embed(&v[0], &v[1], first.at, element, &c.options));
  FINISH();
}

OPERATION(scale)(argument dst, argument src, argument factor, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = triot_f_operands(&c, ARITHMETIC, dst, src, NULL);
  const double value = triot_f_read_real(&c, factor);
  ATTEMPT(triot_scale(&v[0], &v[1], value, &c.options));
  FINISH();
}

OPERATION(axpy)(argument y, argument alpha, argument x, OPTIONS_AND_REPORT) {
  BEGIN(options);
  const triot_view *v = c.views;
  triot_f_operand(&c, 1, y);
  c.place = 3;
  triot_f_source(&c, x, ARITHMETIC);
  const double factor = triot_f_read_real(&c, alpha);
  ATTEMPT(triot_axpy(&v[0], factor, &v[1], &c.options));
  FINISH();
}

OPERATION(set_thread_stack_size)(argument bytes, REPORT) {
  BEGIN(NULL);
  const ptrdiff_t size = triot_f_read_integer(&c, bytes);
  if (triot_f_require(&c, size >= 0, TRIOT_ERROR_INVALID_ARGUMENT, "a size must not be negative"))
    triot_set_thread_stack_size((size_t)size);
  FINISH();
}
