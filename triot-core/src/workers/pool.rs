//! triot's own threads. The calling thread works too, so the job never waits for one to start.

#![forbid(unsafe_code)]

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(super) const PARTS_PER_THREAD: usize = 8;

/// How long the calling thread waits for the last parts before it sleeps. Waking takes about as long.
const PATIENCE: Duration = Duration::from_micros(100);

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
        // For good: a later descendant may be given the first owner's number again.
        OWNER.store(u32::MAX, Relaxed);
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
    let wanted = threads.min(parts) - 1;
    if IN_PART.get() {
        work();
    } else if rayon::current_thread_index().is_some() {
        rayon::in_place_scope(|scope| {
            (0..wanted.min(rayon::current_num_threads() - 1)).for_each(|_| scope.spawn(|_| work()));
            work();
        });
    } else if let Some(pool) = pool() {
        run_with_idle_threads(pool, wanted, &work);
    } else {
        work();
    }
}

/// A scope waits for all that it spawns. Taking only threads that are idle, a job never waits for
/// another job, whose kernel might in turn be waiting for this one.
fn run_with_idle_threads(pool: &ThreadPool, wanted: usize, work: &(dyn Fn() + Sync)) {
    static BUSY: AtomicUsize = AtomicUsize::new(0);
    let working = AtomicUsize::new(0);
    pool.in_place_scope(|scope| {
        let places = std::iter::from_fn(|| Place::take(&BUSY, pool.current_num_threads()));
        for place in places.take(wanted) {
            let places = (place, Place::take(&working, usize::MAX));
            scope.spawn(move |_| {
                let _held = places;
                work();
            });
        }
        work();
        let start = Instant::now();
        while working.load(Relaxed) > 0 && start.elapsed() < PATIENCE {
            std::thread::yield_now();
        }
    });
}

/// Counts as one in a counter until it is dropped.
struct Place<'a>(&'a AtomicUsize);

impl<'a> Place<'a> {
    fn take(taken: &'a AtomicUsize, limit: usize) -> Option<Self> {
        taken.fetch_update(Relaxed, Relaxed, |n| (n < limit).then(|| n + 1)).ok()?;
        Some(Self(taken))
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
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
