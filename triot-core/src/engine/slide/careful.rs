//! The arithmetic of a sheet that is right for any algebra and any values, one vector at a time.

#![forbid(unsafe_code)]

use super::array::RowsMut;
use super::sheet::Sheet;
use crate::cpu::Vectorised;
use crate::cpu::simd::{Vector, Width};
use crate::element::Algebra;
use core::ops::Range;

/// Sets `columns` of `out`, and perhaps some beside them. A row must fill a vector.
pub(super) struct Careful<'a, 'b, A: Algebra> {
    pub algebra: A,
    pub sheet: &'a Sheet<'a, A::Element>,
    pub out: &'a mut RowsMut<'b, A::Element>,
    pub columns: Range<usize>,
}

impl<A: Algebra> Vectorised for Careful<'_, '_, A> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> Option<()> {
        let (lanes, [width, rows]) = (A::Vector::<W>::LANES, self.out.shape());
        for row in 0..rows {
            let mut done = self.columns.start;
            while done < self.columns.end {
                let column = done.min(width.checked_sub(lanes)?);
                let results = vector(self.algebra, w, self.sheet, row, column)?;
                results.store(self.out.row(row)?.get_mut(column..)?.get_mut(..lanes)?);
                done += lanes;
            }
        }
        Some(())
    }
}

#[inline(always)]
fn vector<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    sheet: &Sheet<A::Element>,
    row: usize,
    column: usize,
) -> Option<A::Vector<W>> {
    let (lanes, Range { start, end }) = (A::Vector::<W>::LANES, sheet.present.clone());
    let (first_row, tap_rows) = sheet.rows_for(row, 1);
    let mut sums = algebra.start(w);
    for (plane, first_tap) in sheet.planes.iter() {
        for (i, tap_row) in tap_rows.clone().enumerate() {
            let signal = plane.row(first_row + i)?;
            for (tap, &weight) in sheet.weights(first_tap, tap_row)?.iter().enumerate() {
                let at = column + tap * sheet.step;
                if at + lanes <= start || at >= end {
                    continue;
                }
                let values = Vector::load(w, signal.get(at..)?.get(..lanes)?);
                let mut taken = algebra.take_product(w, sums, Vector::splat(w, weight), values);
                if lanes > 1 && at < start {
                    let present = A::Vector::<W>::lanes_from(w, start - at);
                    taken = select(present, taken, sums);
                }
                if lanes > 1 && at + lanes > end {
                    taken = select(A::Vector::<W>::lanes_from(w, end - at), sums, taken);
                }
                sums = taken;
            }
        }
    }
    Some(algebra.finish(w, algebra.settle(w, sums)))
}

#[inline(always)]
fn select<W, V: Vector<W>>(mask: V::Mask, [a, b, c]: [V; 3], [x, y, z]: [V; 3]) -> [V; 3] {
    [V::select(mask, a, x), V::select(mask, b, y), V::select(mask, c, z)]
}
