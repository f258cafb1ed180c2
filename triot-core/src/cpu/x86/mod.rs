//! x86-64: detection, one entry point per level, and control of the caches.

mod caches;
mod token;

pub(crate) use caches::{finish_streaming, prefetch, stream};
pub(crate) use token::Token;

use super::{Baseline, Entry, Isa, Level, Routine};
use crate::limits::WIDE_LEVELS;

pub(crate) const CAN_STREAM: bool = true;

cpufeatures::new!(has_avx2, "avx2", "fma");
cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512dq", "avx512vl");

pub(super) fn best_level() -> Level {
    match (WIDE_LEVELS && has_avx2::get(), has_avx512::get()) {
        (true, true) => Level::Avx512,
        (true, false) => Level::Avx2,
        (false, _) => Level::Baseline,
    }
}

pub(crate) const LEVELS: usize = 3;

/// The version of a routine for each level, in the order of [`Level`].
pub(crate) const fn versions<R: Routine<Args>, Args: ?Sized>() -> [Entry<R, Args>; LEVELS] {
    if WIDE_LEVELS {
        [R::run::<Baseline>, with_avx2::<R, Args>, with_avx512::<R, Args>]
    } else {
        [R::run::<Baseline>; LEVELS]
    }
}

struct Avx2;

impl Isa for Avx2 {}

/// # Safety
///
/// As for [`Routine::run`].
#[target_feature(enable = "avx2,fma")]
unsafe fn with_avx2<R: Routine<Args>, Args: ?Sized>(routine: &mut R, args: &Args) -> R::Output {
    // SAFETY: the arguments suit the routine, and this runs only where AVX2 is.
    unsafe { routine.run::<Avx2>(args) }
}

struct Avx512;

impl Isa for Avx512 {
    const IS_WIDE: bool = true;
}

/// # Safety
///
/// As for [`Routine::run`].
#[target_feature(enable = "avx2,fma,avx512f,avx512bw,avx512dq,avx512vl")]
unsafe fn with_avx512<R: Routine<Args>, Args: ?Sized>(routine: &mut R, args: &Args) -> R::Output {
    // SAFETY: the arguments suit the routine, and this runs only where AVX-512 is.
    unsafe { routine.run::<Avx512>(args) }
}
