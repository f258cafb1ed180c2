//! triot's own threads. The calling thread works too, so the job goes on while they wake.

#![forbid(unsafe_code)]

use super::affinity::Affinity;
use super::float::Loan;
use super::{memory, stack};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

pub(super) const PARTS_PER_THREAD: usize = 8;

/// How long the calling thread waits for the last parts before it sleeps. Waking takes about as long.
const PATIENCE: Duration = Duration::from_micros(100);

std::thread_local! {
    /// Whether this thread is running a part. Jobs that a kernel starts then stay on it: the
    /// other threads are busy, and waiting for them could deadlock on a lock that it holds.
    static IN_PART: Cell<bool> = const { Cell::new(false) };
}

/// The stack that the user has asked for, or 0.
pub(super) static REQUESTED_STACK: AtomicUsize = AtomicUsize::new(0);

/// How many threads can work at once for the calling one.
pub(super) fn cores() -> usize {
    match rayon::current_thread_index() {
        Some(_) => rayon::current_num_threads(),
        None => Affinity::current().cores(),
    }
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
    if IN_PART.get() || !memory::heap_has_room() {
        return work();
    }
    let wanted = threads.min(parts) - 1;
    Loan::during(|loan| {
        let help = || loan.run(work);
        if rayon::current_thread_index().is_some() {
            let helpers = wanted.min(rayon::current_num_threads() - 1);
            rayon::in_place_scope(|scope| {
                (0..helpers).for_each(|_| scope.spawn(|_| help()));
                work();
            });
        } else if left_behind_by_fork() {
            work();
        } else {
            let affinity = Affinity::current();
            let helpers = affinity.cores().max(2) - 1;
            let move_and_help = || {
                affinity.adopt();
                help();
            };
            match Pool::with_at_least(helpers) {
                Some(pool) => pool.run(wanted.min(helpers), &work, &move_and_help),
                None => work(),
            }
        }
    });
}

/// Whether the pool is another process's. If there is none yet, it becomes this one's: so a child
/// never waits for a lock that its parent held.
fn left_behind_by_fork() -> bool {
    static OWNER: AtomicU32 = AtomicU32::new(0);
    // Only Unix forks, and on WebAssembly asking for the process's number panics.
    if cfg!(not(unix)) {
        return false;
    }
    let process = std::process::id();
    if OWNER.compare_exchange(0, process, Relaxed, Relaxed).is_err_and(|owner| owner != process) {
        // For good: a later descendant may be given the first owner's number again.
        OWNER.store(u32::MAX, Relaxed);
        return true;
    }
    false
}

struct Pool {
    threads: ThreadPool,
    size: usize,
    requested_stack: usize,
    busy: AtomicUsize,
}

impl Pool {
    /// A pool that is too small, or has other stacks, is replaced. It ends with its last job. If none
    /// can start now, the next job tries again.
    fn with_at_least(size: usize) -> Option<Arc<Self>> {
        static CURRENT: Mutex<Option<Arc<Pool>>> = Mutex::new(None);
        let mut current = CURRENT.lock().unwrap_or_else(PoisonError::into_inner);
        let requested_stack = REQUESTED_STACK.load(Relaxed);
        current.take_if(|pool| pool.size < size || pool.requested_stack != requested_stack);
        if current.is_none() {
            *current = Self::start(size, requested_stack);
        }
        current.clone()
    }

    #[cold]
    #[inline(never)]
    fn start(size: usize, requested_stack: usize) -> Option<Arc<Self>> {
        let stack =
            stack::size(requested_stack).filter(|&stack| memory::has_room_for(size, stack))?;
        let builder =
            ThreadPoolBuilder::new().num_threads(size).thread_name(|i| std::format!("triot-{i}"));
        let threads = builder.stack_size(stack).build().ok()?;
        // Threads allocate as they start, which must be while the memory is known to be there.
        threads.broadcast(|_| ());
        Some(Arc::new(Self { threads, size, requested_stack, busy: AtomicUsize::new(0) }))
    }

    /// Runs `work` here, and `help` on at most `helpers` other threads.
    ///
    /// A scope waits for all that it spawns. Taking only threads that are idle, a job never waits for
    /// another job, whose kernel might in turn be waiting for this one.
    fn run(&self, helpers: usize, work: &dyn Fn(), help: &(dyn Fn() + Sync)) {
        let working = AtomicUsize::new(0);
        self.threads.in_place_scope(|scope| {
            for place in std::iter::from_fn(|| Place::take(&self.busy, self.size)).take(helpers) {
                let places = (place, Place::take(&working, usize::MAX));
                scope.spawn(move |_| {
                    let _held = places;
                    help();
                });
            }
            work();
            let start = Instant::now();
            while working.load(Relaxed) > 0 && start.elapsed() < PATIENCE {
                std::thread::yield_now();
            }
        });
    }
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
