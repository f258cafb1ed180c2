//! The short transforms that `rustfft` makes, at the level in use.

#![forbid(unsafe_code)]

use crate::cpu::Vectors;
use alloc::sync::Arc;
use rustfft::algorithm::{Dft, Radix4};
use rustfft::{Fft, FftDirection::Forward, FftNum, FftPlannerAvx, FftPlannerNeon};

/// Every length is a multiple of this, and so of the lanes of any vector.
pub(super) const UNIT: usize = 16;

/// The lengths that are quick to transform, in rising order: 1, 3 or 5 times a power of two.
pub(super) fn lengths() -> impl Iterator<Item = usize> + Clone {
    let from_four = (0..usize::BITS / 2 - 8).flat_map(|power| [4, 5, 6].map(|n| n << power));
    (1..4).chain(from_four).map(|n| n * UNIT)
}

/// Whether `rustfft` has vector code for the level in use.
pub(super) fn is_vectorised(vectors: Vectors) -> bool {
    cfg!(target_arch = "aarch64") || vectors.lanes::<u8>() >= 32
}

/// The forward transform of one of the [`lengths`].
///
/// The library's general planner, and `realfft` on top of it, would choose instructions by
/// themselves, and compile algorithms for lengths that are never used.
pub(super) fn plan<T: FftNum>(len: usize, vectors: Vectors) -> Arc<dyn Fft<T>> {
    if is_vectorised(vectors) {
        if let Ok(mut planner) = FftPlannerAvx::new() {
            return planner.plan_fft_forward(len);
        }
        if let Ok(mut planner) = FftPlannerNeon::new() {
            return planner.plan_fft_forward(len);
        }
    }
    if len.is_power_of_two() {
        return Arc::new(Radix4::new(len, Forward));
    }
    let layers = len.trailing_zeros() / 2;
    Arc::new(Radix4::new_with_base(layers, Arc::new(Dft::new(len >> (2 * layers), Forward))))
}

/// More than the bytes that [`plan`] allocates, which it cannot survive being refused.
pub(super) fn bytes_to_plan(len: usize) -> usize {
    (32 << 10) + 64 * len
}
