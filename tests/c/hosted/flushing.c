/* A process that flushes subnormal numbers to zero, as one linked with -ffast-math does. */

#include "../arrays.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

TEST(an_extreme_of_zero_is_found) {
#ifdef __SSE2__
  _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
  double below[] = {-1, 0, -2}, above[] = {1, 2, -0.0};
  size_t greatest = 9, least = 9;
  triot_view view;
  CHECK_OK(triot_view_init(&view, below, TRIOT_F64, SHAPE(3)));
  CHECK_OK(triot_argmax(&greatest, &view, NULL));
  CHECK_OK(triot_view_init(&view, above, TRIOT_F64, SHAPE(3)));
  CHECK_OK(triot_argmin(&least, &view, NULL));
  CHECK(greatest == 1 && least == 2);
}
