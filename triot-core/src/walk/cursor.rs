//! Hands out a plan's blocks one at a time, for callers who own the loop.

use super::position::Position;
use super::{Block, Flow, Kernel};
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
        for (k, address) in self.position.data.iter_mut().enumerate() {
            *address = data[k].wrapping_offset(plan.origin()[k]);
        }
        self.position.seek(plan.axes(), range.start);
        self.left = range.len();
    }

    /// The next block of the plan that the cursor was made for.
    #[inline(always)]
    pub fn next<'a>(&'a mut self, plan: &'a Plan<N>) -> Option<Block<'a, N>> {
        self.next_of_at_most(usize::MAX, plan)
    }

    /// The walk for bare metal, where a loop nest for each rank would take kilobytes of flash, and
    /// a stack frame per axis.
    #[inline(never)]
    pub(super) fn walk(
        plan: &Plan<N>,
        data: &[*mut u8; N],
        range: Range<usize>,
        limit: usize,
        kernel: Kernel<N>,
    ) -> Flow {
        let mut cursor = Self::unplaced();
        cursor.place(plan, data, range);
        while let Some(block) = cursor.next_of_at_most(limit, plan) {
            kernel(&block)?;
        }
        Flow::Continue(())
    }

    #[inline(always)]
    fn next_of_at_most<'a>(&'a mut self, limit: usize, plan: &'a Plan<N>) -> Option<Block<'a, N>> {
        if self.left == 0 {
            return None;
        }
        self.position.carry(plan.axes(), self.last.0, self.last.1);
        let piece = self.position.piece(plan, 1, self.left.min(limit));
        self.left -= piece.steps * piece.volume;
        self.last = (piece.depth, piece.steps);
        Some(self.position.block(plan, piece.depth, piece.steps, const { &[[0; N]] }))
    }
}
