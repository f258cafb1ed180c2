//! The unit of arithmetic: all terms that one piece of the kernel gives to one plane of a tile.

#![forbid(unsafe_code)]

use super::array::Planes;
use core::ops::Range;

/// Columns count numbers, from the first output's first term.
pub(crate) struct Sheet<'a, T> {
    pub(super) planes: &'a Planes<'a, T>,
    /// The piece of the kernel, packed.
    pub weights: &'a [T],
    /// Its taps in a row, and its rows in a plane.
    pub taps: [usize; 2],
    /// The columns from one tap to the next.
    pub step: usize,
    /// The row of the planes that the first output meets at the first tap, if they had it.
    pub top: isize,
    /// The columns that hold elements of the signal. The others hold the algebra's identity.
    pub present: Range<usize>,
}

impl<'a, T> Sheet<'a, T> {
    /// The rows of the planes that `count` rows of outputs meet, from `row` on. Gives the first,
    /// and which rows of taps they are for the first row of outputs.
    #[inline(always)]
    pub fn rows_for(&self, row: usize, count: usize) -> (usize, Range<usize>) {
        let top = self.top + row as isize;
        let end = (self.planes.rows() as isize - top).max(0) as usize;
        (top.max(0) as usize, (-top).max(0) as usize..end.min(self.taps[1] + count - 1))
    }

    /// A row of the piece, in the plane that starts at `first`.
    #[inline(always)]
    pub fn weights(&self, first: usize, row: usize) -> Option<&'a [T]> {
        self.weights.get(first + row * self.taps[0]..)?.get(..self.taps[0])
    }

    /// Of `width` columns of outputs, those that meet only present ones.
    #[inline]
    pub fn interior(&self, width: usize) -> Range<usize> {
        let reach = (self.taps[0] - 1) * self.step;
        self.present.start..self.present.end.saturating_sub(reach).min(width)
    }
}
