/* A user's program. It asks for threads, so that the library's Rust runtime is used too. */

#include <stdio.h>
#include <triot.h>

int other_library(void);

int main(void) {
  static const double one = 1;
  const size_t shape[] = {300, 400};
  const ptrdiff_t strides[] = {0, 0};
  triot_options options = TRIOT_OPTIONS_INIT;
  triot_view ones;
  double sum = 0;
  options.threads = 2;
  if (triot_view_init_strided_const(&ones, &one, TRIOT_F64, 2, shape, strides)) return 1;
  if (triot_sum(&sum, &ones, &options) || sum != 120000) return 1;
#ifdef OTHER
  if (other_library() != 42) return 1;
#endif
  printf("triot %s\n", triot_version_string());
  return triot_version() != TRIOT_VERSION;
}
