//! Sums that would leave the range of a float, kept as the largest term and the sum relative to it.

use super::algebra::{Algebra, Partial, Running, V};
use super::elementary::{exp, ln, ln_1p, power};
use super::number::{Float, Number};
use crate::cpu::simd::{FloatVector, Vector, Width};
use core::marker::PhantomData;

/// Two partial results, the one with the larger term first. Equal terms both become `same`, so that
/// zeros and infinities can be compared. NaN goes wherever the terms go.
#[inline(always)]
fn ordered<W, V: Vector<W>>(a: Partial<V>, b: Partial<V>, same: V) -> (V, Partial<V>, Partial<V>) {
    let (swap, equal) = (a[0].less(b[0]), a[0].equal(b[0]));
    let (largest, lesser) = (V::select(swap, b[0], a[0]), V::select(swap, a[0], b[0]));
    let high = [V::select(equal, same, largest), V::select(swap, b[1], a[1])];
    (largest, high, [V::select(equal, same, lesser), V::select(swap, a[1], b[1])])
}

/// The logarithm of the sum of the terms' exponentials. Their product is their sum.
///
/// The relative sum leaves out the 1 of the largest term, beside which small terms would be lost.
#[derive(Clone, Copy, Default)]
pub struct LogSumExp<T>(PhantomData<T>);

impl<T: Float> Algebra for LogSumExp<T> {
    type Element = T;
    type Vector<W: Width> = T::Floats<W>;
    const PLANES: usize = 2;

    #[inline(always)]
    fn identity(self) -> Partial<T> {
        [T::LEAST, T::ZERO]
    }
    #[inline(always)]
    fn times<W: Width>(self, _: W, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        a + b
    }
    #[inline(always)]
    fn take<W: Width>(
        self,
        w: W,
        to: Running<V<Self, W>>,
        term: V<Self, W>,
    ) -> Running<V<Self, W>> {
        let [largest, sum] = self.merge(w, [to[0], to[1]], [term, Vector::splat(w, T::ZERO)]);
        [largest, sum, sum]
    }
    #[inline(always)]
    fn merge<W: Width>(
        self,
        w: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>> {
        let (largest, high, low) = ordered(a, b, Vector::splat(w, T::ZERO));
        let all_of_low = low[1] + Vector::splat(w, T::UNITY);
        [largest, exp::<T, W>(w, low[0] - high[0]).mul_add(all_of_low, high[1])]
    }
    #[inline(always)]
    fn finish<W: Width>(self, w: W, [largest, sum]: Partial<V<Self, W>>) -> V<Self, W> {
        largest + ln_1p::<T, W>(w, sum)
    }
}

/// The p-norm.
#[derive(Clone, Copy)]
pub struct Norm<T> {
    p: T,
    /// `p` if it is a whole number that squaring reaches sooner than a logarithm does, or else 0.
    whole: u32,
}

impl<T: Float> Norm<T> {
    /// `p` is at least 1, and finite as a `T`.
    pub fn new(p: T) -> Self {
        let whole: u16 = p.saturate();
        Self { p, whole: if whole.saturate::<T>() == p { whole.into() } else { 0 } }
    }

    /// Takes a ratio from 0 to 1.
    #[inline(always)]
    fn raise<W: Width>(self, w: W, ratio: T::Floats<W>) -> T::Floats<W> {
        match self.whole {
            0 => exp::<T, W>(w, ln::<T, W>(w, ratio) * Vector::splat(w, self.p)),
            whole => power(ratio, whole),
        }
    }

    /// The same norm without scaling, if `p` is whole and leaves that a useful range.
    pub fn unscaled(self) -> Option<Powers<T>> {
        let is_low = self.p * T::from_unsigned(16) <= T::EXPONENT_BIAS + T::UNITY;
        (self.whole > 0 && is_low).then_some(Powers(self))
    }
}

/// A p-norm without scaling, so it may underflow, or overflow to NaN.
#[derive(Clone, Copy)]
pub struct Powers<T>(Norm<T>);

impl<T: Float> Algebra for Powers<T> {
    type Element = T;
    type Vector<W: Width> = T::Floats<W>;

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
        [sum + power(term.abs(), self.0.whole); 3]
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
    /// A large logarithm has a large error, which one of Newton's steps removes.
    #[inline(always)]
    fn finish<W: Width>(self, w: W, [sum, _]: Partial<V<Self, W>>) -> V<Self, W> {
        let p = Vector::splat(w, self.0.p);
        let root = exp::<T, W>(w, ln::<T, W>(w, sum) / p);
        let excess = sum / power(root, self.0.whole) - Vector::splat(w, T::UNITY);
        root.mul_add(excess / p, root)
    }
}

impl<T: Float> Algebra for Norm<T> {
    type Element = T;
    type Vector<W: Width> = T::Floats<W>;
    const PLANES: usize = 2;

    #[inline(always)]
    fn identity(self) -> Partial<T> {
        [T::ZERO; 2]
    }
    #[inline(always)]
    fn take<W: Width>(
        self,
        w: W,
        to: Running<V<Self, W>>,
        term: V<Self, W>,
    ) -> Running<V<Self, W>> {
        let [largest, sum] =
            self.merge(w, [to[0], to[1]], [term.abs(), Vector::splat(w, T::UNITY)]);
        [largest, sum, sum]
    }
    #[inline(always)]
    fn merge<W: Width>(
        self,
        w: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>> {
        let (largest, high, low) = ordered(a, b, Vector::splat(w, T::UNITY));
        [largest, self.raise(w, low[0] / high[0]).mul_add(low[1], high[1])]
    }
    #[inline(always)]
    fn finish<W: Width>(self, w: W, [largest, sum]: Partial<V<Self, W>>) -> V<Self, W> {
        match self.whole {
            1 => largest * sum,
            2 => largest * sum.sqrt(),
            _ => largest * exp::<T, W>(w, ln::<T, W>(w, sum) / Vector::splat(w, self.p)),
        }
    }
}
