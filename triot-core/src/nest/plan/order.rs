//! Reordering a plan's loops to follow memory.

use super::Plan;
use crate::layout::sort_by_key;
use crate::limits::CACHE_LINE;
use crate::nest::Loop;

/// Below this many bytes everything stays in the first-level cache, and tiles gain nothing.
const MIN_TILED_TRAFFIC: usize = 16 << 10;

/// Two loops with fewer elements than this do not repay a call for each tile.
const MIN_TILE: usize = 64;

impl<const N: usize> Plan<N> {
    /// Follows memory, and cuts a transposition into tiles.
    #[inline(always)]
    pub(super) fn reorder(&mut self) {
        self.follow_memory();
        if self.traffic() >= MIN_TILED_TRAFFIC {
            self.tile();
        }
    }

    /// Makes the loops run forwards through the first operand, from its smallest stride out.
    #[inline(always)]
    pub(crate) fn follow_memory(&mut self) {
        let mut previous = 0;
        let mut rises = |one: &Loop<N>| {
            let stride = leading_stride(one);
            core::mem::replace(&mut previous, stride) <= stride
        };
        if !self.loops.iter().all(&mut rises) {
            self.nest.follow(|one| (0, leading_stride(one)));
        }
    }

    /// If the innermost loop takes some operand to a new cache line at every step, brings that
    /// operand's own densest loop next to it. The walker then visits the two in tiles.
    fn tile(&mut self) {
        for operand in 1..self.operands() {
            let step = |axis: &Loop<N>| axis.strides[operand].unsigned_abs();
            let moving = self.loops.iter().map(step).enumerate().filter(|&(_, step)| step > 0);
            if let Some((densest, dense_step)) = moving.min_by_key(|&(_, step)| step)
                && dense_step < CACHE_LINE
                && step(self.at(0)) >= CACHE_LINE
            {
                if self.at(0).len * self.at(densest).len < MIN_TILE {
                    return self.interleave(operand);
                }
                self.nest.loops[1..=densest].rotate_right(1);
                self.tiled = true;
                return;
            }
        }
    }

    /// Where loops are too short for tiles, the dense loops of two operands take turns from the inside
    /// out. The inner loops then use whole cache lines of both.
    fn interleave(&mut self, operand: usize) {
        sort_by_key(&mut self.nest.loops, |axis| {
            let steps = [leading_stride(axis), axis.strides[operand]].map(isize::unsigned_abs);
            if steps[1] == 0 { steps[0] } else { steps[0].min(steps[1]) }
        });
    }
}

/// The stride of the first operand that moves along `axis`.
#[inline(always)]
fn leading_stride<const N: usize>(axis: &Loop<N>) -> isize {
    axis.strides.iter().copied().find(|&stride| stride != 0).unwrap_or(0)
}
