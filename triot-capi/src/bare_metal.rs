//! Runs a traversal in two stack frames. The core's way through workers, parts and walker takes
//! eight, and a kilobyte more of flash.

use crate::kernel::{Callback, triot_block};
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::triot_options;
use core::ffi::c_void;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use triot_core::__internal::{Cursor, Flow, Plan, part_of, parts_for};

/// A range of a plan, in parts.
pub(crate) struct Run<'a> {
    pub plan: &'a Plan<TRIOT_MAX_OPERANDS>,
    pub data: &'a [*mut u8; TRIOT_MAX_OPERANDS],
    pub range: Range<usize>,
    pub parts: usize,
    pub kernel: Callback,
    /// The first part's context, and the bytes from each to the next.
    pub contexts: (*mut c_void, usize),
}

/// A run whose parts are shared among tasks.
struct Shared<'a> {
    run: Run<'a>,
    tasks: usize,
    stopped: AtomicBool,
}

impl Run<'_> {
    /// # Safety
    ///
    /// The kernel must accept the contexts and the blocks, from all of the executor's threads.
    #[inline(always)]
    pub unsafe fn finish(self, options: &triot_options) -> Flow {
        let tasks = parts_for(&options.workers(), self.range.len()).min(self.parts);
        let shared = Shared { run: self, tasks, stopped: AtomicBool::new(false) };
        let job = (&raw const shared).cast_mut().cast();
        // SAFETY: either way each task runs once, and has ended on return.
        unsafe {
            match options.executor {
                Some(executor) if tasks > 1 => {
                    executor(Some(run_task), job, tasks, options.executor_context);
                }
                _ => (0..tasks).for_each(|task| run_task(job, task)),
            }
        }
        if shared.stopped.load(Relaxed) { Flow::Break(()) } else { Flow::Continue(()) }
    }
}

/// # Safety
///
/// As for [`Run::finish`], whose `Shared` is `job`.
unsafe extern "C" fn run_task(job: *mut c_void, task: usize) {
    // SAFETY: passed on to the caller.
    let Shared { run, tasks, stopped } = unsafe { &*job.cast::<Shared>() };
    let mut current = triot_block::of(run.plan);
    for part in part_of(&(0..run.parts), task, *tasks) {
        let context = run.contexts.0.wrapping_byte_add(part * run.contexts.1);
        let mut cursor = Cursor::unplaced();
        cursor.place(run.plan, run.data, part_of(&run.range, part, run.parts));
        while !stopped.load(Relaxed)
            && let Some(block) = cursor.next(run.plan)
        {
            current.set(run.plan, &block);
            // SAFETY: passed on to the caller.
            if unsafe { run.kernel.call(&current, context) }.is_break() {
                stopped.store(true, Relaxed);
            }
        }
    }
}
