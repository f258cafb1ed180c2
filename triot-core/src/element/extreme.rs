//! Algebras that keep the greatest or the least term.

use super::algebra::{Algebra, Mask, Partial, Quick, Running, V};
use super::number::{Float, Word};
use crate::cpu::simd::{FloatVector, Vector, Width};
use core::marker::PhantomData;

/// The greatest or least of sums or products of floats. NaN wins, and -0 is less than +0.
///
/// Processors differ on both, so a loop keeps three planes: the extreme as the processor finds it,
/// its sign, which follows from the terms' signs alone, and any NaN.
#[derive(Clone, Copy, Default)]
pub struct Extreme<T, const GREATEST: bool, const PLUS: bool>(PhantomData<T>);

pub type MaxProduct<T> = Extreme<T, true, false>;
pub type MaxPlus<T> = Extreme<T, true, true>;
pub type MinPlus<T> = Extreme<T, false, true>;

impl<T: Float, const GREATEST: bool, const PLUS: bool> Algebra for Extreme<T, GREATEST, PLUS> {
    type Element = T;
    type Vector<W: Width> = T::Floats<W>;
    const ROUNDS: bool = false;

    #[inline(always)]
    fn identity(self) -> Partial<T> {
        [if GREATEST { T::LEAST } else { T::GREATEST }; 2]
    }
    #[inline(always)]
    fn times<W: Width>(self, _: W, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        if PLUS { a + b } else { a * b }
    }
    #[inline(always)]
    fn take<W: Width>(
        self,
        _: W,
        [best, sign, nan]: Running<V<Self, W>>,
        term: V<Self, W>,
    ) -> Running<V<Self, W>> {
        // The third plane stays the infinity that it starts as, until it meets NaN.
        if GREATEST {
            [best.larger(term), sign.and(term), nan - term.abs()]
        } else {
            [best.smaller(term), sign.or(term), nan + term.abs()]
        }
    }
    #[inline(always)]
    fn settle<W: Width>(self, w: W, [best, sign, nan]: Running<V<Self, W>>) -> Partial<V<Self, W>> {
        let signed = best.abs().or(sign.and(Vector::splat(w, -T::ZERO)));
        [Vector::select(nan.unequal(nan), nan, signed); 2]
    }
    #[inline(always)]
    fn merge<W: Width>(
        self,
        w: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>> {
        self.settle(w, self.take(w, self.take(w, self.start(w), a[0]), b[0]))
    }
}

impl<T: Float, const GREATEST: bool, const PLUS: bool> Quick for Extreme<T, GREATEST, PLUS> {
    #[inline(always)]
    fn quickly<W: Width>(self, w: W, best: V<Self, W>, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        let term = self.times(w, a, b);
        if GREATEST { best.larger(term) } else { best.smaller(term) }
    }
    /// Where rounding is downward, terms that cancel are -0, and no factor warns of that.
    #[inline(always)]
    fn suits_the_rounding(self) -> bool {
        !PLUS || (core::hint::black_box(T::UNITY) - T::UNITY).order_key() == 0
    }
    /// Sums may meet the infinity that never wins, which is the logarithm of 0 or a missing edge.
    #[inline(always)]
    fn wild<W: Width>(self, w: W, factor: V<Self, W>) -> Option<Mask<Self, W>> {
        let winner = Vector::splat(w, if GREATEST { T::GREATEST } else { T::LEAST });
        Some(if PLUS {
            factor.unequal(factor) | factor.equal(winner) | is_negative_zero::<T, W>(w, factor)
        } else {
            factor.unequal(factor) | factor.abs().equal(winner.abs())
        })
    }
    #[inline(always)]
    fn doubtful<W: Width>(self, w: W, result: V<Self, W>) -> Option<Mask<Self, W>> {
        const { assert!(PLUS || GREATEST, "a least product would have to doubt +0") };
        if PLUS { None } else { Some(is_negative_zero::<T, W>(w, result)) }
    }
}

#[inline(always)]
fn is_negative_zero<T: Float, W: Width>(
    w: W,
    x: T::Floats<W>,
) -> <T::Floats<W> as Vector<W>>::Mask {
    let [zero, sign, one] = [T::ZERO, -T::ZERO, T::UNITY];
    let one_with_its_sign = x.and(Vector::splat(w, sign)).or(Vector::splat(w, one));
    x.equal(Vector::splat(w, zero)) & one_with_its_sign.equal(Vector::splat(w, -one))
}

/// Dilation or erosion: as [`MaxPlus`] or [`MinPlus`], where a weight that can never win leaves its
/// place out, whatever lies there.
#[derive(Clone, Copy)]
pub struct Morphology<T, const GREATEST: bool> {
    sums: Extreme<T, GREATEST, true>,
    weight_is_first: bool,
}

impl<T: Float, const GREATEST: bool> Morphology<T, GREATEST> {
    /// For terms whose weight is their first factor, and for those whose weight is the second.
    pub fn both_ways() -> [Self; 2] {
        [true, false].map(|weight_is_first| Self { sums: Extreme::default(), weight_is_first })
    }
}

impl<T: Float, const GREATEST: bool> Algebra for Morphology<T, GREATEST> {
    type Element = T;
    type Vector<W: Width> = T::Floats<W>;
    const ROUNDS: bool = false;

    #[inline(always)]
    fn identity(self) -> Partial<T> {
        self.sums.identity()
    }
    #[inline(always)]
    fn times<W: Width>(self, w: W, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        let (weight, value) = if self.weight_is_first { (a, b) } else { (b, a) };
        let is_left_out = weight.equal(Vector::splat(w, self.identity()[0]));
        weight + Vector::select(is_left_out, weight, value)
    }
    #[inline(always)]
    fn take<W: Width>(
        self,
        w: W,
        to: Running<V<Self, W>>,
        term: V<Self, W>,
    ) -> Running<V<Self, W>> {
        self.sums.take(w, to, term)
    }
    #[inline(always)]
    fn settle<W: Width>(self, w: W, running: Running<V<Self, W>>) -> Partial<V<Self, W>> {
        self.sums.settle(w, running)
    }
    #[inline(always)]
    fn merge<W: Width>(
        self,
        w: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>> {
        self.sums.merge(w, a, b)
    }
}

/// The two differ only on factors that the quick step never gets.
impl<T: Float, const GREATEST: bool> Quick for Morphology<T, GREATEST> {
    #[inline(always)]
    fn quickly<W: Width>(self, w: W, best: V<Self, W>, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        self.sums.quickly(w, best, a, b)
    }
    #[inline(always)]
    fn suits_the_rounding(self) -> bool {
        self.sums.suits_the_rounding()
    }
    #[inline(always)]
    fn wild<W: Width>(self, w: W, factor: V<Self, W>) -> Option<Mask<Self, W>> {
        self.sums.wild(w, factor)
    }
    #[inline(always)]
    fn doubtful<W: Width>(self, w: W, result: V<Self, W>) -> Option<Mask<Self, W>> {
        self.sums.doubtful(w, result)
    }
}

/// The greatest of signed integers, after a change of their bits that the result undoes. That makes
/// it the least too, and serves unsigned integers and the magnitudes of floats.
#[derive(Clone, Copy)]
pub struct GreatestWord<T> {
    pub keep: T,
    pub flip: T,
}

impl<T: Word> Algebra for GreatestWord<T> {
    type Element = T;
    type Vector<W: Width> = T::Words<W>;
    const ROUNDS: bool = false;

    #[inline(always)]
    fn identity(self) -> Partial<T> {
        [T::LEAST; 2]
    }
    #[inline(always)]
    fn take<W: Width>(
        self,
        w: W,
        [best, ..]: Running<V<Self, W>>,
        term: V<Self, W>,
    ) -> Running<V<Self, W>> {
        [best.larger(term.and(Vector::splat(w, self.keep)).xor(Vector::splat(w, self.flip))); 3]
    }
    #[inline(always)]
    fn merge<W: Width>(
        self,
        _: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>> {
        [a[0].larger(b[0]); 2]
    }
    #[inline(always)]
    fn finish<W: Width>(self, w: W, [best, _]: Partial<V<Self, W>>) -> V<Self, W> {
        best.xor(Vector::splat(w, self.flip))
    }
}

/// Of pairs of a key and a position, the greatest key, and the least position that has it.
#[derive(Clone, Copy)]
pub struct FirstGreatest;

impl Algebra for FirstGreatest {
    type Element = i64;
    type Vector<W: Width> = W::I64;
    const PLANES: usize = 2;
    const FUSES: bool = true;
    const ROUNDS: bool = false;

    #[inline(always)]
    fn identity(self) -> Partial<i64> {
        [i64::MIN, i64::MAX]
    }
    #[inline(always)]
    fn take<W: Width>(self, w: W, to: Running<W::I64>, key: W::I64) -> Running<W::I64> {
        self.take_product(w, to, key, Vector::splat(w, 0))
    }
    #[inline(always)]
    fn take_product<W: Width>(
        self,
        w: W,
        to: Running<W::I64>,
        key: W::I64,
        position: W::I64,
    ) -> Running<W::I64> {
        let [key, position] = self.merge(w, [to[0], to[1]], [key, position]);
        [key, position, key]
    }
    #[inline(always)]
    fn merge<W: Width>(self, _: W, a: Partial<W::I64>, b: Partial<W::I64>) -> Partial<W::I64> {
        let better = a[0].less(b[0]) | a[0].equal(b[0]) & b[1].less(a[1]);
        [Vector::select(better, b[0], a[0]), Vector::select(better, b[1], a[1])]
    }
}
