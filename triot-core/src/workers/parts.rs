//! A traversal in parts, any of which can stop the others.

use super::{MAX_PARTS, Shared, Workers};
use crate::nest::{Block, Flow, walk};
use crate::nest::{Plan, part_of};
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The most elements between two looks at whether another part has stopped.
pub const STOP_INTERVAL: usize = 1 << 12;

/// The number of parts into which `workers` divide a traversal of `elements`.
#[inline]
pub fn parts_for(workers: &Workers, elements: usize) -> usize {
    workers.parts(elements)
}

/// A range of a traversal in parts, with what they share.
#[derive(Debug)]
pub struct Parts<T> {
    division: Division,
    /// Each part gets this.
    pub shared: T,
}

#[derive(Debug)]
struct Division {
    range: Range<usize>,
    parts: usize,
    /// The workers get the parts in so many tasks, which are never more than `MAX_PARTS`.
    tasks: u16,
    stopped: AtomicBool,
}

impl<T> Parts<T> {
    /// So many `parts`, in at most so many `tasks`, as [`parts_for`] gives them.
    #[inline(always)]
    pub fn new(range: Range<usize>, (parts, tasks): (usize, usize), shared: T) -> Self {
        const { assert!(MAX_PARTS <= u16::MAX as usize) };
        let (tasks, stopped) = (tasks.min(parts) as u16, AtomicBool::new(false));
        Self { division: Division { range, parts, tasks, stopped }, shared }
    }

    /// Gives each task to `job`, and reports whether one stopped.
    ///
    /// # Safety
    ///
    /// It must be sound to call `job` from several threads at once, with different parts.
    #[inline(always)]
    pub unsafe fn run(&self, workers: &Workers, job: impl Fn(&T, Task)) -> Flow {
        // SAFETY: the threads only call `job`, each with its own parts, as the caller allows.
        let shared = unsafe { Shared::new((self, job)) };
        workers.run(self.division.tasks.into(), &move |task| {
            let (Self { division: all, shared }, job) = shared.get();
            job(shared, Task { numbers: part_of(&(0..all.parts), task, all.tasks.into()), all });
        });
        if self.division.stopped.load(Relaxed) { Flow::Break(()) } else { Flow::Continue(()) }
    }
}

/// The parts that one worker takes in turn.
#[derive(Debug)]
pub struct Task<'a> {
    numbers: Range<usize>,
    all: &'a Division,
}

impl Task<'_> {
    /// Whether the whole traversal has more than one part.
    #[inline(always)]
    pub fn has_several_parts(&self) -> bool {
        self.all.parts > 1
    }
}

impl<'a> Iterator for Task<'a> {
    type Item = Part<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Part<'a>> {
        self.numbers.next().map(|number| Part { number, all: self.all })
    }
}

/// One part of a traversal.
#[derive(Debug)]
pub struct Part<'a> {
    /// Which part this is, in the order of the traversal.
    pub number: usize,
    all: &'a Division,
}

impl Part<'_> {
    /// The numbers of its visits.
    #[inline(always)]
    fn visits(&self) -> Range<usize> {
        part_of(&self.all.range, self.number, self.all.parts)
    }

    /// Whether any part has been stopped.
    #[inline(always)]
    fn is_stopped(&self) -> bool {
        self.all.stopped.load(Relaxed)
    }

    /// Hands the part's blocks to `kernel`, until it or the kernel of another part stops.
    #[inline(always)]
    pub fn walk<const N: usize>(&self, plan: &Plan<N>, mut kernel: impl FnMut(&Block<N>) -> Flow) {
        let stop = Stop(&self.all.stopped);
        let flow = walk(plan, self.visits(), STOP_INTERVAL, |block| {
            if self.is_stopped() { Flow::Break(()) } else { kernel(block) }
        });
        if flow.is_continue() {
            core::mem::forget(stop);
        }
    }
}

/// Stops the other parts when it is dropped, so after a panic as well as after a break.
struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
