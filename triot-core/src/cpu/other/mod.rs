//! Architectures with one level.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod vectors;
#[cfg(not(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")))]
#[path = "plain.rs"]
mod vectors;

mod token;

pub(crate) use token::Token;
pub(crate) use vectors::{Baseline, prefetch};

use super::{Entry, Level, Routine};

pub(crate) const CAN_STREAM: bool = false;

pub(super) fn best_level() -> Level {
    Level::Baseline
}

pub(crate) const LEVELS: usize = 1;

/// The only version of a routine.
pub(crate) const fn versions<R: Routine<Args>, Args: ?Sized>() -> [Entry<R, Args>; LEVELS] {
    [R::run::<Baseline>]
}

/// An ordinary copy.
///
/// # Safety
///
/// As for `copy_nonoverlapping`.
#[inline(always)]
pub(crate) unsafe fn stream(to: *mut u8, from: *const u8, len: usize) {
    // SAFETY: passed on to the caller.
    unsafe { to.copy_from_nonoverlapping(from, len) }
}

#[inline(always)]
pub(crate) fn finish_streaming() {}
