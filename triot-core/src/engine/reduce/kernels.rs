//! The inner loops of a tiled reduction, with their accumulators in registers.

#![forbid(unsafe_code)]

use super::batch::{Batch, GROUP, Step};
use crate::cpu::simd::{Vector, Width};
use crate::cpu::{Vectorised, Vectors};
use crate::element::{Algebra, Partial, Running, V};
use crate::engine::cascade::RADIX;

/// The most steps of a batch: two levels of the cascade.
pub const MAX_STEPS: usize = RADIX * RADIX;

/// For the number of sources, where it is not a constant.
pub const ANY: usize = 0;

/// Partial results, field by field. An algebra with one field never looks at the second.
pub type Fields<'a, T> = [&'a mut [T]; 2];

/// What becomes of a batch's partial results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// They are merged into those that are there. Vectors may overlap only within a group.
    Merged,
    Stored,
    /// They have all their terms, and only one field.
    Finished,
}

/// An algebra's loops, with its type erased so that the engine is compiled once per element type.
pub trait Kernels<T> {
    fn fields(&self) -> usize;
    fn identity(&self) -> Partial<T>;
    /// Combines the products of the sources over the steps of each vector.
    fn absorb(&self, vectors: Vectors, batch: &Batch<T>, outcome: Outcome);
    /// Merges as many whole vectors as `into` has, and tells how many elements that is.
    fn merge(&self, vectors: Vectors, into: Fields<T>, from: [&[T]; 2]) -> usize;
    /// Merges the lanes of each of the first `count` vectors, and leaves those values at the start.
    fn merge_lanes(&self, vectors: Vectors, fields: Fields<T>, count: usize);
    /// Turns the first field into results. It is padded to whole vectors.
    fn finish(&self, vectors: Vectors, results: Fields<T>);
}

/// The kernels of an algebra for `N` sources.
pub struct KernelsOf<A, const N: usize>(pub A);

impl<A: Algebra, const N: usize> Kernels<A::Element> for KernelsOf<A, N> {
    fn fields(&self) -> usize {
        A::FIELDS
    }

    fn identity(&self) -> Partial<A::Element> {
        self.0.identity()
    }

    fn absorb(&self, vectors: Vectors, batch: &Batch<A::Element>, outcome: Outcome) {
        vectors.run_on::<A::Element, _>(Absorb::<A, N> { algebra: self.0, batch, outcome });
    }

    fn merge(&self, vectors: Vectors, into: Fields<A::Element>, from: [&[A::Element]; 2]) -> usize {
        vectors.run_on::<A::Element, _>(Merge { algebra: self.0, into, from })
    }

    fn merge_lanes(&self, vectors: Vectors, fields: Fields<A::Element>, count: usize) {
        vectors.run_on::<A::Element, _>(MergeLanes { algebra: self.0, fields, count });
    }

    fn finish(&self, vectors: Vectors, results: Fields<A::Element>) {
        vectors.run_on::<A::Element, _>(Finish { algebra: self.0, results });
    }
}

#[inline(always)]
fn load<A: Algebra, W: Width>(w: W, fields: [&[A::Element]; 2], at: usize) -> Partial<V<A, W>> {
    [Vector::load(w, &fields[0][at..]), Vector::load(w, &fields[A::FIELDS - 1][at..])]
}

#[inline(always)]
fn store<A: Algebra, W: Width>(
    partial: Partial<V<A, W>>,
    fields: &mut Fields<A::Element>,
    at: usize,
) {
    for field in 0..A::FIELDS {
        partial[field].store(&mut fields[field][at..]);
    }
}

struct Absorb<'a, A: Algebra, const N: usize> {
    algebra: A,
    batch: &'a Batch<'a, A::Element>,
    outcome: Outcome,
}

impl<A: Algebra, const N: usize> Vectorised for Absorb<'_, A, N> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let Self { algebra, batch: &batch, outcome } = self;
        let (plan, lanes) = (batch.plan(), V::<A, W>::LANES);
        let sources = plan.sources.len();
        assert!(sources > 0 && (N == ANY || sources == N));
        let new = V::<A, W>::lanes_from(w, lanes.wrapping_sub(plan.tail));
        let empty = algebra.start(w);
        let nothing = algebra.settle(w, empty);
        for number in 0..plan.groups {
            let group = batch.group::<W, V<A, W>>(w, number);
            let mut running = [empty; GROUP];
            if lanes > 1
                && let Some(tail) = group.tail()
            {
                running = take(algebra, w, running, &tail, sources);
                for fields in &mut running {
                    for field in 0..3 {
                        fields[field] = Vector::select(new, fields[field], empty[field]);
                    }
                }
            }
            let (mut totals, mut step) = ([nothing; GROUP], group.first_step());
            loop {
                running = take(algebra, w, running, &step, sources);
                let Some((next, left)) = step.next() else { break };
                step = next;
                if A::ROUNDS && left.is_multiple_of(RADIX) {
                    seldom();
                    totals = merge(algebra, w, totals, settle(algebra, w, running));
                    running = [empty; GROUP];
                }
            }
            let last = settle(algebra, w, running);
            let has_carried = A::ROUNDS && (A::FIELDS == 1 || plan.steps > RADIX);
            totals = if has_carried { merge(algebra, w, totals, last) } else { last };
            if outcome == Outcome::Merged {
                let mut earlier = [nothing; GROUP];
                for (i, partial) in earlier.iter_mut().enumerate() {
                    *partial = [group.load_result(0, i), group.load_result(A::FIELDS - 1, i)];
                }
                totals = merge(algebra, w, earlier, totals);
            } else if A::FIELDS == 1 && outcome == Outcome::Finished {
                for partial in &mut totals {
                    partial[0] = algebra.finish(w, *partial);
                }
            }
            for (i, partial) in totals.iter().enumerate() {
                group.store_result(0, i, partial[0]);
                if A::FIELDS == 2 {
                    group.store_result(1, i, partial[1]);
                }
            }
        }
    }
}

/// Takes each vector's term into its accumulator.
#[inline(always)]
fn take<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    mut running: [Running<V<A, W>>; GROUP],
    step: &Step<W, V<A, W>>,
    sources: usize,
) -> [Running<V<A, W>>; GROUP] {
    let mut product = step.load(0);
    if A::FUSES && sources > 1 {
        for source in 1..sources - 1 {
            product = times(algebra, w, product, step.load(source));
        }
        let factor = step.load(sources - 1);
        for i in 0..GROUP {
            running[i] = algebra.take_product(w, running[i], product[i], factor[i]);
        }
    } else {
        for source in 1..sources {
            product = times(algebra, w, product, step.load(source));
        }
        for i in 0..GROUP {
            running[i] = algebra.take(w, running[i], product[i]);
        }
    }
    running
}

#[inline(always)]
fn times<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    mut a: [V<A, W>; GROUP],
    b: [V<A, W>; GROUP],
) -> [V<A, W>; GROUP] {
    for i in 0..GROUP {
        a[i] = algebra.times(w, a[i], b[i]);
    }
    a
}

/// Keeps the compiler from doing a branch's work at every step, to select its result.
#[cold]
#[inline]
fn seldom() {}

#[inline(always)]
fn settle<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    [a, b, c, d]: [Running<V<A, W>>; GROUP],
) -> [Partial<V<A, W>>; GROUP] {
    [algebra.settle(w, a), algebra.settle(w, b), algebra.settle(w, c), algebra.settle(w, d)]
}

#[inline(always)]
fn merge<A: Algebra, W: Width>(
    algebra: A,
    w: W,
    mut a: [Partial<V<A, W>>; GROUP],
    b: [Partial<V<A, W>>; GROUP],
) -> [Partial<V<A, W>>; GROUP] {
    for i in 0..GROUP {
        a[i] = algebra.merge(w, a[i], b[i]);
    }
    a
}

struct MergeLanes<'a, A: Algebra> {
    algebra: A,
    fields: Fields<'a, A::Element>,
    count: usize,
}

impl<A: Algebra> Vectorised for MergeLanes<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        if const { V::<A, W>::LANES <= 16 } {
            self.transpose::<W, 16>(w)
        } else {
            self.transpose::<W, 64>(w)
        }
    }
}

impl<A: Algebra> MergeLanes<'_, A> {
    /// Takes as many vectors as there are lanes, and halves their number at each stage.
    #[inline(always)]
    fn transpose<W: Width, const MAX_LANES: usize>(mut self, w: W) {
        let (algebra, lanes) = (self.algebra, V::<A, W>::LANES);
        let nothing = algebra.settle(w, algebra.start(w));
        // Apart, a field that the algebra lacks takes no stack.
        let (mut first, mut second, mut top) =
            ([nothing[0]; MAX_LANES], [nothing[1]; MAX_LANES], 0);
        while lanes > 1 && top < self.count {
            self.load(w, &mut first[..lanes], 0, top);
            if A::FIELDS == 2 {
                self.load(w, &mut second[..lanes], 1, top);
            }
            for done in 0..lanes - 1 {
                let half = 1 << (lanes - 1 - done).ilog2();
                let i = lanes - 1 - done - half;
                let a = first[i].interleave(first[i + half]);
                let b = if A::FIELDS == 2 { second[i].interleave(second[i + half]) } else { a };
                let merged = algebra.merge(w, [a.0, b.0], [a.1, b.1]);
                first[i] = merged[0];
                if A::FIELDS == 2 {
                    second[i] = merged[1];
                }
            }
            store::<A, W>([first[0], second[0]], &mut self.fields, top);
            top += lanes;
        }
    }

    /// Sets `square` from one field of the vectors from number `top` on. Where those run out it
    /// gets the identity, for lanes that are never used.
    #[inline(always)]
    fn load<W: Width>(&self, w: W, square: &mut [V<A, W>], field: usize, top: usize) {
        let (lanes, all) = (V::<A, W>::LANES, &self.fields[field][..self.count * V::<A, W>::LANES]);
        for (i, vector) in square.iter_mut().enumerate() {
            let at = (top + i) * lanes;
            *vector = match all.get(at..at + lanes) {
                Some(elements) => Vector::load(w, elements),
                None => self.algebra.settle(w, self.algebra.start(w))[field],
            };
        }
    }
}

struct Merge<'a, 'f, A: Algebra> {
    algebra: A,
    into: Fields<'a, A::Element>,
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
    results: Fields<'a, A::Element>,
}

impl<A: Algebra> Vectorised for Finish<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let ([first, second], lanes) = (self.results, V::<A, W>::LANES);
        for (number, vector) in first.chunks_exact_mut(lanes).enumerate() {
            let second = if A::FIELDS == 2 { &second[number * lanes..] } else { &*vector };
            self.algebra
                .finish(w, [Vector::load(w, vector), Vector::load(w, second)])
                .store(vector);
        }
    }
}
