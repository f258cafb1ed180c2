//! Where prefetching is worth a trial. The walker times it there, and keeps it only if it pays.

use super::Plan;
use crate::limits::CACHE_LINE;
use crate::nest::Loop;

/// The hardware follows a run of this many bytes well enough.
const LONG_RUN: usize = 2 << 10;

/// A job of fewer bytes has so few blocks that a trial could cost it more than 3%.
const LEAST_TRAFFIC: usize = 8 << 20;

/// Whether a job that touches so many bytes is too short for a trial.
#[inline(always)]
pub(super) fn is_cached(traffic: usize) -> bool {
    traffic < LEAST_TRAFFIC
}

/// Whether these loops, innermost first, make some operand skip a cache line after a short run.
#[inline(never)]
fn jumps<const N: usize>(sizes: &[usize; N], loops: impl Iterator<Item = Loop<N>>) -> bool {
    let mut runs = *sizes;
    for axis in loops {
        for (run, stride) in runs.iter_mut().zip(axis.strides).filter(|(run, _)| **run < LONG_RUN) {
            if stride.unsigned_abs() > *run + CACHE_LINE {
                return true;
            }
            *run += stride.unsigned_abs() * (axis.len - 1);
        }
    }
    false
}

impl<const N: usize> Plan<N> {
    /// Whether a walk of this plan alone should try prefetching.
    #[inline(always)]
    pub(crate) fn needs_prefetching(&self) -> bool {
        !is_cached(self.traffic()) && jumps(&self.sizes, self.loops.iter().copied())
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
