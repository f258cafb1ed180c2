//! Where a kernel is told to prefetch: hardware follows a stream of addresses, but not the jump from
//! one short row to the next.

use super::Plan;
use crate::limits::CACHE_LINE;
use crate::nest::Loop;

/// The hardware follows a run of this many bytes well enough.
const LONG_RUN: usize = 2 << 10;

/// Rows of so many elements take few instructions, so the processor runs ahead over a gap within a page.
const LONG_ROW: usize = 16;
const PAGE: usize = 4 << 10;

/// A job of fewer bytes is likely to be in some cache, where prefetching only costs.
const LEAST_TRAFFIC: usize = 8 << 20;

/// Whether a job that touches so many bytes is too small to prefetch for.
#[inline(always)]
pub(super) fn is_cached(traffic: usize) -> bool {
    traffic < LEAST_TRAFFIC
}

/// Whether these loops, innermost first, make some operand jump out of a short run in a
/// way that the hardware cannot guess.
#[inline(never)]
fn jumps<const N: usize>(sizes: &[usize; N], loops: &[Loop<N>]) -> bool {
    let followed = if loops.first().is_some_and(|row| row.len >= LONG_ROW) { PAGE } else { 0 };
    let mut runs = *sizes;
    for axis in loops {
        for (run, stride) in runs.iter_mut().zip(axis.strides).filter(|(run, _)| **run < LONG_RUN) {
            if stride.unsigned_abs() > (*run + CACHE_LINE).max(followed) {
                return true;
            }
            *run += stride.unsigned_abs() * (axis.len - 1);
        }
    }
    false
}

impl<const N: usize> Plan<N> {
    /// Whether a walk of this plan should prefetch.
    #[inline(always)]
    pub(crate) fn needs_prefetching(&self) -> bool {
        !is_cached(self.traffic()) && jumps(&self.sizes, &self.loops)
    }
}
