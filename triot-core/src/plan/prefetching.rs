//! When to prefetch. It costs about a nanosecond per cache line, so it pays only where the data
//! comes from main memory and the hardware cannot guess the next address.

use super::{Axis, Plan};
use crate::limits::{BARE_METAL, CACHE_LINE, SHARE_OF_CACHE};

/// The hardware follows a run of this many bytes well enough.
const LONG_RUN: usize = 16 << 10;

/// Whether a job that touches so many bytes is likely to find them in the caches.
#[inline(always)]
pub(crate) fn is_cached(traffic: usize) -> bool {
    BARE_METAL || traffic < SHARE_OF_CACHE
}

/// Whether these loops, innermost first, make some operand jump after a short run.
#[inline(never)]
pub(crate) fn jumps<const N: usize>(
    sizes: &[usize; N],
    loops: impl Iterator<Item = Axis<N>>,
) -> bool {
    let mut runs = *sizes;
    for axis in loops.filter(|axis| axis.len > 1) {
        for (run, stride) in runs.iter_mut().zip(axis.strides).filter(|(run, _)| **run < LONG_RUN) {
            // Small gaps do not throw the hardware off.
            if stride.unsigned_abs() > *run + *run / 4 + 2 * CACHE_LINE {
                return true;
            }
            *run += stride.unsigned_abs() * (axis.len - 1);
        }
    }
    false
}

impl<const N: usize> Plan<N> {
    /// Whether a walk of this plan alone should prefetch.
    #[inline(always)]
    pub(crate) fn needs_prefetching(&self) -> bool {
        !is_cached(self.traffic()) && jumps(&self.sizes, self.axes.iter().copied())
    }

    /// Marks an operand that is in the cache already, or is written past it.
    pub(crate) fn never_prefetch(&mut self, operand: usize) {
        self.unprefetched |= 1 << operand;
    }

    #[inline(always)]
    pub(crate) fn prefetches(&self, operand: usize) -> bool {
        operand < self.operands() && self.unprefetched & 1 << operand == 0
    }
}
