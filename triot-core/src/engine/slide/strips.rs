//! The quick arithmetic of a sheet: strips of outputs stay in registers across all their taps.
//!
//! Nearly every load of the signal is unaligned, and costs more than the step that it feeds. So one
//! load serves two rows of outputs, or, in a long row of taps, several that lie a vector apart.

#![forbid(unsafe_code)]

use super::array::RowsMut;
use super::sheet::Sheet;
use crate::cpu::Vectorised;
use crate::cpu::simd::{Vector, Width};
use crate::element::Quick;
use crate::profile::{SLIDING_TAPS, USES_VECTORS};
use core::ops::Range;

/// The vectors in the widest strip of one row.
pub(super) const STRIP: usize = if USES_VECTORS { 8 } else { 4 };

/// So many taps that lie a vector apart are taken together.
const GROUP: usize = 4;

/// A longer row of taps is summed in stretches of this many, which keeps the error low.
const STRETCH: usize = 64;

/// Sets `columns` of `out`, taking absent columns as they are. Gives `None` if the results are not
/// to be trusted, or the columns are too few. `PAIRS` spends code on strips of two rows.
pub(super) struct Strips<'a, 'b, A: Quick, const PAIRS: bool> {
    pub algebra: A,
    pub sheet: &'a Sheet<'a, A::Element>,
    pub out: &'a mut RowsMut<'b, A::Element>,
    pub columns: Range<usize>,
}

impl<A: Quick, const PAIRS: bool> Vectorised for Strips<'_, '_, A, PAIRS> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<W: Width>(mut self, w: W) -> Option<()> {
        if const { USES_VECTORS && A::Vector::<W>::LANES == 1 } {
            return None;
        }
        self.check_signal(w)?;
        let (lanes, [_, rows]) = (A::Vector::<W>::LANES, self.out.shape());
        let grouped = self.sheet.step == 1 && self.sheet.taps[0] >= GROUP * lanes;
        let mut row = 0;
        while PAIRS && row + 1 < rows && self.sheet.taps[1] > 1 && !grouped {
            self.rows::<W, 2, 6>(w, row)?;
            row += 2;
        }
        for row in row..rows {
            self.rows::<W, 1, STRIP>(w, row)?;
        }
        Some(())
    }
}

impl<A: Quick, const PAIRS: bool> Strips<'_, '_, A, PAIRS> {
    /// Gives `None` if the signal has a value that the quick step cannot take.
    #[inline(always)]
    fn check_signal<W: Width>(&self, w: W) -> Option<()> {
        let (lanes, present) = (A::Vector::<W>::LANES, &self.sheet.present);
        let Some(mut wild) = self.algebra.wild(w, Vector::splat(w, Default::default())) else {
            return Some(());
        };
        for (plane, _) in self.sheet.planes.iter() {
            for row in 0..self.sheet.planes.rows() {
                let values = plane.row(row)?.get(present.clone())?;
                let last = values.len().checked_sub(lanes).map(|start| &values[start..]);
                for vector in values.chunks_exact(lanes).chain(last) {
                    wild = wild | self.algebra.wild(w, Vector::load(w, vector))?;
                }
                for &value in if last.is_none() { values } else { &[] } {
                    wild = wild | self.algebra.wild(w, Vector::splat(w, value))?;
                }
            }
        }
        (!A::Vector::<W>::any(wild)).then_some(())
    }

    /// Sets `R` rows, in strips of at most `WIDEST` vectors. The last may overlap the one before.
    #[inline(always)]
    fn rows<W: Width, const R: usize, const WIDEST: usize>(
        &mut self,
        w: W,
        row: usize,
    ) -> Option<()> {
        let (lanes, Range { start, end }) = (A::Vector::<W>::LANES, self.columns.clone());
        let mut done = start;
        while done < end {
            let left = (end - done).div_ceil(lanes);
            // One idle vector costs less than one more strip.
            let vectors = (left + usize::from(left > 2)).min((end - start) / lanes);
            done = match vectors {
                0 => return None,
                _ if vectors >= WIDEST => self.strip::<W, R, WIDEST>(w, row, done),
                _ if !USES_VECTORS => return None,
                4.. => self.strip::<W, R, 4>(w, row, done),
                2.. => self.strip::<W, R, 2>(w, row, done),
                1 => self.strip::<W, R, 1>(w, row, done),
            }?;
        }
        Some(())
    }

    /// Sets `N` vectors in each of `R` rows, from `column` on or else at the end. Gives their end.
    #[inline(always)]
    fn strip<W: Width, const R: usize, const N: usize>(
        &mut self,
        w: W,
        row: usize,
        column: usize,
    ) -> Option<usize> {
        let width = N * A::Vector::<W>::LANES;
        let (column, mut first) = (column.min(self.columns.end - width), 0);
        loop {
            self.stretch::<W, R, N>(w, row, column, first)?;
            first += STRETCH;
            if R > 1 || SLIDING_TAPS <= STRETCH || first >= self.sheet.taps[0] {
                return Some(column + width);
            }
        }
    }

    /// Takes a strip's terms. In one row, those are only the stretch of taps from `first` on.
    #[inline(always)]
    fn stretch<W: Width, const R: usize, const N: usize>(
        &mut self,
        w: W,
        row: usize,
        column: usize,
        first: usize,
    ) -> Option<()> {
        let (algebra, sheet, lanes) = (self.algebra, self.sheet, A::Vector::<W>::LANES);
        let (first_row, tap_rows) = sheet.rows_for(row, R);
        let mut upper = [Vector::splat(w, algebra.identity()[0]); N];
        let mut lower = upper;
        for (plane, first_tap) in sheet.planes.iter() {
            for (i, t) in tap_rows.clone().enumerate() {
                let signal = plane.row(first_row + i)?.get(column + first * sheet.step..)?;
                let terms = Terms { algebra, w, signal, step: sheet.step };
                if R == 1 {
                    let weights = sheet.weights(first_tap, t)?.get(first..)?;
                    let weights = weights.get(..STRETCH).unwrap_or(weights);
                    let start = sheet.present.start.saturating_sub(column + first + N * lanes - 1);
                    let end = sheet.present.end.saturating_sub(column + first);
                    terms.take_some(&mut upper, weights, start..end)?;
                } else if t == 0 {
                    terms.take(&mut upper, sheet.weights(first_tap, t)?)?;
                } else if t == sheet.taps[1] {
                    terms.take(&mut lower, sheet.weights(first_tap, t - 1)?)?;
                } else {
                    let weights = [sheet.weights(first_tap, t)?, sheet.weights(first_tap, t - 1)?];
                    terms.take_twice([&mut upper, &mut lower], weights)?;
                }
            }
        }
        if first > 0 {
            let earlier = self.out.row(row)?.get(column..)?.get(..N * lanes)?;
            for k in 0..N {
                let earlier = Vector::load(w, &earlier[k * lanes..]);
                [upper[k], _] = algebra.merge(w, [earlier; 2], [upper[k]; 2]);
            }
        }
        self.store(w, upper, row, column)?;
        if R == 2 {
            self.store(w, lower, row + 1, column)?;
        }
        Some(())
    }

    #[inline(always)]
    fn store<W: Width, const N: usize>(
        &mut self,
        w: W,
        results: [A::Vector<W>; N],
        row: usize,
        column: usize,
    ) -> Option<()> {
        let lanes = A::Vector::<W>::LANES;
        let out = self.out.row(row)?.get_mut(column..)?.get_mut(..N * lanes)?;
        for k in 0..N {
            if let Some(doubtful) = self.algebra.doubtful(w, results[k])
                && A::Vector::<W>::any(doubtful)
            {
                return None;
            }
            results[k].store(&mut out[k * lanes..]);
        }
        Some(())
    }
}

/// One row of the signal, from a strip's first column on.
#[derive(Clone, Copy)]
struct Terms<'a, A: Quick, W> {
    algebra: A,
    w: W,
    signal: &'a [A::Element],
    step: usize,
}

impl<A: Quick, W: Width> Terms<'_, A, W> {
    const LANES: usize = A::Vector::<W>::LANES;

    #[inline(always)]
    fn take<const N: usize>(
        self,
        sums: &mut [A::Vector<W>; N],
        weights: &[A::Element],
    ) -> Option<()> {
        let Self { algebra, w, signal, step } = self;
        let (last, mut at) = (signal.len().checked_sub(N * Self::LANES)?, 0);
        for &weight in weights {
            (at <= last).then_some(())?;
            let (values, weight) = (&signal[at..][..N * Self::LANES], Vector::splat(w, weight));
            for k in 0..N {
                let values = Vector::load(w, &values[k * Self::LANES..]);
                sums[k] = algebra.quickly(w, sums[k], weight, values);
            }
            at += step;
        }
        Some(())
    }

    #[inline(always)]
    fn take_twice<const N: usize>(
        self,
        [upper, lower]: [&mut [A::Vector<W>; N]; 2],
        weights: [&[A::Element]; 2],
    ) -> Option<()> {
        let Self { algebra, w, signal, step } = self;
        let (last, mut at) = (signal.len().checked_sub(N * Self::LANES)?, 0);
        for (&above, &below) in weights[0].iter().zip(weights[1]) {
            (at <= last).then_some(())?;
            let values = &signal[at..][..N * Self::LANES];
            let (above, below) = (Vector::splat(w, above), Vector::splat(w, below));
            for k in 0..N {
                let values = Vector::load(w, &values[k * Self::LANES..]);
                upper[k] = algebra.quickly(w, upper[k], above, values);
                lower[k] = algebra.quickly(w, lower[k], below, values);
            }
            at += step;
        }
        Some(())
    }

    /// As [`take`](Self::take), where only the taps in `needed` meet anything but absent columns.
    #[inline(always)]
    fn take_some<const N: usize>(
        mut self,
        sums: &mut [A::Vector<W>; N],
        mut weights: &[A::Element],
        needed: Range<usize>,
    ) -> Option<()> {
        let (Self { algebra, w, .. }, group) = (self, GROUP * Self::LANES);
        if USES_VECTORS && weights.len() >= group && self.step == 1 {
            let end = needed.end.next_multiple_of(group).min(weights.len());
            let start = (needed.start / group * group).min(end);
            (weights, self.signal) = (&weights[start..end], self.signal.get(start..)?);
            while N >= GROUP && weights.len() >= group {
                let signal = self.signal.get(..N * Self::LANES + group - 1)?;
                for tap in 0..Self::LANES {
                    for g in 0..GROUP {
                        let weight = Vector::splat(w, weights[tap + g * Self::LANES]);
                        for k in 0..N {
                            let values = Vector::load(w, &signal[tap + (g + k) * Self::LANES..]);
                            sums[k] = algebra.quickly(w, sums[k], weight, values);
                        }
                    }
                }
                (weights, self.signal) = (&weights[group..], &self.signal[group..]);
            }
            if weights.is_empty() {
                return Some(());
            }
        }
        self.take(sums, weights)
    }
}
