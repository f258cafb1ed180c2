//! AVX2 with FMA.

use crate::cpu::Routine;
use crate::cpu::vector::{Isa, float_vector};
use core::arch::x86_64::*;

struct Avx2;

impl Isa for Avx2 {
    type F32 = __m256;
    type F64 = __m256d;
}

/// # Safety
///
/// As for [`Routine::run`].
#[target_feature(enable = "avx2,fma")]
pub(super) unsafe fn enter<R: Routine<Args>, Args: ?Sized>(
    routine: &mut R,
    args: &Args,
) -> R::Output {
    // SAFETY: passed on to the caller.
    unsafe { routine.run::<Avx2>(args) }
}

float_vector!(__m256, f32, [_mm256_set1_ps, _mm256_loadu_ps, _mm256_storeu_ps],
    [_mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps],
    multiply_add: _mm256_fmadd_ps, greater_or_second: _mm256_max_ps);
float_vector!(__m256d, f64, [_mm256_set1_pd, _mm256_loadu_pd, _mm256_storeu_pd],
    [_mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd],
    multiply_add: _mm256_fmadd_pd, greater_or_second: _mm256_max_pd);
