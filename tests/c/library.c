/* Versions, limits, CPU levels and element types. */

#include <stdio.h>
#include <string.h>

#include "check.h"

#if TRIOT_VERSION < 1000
#error "the preprocessor must be able to compare versions"
#endif

TEST(the_header_and_the_library_have_one_version) {
  char text[32];
  sprintf(text, "%d.%d.%d", TRIOT_VERSION_MAJOR, TRIOT_VERSION_MINOR, TRIOT_VERSION_PATCH);
  CHECK(strcmp(text, triot_version_string()) == 0);
  CHECK_EQUAL(triot_version(), TRIOT_VERSION);
}

TEST(the_rank_limit_fits_a_view) {
  CHECK(triot_max_rank() >= 4 && triot_max_rank() <= TRIOT_MAX_RANK);
}

TEST(only_supported_cpu_levels_can_be_set) {
  const triot_cpu best = triot_cpu_level();
  for (triot_cpu level = TRIOT_CPU_BASELINE; level <= TRIOT_CPU_AVX512; ++level) {
    CHECK_STATUS(triot_set_cpu_level(level),
                 level <= best ? TRIOT_OK : TRIOT_ERROR_UNSUPPORTED_CPU);
    CHECK_EQUAL(triot_cpu_level(), level <= best ? level : best);
  }
  CHECK(triot_set_cpu_level(-1) < 0);
  CHECK(triot_set_cpu_level(1000) < 0);
  CHECK_EQUAL(triot_cpu_level(), best);
}

TEST(each_dtype_has_its_size) {
  static const triot_dtype sizes[][2] = {
      {TRIOT_F32, 4}, {TRIOT_F64, 8}, {TRIOT_I8, 1},  {TRIOT_I16, 2}, {TRIOT_I32, 4},
      {TRIOT_I64, 8}, {TRIOT_U8, 1},  {TRIOT_U16, 2}, {TRIOT_U32, 4}, {TRIOT_U64, 8},
      {TRIOT_COMPLEX_F32, 8}, {TRIOT_COMPLEX_F64, 16},
      {TRIOT_OPAQUE(1), 1},   {TRIOT_OPAQUE(1000), 1000},
      {0, 0}, {-1, 0}, {200, 0}, {TRIOT_OPAQUE(0), 0}, {INT32_MIN, 0}};
  for (size_t i = 0; i < COUNT(sizes); ++i) CHECK_EQUAL(triot_dtype_size(sizes[i][0]), sizes[i][1]);
}
