//! An algebra as the tiles see it, with its type erased so that they are compiled once.

#![forbid(unsafe_code)]

use super::Method;
use super::array::RowsMut;
use super::careful::Careful;
use super::groups::{Groups, LongGroups};
use super::plane::PlaneTerms;
use crate::cpu::Vectors;
use crate::cpu::simd::{Scalar, Vector};
use crate::element::{Algebra, Float, Quick};
use core::ops::Range;

/// Which outputs a piece of the kernel lets take the quick step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quickness {
    None,
    /// Those that meet no absent column, whose products with this piece would count.
    Interior,
    All,
}

pub(crate) trait Arithmetic<T> {
    fn judge(&self, weights: &[T]) -> Quickness;
    /// Sets `out`, whose rows must fill a vector.
    fn combine(&self, how: How, plane: &PlaneTerms<T>, out: &mut RowsMut<T>) -> Option<()>;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct How {
    pub(in crate::engine) vectors: Vectors,
    pub(in crate::engine) quickness: Quickness,
}

/// An algebra that takes every term with care.
pub(crate) struct Carefully<A>(pub A);

/// An algebra that takes the quick step where it can. `PAIRS` buys more speed with more code.
pub(crate) struct Quickly<A, const PAIRS: bool>(pub A);

#[inline(never)]
fn carefully<A: Algebra>(
    algebra: A,
    vectors: Vectors,
    plane: &PlaneTerms<A::Element>,
    out: &mut RowsMut<A::Element>,
    columns: Range<usize>,
) -> Option<()> {
    if columns.is_empty() {
        Some(())
    } else {
        vectors.run(Careful { algebra, plane, out, columns })
    }
}

impl<T: Float, A: Algebra<Element = T>> Carefully<A> {
    #[inline(always)]
    pub fn method(&self) -> Method<'_, T> {
        Method::new(&self.0, self)
    }
}

impl<T: Float, A: Quick<Element = T>, const PAIRS: bool> Quickly<A, PAIRS> {
    #[inline(always)]
    pub fn method(&self) -> Method<'_, T> {
        Method::new(&self.0, self)
    }
}

impl<T: Float, A: Algebra<Element = T>> Arithmetic<T> for Carefully<A> {
    fn judge(&self, _: &[T]) -> Quickness {
        Quickness::None
    }

    fn combine(&self, how: How, plane: &PlaneTerms<T>, out: &mut RowsMut<T>) -> Option<()> {
        carefully(self.0, how.vectors, plane, out, 0..out.shape()[0])
    }
}

impl<T: Float, A: Quick<Element = T>, const PAIRS: bool> Arithmetic<T> for Quickly<A, PAIRS> {
    fn judge(&self, weights: &[T]) -> Quickness {
        if !self.0.suits_the_rounding() {
            return Quickness::None;
        }
        let (algebra, w, identity) = (self.0, Scalar, self.0.identity()[0]);
        let (mut special, mut counts) = (false, false);
        for &weight in weights {
            // The sign of a zero weight matters only beside a special value of the signal.
            let weight = Vector::splat(w, if weight == T::ZERO { T::ZERO } else { weight });
            special |= algebra.special(w, weight).is_some_and(A::Vector::<Scalar>::any);
            counts |= algebra.times(w, weight, Vector::splat(w, identity)).first() != identity;
        }
        match (special, counts) {
            (true, _) => Quickness::None,
            (false, true) => Quickness::Interior,
            (false, false) => Quickness::All,
        }
    }

    fn combine(&self, how: How, plane: &PlaneTerms<T>, out: &mut RowsMut<T>) -> Option<()> {
        let (algebra, [width, _]) = (self.0, out.shape());
        let quick = match how.quickness {
            Quickness::None => 0..0,
            Quickness::Interior => plane.interior(width),
            Quickness::All => 0..width,
        };
        // Vectors that add must not overlap.
        let lanes = how.vectors.lanes::<T>();
        let whole = quick.start.next_multiple_of(lanes)..quick.end / lanes * lanes;
        let quick = if plane.adds { whole } else { quick };
        let groups = Groups::<A, PAIRS> { algebra, plane, out, columns: quick.clone() };
        let done = match groups.are_long(lanes) {
            _ if quick.is_empty() => None,
            true => how.vectors.run(LongGroups(groups)),
            false => how.vectors.run(groups),
        };
        // Only extremes need care half way, and they may take a term twice.
        let quick = if done.is_some() { quick } else { 0..0 };
        carefully(algebra, how.vectors, plane, out, 0..quick.start)?;
        carefully(algebra, how.vectors, plane, out, quick.end..width)
    }
}
