/* A user's program that needs no C library: a kernel and a built-in operation, on two threads. */

#include "triot.h"

TRIOT_KERNEL_1(increment, double, x, ++*x;)

int main(void) {
  static double data[300][400];
  const size_t shape[] = {300, 400};
  triot_options options = TRIOT_OPTIONS_INIT;
  triot_view view;
  double sum = 0;
  options.threads = 2;
  return triot_view_init(&view, data, TRIOT_F64, 2, shape) ||
         triot_apply(increment, NULL, 2, shape, 1, &view, &options) ||
         triot_sum(&sum, &view, &options) || sum != 120000;
}
