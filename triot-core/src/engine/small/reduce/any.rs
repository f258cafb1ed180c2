//! Any number of terms, on any workers. It moves partial results about as bytes, and so is compiled once.

use super::kernel::{Kernel, Place};
use crate::cpu::I128;
use crate::element::{Algebra, Partial};
use crate::engine::cascade::{Pile, RADIX, levels};
use crate::engine::reduce::nest::{DST, ReductionNest, SECOND_DST};
use crate::engine::reduce::{CheckedNest, MIN_SHARED_TERMS};
use crate::layout::{known, sort_by_key};
use crate::nest::{Loop, PositionIn, part_of};
use crate::workers::Workers;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The most terms in a stretch: two levels of the cascade.
const STRETCH: usize = RADIX * RADIX;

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
    let kernel = Kernel::<A, N, ADAPTS>::new(algebra, &checked.adapters, checked.nest);
    // SAFETY: the kernel is that of the checked nest, and its partial results fit.
    unsafe {
        if const { fits::<A::Element, Narrow>() } {
            share::<Narrow, { levels(usize::MAX / STRETCH) }>(&kernel, checked.nest, workers)
        } else {
            share::<Wide, 1>(&kernel, checked.nest, workers)
        }
    }
}

/// An algebra with its type erased. Its partial results fit an `S`, and those that it reads must be
/// ones that it has set. Places and addresses must be those of its nest.
trait Steps<S> {
    /// As [`Kernel::take_results`].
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
