//! The arithmetic of a matrix product on packed blocks, with a patch of results in registers.

#![forbid(unsafe_code)]

use crate::cpu::simd::{Vector, Width};
use crate::cpu::{Vectorised, vectorise};
use crate::element::{Algebra, Quick};

/// The rows of a patch. With two vectors in each, or four where there are 32 registers, the factors
/// just fit beside it.
pub const ROWS: usize = 6;
/// The most terms of a result in one block.
pub const MAX_DEPTH: usize = 96;
/// The bytes in a row of a block of results or of right factors: a multiple of any patch's.
pub const ROW_BYTES: usize = 512;

/// A band of rows of the product. Each row of `left` takes [`MAX_DEPTH`] elements, and each row of
/// `right` and `results` [`ROW_BYTES`].
pub struct Band<'a, T> {
    pub results: &'a mut [T],
    pub left: &'a [T],
    pub right: &'a [T],
    pub columns: usize,
    /// Whether no factor is wild.
    pub tame: bool,
}

/// An algebra's loops, with its type erased so that the engine is compiled once per element type.
/// Rows are padded to whole vectors.
pub trait Kernels<T> {
    fn multiply(&self, band: Band<T>);
    /// Multiplies a row of factors by another, or with `merge` combines two of results.
    fn combine(&self, into: &mut [T], from: &[T], merge: bool);
    fn is_tame(&self, factors: &[T]) -> bool;
}

impl<A: Quick> Kernels<A::Element> for A {
    fn multiply(&self, band: Band<A::Element>) {
        vectorise(Multiply(*self, band));
    }

    fn combine(&self, into: &mut [A::Element], from: &[A::Element], merge: bool) {
        vectorise(Combine { algebra: *self, into, from, merge });
    }

    fn is_tame(&self, factors: &[A::Element]) -> bool {
        vectorise(IsTame(*self, factors))
    }
}

type V<A, W> = <A as Algebra>::Vector<W>;

struct Multiply<'a, A: Algebra>(A, Band<'a, A::Element>);

impl<A: Quick> Vectorised for Multiply<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(mut self, w: W) {
        let lanes = V::<A, W>::LANES;
        let mut column = 0;
        while column < self.1.columns {
            let wide = W::REGISTERS >= 32 && self.1.columns - column > 2 * lanes;
            let end = column + if wide { 4 } else { 2 } * lanes;
            let done = self.1.tame
                && if wide { self.patch::<W, 4>(w, column) } else { self.patch::<W, 2>(w, column) };
            if !done {
                self.exactly(w, column, end);
            }
            column = end;
        }
    }
}

impl<A: Quick> Multiply<'_, A> {
    const PITCH: usize = ROW_BYTES / size_of::<A::Element>();

    /// Tells whether the results are beyond doubt.
    #[inline(always)]
    fn patch<W: Width, const VECTORS: usize>(&mut self, w: W, column: usize) -> bool {
        let (algebra, lanes) = (self.0, V::<A, W>::LANES);
        let Band { ref mut results, left, right, .. } = self.1;
        assert!(column <= Self::PITCH - VECTORS * lanes);
        let (left, nothing) = (&left[..ROWS * MAX_DEPTH], algebra.start(w)[0]);
        let mut patch = [[nothing; VECTORS]; ROWS];
        for (step, right) in (0..MAX_DEPTH).zip(right.chunks_exact(Self::PITCH)) {
            let mut factors = [nothing; VECTORS];
            for (i, factor) in factors.iter_mut().enumerate() {
                *factor = Vector::load(w, &right[column + i * lanes..]);
            }
            for (number, row) in patch.iter_mut().enumerate() {
                let factor = Vector::splat(w, left[number * MAX_DEPTH + step]);
                for i in 0..VECTORS {
                    row[i] = algebra.quickly(w, row[i], factor, factors[i]);
                }
            }
        }
        let (results, mut doubt) = (&mut results[..ROWS * Self::PITCH], false);
        for (number, row) in patch.iter().enumerate() {
            for (i, result) in row.iter().enumerate() {
                result.store(&mut results[number * Self::PITCH + column + i * lanes..]);
                if let Some(lanes) = algebra.doubtful(w, *result) {
                    doubt |= V::<A, W>::any(lanes);
                }
            }
        }
        !doubt
    }

    #[inline(always)]
    fn exactly<W: Width>(&mut self, w: W, start: usize, end: usize) {
        let (algebra, Band { results, left, right, .. }) = (self.0, &mut self.1);
        for (results, left) in
            results.chunks_exact_mut(Self::PITCH).zip(left.chunks_exact(MAX_DEPTH))
        {
            for column in (start..end).step_by(V::<A, W>::LANES) {
                let mut running = algebra.start(w);
                for (&left, right) in left.iter().zip(right.chunks_exact(Self::PITCH)) {
                    running = algebra.take_product(
                        w,
                        running,
                        Vector::splat(w, left),
                        Vector::load(w, &right[column..]),
                    );
                }
                algebra.settle(w, running)[0].store(&mut results[column..]);
            }
        }
    }
}

struct Combine<'a, A: Algebra> {
    algebra: A,
    into: &'a mut [A::Element],
    from: &'a [A::Element],
    merge: bool,
}

impl<A: Quick> Vectorised for Combine<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let (Self { algebra, into, from, merge }, lanes) = (self, V::<A, W>::LANES);
        for (into, from) in into.chunks_exact_mut(lanes).zip(from.chunks_exact(lanes)) {
            let (a, b) = (Vector::load(w, into), Vector::load(w, from));
            if merge { algebra.merge(w, [a; 2], [b; 2])[0] } else { algebra.times(w, a, b) }
                .store(into);
        }
    }
}

struct IsTame<'a, A: Algebra>(A, &'a [A::Element]);

impl<A: Quick> Vectorised for IsTame<'_, A> {
    type Output = bool;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> bool {
        let Some(mut wild) = self.0.wild(w, Vector::splat(w, Default::default())) else {
            return true;
        };
        for factors in self.1.chunks_exact(V::<A, W>::LANES) {
            wild = wild | self.0.wild(w, Vector::load(w, factors)).unwrap_or(wild);
        }
        !V::<A, W>::any(wild)
    }
}
