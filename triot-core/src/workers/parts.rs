//! A traversal in parts, any of which can stop the others.

use super::Workers;
use crate::plan::{Plan, part_of};
use crate::walk::{Block, Flow, walk};
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The most elements between two looks at whether another part has stopped.
const STOP_INTERVAL: usize = 1 << 12;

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
    pub fn walk(&self, kernel: &mut dyn FnMut(&Block<N>) -> Flow) {
        let stop = Stop(self.stopped);
        let flow = walk(self.plan, self.data, self.range.clone(), STOP_INTERVAL, &mut |block| {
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

/// Divides `range` of a traversal into `parts`, and gives each to `job`. Reports whether one stopped.
///
/// # Safety
///
/// It must be sound to call `job` from several threads at once, with different parts.
pub unsafe fn run_parts<const N: usize>(
    workers: &Workers,
    parts: usize,
    (plan, data): (&Plan<N>, &[*mut u8; N]),
    range: Range<usize>,
    job: &dyn Fn(&Part<N>),
) -> Flow {
    let stopped = AtomicBool::new(false);
    let each = |numbers: Range<usize>| {
        for number in numbers {
            job(&Part {
                number,
                plan,
                data,
                range: part_of(&range, number, parts),
                stopped: &stopped,
            });
        }
    };
    // SAFETY: `each` only calls `job`, once per part, and the caller vouches for that.
    unsafe { workers.share(parts, range.len(), &each) };
    if stopped.into_inner() { Flow::Break(()) } else { Flow::Continue(()) }
}
