//! Hands out a plan's blocks one at a time, for callers who own the loop.

use super::block::{Block, Planes};
use super::position::Position;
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
    /// A cursor with no blocks. Call [`place`](Self::place) once it is stored: it is costly to move.
    #[inline(always)]
    pub fn unplaced() -> Self {
        Self { position: Position::new([core::ptr::null_mut(); N]), left: 0, last: (0, 0) }
    }

    /// Goes to the start of `range`. `data` holds the address of each operand's first element.
    #[inline]
    pub fn place(&mut self, plan: &Plan<N>, data: &[*mut u8; N], range: Range<usize>) {
        for (k, address) in self.position.data.iter_mut().enumerate().take(plan.operands()) {
            *address = data[k].wrapping_offset(plan.origin()[k]);
        }
        self.position.seek(plan.axes(), range.start);
        self.left = range.len();
    }

    /// The next block of the plan that the cursor was made for.
    #[inline(always)]
    pub fn next<'a>(&'a mut self, plan: &'a Plan<N>) -> Option<Block<'a, N>> {
        if self.left == 0 {
            return None;
        }
        if self.last.1 > 0 {
            self.position.carry(plan.axes(), self.last.0, self.last.1);
        }
        let piece = self.position.piece(plan, 1, self.left);
        self.left -= piece.steps * piece.volume;
        self.last = (piece.depth, piece.steps);
        Some(self.position.block(plan, piece.depth, piece.steps, Planes::ONE))
    }
}
