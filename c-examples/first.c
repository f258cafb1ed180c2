/* Adds the corner of a 3 x 4 array to a 2 x 3 array, whose rank is a run-time value. */

#include <stdio.h>

#include "triot.h"

TRIOT_KERNEL_2(add, double, x, const double, y, *x += *y;)

int main(void) {
  double x[] = {10, 20, 30, 40, 50, 60};
  const double y[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  const size_t rank = 2, x_shape[] = {2, 3}, y_shape[] = {3, 4};

  triot_view views[2];
  triot_status status = triot_view_init(&views[0], x, TRIOT_F64, rank, x_shape);
  if (!status) status = triot_view_init_const(&views[1], y, TRIOT_F64, rank, y_shape);
  if (!status) status = triot_apply(add, NULL, rank, x_shape, 2, views, NULL);

  printf("%s: %g %g %g, %g %g %g\n", triot_status_message(status), x[0], x[1], x[2], x[3], x[4],
         x[5]);
  return status != TRIOT_OK || x[0] != 11 || x[5] != 67;
}
