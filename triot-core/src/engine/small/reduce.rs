//! A reduction as it is defined: result by result, and term by term.
//!
//! It has nothing to set up, which makes it the fastest for a few dozen terms. Only the loop over a
//! stretch of terms is compiled for each algebra. The rest moves partial results about as bytes.

use crate::cpu::I128;
use crate::cpu::simd::{Scalar, Vector};
use crate::element::{Algebra, Partial, Running, V};
use crate::engine::cascade::{Pile, RADIX, levels};
use crate::engine::reduce::adapters::Adapters;
use crate::engine::reduce::nest::{DST, OPERANDS, ReductionNest, SECOND_DST};
use crate::engine::reduce::{ANY, CheckedNest, MIN_SHARED_TERMS};
use crate::layout::{List, append, known, sort_by_key};
use crate::limits::MAX_OPERANDS;
use crate::nest::{ALL_LOOPS, Loop, PositionIn, part_of};
use crate::workers::Workers;
use core::array::from_fn;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The most terms in a stretch: two levels of the cascade.
const STRETCH: usize = RADIX * RADIX;

/// Up to this many terms in all, laying out tiles takes longer than the arithmetic.
pub const FEW_TERMS: usize = 256;

/// Each of their loops has two steps at least, but for a row of one term.
const FEW_LOOPS: usize = FEW_TERMS.ilog2() as usize + 1;

/// The parts of a result that is alone and has many terms.
const SEGMENTS: usize = 4;

/// Room for a partial result of the exact sum, whose order does not matter, and of any other algebra.
type Wide = Partial<I128>;
type Narrow = Partial<u64>;

/// Works out all results.
#[inline(always)]
pub fn run<A: Algebra, const N: usize, const ADAPTS: bool>(
    algebra: A,
    checked: &mut CheckedNest<A::Element>,
    workers: &Workers,
) {
    const fn fits<T, S>() -> bool {
        size_of::<Partial<T>>() <= size_of::<S>() && align_of::<T>() <= align_of::<S>()
    }
    const { assert!(fits::<A::Element, Narrow>() || fits::<A::Element, Wide>() && !A::ROUNDS) };
    let kernel = Kernel::<A, N, ADAPTS> {
        algebra,
        adapters: &checked.adapters,
        sources: checked.nest.sources,
    };
    // SAFETY: the kernel is that of the checked nest, and its partial results fit.
    unsafe {
        if const { fits::<A::Element, Narrow>() } {
            share::<Narrow, { levels(usize::MAX / STRETCH) }>(&kernel, checked.nest, workers)
        } else {
            share::<Wide, 1>(&kernel, checked.nest, workers)
        }
    }
}

/// As [`run`], for at most [`FEW_TERMS`], where every nanosecond of setting up shows.
#[inline(always)]
pub fn run_few<A: Algebra, const N: usize, const ADAPTS: bool>(
    algebra: A,
    checked: &CheckedNest<A::Element>,
) {
    let kernel = Kernel::<A, N, ADAPTS> {
        algebra,
        adapters: &checked.adapters,
        sources: checked.nest.sources,
    };
    // SAFETY: the kernel is that of the checked nest, and each width has room for its operands.
    unsafe {
        if const { N == 1 && !ADAPTS } {
            kernel.take_all::<2>(checked.nest)
        } else if const { N == 2 && !ADAPTS } {
            kernel.take_all::<3>(checked.nest)
        } else {
            kernel.take_all::<OPERANDS>(checked.nest)
        }
    }
}

/// A place among the terms of all results, for `M` operands. The destination is the last.
struct Place<'a, const M: usize = OPERANDS, const LOOPS: usize = ALL_LOOPS> {
    /// The innermost loop, which is reduced, and the steps that have been taken along it.
    row: &'a Loop<M>,
    column: usize,
    /// The other loops, of which the reduced ones come first, and the start of the row in them.
    outer: &'a [Loop<M>],
    position: PositionIn<M, LOOPS>,
}

/// An algebra with its type erased. Its partial results fit an `S`, and those that it reads must be
/// ones that it has set. Places and addresses must be those of its nest.
trait Steps<S> {
    /// Takes so many `terms` for each of so many `results`, and moves on. It writes them, unless
    /// there is a `partial` to set.
    unsafe fn take(
        &self,
        place: &mut Place,
        results: usize,
        terms: usize,
        partial: Option<&mut MaybeUninit<S>>,
    );
    unsafe fn merge(&self, earlier: &MaybeUninit<S>, into: &mut MaybeUninit<S>);
    unsafe fn write(&self, partial: &MaybeUninit<S>, to: [*mut u8; 2]);
}

struct Kernel<'a, A: Algebra, const N: usize, const ADAPTS: bool> {
    algebra: A,
    adapters: &'a Adapters<'a, A::Element>,
    sources: usize,
}

impl<A: Algebra, const N: usize, const ADAPTS: bool> Kernel<'_, A, N, ADAPTS> {
    #[inline(always)]
    fn adapters(&self) -> &Adapters<'_, A::Element> {
        if ADAPTS { self.adapters } else { const { &Adapters::NONE } }
    }

    /// # Safety
    ///
    /// The term must be one of the nest's.
    #[inline(always)]
    unsafe fn take_term<const M: usize>(
        &self,
        to: Running<V<A, Scalar>>,
        row: &[*mut u8; M],
        along: &Loop<M>,
        step: usize,
    ) -> Running<V<A, Scalar>> {
        let factor = |k: usize| {
            let k = k % (M - 1);
            let at = row[k].wrapping_offset(along.strides[k].wrapping_mul(step as isize));
            // SAFETY: by invariant 1 of a checked nest.
            Vector::splat(Scalar, unsafe {
                match self.adapters().reader(k) {
                    Some(reader) => reader.one(at),
                    None => at.cast::<A::Element>().read(),
                }
            })
        };
        let last = if N == ANY { self.sources.clamp(1, MAX_OPERANDS) } else { N } - 1;
        let product =
            (1..last).fold(factor(0), |product, k| self.algebra.times(Scalar, product, factor(k)));
        match last {
            0 => self.algebra.take(Scalar, to, product),
            _ => self.algebra.take_product(Scalar, to, product, factor(last)),
        }
    }

    /// # Safety
    ///
    /// As for [`Steps::take`].
    #[inline(always)]
    unsafe fn take_results<S, const M: usize, const LOOPS: usize>(
        &self,
        place: &mut Place<M, LOOPS>,
        results: usize,
        terms: usize,
        mut partial: Option<&mut MaybeUninit<S>>,
    ) {
        let (algebra, &mut Place { row, mut column, outer, ref mut position }) =
            (self.algebra, &mut *place);
        for _ in 0..results {
            let to = [position.data[M - 1], position.data[M - 2]];
            let (mut total, mut left) = (None, terms);
            while left > 0 {
                let (mut running, mut room) =
                    (algebra.start(Scalar), if A::ROUNDS { left.min(RADIX) } else { left });
                left -= room;
                while room > 0 {
                    let end = row.len.min(column + room);
                    for step in column..end {
                        // SAFETY: the step is one of the row's.
                        running = unsafe { self.take_term(running, &position.data, row, step) };
                    }
                    (room, column) = (room - (end - column), end);
                    if column == row.len {
                        column = 0;
                        position.next(outer);
                    }
                }
                let later = algebra.settle(Scalar, running);
                total = Some(
                    total
                        .filter(|_| A::ROUNDS)
                        .map_or(later, |earlier| self.merged(earlier, later)),
                );
            }
            // SAFETY: the addresses are those of the result, and its partial result fits.
            unsafe {
                match &mut partial {
                    Some(partial) => Self::store(known(total), partial),
                    None => self.finish(known(total), to),
                }
            }
        }
        place.column = column;
    }

    /// # Safety
    ///
    /// The nest must be the kernel's, with fewer than `M` sources and at most [`FEW_TERMS`].
    #[inline(always)]
    unsafe fn take_all<const M: usize>(&self, nest: &ReductionNest) {
        let wide = |k: usize| if k == M - 1 { DST } else { k };
        let mut loops = List::<Loop<M>, FEW_LOOPS>::new();
        let mut counts = [1; 2];
        for (count, is_reduced) in counts.iter_mut().zip([true, false]) {
            for one in nest.loops.iter().filter(|one| one.is_reduced() == is_reduced) {
                append(
                    &mut loops,
                    Loop { len: one.len, strides: from_fn(|k| one.strides[wide(k)]) },
                );
                *count *= one.len;
            }
            if loops.is_empty() {
                append(&mut loops, Loop::UNIT);
            }
        }
        let ([terms, results], (row, outer)) = (counts, known(loops.split_first()));
        let mut place =
            Place { row, column: 0, outer, position: PositionIn::new([core::ptr::null_mut(); M]) };
        place.position.data = from_fn(|k| nest.start[wide(k)]);
        if terms == row.len
            && terms <= RADIX
            && let [line, outer @ ..] = outer
        {
            // The usual step of inference: each result has one short row of terms.
            loop {
                let mut at = place.position.data;
                for _ in 0..line.len {
                    // SAFETY: these are the terms of one result, and its addresses.
                    unsafe {
                        let take = |running, step| self.take_term(running, &at, row, step);
                        let running = (0..terms).fold(self.algebra.start(Scalar), take);
                        self.finish(self.algebra.settle(Scalar, running), [at[M - 1], at[M - 2]]);
                    }
                    line.shift(&mut at, 1);
                }
                if !place.position.next(outer) {
                    return;
                }
            }
        }
        // SAFETY: these are the nest's loops, and the place is at their start.
        unsafe { self.take_results::<(), M, FEW_LOOPS>(&mut place, results, terms, None) }
    }

    #[inline]
    fn merged(&self, a: Partial<V<A, Scalar>>, b: Partial<V<A, Scalar>>) -> Partial<V<A, Scalar>> {
        self.algebra.merge(Scalar, a, b)
    }

    /// # Safety
    ///
    /// The addresses must be those of a result of the nest.
    #[inline]
    unsafe fn finish(&self, partial: Partial<V<A, Scalar>>, to: [*mut u8; 2]) {
        let result = [self.algebra.finish(Scalar, partial).first(), partial[1].first()];
        // SAFETY: by invariants 1 and 2 of a checked nest.
        unsafe { self.adapters().write(result, to) }
    }

    /// # Safety
    ///
    /// It must have been set by [`store`](Self::store).
    #[inline(always)]
    unsafe fn load<S>(from: &MaybeUninit<S>) -> Partial<V<A, Scalar>> {
        // SAFETY: `store` wrote this type.
        let fields = unsafe { from.as_ptr().cast::<Partial<A::Element>>().read() };
        from_fn(|k| Vector::splat(Scalar, fields[k]))
    }

    /// # Safety
    ///
    /// A partial result must fit an `S`.
    #[inline(always)]
    unsafe fn store<S>(partial: Partial<V<A, Scalar>>, to: &mut MaybeUninit<S>) {
        // SAFETY: there is room, and the room is aligned.
        unsafe {
            to.as_mut_ptr().cast::<Partial<A::Element>>().write(from_fn(|k| partial[k].first()))
        }
    }
}

impl<A: Algebra, S, const N: usize, const ADAPTS: bool> Steps<S> for Kernel<'_, A, N, ADAPTS> {
    unsafe fn take(
        &self,
        place: &mut Place,
        results: usize,
        terms: usize,
        partial: Option<&mut MaybeUninit<S>>,
    ) {
        // SAFETY: the place is one of the nest, and the partial result fits.
        unsafe { self.take_results(place, results, terms, partial) }
    }

    unsafe fn merge(&self, earlier: &MaybeUninit<S>, into: &mut MaybeUninit<S>) {
        // SAFETY: both have been set.
        unsafe { Self::store(self.merged(Self::load(earlier), Self::load(into)), into) }
    }

    unsafe fn write(&self, partial: &MaybeUninit<S>, to: [*mut u8; 2]) {
        // SAFETY: it has been set, and the addresses are those of a result.
        unsafe { self.finish(Self::load(partial), to) }
    }
}

/// Shares the results among the workers, or the terms of one that is alone.
///
/// # Safety
///
/// The kernel must be that of the nest, which must be checked, and its partial results fit an `S`.
#[inline(never)]
unsafe fn share<S: Copy, const LEVELS: usize>(
    kernel: &dyn Steps<S>,
    nest: &mut ReductionNest,
    workers: &Workers,
) {
    let (mut terms, mut results) = (1, 1);
    for one in &nest.loops {
        *(if one.is_reduced() { &mut terms } else { &mut results }) *= one.len;
    }
    sort_by_key(&mut nest.loops, |one| !one.is_reduced());
    let sums = Sums::<S, LEVELS> { kernel, nest, terms };
    let mut partials = [MaybeUninit::uninit(); SEGMENTS];
    let segments = (results == 1 && terms >= MIN_SHARED_TERMS).then_some(partials.as_mut_ptr());
    // SAFETY: each task has its own results, or sets its own partial result.
    unsafe {
        workers.share(
            if segments.is_some() { SEGMENTS } else { results },
            terms * results,
            &|tasks| sums.run(tasks, segments),
        );
        if segments.is_some() {
            let [a, b, c, d] = &mut partials;
            kernel.merge(a, b);
            kernel.merge(c, d);
            kernel.merge(b, d);
            kernel.write(d, [nest.start[DST], nest.start[SECOND_DST]]);
        }
    }
}

/// Only [`share`] makes one.
struct Sums<'a, S, const LEVELS: usize> {
    kernel: &'a dyn Steps<S>,
    nest: &'a ReductionNest,
    /// Those of one result.
    terms: usize,
}

impl<S: Copy, const LEVELS: usize> Sums<'_, S, LEVELS> {
    /// A task is a result. With room for `segments`, it is a part of the one result.
    ///
    /// # Safety
    ///
    /// Nothing else may run these tasks.
    #[inline(never)]
    unsafe fn run(&self, tasks: Range<usize>, segments: Option<*mut MaybeUninit<S>>) {
        let &Self { kernel, nest, terms } = self;
        let (row, outer) = if terms > 1 {
            known(nest.loops.split_first())
        } else {
            (const { &Loop::UNIT }, &nest.loops[..])
        };
        let terms_of = |task: usize| match segments {
            Some(_) => part_of(&(0..terms), task, SEGMENTS),
            None => task * terms..(task + 1) * terms,
        };
        let place = &mut Place { row, column: 0, outer, position: PositionIn::new(nest.start) };
        if let first @ 1.. = terms_of(tasks.start).start {
            place.column = first % row.len.max(1);
            place.position.seek(outer, first / row.len.max(1));
        }
        // SAFETY: the place moves through the terms of these tasks, and the pile holds only partial
        // results that have been set.
        unsafe {
            if terms <= STRETCH {
                return kernel.take(place, tasks.len(), terms, None);
            }
            let merge =
                |earlier: &MaybeUninit<S>, later: &mut MaybeUninit<S>| kernel.merge(earlier, later);
            for task in tasks {
                let to = [place.position.data[DST], place.position.data[SECOND_DST]];
                let (mut pile, mut partial) = (Pile::<_, LEVELS>::new(), MaybeUninit::uninit());
                let mut left = terms_of(task).len();
                loop {
                    kernel.take(place, 1, left.min(STRETCH), Some(&mut partial));
                    left = left.saturating_sub(STRETCH);
                    if left == 0 {
                        break;
                    }
                    pile.add(&mut partial, merge);
                }
                pile.total(&mut partial, merge);
                match segments {
                    Some(partials) => partials.add(task).write(partial),
                    None => kernel.write(&partial, to),
                }
            }
        }
    }
}
