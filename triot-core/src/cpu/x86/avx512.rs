//! AVX-512 F, BW, DQ and VL.

use crate::cpu::Routine;
use crate::cpu::vector::{Isa, float_vector};
use core::arch::x86_64::*;

struct Avx512;

impl Isa for Avx512 {
    type F32 = __m512;
    type F64 = __m512d;
}

/// # Safety
///
/// As for [`Routine::run`].
#[target_feature(enable = "avx2,fma,avx512f,avx512bw,avx512dq,avx512vl")]
pub(super) unsafe fn enter<R: Routine<Args>, Args: ?Sized>(
    routine: &mut R,
    args: &Args,
) -> R::Output {
    // SAFETY: passed on to the caller.
    unsafe { routine.run::<Avx512>(args) }
}

float_vector!(__m512, f32, [_mm512_set1_ps, _mm512_loadu_ps, _mm512_storeu_ps],
    [_mm512_add_ps, _mm512_sub_ps, _mm512_mul_ps, _mm512_div_ps],
    multiply_add: _mm512_fmadd_ps, greater_or_second: _mm512_max_ps);
float_vector!(__m512d, f64, [_mm512_set1_pd, _mm512_loadu_pd, _mm512_storeu_pd],
    [_mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, _mm512_div_pd],
    multiply_add: _mm512_fmadd_pd, greater_or_second: _mm512_max_pd);
