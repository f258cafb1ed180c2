//! Hands out a plan's blocks one at a time, for callers who own the loop.

use super::Block;
use super::position::{Position, offset};
use crate::plan::Plan;
use core::ops::Range;

/// A place in a range of a plan. Its blocks have one plane each.
#[derive(Clone, Debug)]
pub struct Cursor<const N: usize> {
    position: Position<N>,
    left: usize,
    /// The depth and the steps of the block that was handed out last.
    last: (usize, usize),
}

impl<const N: usize> Cursor<N> {
    /// The start of `range`. `data` holds the address of each operand's first element.
    #[inline]
    pub fn new(plan: &Plan<N>, data: &[*mut u8; N], range: Range<usize>) -> Self {
        let mut position = Position::new(offset(*data, plan.origin(), 1));
        position.seek(plan.axes(), range.start);
        Self { position, left: range.len(), last: (0, 0) }
    }

    /// The next block of the plan that the cursor was made for.
    #[inline]
    pub fn next<'a>(&'a mut self, plan: &'a Plan<N>) -> Option<Block<'a, N>> {
        if self.left == 0 {
            return None;
        }
        self.position.carry(plan.axes(), self.last.0, self.last.1);
        let piece = self.position.piece(plan, 1, self.left);
        self.left -= piece.steps * piece.volume;
        self.last = (piece.depth, piece.steps);
        Some(self.position.block(plan, piece.depth, piece.steps, const { &[[0; N]] }))
    }
}
