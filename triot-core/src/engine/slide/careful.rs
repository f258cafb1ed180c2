//! The arithmetic of a plane that is right for any algebra and any values, one vector at a time.

#![forbid(unsafe_code)]

use super::array::RowsMut;
use super::array::stencil::Tap;
use super::plane::PlaneTerms;
use crate::cpu::Vectorised;
use crate::cpu::simd::{Vector, Width};
use crate::element::{Algebra, Running};
use core::ops::Range;

/// Sets `columns` of `out`, and perhaps some beside them. A row must fill a vector.
pub(in crate::engine) struct Careful<'a, 'b, A: Algebra> {
    pub algebra: A,
    pub plane: &'a PlaneTerms<'a, A::Element>,
    pub out: &'a mut RowsMut<'b, A::Element>,
    pub columns: Range<usize>,
}

impl<A: Algebra> Vectorised for Careful<'_, '_, A> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> Option<()> {
        let (lanes, [width, rows]) = (A::Vector::<W>::LANES, self.out.shape());
        let (algebra, plane) = (self.algebra, self.plane);
        for row in 0..rows {
            let mut done = self.columns.start;
            while done < self.columns.end {
                let column = done.min(width.checked_sub(lanes)?);
                let out = self.out.row(row)?.get_mut(column..)?.get_mut(..lanes)?;
                let mut sums = terms(algebra, w, plane, row, column)?;
                if plane.adds {
                    sums = algebra.take(w, sums, Vector::load(w, out));
                }
                algebra.finish(w, algebra.settle(w, sums)).store(out);
                done += lanes;
            }
        }
        Some(())
    }
}

#[inline(always)]
fn terms<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    plane: &PlaneTerms<A::Element>,
    row: usize,
    column: usize,
) -> Option<Running<A::Vector<W>>> {
    let (lanes, Range { start, end }) = (A::Vector::<W>::LANES, plane.present.clone());
    let mut sums = algebra.start(w);
    for (taps, signal) in plane.line(row, plane.tap_rows(row))?.runs() {
        for (tap, &Tap { weight, .. }) in taps.iter().enumerate() {
            let at = column + tap * plane.step;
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
    Some(sums)
}

#[inline(always)]
fn select<W, V: Vector<W>>(mask: V::Mask, [a, b, c]: [V; 3], [x, y, z]: [V; 3]) -> [V; 3] {
    [V::select(mask, a, x), V::select(mask, b, y), V::select(mask, c, z)]
}
