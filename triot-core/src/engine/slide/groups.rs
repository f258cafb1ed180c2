//! The quick arithmetic of a plane: its rows are cut into groups, which take all their terms at once.

#![forbid(unsafe_code)]

use super::array::RowsMut;
use super::array::stencil::Line;
use super::plane::PlaneTerms;
use super::terms::{Sums, TOGETHER};
use crate::cpu::Vectorised;
use crate::cpu::simd::{Vector, Width};
use crate::element::Quick;
use core::ops::Range;

/// The vectors in the widest group of one row.
pub(in crate::engine) const GROUP: usize = 8;

/// A longer run of taps is summed in stretches of this many, which keeps the error low.
const STRETCH: usize = 64;

/// Whether batches of taps in one run share more loads than pairs of rows could.
#[inline]
pub(in crate::engine) fn runs_are_long(
    run: usize,
    has_pairs: bool,
    width: usize,
    lanes: usize,
) -> bool {
    let batch = TOGETHER * lanes;
    if has_pairs { run >= 2 * batch && width >= batch } else { run >= batch }
}

/// Sets `columns` of `out`, taking absent columns as they are. Gives `None` if the results are not
/// to be trusted, or the columns are too few. `PAIRS` spends code on groups of two rows.
pub(in crate::engine) struct Groups<'a, 'b, A: Quick, const PAIRS: bool> {
    pub algebra: A,
    pub plane: &'a PlaneTerms<'a, A::Element>,
    pub out: &'a mut RowsMut<'b, A::Element>,
    pub columns: Range<usize>,
}

impl<A: Quick, const PAIRS: bool> Vectorised for Groups<'_, '_, A, PAIRS> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> Option<()> {
        if const { A::Vector::<W>::LANES == 1 } {
            return None;
        }
        let Self { algebra, plane, out, columns } = self;
        check_signal(algebra, w, plane)?;
        let (mut row, [_, rows], adds) = (0, out.shape(), plane.adds);
        while row < rows {
            let tap_rows = plane.tap_rows(row);
            let line = plane.line(row, tap_rows.clone())?;
            if PAIRS && row + 1 < rows && tap_rows.len() > 1 {
                cut::<A, W, 6>(algebra, w, Pair::new(plane, out, row)?, &columns, adds)?;
                row += 1;
            } else if !(adds && line.taps().is_empty()) {
                let single = Single { line, out: out.row(row)? };
                cut::<A, W, GROUP>(algebra, w, single, &columns, adds)?;
            }
            row += 1;
        }
        Some(())
    }
}

/// As [`Groups`], for those that [are long](Groups::are_long).
pub(in crate::engine) struct LongGroups<'a, 'b, A: Quick, const PAIRS: bool>(
    pub Groups<'a, 'b, A, PAIRS>,
);

impl<A: Quick, const PAIRS: bool> Groups<'_, '_, A, PAIRS> {
    #[inline]
    pub fn are_long(&self, lanes: usize) -> bool {
        let PlaneTerms { taps, step, .. } = *self.plane;
        step == 1 && runs_are_long(taps[0], PAIRS && taps[1] > 1, self.columns.len(), lanes)
    }
}

impl<A: Quick, const PAIRS: bool> Vectorised for LongGroups<'_, '_, A, PAIRS> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> Option<()> {
        if const { A::Vector::<W>::LANES == 1 } {
            return None;
        }
        let Groups { algebra, plane, out, columns } = self.0;
        check_signal(algebra, w, plane)?;
        for row in 0..out.shape()[1] {
            let (line, present) = (plane.line(row, plane.tap_rows(row))?, plane.present.clone());
            if !(plane.adds && line.taps().is_empty()) {
                let long = Long { line, present, out: out.row(row)? };
                cut::<A, W, GROUP>(algebra, w, long, &columns, plane.adds)?;
            }
        }
        Some(())
    }
}

/// Gives `None` if the signal has a value that the quick step cannot take.
#[inline(always)]
fn check_signal<A: Quick, W: Width>(
    algebra: A,
    w: W,
    plane: &PlaneTerms<A::Element>,
) -> Option<()> {
    let lanes = A::Vector::<W>::LANES;
    let Some(mut special) = algebra.special(w, Vector::splat(w, Default::default())) else {
        return Some(());
    };
    for row in 0..plane.stencil.height() {
        for (_, signal) in plane.stencil.line(row as isize, 0..1)?.runs() {
            let values = signal.get(plane.present.clone())?;
            for vector in values.chunks_exact(lanes) {
                special = special | algebra.special(w, Vector::load(w, vector))?;
            }
            for &value in values.chunks_exact(lanes).remainder() {
                special = special | algebra.special(w, Vector::splat(w, value))?;
            }
        }
    }
    (!A::Vector::<W>::any(special)).then_some(())
}

/// Rows of outputs with their terms.
trait Outputs<A: Quick> {
    /// Sets `N` vectors in each, from `column` on.
    fn group<W: Width, const N: usize>(
        &mut self,
        algebra: A,
        w: W,
        column: usize,
        adds: bool,
    ) -> Option<()>;

    /// The address of an output, in numbers. It is 0 where the bits depend on how groups are cut.
    fn address(&mut self, column: usize) -> usize;
}

/// Does `columns` in groups of at most `WIDEST` vectors. They may overlap, unless they add.
#[inline(always)]
fn cut<A: Quick, W: Width, const WIDEST: usize>(
    algebra: A,
    w: W,
    mut rows: impl Outputs<A>,
    &Range { start, end }: &Range<usize>,
    adds: bool,
) -> Option<()> {
    let (lanes, mut done) = (A::Vector::<W>::LANES, start);
    let fitting = (end - start) / lanes;
    // One idle vector costs less than one more group, and aligned stores repay it in a long row.
    let idle = usize::from(!adds);
    let aligns = !adds && fitting >= 4 * WIDEST;
    let mut excess = if aligns { rows.address(start) % lanes } else { 0 };
    while fitting >= WIDEST && done + (WIDEST - 1 - idle) * lanes < end {
        rows.group::<W, WIDEST>(algebra, w, done.min(end - WIDEST * lanes), adds)?;
        done += WIDEST * lanes - core::mem::take(&mut excess);
    }
    while done < end {
        let left = (end - done).div_ceil(lanes);
        let vectors =
            1 << (if left > 2 { left + idle } else { left }).min(fitting).min(4).checked_ilog2()?;
        let column = done.min(end - vectors * lanes);
        match vectors {
            4 => rows.group::<W, 4>(algebra, w, column, adds),
            2 => rows.group::<W, 2>(algebra, w, column, adds),
            _ => rows.group::<W, 1>(algebra, w, column, adds),
        }?;
        done += vectors * lanes;
    }
    (done >= end).then_some(())
}

struct Single<'a, T> {
    line: Line<'a, T>,
    out: &'a mut [T],
}

impl<A: Quick> Outputs<A> for Single<'_, A::Element> {
    #[inline(always)]
    fn group<W: Width, const N: usize>(
        &mut self,
        algebra: A,
        w: W,
        column: usize,
        adds: bool,
    ) -> Option<()> {
        let mut sums = Sums::<A, W, N>::new(algebra, w);
        sums.take(&self.line, column)?;
        sums.store(self.out.get_mut(column..)?, adds)
    }

    #[inline(always)]
    fn address(&mut self, column: usize) -> usize {
        self.out.as_ptr().addr() / size_of::<A::Element>() + column
    }
}

/// Two neighbouring rows, which meet the same rows of the signal but for a first and a last one.
struct Pair<'a, 'b, T> {
    upper_only: Line<'a, T>,
    /// For the upper row, and for the lower one.
    shared: [Line<'a, T>; 2],
    lower_only: Line<'a, T>,
    out: &'a mut RowsMut<'b, T>,
    row: usize,
}

impl<'a, 'b, T: Copy> Pair<'a, 'b, T> {
    #[inline(always)]
    fn new(plane: &PlaneTerms<'a, T>, out: &'a mut RowsMut<'b, T>, row: usize) -> Option<Self> {
        let (upper, lower) = (plane.tap_rows(row), plane.tap_rows(row + 1));
        Some(Self {
            upper_only: plane.line(row, upper.start..lower.start + 1)?,
            shared: [
                plane.line(row, lower.start + 1..upper.end)?,
                plane.line(row + 1, lower.start..upper.end - 1)?,
            ],
            lower_only: plane.line(row + 1, upper.end - 1..lower.end)?,
            out,
            row,
        })
    }
}

impl<A: Quick> Outputs<A> for Pair<'_, '_, A::Element> {
    #[inline(always)]
    fn group<W: Width, const N: usize>(
        &mut self,
        algebra: A,
        w: W,
        column: usize,
        adds: bool,
    ) -> Option<()> {
        let (mut upper, mut lower) = (Sums::<A, W, N>::new(algebra, w), Sums::new(algebra, w));
        upper.take(&self.upper_only, column)?;
        upper.take_with(&self.shared[0], column, (&mut lower, self.shared[1].taps()))?;
        upper.store(self.out.row(self.row)?.get_mut(column..)?, adds)?;
        lower.take(&self.lower_only, column)?;
        lower.store(self.out.row(self.row + 1)?.get_mut(column..)?, adds)
    }

    #[inline(always)]
    fn address(&mut self, column: usize) -> usize {
        self.out
            .row(self.row)
            .map_or(0, |row| row.as_ptr().addr() / size_of::<A::Element>() + column)
    }
}

/// A row with long runs of taps, which may reach far beyond the columns that are present.
struct Long<'a, T> {
    line: Line<'a, T>,
    present: Range<usize>,
    out: &'a mut [T],
}

impl<A: Quick> Outputs<A> for Long<'_, A::Element> {
    #[inline(always)]
    fn group<W: Width, const N: usize>(
        &mut self,
        algebra: A,
        w: W,
        column: usize,
        adds: bool,
    ) -> Option<()> {
        let (lanes, out) = (A::Vector::<W>::LANES, self.out.get_mut(column..)?);
        let batch = TOGETHER * lanes;
        let start = self.present.start.saturating_sub(column + N * lanes - 1) / batch * batch;
        let end =
            self.present.end.saturating_sub(column).next_multiple_of(batch).min(self.line.run());
        if start >= end && !adds {
            return Sums::<A, W, N>::new(algebra, w).store(out, false);
        }
        for first in (start..end).step_by(STRETCH) {
            let (mut sums, last) = (Sums::<A, W, N>::new(algebra, w), end.min(first + STRETCH));
            for (taps, signal) in self.line.runs() {
                sums.take_run(taps.get(first..last)?, signal.get(column + first..)?)?;
            }
            sums.store(out, adds || first > start)?;
        }
        Some(())
    }

    #[inline(always)]
    fn address(&mut self, _: usize) -> usize {
        0
    }
}
