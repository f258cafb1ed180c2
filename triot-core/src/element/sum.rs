//! Algebras that add.

use super::algebra::{Algebra, Mask, Partial, Quick, Running, V};
use super::number::Float;
use crate::cpu::I128;
use crate::cpu::simd::{FloatVector, Width};
use core::marker::PhantomData;

/// The sum of the terms themselves for `POWER` 0, and otherwise their norm of that power.
#[derive(Clone, Copy, Default)]
pub struct Sum<T, const POWER: u8>(PhantomData<T>);

pub type SumProduct<T> = Sum<T, 0>;
pub type Magnitudes<T> = Sum<T, 1>;
/// The 2-norm without scaling, so it may overflow or underflow.
pub type Squares<T> = Sum<T, 2>;

impl<T: Float, const POWER: u8> Algebra for Sum<T, POWER> {
    type Element = T;
    type Vector<W: Width> = T::Floats<W>;
    const FUSES: bool = POWER == 0;

    #[inline(always)]
    fn identity(self) -> Partial<T> {
        [T::ZERO; 2]
    }
    #[inline(always)]
    fn take<W: Width>(
        self,
        _: W,
        [sum, ..]: Running<V<Self, W>>,
        term: V<Self, W>,
    ) -> Running<V<Self, W>> {
        [match POWER {
            0 => sum + term,
            1 => sum + term.abs(),
            _ => term.mul_add(term, sum),
        }; 3]
    }
    #[inline(always)]
    fn take_product<W: Width>(
        self,
        w: W,
        to: Running<V<Self, W>>,
        a: V<Self, W>,
        b: V<Self, W>,
    ) -> Running<V<Self, W>> {
        if POWER == 0 { [a.mul_add(b, to[0]); 3] } else { self.take(w, to, a * b) }
    }
    #[inline(always)]
    fn merge<W: Width>(
        self,
        _: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>> {
        [a[0] + b[0]; 2]
    }
    #[inline(always)]
    fn finish<W: Width>(self, _: W, [sum, _]: Partial<V<Self, W>>) -> V<Self, W> {
        if POWER == 2 { sum.sqrt() } else { sum }
    }
}

impl<T: Float> Quick for SumProduct<T> {
    #[inline(always)]
    fn quickly<W: Width>(self, _: W, sum: V<Self, W>, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        a.mul_add(b, sum)
    }
    #[inline(always)]
    fn special<W: Width>(self, _: W, _: V<Self, W>) -> Option<Mask<Self, W>> {
        None
    }
    #[inline(always)]
    fn needs_care<W: Width>(self, _: W, _: V<Self, W>) -> Option<Mask<Self, W>> {
        None
    }
}

/// A sum of integers that are known to be too few and too small to overflow.
#[derive(Clone, Copy)]
pub struct WordSum;

impl Algebra for WordSum {
    type Element = i64;
    type Vector<W: Width> = W::I64;
    const ROUNDS: bool = false;

    #[inline(always)]
    fn identity(self) -> Partial<i64> {
        [0; 2]
    }
    #[inline(always)]
    fn take<W: Width>(self, _: W, [sum, ..]: Running<W::I64>, term: W::I64) -> Running<W::I64> {
        [sum + term; 3]
    }
    #[inline(always)]
    fn merge<W: Width>(self, _: W, a: Partial<W::I64>, b: Partial<W::I64>) -> Partial<W::I64> {
        [a[0] + b[0]; 2]
    }
}

/// A sum of any 64-bit integers, or of products of two: a wrapped sum, and how often it has wrapped.
/// A result beyond `i128` becomes its greatest value.
#[derive(Clone, Copy)]
pub struct ExactSum;

impl Algebra for ExactSum {
    type Element = I128;
    type Vector<W: Width> = I128;
    const FIELDS: usize = 2;
    const ROUNDS: bool = false;

    #[inline(always)]
    fn identity(self) -> Partial<I128> {
        [I128(0); 2]
    }
    /// Only unsigned factors can saturate, and no term brings their sum back into range.
    #[inline(always)]
    fn times<W: Width>(self, _: W, I128(a): I128, I128(b): I128) -> I128 {
        I128(match (i64::try_from(a), i64::try_from(b)) {
            (Ok(a), Ok(b)) => i128::from(a) * i128::from(b),
            _ => (u128::from(a as u64) * u128::from(b as u64)).try_into().unwrap_or(i128::MAX),
        })
    }
    #[inline(always)]
    fn take<W: Width>(self, w: W, [sum, wraps, _]: Running<I128>, term: I128) -> Running<I128> {
        let [sum, wraps] = self.merge(w, [sum, wraps], [term, I128(0)]);
        [sum, wraps, wraps]
    }
    #[inline(always)]
    fn merge<W: Width>(self, _: W, a: Partial<I128>, b: Partial<I128>) -> Partial<I128> {
        let (sum, wrapped) = a[0].0.overflowing_add(b[0].0);
        [I128(sum), a[1] + b[1] + I128(if wrapped { b[0].0.signum() } else { 0 })]
    }
    #[inline(always)]
    fn finish<W: Width>(self, _: W, [sum, wraps]: Partial<I128>) -> I128 {
        if wraps.0 == 0 { sum } else { I128(i128::MAX) }
    }
}
