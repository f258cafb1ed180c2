/* Code generated from bindings/operations.toml by `make bindings`. DO NOT EDIT.
 * The entry points of src/operations.F90 that only pass their arguments on. */

#include "call.h"

OPERATION(copy)(argument dst, argument src, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, src, ELEMENTAL);
  ATTEMPT(triot_copy(&c.views[0], &c.views[1], &c.options));
  FINISH();
}

OPERATION(fill)(argument dst, argument value, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  const void *given_value = triot_f_read_element(&c, value);
  ATTEMPT(triot_fill(&c.views[0], given_value, &c.options));
  FINISH();
}

OPERATION(convert)(argument dst, argument src, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, src, ELEMENTAL);
  ATTEMPT(triot_convert(&c.views[0], &c.views[1], &c.options));
  FINISH();
}

OPERATION(add)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, ARITHMETIC);
  triot_f_source(&c, 3, b, ARITHMETIC);
  ATTEMPT(triot_add(&c.views[0], &c.views[1], &c.views[2], &c.options));
  FINISH();
}

OPERATION(subtract)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, ARITHMETIC);
  triot_f_source(&c, 3, b, ARITHMETIC);
  ATTEMPT(triot_subtract(&c.views[0], &c.views[1], &c.views[2], &c.options));
  FINISH();
}

OPERATION(multiply)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, ARITHMETIC);
  triot_f_source(&c, 3, b, ARITHMETIC);
  ATTEMPT(triot_multiply(&c.views[0], &c.views[1], &c.views[2], &c.options));
  FINISH();
}

OPERATION(divide)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, ARITHMETIC);
  triot_f_source(&c, 3, b, ARITHMETIC);
  ATTEMPT(triot_divide(&c.views[0], &c.views[1], &c.views[2], &c.options));
  FINISH();
}

OPERATION(divide_or_zero)(argument dst, argument a, argument b, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, ARITHMETIC);
  triot_f_source(&c, 3, b, ARITHMETIC);
  ATTEMPT(triot_divide_or_zero(&c.views[0], &c.views[1], &c.views[2], &c.options));
  FINISH();
}

OPERATION(scale)(argument dst, argument src, argument factor, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, src, ARITHMETIC);
  const double given_factor = triot_f_read_real(&c, factor);
  ATTEMPT(triot_scale(&c.views[0], &c.views[1], given_factor, &c.options));
  FINISH();
}

OPERATION(axpy)(argument y, argument alpha, argument x, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, y);
  triot_f_source(&c, 3, x, ARITHMETIC);
  const double given_alpha = triot_f_read_real(&c, alpha);
  ATTEMPT(triot_axpy(&c.views[0], given_alpha, &c.views[1], &c.options));
  FINISH();
}

OPERATION(convolve)(argument dst, argument a, argument b, const int *mode, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, SHAPED);
  triot_f_source(&c, 3, b, SHAPED);
  ATTEMPT(triot_convolve(&c.views[0], &c.views[1], &c.views[2], mode ? *mode : TRIOT_FULL,
                         &c.options));
  FINISH();
}

OPERATION(correlate)(argument dst, argument a, argument b, const int *mode, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, SHAPED);
  triot_f_source(&c, 3, b, SHAPED);
  ATTEMPT(triot_correlate(&c.views[0], &c.views[1], &c.views[2], mode ? *mode : TRIOT_FULL,
                          &c.options));
  FINISH();
}

OPERATION(max_convolve)(argument dst, argument a, argument b, const int *mode, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, SHAPED);
  triot_f_source(&c, 3, b, SHAPED);
  ATTEMPT(triot_max_convolve(&c.views[0], &c.views[1], &c.views[2], mode ? *mode : TRIOT_FULL,
                             &c.options));
  FINISH();
}

OPERATION(convolve_with)(argument dst, argument a, argument b, const int *mode, const int *semiring,
                         const int *border, OPTIONS_AND_REPORT) {
  BEGIN(options);
  triot_f_operand(&c, 1, dst);
  triot_f_source(&c, 2, a, SHAPED);
  triot_f_source(&c, 3, b, SHAPED);
  ATTEMPT(triot_convolve_with(&c.views[0], &c.views[1], &c.views[2], mode ? *mode : TRIOT_FULL,
                              semiring ? *semiring : TRIOT_SUM_PRODUCT,
                              border ? *border : TRIOT_BORDER_NONE, &c.options));
  FINISH();
}
