//! What an engine needs to know to combine terms: one generic definition for every vector width.

use crate::cpu::simd::{Vector, Width};

/// What a loop keeps in registers. The planes that an algebra leaves alone cost nothing.
pub type Running<V> = [V; 3];

/// A result that more can be merged into. Only its first [`Algebra::PLANES`] entries count.
pub type Partial<V> = [V; 2];

/// The vector of an algebra.
pub(crate) type V<A, W> = <A as Algebra>::Vector<W>;

/// The mask of an algebra's vector.
pub(super) type Mask<A, W> = <V<A, W> as Vector<W>>::Mask;

/// An associative and commutative way to combine terms, and a product that makes them of factors.
///
/// Each lane is on its own. Every method must be `#[inline(always)]`.
pub trait Algebra: Copy {
    type Element: Copy + Default;
    type Vector<W: Width>: Vector<W, Element = Self::Element>;
    /// The numbers in a partial result: 1 or 2.
    const PLANES: usize = 1;
    /// Whether the order of the terms can change the result.
    const ROUNDS: bool = true;
    /// Whether [`take_product`](Self::take_product) is the algebra's own.
    const FUSES: bool = false;

    /// The partial result of no terms.
    fn identity(self) -> Partial<Self::Element>;

    fn take<W: Width>(self, w: W, to: Running<V<Self, W>>, term: V<Self, W>)
    -> Running<V<Self, W>>;

    fn merge<W: Width>(
        self,
        w: W,
        a: Partial<V<Self, W>>,
        b: Partial<V<Self, W>>,
    ) -> Partial<V<Self, W>>;

    #[inline(always)]
    fn start<W: Width>(self, w: W) -> Running<V<Self, W>> {
        let [first, second] = self.identity();
        [Vector::splat(w, first), Vector::splat(w, second), Vector::splat(w, first)]
    }

    #[inline(always)]
    fn times<W: Width>(self, _: W, a: V<Self, W>, b: V<Self, W>) -> V<Self, W> {
        a * b
    }

    /// Takes the term whose last factor is `b`, and the product of whose others is `a`.
    #[inline(always)]
    fn take_product<W: Width>(
        self,
        w: W,
        to: Running<V<Self, W>>,
        a: V<Self, W>,
        b: V<Self, W>,
    ) -> Running<V<Self, W>> {
        self.take(w, to, self.times(w, a, b))
    }

    #[inline(always)]
    fn settle<W: Width>(self, _: W, [a, b, _]: Running<V<Self, W>>) -> Partial<V<Self, W>> {
        [a, b]
    }

    /// The result of all terms.
    #[inline(always)]
    fn finish<W: Width>(self, _: W, [result, _]: Partial<V<Self, W>>) -> V<Self, W> {
        result
    }
}

/// An algebra whose partial result is its result, with a step for loops that use each factor many
/// times. They can afford to test the factors first, and need no room for special values.
pub trait Quick: Algebra {
    /// As `take_product`, unless a factor is wild or the result doubtful.
    fn quickly<W: Width>(self, w: W, to: V<Self, W>, a: V<Self, W>, b: V<Self, W>) -> V<Self, W>;

    /// Whether `quickly` may be used at all, in this thread's rounding mode.
    #[inline(always)]
    fn suits_the_rounding(self) -> bool {
        true
    }

    /// The lanes that `quickly` must not get as a factor, or `None` if it takes any.
    fn wild<W: Width>(self, w: W, factor: V<Self, W>) -> Option<Mask<Self, W>>;

    /// The lanes of a result of `quickly` that may be wrong, or `None` if none can be.
    fn doubtful<W: Width>(self, w: W, result: V<Self, W>) -> Option<Mask<Self, W>>;
}
