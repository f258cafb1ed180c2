//! An algebra as the tiles see it, with its type erased so that they are compiled once.

#![forbid(unsafe_code)]

use super::array::RowsMut;
use super::array::row::Values;
use super::careful::Careful;
use super::sheet::Sheet;
use super::strips::{LongStrips, Strips};
use crate::cpu::Vectors;
use crate::cpu::simd::{Scalar, Vector};
use crate::element::{Algebra, Float, Quick};
use crate::engine::cascade::Rows;
use crate::profile::TILES_CONVOLUTIONS;
use core::ops::Range;

/// Which outputs a piece of the kernel lets take the quick step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quickness {
    None,
    /// Those that meet no absent column, whose products with this piece would count.
    Interior,
    All,
}

pub(crate) trait Arithmetic<T>: Rows<T> {
    /// The result of no terms.
    fn identity(&self) -> T;
    /// Gives each result one more term, as far as there are values.
    fn take(&self, results: &mut [T], weight: T, values: Values<T>);
    fn judge(&self, weights: &[T]) -> Quickness;
    /// Sets `out`, whose rows must fill a vector. A build without tiles has no code for this.
    fn combine(&self, how: How, sheet: &Sheet<T>, out: &mut RowsMut<T>) -> Option<()>;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct How {
    pub(super) vectors: Vectors,
    pub(super) quickness: Quickness,
}

/// An algebra that takes every term with care.
pub(crate) struct Carefully<A>(pub A);

/// An algebra that takes the quick step where it can. `PAIRS` buys more speed with more code.
pub(crate) struct Quickly<A, const PAIRS: bool>(pub A);

#[inline(never)]
fn carefully<A: Algebra>(
    algebra: A,
    vectors: Vectors,
    sheet: &Sheet<A::Element>,
    out: &mut RowsMut<A::Element>,
    columns: Range<usize>,
) -> Option<()> {
    if columns.is_empty() {
        Some(())
    } else {
        vectors.run(Careful { algebra, sheet, out, columns })
    }
}

impl<T: Float, A: Algebra<Element = T>> Carefully<A> {
    #[inline]
    fn sum(&self, a: T, b: T) -> T {
        let (algebra, w) = (self.0, Scalar);
        let sums = algebra.take(w, algebra.start(w), Vector::splat(w, a));
        algebra.finish(w, algebra.settle(w, algebra.take(w, sums, Vector::splat(w, b)))).first()
    }
}

impl<T: Float, A: Algebra<Element = T>> Arithmetic<T> for Carefully<A> {
    fn identity(&self) -> T {
        self.0.identity()[0]
    }

    fn take(&self, results: &mut [T], weight: T, values: Values<T>) {
        let (algebra, w) = (self.0, Scalar);
        for (result, value) in results.iter_mut().zip(values) {
            let term = algebra.times(w, Vector::splat(w, weight), Vector::splat(w, value));
            *result = self.sum(*result, term.first());
        }
    }

    fn judge(&self, _: &[T]) -> Quickness {
        Quickness::None
    }

    fn combine(&self, how: How, sheet: &Sheet<T>, out: &mut RowsMut<T>) -> Option<()> {
        TILES_CONVOLUTIONS.then_some(())?;
        carefully(self.0, how.vectors, sheet, out, 0..out.shape()[0])
    }
}

impl<T: Float, A: Algebra<Element = T>> Rows<T> for Carefully<A> {
    fn reset(&self, results: &mut [T]) {
        results.fill(self.identity());
    }

    fn merge(&self, results: &mut [T], others: &[T]) {
        for (result, &other) in results.iter_mut().zip(others) {
            *result = self.sum(*result, other);
        }
    }
}

impl<T: Float, A: Quick<Element = T>, const PAIRS: bool> Arithmetic<T> for Quickly<A, PAIRS> {
    fn identity(&self) -> T {
        self.0.identity()[0]
    }

    fn take(&self, results: &mut [T], weight: T, values: Values<T>) {
        Carefully(self.0).take(results, weight, values);
    }

    fn judge(&self, weights: &[T]) -> Quickness {
        if !TILES_CONVOLUTIONS || !self.0.suits_the_rounding() {
            return Quickness::None;
        }
        let (algebra, w, identity) = (self.0, Scalar, self.identity());
        let (mut wild, mut counts) = (false, false);
        for &weight in weights {
            // The sign of a zero weight matters only beside a wild value of the signal.
            let weight = Vector::splat(w, if weight == T::ZERO { T::ZERO } else { weight });
            wild |= algebra.wild(w, weight).is_some_and(A::Vector::<Scalar>::any);
            counts |= algebra.times(w, weight, Vector::splat(w, identity)).first() != identity;
        }
        match (wild, counts) {
            (true, _) => Quickness::None,
            (false, true) => Quickness::Interior,
            (false, false) => Quickness::All,
        }
    }

    fn combine(&self, how: How, sheet: &Sheet<T>, out: &mut RowsMut<T>) -> Option<()> {
        TILES_CONVOLUTIONS.then_some(())?;
        let (algebra, [width, _]) = (self.0, out.shape());
        let quick = match how.quickness {
            Quickness::None => 0..0,
            Quickness::Interior => sheet.interior(width),
            Quickness::All => 0..width,
        };
        // Vectors that add must not overlap.
        let lanes = how.vectors.lanes::<T>();
        let whole = quick.start.next_multiple_of(lanes)..quick.end / lanes * lanes;
        let quick = if sheet.adds { whole } else { quick };
        let strips = Strips::<A, PAIRS> { algebra, sheet, out, columns: quick.clone() };
        let done = match strips.are_long(lanes) {
            _ if quick.is_empty() => None,
            true => how.vectors.run(LongStrips(strips)),
            false => how.vectors.run(strips),
        };
        // Only extremes are doubted half way, and they may take a term twice.
        let quick = if done.is_some() { quick } else { 0..0 };
        carefully(algebra, how.vectors, sheet, out, 0..quick.start)?;
        carefully(algebra, how.vectors, sheet, out, quick.end..width)
    }
}

impl<T: Float, A: Quick<Element = T>, const PAIRS: bool> Rows<T> for Quickly<A, PAIRS> {
    fn reset(&self, results: &mut [T]) {
        Carefully(self.0).reset(results);
    }

    fn merge(&self, results: &mut [T], others: &[T]) {
        Carefully(self.0).merge(results, others);
    }
}
