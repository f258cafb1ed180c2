//! A place in a nest of loops.

use super::block::{Block, Planes, offset};
use crate::limits::MAX_RANK;
use crate::plan::{Axis, Plan};

/// A block may name three axes even where the rank limit is lower.
const COUNTERS: usize = if MAX_RANK < 3 { 3 } else { MAX_RANK };

/// The loop counters, and each operand's address there.
#[derive(Clone, Debug)]
pub(crate) struct Position<const N: usize> {
    /// The innermost is last, so that the counters of an enumerated plan end in its index tuple.
    counters: [usize; COUNTERS],
    pub data: [*mut u8; N],
}

/// `steps` along the axis at `depth`, of `volume` elements each, from some position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub depth: usize,
    pub steps: usize,
    pub volume: usize,
}

impl<const N: usize> Position<N> {
    /// The first position.
    #[inline(always)]
    pub fn new(data: [*mut u8; N]) -> Self {
        Self { counters: [0; COUNTERS], data }
    }

    /// Moves from the first position to visit number `flat`.
    #[inline]
    pub fn seek(&mut self, axes: &[Axis<N>], mut flat: usize) {
        for (depth, axis) in axes.iter().enumerate() {
            if flat == 0 || axis.len == 0 {
                return;
            }
            self.advance(depth, axis, flat % axis.len, N);
            flat /= axis.len;
        }
    }

    /// The counter of the loop at `depth` from the inside.
    #[inline(always)]
    pub fn counter(&self, depth: usize) -> usize {
        self.counters.get((COUNTERS - 1).wrapping_sub(depth)).copied().unwrap_or(0)
    }

    /// Takes `steps` along one loop. At its end, returns to its start and gives `false`.
    #[inline]
    pub fn advance(&mut self, depth: usize, axis: &Axis<N>, steps: usize, operands: usize) -> bool {
        let Some(counter) = self.counters.get_mut((COUNTERS - 1).wrapping_sub(depth)) else {
            return false;
        };
        let inside = *counter + steps < axis.len;
        let change = if inside { steps } else { counter.wrapping_neg() };
        *counter = counter.wrapping_add(change);
        for (data, stride) in self.data.iter_mut().zip(&axis.strides).take(operands) {
            *data = data.wrapping_offset(stride.wrapping_mul(change as isize));
        }
        inside
    }

    /// As [`advance`](Self::advance), carrying into the outer loops. Gives `false` after the last.
    #[inline]
    pub fn carry(&mut self, axes: &[Axis<N>], from: usize, mut steps: usize) -> bool {
        for (depth, axis) in axes.iter().enumerate().skip(from) {
            if self.advance(depth, axis, steps, N) {
                return true;
            }
            steps = 1;
        }
        false
    }

    /// The addresses that [`carry`](Self::carry) would lead to, if there are any.
    #[inline]
    pub fn peek(&self, axes: &[Axis<N>], from: usize, mut steps: usize) -> Option<[*mut u8; N]> {
        let mut data = self.data;
        for (depth, axis) in axes.iter().enumerate().skip(from) {
            let counter = self.counter(depth);
            if counter + steps < axis.len {
                return Some(offset(data, &axis.strides, steps as isize));
            }
            (data, steps) = (offset(data, &axis.strides, -(counter as isize)), 1);
        }
        None
    }

    /// The largest box that starts here, has at most `limit` elements, and reaches no further out
    /// than `max_depth`.
    pub(super) fn piece(&self, plan: &Plan<N>, max_depth: usize, limit: usize) -> Piece {
        let (mut depth, mut volume) = (0, 1);
        while depth < max_depth
            && self.counter(depth) == 0
            && volume * plan.axis(depth).len <= limit
        {
            volume *= plan.axis(depth).len;
            depth += 1;
        }
        let steps = (plan.axis(depth).len - self.counter(depth)).min(limit / volume.max(1));
        Piece { depth, steps, volume }
    }

    /// The block of `steps` along the axis at `depth` that starts here.
    #[inline(always)]
    pub(super) fn block<'a>(
        &'a self,
        plan: &'a Plan<N>,
        depth: usize,
        steps: usize,
        planes: Planes<'a, N>,
    ) -> Block<'a, N> {
        let (columns, rows) = (plan.axis(0), plan.axis(1));
        Block {
            len: if depth == 0 { steps } else { columns.len },
            rows: match depth {
                0 => 1,
                1 => steps,
                _ => rows.len,
            },
            planes,
            data: &self.data,
            stride: &columns.strides,
            row_stride: &rows.strides,
            index: &self.counters[COUNTERS.saturating_sub(plan.axes().len())..],
            ahead: None,
        }
    }
}
