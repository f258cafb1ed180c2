//! NEON, which every AArch64 processor with an operating system has.

use crate::cpu::vector::{Isa, float_vector};
use core::arch::aarch64::*;
use core::arch::asm;

pub(crate) struct Baseline;

impl Isa for Baseline {
    type F32 = float32x4_t;
    type F64 = float64x2_t;
}

/// Gives two intrinsics the order of arguments, and the treatment of NaN, that x86 has.
macro_rules! adapters {
    ($register:ty, $multiply_add:ident = $fma:ident, $greater_or_second:ident = $select:ident $greater:ident) => {
        #[inline(always)]
        fn $multiply_add(a: $register, b: $register, sum: $register) -> $register {
            // SAFETY: this file is compiled only for targets with NEON.
            unsafe { $fma(sum, a, b) }
        }
        #[inline(always)]
        fn $greater_or_second(a: $register, b: $register) -> $register {
            // SAFETY: as above.
            unsafe { $select($greater(a, b), a, b) }
        }
    };
}
adapters!(float32x4_t, multiply_add_f32 = vfmaq_f32, greater_or_second_f32 = vbslq_f32 vcgtq_f32);
adapters!(float64x2_t, multiply_add_f64 = vfmaq_f64, greater_or_second_f64 = vbslq_f64 vcgtq_f64);

float_vector!(float32x4_t, f32, [vdupq_n_f32, vld1q_f32, vst1q_f32],
    [vaddq_f32, vsubq_f32, vmulq_f32, vdivq_f32],
    multiply_add: multiply_add_f32, greater_or_second: greater_or_second_f32);
float_vector!(float64x2_t, f64, [vdupq_n_f64, vld1q_f64, vst1q_f64],
    [vaddq_f64, vsubq_f64, vmulq_f64, vdivq_f64],
    multiply_add: multiply_add_f64, greater_or_second: greater_or_second_f64);

/// Hints that the cache line at `address`, which may be anything, will soon be used. It goes to
/// the second-level cache, which can have far more misses under way than the first.
#[inline(always)]
pub(crate) fn prefetch(address: *const u8) {
    // SAFETY: a prefetch neither reads nor faults.
    unsafe {
        asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
    }
}
