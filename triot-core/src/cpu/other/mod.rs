//! Architectures with one level.

mod token;

pub(crate) use token::Token;

use super::{Baseline, Entry, Level, Routine};

pub(crate) const CAN_STREAM: bool = false;

pub(super) fn best_level() -> Level {
    Level::Baseline
}

pub(crate) const LEVELS: usize = 1;

/// The only version of a routine.
pub(crate) const fn versions<R: Routine<Args>, Args: ?Sized>() -> [Entry<R, Args>; LEVELS] {
    [R::run::<Baseline>]
}

/// Hints that the cache line at `address`, which may be anything, will soon be used. It goes to
/// the second-level cache, which can have far more misses under way than the first.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub(crate) fn prefetch(address: *const u8) {
    use core::arch::asm;
    // SAFETY: a prefetch neither reads nor faults.
    unsafe {
        asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
    }
}

#[cfg(not(target_arch = "aarch64"))]
#[inline(always)]
pub(crate) fn prefetch(_address: *const u8) {}

/// An ordinary copy.
///
/// # Safety
///
/// As for `copy_nonoverlapping`.
#[inline(always)]
pub(crate) unsafe fn stream(to: *mut u8, from: *const u8, len: usize) {
    // SAFETY: both have `len` bytes, and are disjoint.
    unsafe { to.copy_from_nonoverlapping(from, len) }
}

#[inline(always)]
pub(crate) fn finish_streaming() {}
