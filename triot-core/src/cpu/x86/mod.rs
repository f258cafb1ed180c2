//! x86-64: detection, one entry point per level, and control of the caches.

mod avx2;
mod avx512;
mod sse2;
mod token;

pub(crate) use sse2::{Baseline, finish_streaming, prefetch, stream};
pub(crate) use token::Token;

use super::{Entry, Level, Routine};

pub(crate) const CAN_STREAM: bool = true;

cpufeatures::new!(has_avx2, "avx2", "fma");
cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512dq", "avx512vl");

pub(super) fn best_level() -> Level {
    match (has_avx2::get(), has_avx512::get()) {
        (true, true) => Level::Avx512,
        (true, false) => Level::Avx2,
        (false, _) => Level::Baseline,
    }
}

pub(crate) const LEVELS: usize = 3;

/// The version of a routine for each level, in the order of [`Level`].
pub(crate) const fn versions<R: Routine<Args>, Args: ?Sized>() -> [Entry<R, Args>; LEVELS] {
    [R::run::<Baseline>, avx2::enter::<R, Args>, avx512::enter::<R, Args>]
}
