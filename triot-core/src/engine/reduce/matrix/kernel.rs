//! The arithmetic of a matrix product on packed blocks, with a patch of results in registers.

#![forbid(unsafe_code)]

use crate::cpu::simd::{Scalar, Vector, Width};
use crate::cpu::{Vectorised, prefetch, vectorise};
use crate::element::{Algebra, Quick, V};
use crate::limits::CACHE_LINE;

/// The rows of a patch. With two vectors in each, or four where there are 32 registers, the factors
/// just fit beside it.
pub const ROWS: usize = 6;
/// The most terms of a result in one block.
pub const MAX_DEPTH: usize = 96;
/// The bytes in a row of a block of results or of right factors: a multiple of any patch's.
pub const ROW_BYTES: usize = 512;
pub const WIDEST_PATCH_BYTES: usize = 4 * CACHE_LINE;

/// A band of rows of the product. Those of `left` have one length, as do those of `results` that are
/// not empty. `right` has a row of [`ROW_BYTES`] for each of their factors.
pub struct Band<'a, T> {
    pub results: [&'a mut [T]; ROWS],
    pub left: [&'a [T]; ROWS],
    pub right: &'a [T],
    /// Where the rows of the next band start, to be prefetched.
    pub next_left: [*const u8; ROWS],
    /// Whether the results are merged into those that are there.
    pub merges: bool,
    pub right_is_tame: bool,
}

/// An algebra's loops, with its type erased so that the engine is compiled once per element type.
pub trait Kernels<T> {
    fn multiply(&self, band: Band<T>);
    /// Multiplies a row of factors by another. Both are padded to whole vectors.
    fn times(&self, into: &mut [T], from: &[T]);
    /// Whether no factor is wild.
    fn is_tame(&self, factors: &[T]) -> bool;
}

impl<A: Quick> Kernels<A::Element> for A {
    fn multiply(&self, band: Band<A::Element>) {
        vectorise(Multiply(*self, band));
    }

    fn times(&self, into: &mut [A::Element], from: &[A::Element]) {
        vectorise(Times { algebra: *self, into, from });
    }

    fn is_tame(&self, factors: &[A::Element]) -> bool {
        vectorise(IsTame(*self, factors))
    }
}

struct Multiply<'a, A: Algebra>(A, Band<'a, A::Element>);

impl<A: Quick> Vectorised for Multiply<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(mut self, w: W) {
        let (lanes, columns, mut tame) =
            (V::<A, W>::LANES, self.1.results[0].len(), self.1.right_is_tame);
        for row in &self.1.left {
            tame &= IsTame(self.0, row).run(w);
        }
        let (mut column, mut fetched, bytes) = (0, 0, size_of_val(self.1.left[0]));
        while column < columns {
            let wide = W::REGISTERS >= 32 && columns - column > 2 * lanes;
            let end = columns.min(column + if wide { 4 } else { 2 } * lanes);
            // A few lines with each patch arrive in time, and never hold the arithmetic up.
            while fetched * columns < bytes * end {
                self.1.next_left.iter().for_each(|row| prefetch(row.wrapping_add(fetched)));
                fetched += CACHE_LINE;
            }
            for row in &self.1.results {
                prefetch(row.as_ptr().wrapping_add(end - 1).cast());
            }
            let done = tame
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

    /// Tells whether the results were beyond doubt, and so have been written.
    #[inline(always)]
    fn patch<W: Width, const VECTORS: usize>(&mut self, w: W, column: usize) -> bool {
        let (algebra, lanes, &Band { mut left, right, .. }) = (self.0, V::<A, W>::LANES, &self.1);
        assert!(column <= Self::PITCH - VECTORS * lanes);
        let (depth, nothing) = (right.len() / Self::PITCH, algebra.start(w)[0]);
        for row in &mut left {
            *row = &row[..depth];
        }
        let mut patch = [[nothing; VECTORS]; ROWS];
        for (step, right) in (0..depth).zip(right.chunks_exact(Self::PITCH)) {
            let mut factors = [nothing; VECTORS];
            for (i, factor) in factors.iter_mut().enumerate() {
                *factor = Vector::load(w, &right[column + i * lanes..]);
            }
            for (number, row) in patch.iter_mut().enumerate() {
                let factor = Vector::splat(w, left[number][step]);
                for i in 0..VECTORS {
                    row[i] = algebra.quickly(w, row[i], factor, factors[i]);
                }
            }
        }
        // A copy in memory, so that the loops below need not be unrolled to keep the patch in registers.
        let (patch, mut doubt) = (core::hint::black_box(patch), false);
        for &result in patch.as_flattened() {
            if let Some(lanes) = algebra.doubtful(w, result) {
                doubt |= V::<A, W>::any(lanes);
            }
        }
        if !doubt {
            for (number, row) in patch.iter().enumerate() {
                for (i, &result) in row.iter().enumerate() {
                    self.put(w, number, column + i * lanes, result);
                }
            }
        }
        !doubt
    }

    #[inline(always)]
    fn exactly<W: Width>(&mut self, w: W, start: usize, end: usize) {
        let algebra = self.0;
        for number in 0..ROWS {
            for column in (start..end).step_by(V::<A, W>::LANES) {
                let mut running = algebra.start(w);
                for (&left, right) in
                    self.1.left[number].iter().zip(self.1.right.chunks_exact(Self::PITCH))
                {
                    let (left, right) = (Vector::splat(w, left), Vector::load(w, &right[column..]));
                    running = algebra.take_product(w, running, left, right);
                }
                self.put(w, number, column, algebra.settle(w, running)[0]);
            }
        }
    }

    /// Writes as much of a vector of results as its row has room for.
    #[inline(always)]
    fn put<W: Width>(&mut self, w: W, row: usize, column: usize, result: V<A, W>) {
        let (algebra, merges) = (self.0, self.1.merges);
        let to = self.1.results[row].get_mut(column..).unwrap_or_default();
        if to.len() >= V::<A, W>::LANES {
            if merges {
                algebra.merge(w, [Vector::load(w, to); 2], [result; 2])[0]
            } else {
                result
            }
            .store(to);
        } else if !to.is_empty() {
            let mut lanes = [A::Element::default(); CACHE_LINE / size_of::<f32>()];
            result.store(&mut lanes);
            put_each(algebra, to, &lanes, merges);
        }
    }
}

#[inline(never)]
fn put_each<A: Algebra>(algebra: A, to: &mut [A::Element], from: &[A::Element], merges: bool) {
    for (to, &from) in to.iter_mut().zip(from) {
        let partial = |value| [Vector::splat(Scalar, value); 2];
        *to = if merges {
            algebra.merge(Scalar, partial(*to), partial(from))[0].first()
        } else {
            from
        };
    }
}

struct Times<'a, A: Algebra> {
    algebra: A,
    into: &'a mut [A::Element],
    from: &'a [A::Element],
}

impl<A: Quick> Vectorised for Times<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let (Self { algebra, into, from }, lanes) = (self, V::<A, W>::LANES);
        for (into, from) in into.chunks_exact_mut(lanes).zip(from.chunks_exact(lanes)) {
            algebra.times(w, Vector::load(w, into), Vector::load(w, from)).store(into);
        }
    }
}

struct IsTame<'a, A: Algebra>(A, &'a [A::Element]);

impl<A: Quick> Vectorised for IsTame<'_, A> {
    type Output = bool;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> bool {
        let (Self(algebra, factors), lanes) = (self, V::<A, W>::LANES);
        let Some(mut wild) = algebra.wild(w, Vector::splat(w, Default::default())) else {
            return true;
        };
        let vectors = factors.chunks_exact(lanes);
        for &factor in vectors.remainder() {
            wild = wild | algebra.wild(w, Vector::splat(w, factor)).unwrap_or(wild);
        }
        for factors in vectors {
            wild = wild | algebra.wild(w, Vector::load(w, factors)).unwrap_or(wild);
        }
        !V::<A, W>::any(wild)
    }
}
