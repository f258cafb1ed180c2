//! AVX2 with FMA.

use super::unpack;
use crate::cpu::Routine;
use crate::cpu::vector::{Isa, Shuffle, float_vector};
use core::arch::x86_64::*;

struct Avx2;

impl Isa for Avx2 {
    type F32 = __m256;
    type F64 = __m256d;
    type Bytes = __m256i;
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

impl Shuffle for __m256i {
    const LANES: usize = 2;

    #[inline(always)]
    unsafe fn gather(lane: impl Fn(usize) -> *const u8) -> Self {
        // SAFETY: the caller vouches for the level, and for 16 bytes per lane.
        unsafe { _mm256_loadu2_m128i(lane(1).cast(), lane(0).cast()) }
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the level, and for 32 bytes.
        unsafe { _mm256_storeu_si256(to.cast(), self) }
    }
    #[inline(always)]
    unsafe fn zip<const SIZE: usize>(self, other: Self) -> (Self, Self) {
        unpack!(self, other, SIZE:
            1 => _mm256_unpacklo_epi8 _mm256_unpackhi_epi8,
            2 => _mm256_unpacklo_epi16 _mm256_unpackhi_epi16,
            4 => _mm256_unpacklo_epi32 _mm256_unpackhi_epi32,
            _ => _mm256_unpacklo_epi64 _mm256_unpackhi_epi64)
    }
}
