//! triot's own threads. The calling thread works too, so the job never waits for one to start.

#![forbid(unsafe_code)]

use rayon::{Scope, ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

pub(super) const PARTS_PER_THREAD: usize = 8;

std::thread_local! {
    /// Whether this thread is running a part. Jobs that a kernel starts then stay on it: the
    /// other threads are busy, and waiting for them could deadlock on a lock that it holds.
    static IN_PART: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn cores() -> usize {
    // Asking the system reads files, and takes longer than a small job. No lock, for `fork`'s sake.
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Relaxed) == 0 {
        CORES.store(std::thread::available_parallelism().map_or(1, usize::from), Relaxed);
    }
    CORES.load(Relaxed)
}

/// The pool, unless its threads could not start or were left behind by a `fork`.
fn pool() -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    // Claimed before the pool is built, so that a child never waits for a build in its parent.
    static OWNER: AtomicU32 = AtomicU32::new(0);
    let process = std::process::id();
    if OWNER.compare_exchange(0, process, Relaxed, Relaxed).is_err_and(|owner| owner != process) {
        return None;
    }
    let builder = || ThreadPoolBuilder::new().thread_name(|i| std::format!("triot-{i}"));
    POOL.get_or_init(|| builder().num_threads(cores().max(2) - 1).build().ok()).as_ref()
}

/// Runs `parts` parts on at most `threads` threads.
pub(super) fn run(threads: usize, parts: usize, task: &(dyn Fn(usize) + Sync)) {
    let next = AtomicUsize::new(0);
    let work = || {
        let _leave = Leave { was_in_part: IN_PART.replace(true), next: &next, parts };
        while let Ok(part) = next.fetch_update(Relaxed, Relaxed, |n| (n < parts).then(|| n + 1)) {
            task(part);
        }
    };
    let helpers = |available: usize| (threads.min(parts) - 1).min(available);
    if IN_PART.get() {
        work();
    } else if rayon::current_thread_index().is_some() {
        rayon::in_place_scope(|scope| {
            join(scope, helpers(rayon::current_num_threads() - 1), &work)
        });
    } else if let Some(pool) = pool() {
        pool.in_place_scope(|scope| join(scope, helpers(pool.current_num_threads()), &work));
    } else {
        work();
    }
}

fn join<'a>(scope: &Scope<'a>, helpers: usize, work: &'a (dyn Fn() + Sync)) {
    (0..helpers).for_each(|_| scope.spawn(move |_| work()));
    work();
}

/// Ends a thread's share of a job. After a panic, it also keeps further parts from starting.
struct Leave<'a> {
    was_in_part: bool,
    next: &'a AtomicUsize,
    parts: usize,
}

impl Drop for Leave<'_> {
    fn drop(&mut self) {
        IN_PART.set(self.was_in_part);
        self.next.store(self.parts, Relaxed);
    }
}
