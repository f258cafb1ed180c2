//! The engine of a small build. It is compiled once for all algebras but the exact sum: it
//! moves partial results about as bytes, and calls the algebra for each stretch of a row.

use super::MIN_SHARED_TERMS;
use super::kernels::ANY;
use super::loops::{DST, Loop, Loops, MAX_LOOPS, SECOND_DST};
use super::operands::Adapters;
use super::scalars::{Place, Scalars};
use crate::cpu::I128;
use crate::element::{Algebra, Partial};
use crate::engine::cascade::{ALL_LEVELS, Pile, RADIX};
use crate::plan::part_of;
use crate::workers::Workers;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr::NonNull;

/// The parts of a result that is alone and has many terms.
const SEGMENTS: usize = 4;

type Slot<S> = MaybeUninit<S>;

/// Room for a partial result of the exact sum, whose order does not matter, and of any other algebra.
type Wide = Partial<I128>;
type Narrow = Partial<u64>;

/// An algebra with its type erased. A slot that is read must have been set by the same algebra.
trait Steps<S> {
    /// Sets `to` from the terms that lie `steps` along `row` from `place`.
    unsafe fn take(&self, to: &mut Slot<S>, place: &Place<ANY>, row: &Loop, steps: Range<usize>);
    unsafe fn merge(&self, earlier: &Slot<S>, into: &mut Slot<S>);
    unsafe fn write(&self, partial: &Slot<S>, to: &[*mut u8; 2]);
}

/// With 0 for `ADAPTS` there are no adapters, nor code for any.
struct Typed<'a, A: Algebra, const ADAPTS: usize>(A, [Adapters<'a, A::Element>; ADAPTS]);

impl<'a, A: Algebra, const ADAPTS: usize> Typed<'a, A, ADAPTS> {
    #[inline(always)]
    fn adapters(&self) -> Adapters<'a, A::Element> {
        self.1.first().copied().unwrap_or(Adapters::NONE)
    }

    const fn fits<S>() -> bool {
        size_of::<Partial<A::Element>>() <= size_of::<S>()
            && align_of::<A::Element>() <= align_of::<S>()
    }

    /// [`run`](Self::run) picks slots that fit.
    #[inline(always)]
    fn partial<S>(slot: *const Slot<S>) -> *mut Partial<A::Element> {
        slot.cast_mut().cast()
    }

    /// # Safety
    ///
    /// As for [`run`].
    #[inline(always)]
    unsafe fn run(&self, loops: &Loops, workers: &Workers) {
        const { assert!(Self::fits::<Narrow>() || Self::fits::<Wide>() && !A::ROUNDS) };
        // SAFETY: passed on to the caller.
        unsafe {
            if const { Self::fits::<Narrow>() } {
                share::<Narrow, ALL_LEVELS>(self, loops, workers)
            } else {
                share::<Wide, 1>(self, loops, workers)
            }
        }
    }
}

impl<A: Algebra, S, const ADAPTS: usize> Steps<S> for Typed<'_, A, ADAPTS> {
    #[inline(never)]
    unsafe fn take(&self, to: &mut Slot<S>, place: &Place<ANY>, row: &Loop, steps: Range<usize>) {
        let mut running = Scalars::<_, ANY>::start(&self.0);
        // SAFETY: the caller vouches for the terms, and the slot has room.
        unsafe {
            Scalars::take(&self.0, &mut running, place, row, steps, &self.adapters());
            *Self::partial(&raw mut *to) = Scalars::<_, ANY>::settle(&self.0, &running);
        }
    }

    #[inline(never)]
    unsafe fn merge(&self, earlier: &Slot<S>, into: &mut Slot<S>) {
        let (earlier, into) = (Self::partial(earlier), Self::partial(&raw mut *into));
        // SAFETY: both slots have been set.
        unsafe { *into = Scalars::<_, ANY>::merge(&self.0, *earlier, *into) }
    }

    #[inline(never)]
    unsafe fn write(&self, partial: &Slot<S>, to: &[*mut u8; 2]) {
        // SAFETY: the slot has been set, and the addresses are those of a result.
        unsafe {
            let partial = *Self::partial(partial);
            let result = Scalars::<_, ANY>::finish(&self.0, partial);
            self.adapters().write([result, partial[1]], *to);
        }
    }
}

/// Works out all results.
///
/// # Safety
///
/// As for [`reduce`](super::reduce).
#[inline(always)]
pub unsafe fn run<A: Algebra>(
    algebra: A,
    loops: &Loops,
    adapters: Adapters<A::Element>,
    workers: &Workers,
) {
    // SAFETY: passed on to the caller.
    unsafe {
        match (adapters.readers, adapters.writer) {
            (None, None) => Typed(algebra, []).run(loops, workers),
            _ => Typed(algebra, [adapters]).run(loops, workers),
        }
    }
}

/// Shares the results among the workers, or the terms of one that is alone.
#[inline(never)]
unsafe fn share<S: Copy, const LEVELS: usize>(
    algebra: &dyn Steps<S>,
    loops: &Loops,
    workers: &Workers,
) {
    let (mut count, mut results) = (1, 1);
    for axis in &loops.axes {
        count *= axis.len;
        results *= if axis.is_reduced() { 1 } else { axis.len };
    }
    let mut partials = [Slot::uninit(); SEGMENTS];
    let is_cut = results == 1 && count >= MIN_SHARED_TERMS;
    let job = Job { algebra, loops, segments: NonNull::new(&raw mut partials).filter(|_| is_cut) };
    // SAFETY: each task has its own result, or sets its own slot.
    unsafe {
        workers.share(if is_cut { SEGMENTS } else { results }, count, &|tasks| {
            job.run::<LEVELS>(tasks)
        });
        if is_cut {
            let [a, b, c, d] = &mut partials;
            algebra.merge(a, b);
            algebra.merge(c, d);
            algebra.merge(b, d);
            algebra.write(d, &[loops.data[DST], loops.data[SECOND_DST]]);
        }
    }
}

struct Job<'a, S> {
    algebra: &'a dyn Steps<S>,
    loops: &'a Loops,
    /// If there are any, a task is a part of each row of the one result. Otherwise it is a result.
    segments: Option<NonNull<[Slot<S>; SEGMENTS]>>,
}

impl<S: Copy> Job<'_, S> {
    #[inline(never)]
    unsafe fn run<const LEVELS: usize>(&self, tasks: Range<usize>) {
        let (algebra, mut walk) = (self.algebra, Walk::at(self.loops, tasks.start));
        // SAFETY: the pile holds only slots that have been set.
        let merge =
            |earlier: &Slot<S>, later: &mut Slot<S>| unsafe { algebra.merge(earlier, later) };
        for task in tasks {
            let all = 0..walk.row.len;
            let steps = if self.segments.is_some() { part_of(&all, task, SEGMENTS) } else { all };
            let (mut pile, mut partial, mut first) =
                (Pile::<_, LEVELS>::new(), Slot::uninit(), steps.start);
            loop {
                let end = steps.end.min(first + RADIX);
                // SAFETY: these are terms of the reduction.
                unsafe { algebra.take(&mut partial, &walk.place, walk.row, first..end) };
                first = if end < steps.end { end } else { steps.start };
                if end == steps.end && !walk.advance(true) {
                    break;
                }
                pile.add_in_place(&mut partial, merge);
            }
            pile.total_in_place(&mut partial, merge);
            // SAFETY: the partial has been set, and the slot or the result is this task's.
            unsafe {
                match self.segments {
                    Some(slots) => slots.cast::<Slot<S>>().add(task).write(partial),
                    None => algebra.write(&partial, &walk.place.destinations),
                }
            }
            walk.advance(false);
        }
    }
}

/// The start of a row, which runs along the innermost reduced loop.
struct Walk<'a> {
    loops: &'a Loops,
    row: &'a Loop,
    place: Place<ANY>,
    counters: [usize; MAX_LOOPS],
}

impl<'a> Walk<'a> {
    /// Stands at result number `result`.
    #[inline(never)]
    fn at(loops: &'a Loops, mut result: usize) -> Self {
        let row = loops.axes.iter().find(|axis| axis.is_reduced()).unwrap_or(&Loop::UNIT);
        let mut walk = Self { loops, row, place: Place::first(loops), counters: [0; MAX_LOOPS] };
        for (axis, counter) in loops.axes.iter().zip(&mut walk.counters) {
            if !axis.is_reduced() {
                (*counter, result) = (result % axis.len.max(1), result / axis.len.max(1));
                shift(&mut walk.place, axis, *counter);
            }
        }
        walk
    }

    /// Goes to the next row of this result, or to the next result. After the last it is back at the
    /// first, and gives `false`.
    #[inline(never)]
    fn advance(&mut self, reduced: bool) -> bool {
        for (axis, counter) in self.loops.axes.iter().zip(&mut self.counters) {
            if axis.is_reduced() == reduced && !core::ptr::eq(axis, self.row) {
                let steps = if *counter + 1 < axis.len { 1 } else { counter.wrapping_neg() };
                *counter = counter.wrapping_add(steps);
                shift(&mut self.place, axis, steps);
                if *counter > 0 {
                    return true;
                }
            }
        }
        false
    }
}

#[inline(never)]
fn shift(place: &mut Place<ANY>, axis: &Loop, steps: usize) {
    place.shift(axis, steps as isize);
}
