//! A traversal in parts, any of which can stop the others.

use super::{Shared, Workers};
use crate::plan::{Plan, part_of};
use crate::walk::{Block, Flow, walk_inline};
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The most elements between two looks at whether another part has stopped.
pub(crate) const STOP_INTERVAL: usize = 1 << 12;

/// The number of parts into which `workers` divide a traversal of `elements`.
#[inline]
pub fn parts_for(workers: &Workers, elements: usize) -> usize {
    workers.parts(elements)
}

/// One part of a traversal that [`run_parts`] has shared out.
#[derive(Debug)]
pub struct Part<'a, const N: usize> {
    /// Which part this is, in the order of the traversal.
    pub number: usize,
    plan: &'a Plan<N>,
    data: &'a [*mut u8; N],
    range: Range<usize>,
    stopped: &'a AtomicBool,
}

impl<const N: usize> Part<'_, N> {
    /// Whether any part has been stopped.
    #[inline(always)]
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// Hands the part's blocks to `kernel`, until it or the kernel of another part stops.
    #[inline(always)]
    pub fn walk(&self, mut kernel: impl FnMut(&Block<N>) -> Flow) {
        let stop = Stop(self.stopped);
        let flow = walk_inline(
            self.plan,
            self.data,
            self.range.clone(),
            STOP_INTERVAL,
            #[inline(always)]
            |block| if self.is_stopped() { Flow::Break(()) } else { kernel(block) },
        );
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

/// Divides `range` of a traversal into `parts`, and gives each to `job`. Reports whether one stopped.
///
/// # Safety
///
/// It must be sound to call `job` from several threads at once, with different parts.
#[inline(always)]
pub unsafe fn run_parts<const N: usize>(
    workers: &Workers,
    parts: usize,
    (plan, data): (&Plan<N>, &[*mut u8; N]),
    range: Range<usize>,
    job: impl Fn(&Part<N>),
) -> Flow {
    let tasks = workers.parts(range.len()).min(parts);
    let whole = (plan, data, range, parts, tasks, AtomicBool::new(false), job);
    // SAFETY: the threads only call `job`, once per part, and the caller vouches for that.
    let shared = unsafe { Shared::new(&whole) };
    workers.run(tasks, &move |task| {
        let &(plan, data, ref range, parts, tasks, ref stopped, ref job) = shared.get();
        for number in part_of(&(0..parts), task, tasks) {
            job(&Part { number, plan, data, range: part_of(range, number, parts), stopped });
        }
    });
    let (.., stopped, _) = whole;
    if stopped.into_inner() { Flow::Break(()) } else { Flow::Continue(()) }
}
