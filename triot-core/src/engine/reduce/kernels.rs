//! The inner loops of a tiled reduction, with their accumulators in registers.
//!
//! Both take the same panels. `Across` combines each column, with a result in each lane. `Along`
//! combines each row, with its terms in the lanes, and then transposes as it merges them.

#![forbid(unsafe_code)]

use super::panels::Panels;
use crate::cpu::simd::{Vector, Width};
use crate::cpu::{Vectorised, Vectors};
use crate::element::{Algebra, Partial, Running};
use crate::engine::cascade::RADIX;

/// The vectors that are worked on side by side, to hide the latency of each.
pub const STRIP: usize = 4;

/// The most terms that a kernel takes into one lane: two levels of the cascade.
pub const MAX_STEPS: usize = RADIX * RADIX;

/// For the number of sources, where it is not a constant.
pub const ANY: usize = 0;

/// Partial results, plane by plane. An algebra with one plane never looks at the second.
pub type Planes<'a, T> = [&'a mut [T]; 2];

/// An algebra's loops, with its type erased so that the engine is compiled once per element type.
pub trait Kernels<T> {
    fn planes(&self) -> usize;
    fn identity(&self) -> Partial<T>;
    /// Combines each column of the panels' product, or with `along` each row, into `results`, or with
    /// `fresh` in their place. The rows fill a vector, and `results` is padded to whole vectors.
    fn absorb(
        &self,
        vectors: Vectors,
        along: bool,
        panels: &Panels<T>,
        results: Planes<T>,
        fresh: bool,
    );
    /// Merges as many whole vectors as `into` has, and tells how many elements that is.
    fn merge(&self, vectors: Vectors, into: Planes<T>, from: [&[T]; 2]) -> usize;
    /// Turns the first plane into results. It is padded to whole vectors.
    fn finish(&self, vectors: Vectors, results: Planes<T>);
}

/// The kernels of an algebra for `N` sources.
pub struct KernelsOf<A, const N: usize>(pub A);

impl<A: Algebra, const N: usize> Kernels<A::Element> for KernelsOf<A, N> {
    fn planes(&self) -> usize {
        A::PLANES
    }

    fn identity(&self) -> Partial<A::Element> {
        self.0.identity()
    }

    fn absorb(
        &self,
        vectors: Vectors,
        along: bool,
        panels: &Panels<A::Element>,
        results: Planes<A::Element>,
        fresh: bool,
    ) {
        let batch = Batch::<A, N> { algebra: self.0, panels: *panels, results, fresh };
        if along { vectors.run(Along(batch)) } else { vectors.run(Across(batch)) }
    }

    fn merge(&self, vectors: Vectors, into: Planes<A::Element>, from: [&[A::Element]; 2]) -> usize {
        vectors.run(Merge { algebra: self.0, into, from })
    }

    fn finish(&self, vectors: Vectors, results: Planes<A::Element>) {
        vectors.run(Finish { algebra: self.0, results });
    }
}

type V<A, W> = <A as Algebra>::Vector<W>;

/// The terms that an accumulator takes before it is merged into the next.
const fn steps<A: Algebra>() -> usize {
    if A::ROUNDS { RADIX } else { MAX_STEPS }
}

#[inline(always)]
fn load<A: Algebra, W: Width>(w: W, planes: [&[A::Element]; 2], at: usize) -> Partial<V<A, W>> {
    [Vector::load(w, &planes[0][at..]), Vector::load(w, &planes[A::PLANES - 1][at..])]
}

#[inline(always)]
fn store<A: Algebra, W: Width>(
    partial: Partial<V<A, W>>,
    planes: &mut Planes<A::Element>,
    at: usize,
) {
    for plane in 0..A::PLANES {
        partial[plane].store(&mut planes[plane][at..]);
    }
}

struct Batch<'a, 'r, A: Algebra, const N: usize> {
    algebra: A,
    panels: Panels<'a, A::Element>,
    results: Planes<'r, A::Element>,
    fresh: bool,
}

impl<A: Algebra, const N: usize> Batch<'_, '_, A, N> {
    /// Takes the term at each row and column into its accumulator.
    #[inline(always)]
    fn take<W: Width>(
        &self,
        w: W,
        mut running: [Running<V<A, W>>; STRIP],
        rows: [usize; STRIP],
        columns: [usize; STRIP],
    ) -> [Running<V<A, W>>; STRIP] {
        let (algebra, last) = (self.algebra, if N == ANY { self.panels.sources() } else { N } - 1);
        let mut product: [V<A, W>; STRIP] = self.panels.load(w, 0, rows, columns);
        if last == 0 {
            for i in 0..STRIP {
                running[i] = algebra.take(w, running[i], product[i]);
            }
            return running;
        }
        for source in 1..last {
            let factor: [V<A, W>; STRIP] = self.panels.load(w, source, rows, columns);
            for i in 0..STRIP {
                product[i] = algebra.times(w, product[i], factor[i]);
            }
        }
        let factor: [V<A, W>; STRIP] = self.panels.load(w, last, rows, columns);
        for i in 0..STRIP {
            running[i] = algebra.take_product(w, running[i], product[i], factor[i]);
        }
        running
    }

    /// Merges one level of the cascade into the next, or with `first` starts that.
    #[inline(always)]
    fn carry<W: Width>(
        &self,
        w: W,
        totals: &mut [Partial<V<A, W>>; STRIP],
        running: [Running<V<A, W>>; STRIP],
        first: bool,
    ) {
        for i in 0..STRIP {
            let partial = self.algebra.settle(w, running[i]);
            totals[i] = if first { partial } else { self.algebra.merge(w, totals[i], partial) };
        }
    }

    #[inline(always)]
    fn with_earlier<W: Width>(
        &self,
        w: W,
        partial: Partial<V<A, W>>,
        at: usize,
    ) -> Partial<V<A, W>> {
        if self.fresh {
            return partial;
        }
        self.algebra.merge(w, load::<A, W>(w, [self.results[0], self.results[1]], at), partial)
    }
}

struct Across<'a, 'r, A: Algebra, const N: usize>(Batch<'a, 'r, A, N>);

impl<A: Algebra, const N: usize> Vectorised for Across<'_, '_, A, N> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let (mut batch, lanes) = (self.0, V::<A, W>::LANES);
        let (rows, len, empty) = (batch.panels.rows(), batch.panels.len(), batch.algebra.start(w));
        assert!(len >= lanes && batch.panels.sources() >= N);
        let mut start = 0;
        while start < len {
            // Vectors may overlap inside a strip, where they get the same results, but not between
            // two. So at least one whole vector is left for the last strip.
            let end = match (len - start).checked_sub(STRIP * lanes) {
                None | Some(0) => len,
                Some(rest) => start + (STRIP - usize::from(rest < lanes)) * lanes,
            };
            let mut columns = [0; STRIP];
            for (i, column) in columns.iter_mut().enumerate() {
                *column = (start + i * lanes).min(end - lanes);
            }
            let (mut totals, mut first) = ([batch.algebra.settle(w, empty); STRIP], 0);
            while first < rows {
                let mut running = [empty; STRIP];
                for row in first..rows.min(first + steps::<A>()) {
                    running = batch.take(w, running, [row; STRIP], columns);
                }
                batch.carry(w, &mut totals, running, first == 0);
                first += steps::<A>();
            }
            for i in 0..STRIP {
                totals[i] = batch.with_earlier(w, totals[i], columns[i]);
            }
            for i in 0..STRIP {
                store::<A, W>(totals[i], &mut batch.results, columns[i]);
            }
            start = end;
        }
    }
}

struct Along<'a, 'r, A: Algebra, const N: usize>(Batch<'a, 'r, A, N>);

impl<A: Algebra, const N: usize> Vectorised for Along<'_, '_, A, N> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        const MAX_LANES: usize = 64;
        let (mut batch, lanes) = (self.0, V::<A, W>::LANES);
        let (algebra, rows, len) = (batch.algebra, batch.panels.rows(), batch.panels.len());
        assert!(len >= lanes && batch.panels.sources() >= N);
        let (empty, whole) = (algebra.start(w), len / lanes);
        let nothing = algebra.settle(w, empty);
        // The last vector of a row is pulled back, and only these lanes of it are new.
        let new = V::<A, W>::lanes_from(w, lanes - len % lanes);
        let (mut square, side) = ([nothing; MAX_LANES], lanes.max(STRIP));
        let mut top = 0;
        while top < rows {
            for group in 0..side / STRIP {
                let (first_row, mut totals) = (top + group * STRIP, [nothing; STRIP]);
                let mut at = [0; STRIP];
                for (i, row) in at.iter_mut().enumerate() {
                    *row = (first_row + i).min(rows - 1);
                }
                let mut first = 0;
                while first < whole && first_row < rows {
                    let mut running = [empty; STRIP];
                    for vector in first..whole.min(first + steps::<A>()) {
                        running = batch.take(w, running, at, [vector * lanes; STRIP]);
                    }
                    if first == 0 && len % lanes > 0 {
                        let more = batch.take(w, running, at, [len - lanes; STRIP]);
                        for i in 0..STRIP {
                            for plane in 0..3 {
                                running[i][plane] =
                                    Vector::select(new, more[i][plane], running[i][plane]);
                            }
                        }
                    }
                    batch.carry(w, &mut totals, running, first == 0);
                    first += steps::<A>();
                }
                for i in 0..STRIP {
                    square[group * STRIP + i] =
                        if first_row + i < rows { totals[i] } else { nothing };
                }
            }
            for (number, square) in square[..side].chunks_exact_mut(lanes).enumerate() {
                let at = top + number * lanes;
                if at < rows {
                    let results = batch.with_earlier(w, merge_each_row(algebra, w, square), at);
                    store::<A, W>(results, &mut batch.results, at);
                }
            }
            top += side;
        }
    }
}

/// Merges the lanes of each of as many vectors as there are lanes, and gives a lane for each.
#[inline(always)]
fn merge_each_row<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    square: &mut [Partial<V<A, W>>],
) -> Partial<V<A, W>> {
    for level in (0..V::<A, W>::LANES.ilog2()).rev() {
        for i in 0..1 << level {
            let (a, b) = (square[i], square[i + (1 << level)]);
            let (first, second) = (a[0].interleave(b[0]), a[1].interleave(b[1]));
            square[i] = algebra.merge(w, [first.0, second.0], [first.1, second.1]);
        }
    }
    square[0]
}

struct Merge<'a, 'f, A: Algebra> {
    algebra: A,
    into: Planes<'a, A::Element>,
    from: [&'f [A::Element]; 2],
}

impl<A: Algebra> Vectorised for Merge<'_, '_, A> {
    type Output = usize;

    #[inline(always)]
    fn run<W: Width>(mut self, w: W) -> usize {
        let (len, mut at) = (self.into[0].len(), 0);
        while at + V::<A, W>::LANES <= len {
            let old = load::<A, W>(w, [self.into[0], self.into[1]], at);
            store::<A, W>(
                self.algebra.merge(w, old, load::<A, W>(w, self.from, at)),
                &mut self.into,
                at,
            );
            at += V::<A, W>::LANES;
        }
        at
    }
}

struct Finish<'a, A: Algebra> {
    algebra: A,
    results: Planes<'a, A::Element>,
}

impl<A: Algebra> Vectorised for Finish<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let ([first, second], lanes) = (self.results, V::<A, W>::LANES);
        for (number, vector) in first.chunks_exact_mut(lanes).enumerate() {
            let second = if A::PLANES == 2 { &second[number * lanes..] } else { &*vector };
            self.algebra
                .finish(w, [Vector::load(w, vector), Vector::load(w, second)])
                .store(vector);
        }
    }
}
