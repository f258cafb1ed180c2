//! The unit of arithmetic: all terms that one piece of the kernel gives to one plane of a tile.

#![forbid(unsafe_code)]

use super::array::stencil::{Line, Stencil};
use core::ops::Range;

/// Columns count numbers, from the first output's first term.
pub(crate) struct PlaneTerms<'a, T> {
    pub(in crate::engine) stencil: &'a Stencil<'a, T>,
    /// The piece's taps in a row, and its rows in a plane.
    pub taps: [usize; 2],
    /// The columns from one tap to the next.
    pub step: usize,
    /// The row of the signal that the first output meets at the first tap, if it had that row.
    pub top: isize,
    /// The columns that hold elements of the signal. The others hold the algebra's identity.
    pub present: Range<usize>,
    /// Whether the outputs hold the results of other terms, and take these too. Their rows are then
    /// whole vectors, none of which may be done twice.
    pub adds: bool,
}

impl<'a, T: Copy> PlaneTerms<'a, T> {
    /// The rows of taps that meet the signal from a row of outputs.
    #[inline(always)]
    pub fn tap_rows(&self, row: usize) -> Range<usize> {
        let top = self.top + row as isize;
        let end = ((self.stencil.height() as isize - top).max(0) as usize).min(self.taps[1]);
        ((-top).max(0) as usize).min(end)..end
    }

    /// The terms that some rows of taps give to a row of outputs.
    #[inline(always)]
    pub(in crate::engine) fn line(
        &self,
        row: usize,
        tap_rows: Range<usize>,
    ) -> Option<Line<'a, T>> {
        self.stencil.line(self.top + row as isize, tap_rows)
    }

    /// Of `width` columns of outputs, those that meet only present ones.
    #[inline]
    pub fn interior(&self, width: usize) -> Range<usize> {
        let reach = (self.taps[0] - 1) * self.step;
        self.present.start..self.present.end.saturating_sub(reach).min(width)
    }
}
