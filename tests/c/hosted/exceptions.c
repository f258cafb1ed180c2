/* Built-in operations under the floating-point traps that `gfortran -ffpe-trap` sets, and in other
 * rounding modes. A needless exception ends this program. */

#define _GNU_SOURCE

#include <fenv.h>
#include <math.h>

#include "../operations.h"

enum { TRAPPED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

static triot_view between(triot_dtype dtype, double low, double high, size_t rank,
                          const size_t *shape) {
  const triot_view view = counting(dtype, rank, shape);
  for (size_t n = 0; n < length(&view); ++n)
    set_nth(&view, n, low + (high - low) * (double)random_below(1001) / 1000);
  return view;
}

static void ordinary_calls(triot_dtype dtype, const triot_options *options) {
  const triot_view a = between(dtype, 1.5, 3.5, SHAPE(64, 64)), out = counting(dtype, 2, a.shape);
  const triot_view two[] = {a, a}, sums = counting(dtype, SHAPE(64, 1));
  const triot_view ones = between(dtype, 1, 1, 2, a.shape), zeros = between(dtype, 0, 0, 2, a.shape);
  const triot_view small = counting(dtype, SHAPE(2, 3)), row = counting(dtype, SHAPE(1, 3));
  const triot_view small_out = counting(dtype, SHAPE(2, 3));
  for (triot_semiring semiring = TRIOT_SUM_PRODUCT; semiring <= TRIOT_LOG_SUM_EXP; ++semiring) {
    CHECK_OK(triot_einsum(&out, "ab,cb->ac", 2, two, semiring, options));
    CHECK_OK(triot_convolve_with(&small_out, &small, &row, TRIOT_SAME, semiring, 0, options));
    CHECK_OK(triot_convolve_with(&out, &a, &small, TRIOT_SAME, semiring, 0, options));
  }
  for (double p = 1; p < 20; p += 0.5) {
    CHECK_OK(triot_reduce_norm(&sums, &ones, p, options));
    CHECK_OK(triot_reduce_norm(&sums, &zeros, p, options));
  }
  CHECK_OK(triot_normalize(&out, &sums, &zeros, options));
  CHECK_OK(triot_divide_or_zero(&out, &zeros, &zeros, options));
  const triot_view large = between(dtype, 3e9, 4e9, 2, a.shape), words = counting(TRIOT_U32, 2, a.shape);
  CHECK_OK(triot_convert(&words, &large, options));
}

TEST(ordinary_input_raises_nothing) {
  const triot_cpu best = triot_cpu_level();
  triot_options threads = TRIOT_OPTIONS_INIT;
  threads.threads = 2;
  threads.grain = 100;
  feclearexcept(FE_ALL_EXCEPT);
  /* Most AArch64 processors have no traps, and only the flags tell. */
  const int traps = feenableexcept(TRAPPED) < 0 ? 0 : TRAPPED;
  for (triot_cpu level = TRIOT_CPU_BASELINE; level <= best; ++level) {
    CHECK_OK(triot_set_cpu_level(level));
    ordinary_calls(TRIOT_F32, NULL);
    ordinary_calls(TRIOT_F64, NULL);
    ordinary_calls(TRIOT_F64, &threads);
  }
  CHECK(fetestexcept(TRAPPED) == 0 && fegetexcept() == traps);
  fedisableexcept(TRAPPED);
}

TEST(a_real_exception_is_raised) {
  const triot_view a = between(TRIOT_F32, 1e30, 2e30, SHAPE(64, 64));
  const triot_view out = counting(TRIOT_F32, 2, a.shape), two[] = {a, a};
  const triot_view zeros = between(TRIOT_F32, 0, 0, SHAPE(3, 3));
  feclearexcept(FE_ALL_EXCEPT);
  CHECK_OK(triot_einsum(&out, "ab,bc->ac", 2, two, TRIOT_SUM_PRODUCT, NULL));
  CHECK(fetestexcept(TRAPPED) == FE_OVERFLOW && feclearexcept(FE_ALL_EXCEPT) == 0);
  CHECK_OK(triot_convolve(&out, &a, &a, TRIOT_SAME, NULL));
  CHECK(fetestexcept(TRAPPED) == FE_OVERFLOW && feclearexcept(FE_ALL_EXCEPT) == 0);
  CHECK_OK(triot_convolve(&a, &out, &zeros, TRIOT_SAME, NULL));
  CHECK(fetestexcept(TRAPPED) == FE_INVALID);
}

TEST(an_unsigned_zero_becomes_a_positive_one_in_any_mode) {
  fesetround(FE_DOWNWARD);
  for (triot_dtype from = TRIOT_U8; from <= TRIOT_U64; ++from) {
    for (triot_dtype to = TRIOT_F32; to <= TRIOT_F64; ++to) {
      const triot_view src = counting(from, SHAPE(100003)), dst = counting(to, 1, src.shape);
      const triot_view sum = counting(to, SHAPE(1));
      CHECK_OK(triot_fill(&src, &(uint64_t){0}, NULL));
      for (triot_cpu level = TRIOT_CPU_BASELINE; !triot_set_cpu_level(level); ++level) {
        size_t negative = 0;
        CHECK_OK(triot_convert(&dst, &src, NULL));
        CHECK_OK(triot_reduce(&sum, &src, TRIOT_SUM, NULL));
        for (size_t n = 0; n < length(&dst); ++n) negative += signbit(nth(&dst, n)) != 0;
        CHECK(negative == 0 && !signbit(nth(&sum, 0)));
      }
    }
  }
  fesetround(FE_TONEAREST);
}
