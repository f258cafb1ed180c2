//! AVX-512 F, BW, DQ and VL.

use super::unpack;
use crate::cpu::Routine;
use crate::cpu::vector::{Isa, Shuffle, float_vector};
use core::arch::x86_64::*;

struct Avx512;

impl Isa for Avx512 {
    type F32 = __m512;
    type F64 = __m512d;
    type Bytes = __m512i;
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

impl Shuffle for __m512i {
    const LANES: usize = 4;

    #[inline(always)]
    unsafe fn gather(lane: impl Fn(usize) -> *const u8) -> Self {
        // SAFETY: the caller vouches for the level, and for 16 bytes per lane.
        unsafe {
            let (low, high) = (__m256i::gather(&lane), __m256i::gather(|i| lane(i + 2)));
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        }
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the level, and for 64 bytes.
        unsafe { _mm512_storeu_si512(to.cast(), self) }
    }
    #[inline(always)]
    unsafe fn zip<const SIZE: usize>(self, other: Self) -> (Self, Self) {
        unpack!(self, other, SIZE:
            1 => _mm512_unpacklo_epi8 _mm512_unpackhi_epi8,
            2 => _mm512_unpacklo_epi16 _mm512_unpackhi_epi16,
            4 => _mm512_unpacklo_epi32 _mm512_unpackhi_epi32,
            _ => _mm512_unpacklo_epi64 _mm512_unpackhi_epi64)
    }
}
