//! Reordering a plan's loops to follow memory.

use super::{Axis, Order, Plan};
use crate::layout::{Geometry, PerAxis, append, entry, sort_by_key};
use crate::limits::CACHE_LINE;
use crate::profile::LOOP_NESTS;

/// Below this many bytes everything stays in the first-level cache, and tiles gain nothing.
const MIN_TILED_TRAFFIC: usize = 16 << 10;

/// Two axes with fewer elements than this do not repay a call for each tile.
const MIN_TILE: usize = 64;

impl<const N: usize> Plan<N> {
    /// Makes the loops run through the first operand from its smallest stride out, and forwards if
    /// the plan has an origin to move.
    #[inline(always)]
    pub(super) fn reorder(&mut self) {
        let mut previous = 0;
        let mut rises = |axis: &Axis<N>| {
            let stride = leading_stride(axis);
            core::mem::replace(&mut previous, stride) <= stride
        };
        if !self.axes.iter().all(&mut rises) {
            self.sort();
        }
        if LOOP_NESTS && self.order == Order::Any && self.traffic() >= MIN_TILED_TRAFFIC {
            self.tile();
        }
    }

    fn sort(&mut self) {
        if let Some(origin) = self.origin.first_mut() {
            for axis in self.axes.iter_mut().filter(|axis| leading_stride(axis) < 0) {
                axis.flip(origin);
            }
        }
        sort_by_key(&mut self.axes, |axis| leading_stride(axis).unsigned_abs());
        self.tidy();
    }

    /// If the innermost loop takes some operand to a new cache line at every step, brings that
    /// operand's own densest axis next to it. The walker then visits the two in tiles.
    fn tile(&mut self) {
        for operand in 1..self.operands() {
            let step = |axis: &Axis<N>| axis.strides[operand].unsigned_abs();
            let moving = self.axes.iter().map(step).enumerate().filter(|&(_, step)| step > 0);
            if let Some((densest, dense_step)) = moving.min_by_key(|&(_, step)| step)
                && dense_step < CACHE_LINE
                && step(self.axis(0)) >= CACHE_LINE
            {
                if self.axis(0).len * self.axis(densest).len < MIN_TILE {
                    return self.interleave(operand);
                }
                self.axes[1..=densest].rotate_right(1);
                self.tiled = true;
                return;
            }
        }
    }

    /// Where axes are too short for tiles, the dense axes of two operands take turns from the inside
    /// out. The inner loops then use whole cache lines of both.
    fn interleave(&mut self, operand: usize) {
        sort_by_key(&mut self.axes, |axis| {
            let steps = [leading_stride(axis), axis.strides[operand]].map(isize::unsigned_abs);
            if steps[1] == 0 { steps[0] } else { steps[0].min(steps[1]) }
        });
    }
}

/// The stride of the first operand that moves along `axis`.
#[inline(always)]
fn leading_stride<const N: usize>(axis: &Axis<N>) -> isize {
    axis.strides.iter().copied().find(|&stride| stride != 0).unwrap_or(0)
}

/// The numbers of an array's axes that are longer than 1, from the smallest stride to the largest.
pub(crate) fn memory_order(array: &Geometry) -> PerAxis<u8> {
    let mut axes = PerAxis::new();
    for axis in (0..array.shape.len()).rev().filter(|&axis| entry(array.shape, axis) > 1) {
        append(&mut axes, axis as u8);
    }
    sort_by_key(&mut axes, |&axis| array.byte_stride(axis.into()).unsigned_abs());
    axes
}
