//! Hands out a plan's blocks one at a time, for callers who own the loop.

use crate::nest::{Block, Plan, Planes, Position};
use core::ops::Range;

/// A place in a range of a plan.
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
    #[allow(clippy::new_without_default, reason = "it is of no use as it is")]
    pub fn new() -> Self {
        Self { position: Position::new([core::ptr::null_mut(); N]), left: 0, last: (0, 0) }
    }

    /// Goes to the start of `visits`.
    #[inline]
    pub fn place(&mut self, plan: &Plan<N>, visits: Range<usize>) {
        self.position.data = plan.start;
        self.position.seek(plan.loops(), visits.start);
        self.left = visits.len();
    }

    /// The next block of the plan that the cursor was made for, of at most `limit` visits.
    #[inline(always)]
    pub fn next<'a>(
        &'a mut self,
        plan: &'a Plan<N>,
        several_planes: bool,
        limit: usize,
    ) -> Option<Block<'a, N>> {
        if self.left == 0 {
            return None;
        }
        if self.last.1 > 0 {
            self.position.carry(plan.loops(), self.last.0, self.last.1);
        }
        let piece =
            self.position.piece(plan, 1 + usize::from(several_planes), self.left.min(limit));
        self.left -= piece.steps * piece.volume;
        self.last = (piece.depth, piece.steps);
        let planes =
            Planes::along(if piece.depth == 2 { piece.steps } else { 1 }, &plan.at(2).strides);
        Some(Block::of_piece(plan, &self.position, piece, planes))
    }
}
