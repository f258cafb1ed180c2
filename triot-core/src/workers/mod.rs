//! Who runs the parts of a job: the calling thread, triot's threads, or the caller's scheduler.

#[cfg(feature = "rayon")]
mod affinity;
mod float;
#[cfg(feature = "rayon")]
mod memory;
mod parts;
#[cfg(feature = "rayon")]
mod pool;
#[cfg(feature = "rayon")]
mod stack;

pub(crate) use float::{Raised, quietly};
pub use parts::{Parts, STOP_INTERVAL, Task, parts_for};

use crate::plan::part_of;
use crate::profile::SHORTCUTS;
use core::fmt;
use core::ops::Range;
use float::Loan;

/// The elements that repay waking a thread, for a kernel as cheap as a copy.
const DEFAULT_GRAIN: usize = 1 << 15;

/// Each part has a cost in time and memory, whatever number of threads was asked for.
const MAX_PARTS: usize = 4096;

/// Each part of a fold has a result to keep.
pub(crate) const MAX_FOLD_PARTS: usize = 256;

/// A scheduler of the caller's own: a thread pool, or the tasks of a real-time system.
///
/// ```
/// use triot_core::{Executor, View, Workers};
///
/// struct Scoped;
///
/// // SAFETY: each part runs once, and the scope waits for all of them.
/// unsafe impl Executor for Scoped {
///     fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
///         std::thread::scope(|scope| (0..parts).for_each(|i| _ = scope.spawn(move || task(i))));
///     }
/// }
///
/// let ones = View::new(&[1.0], &[])?.broadcast(&[1000, 1000])?;
/// assert_eq!(Workers::executor(&Scoped, 2).dot(&ones, &ones)?, 1e6);
/// # Ok::<(), triot_core::Error>(())
/// ```
///
/// # Safety
///
/// `run` must call `task` exactly once with each number below `parts`, in any order and on any
/// threads. When it returns or unwinds, every call that it began must have ended, and its writes
/// must be visible to the calling thread.
pub unsafe trait Executor: Sync {
    /// Runs all the parts.
    fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync));
}

#[derive(Clone, Copy)]
enum Scheduler<'a> {
    CallingThread,
    #[cfg(feature = "rayon")]
    Pool,
    /// The pool, with as many threads as there are cores for whoever starts a job.
    #[cfg(feature = "rayon")]
    AllCores,
    Custom(&'a dyn Executor),
}

/// How many threads a job may use, and whose.
///
/// Every operation in [`ops`](crate::ops) is also a method here, and gives the same bits for any
/// workers. A job that is too small to gain from threads stays on the calling thread. On x86 and
/// AArch64, other threads round and flush to zero as the calling one does while they work for it.
///
/// ```
/// # #[cfg(feature = "rayon")] {
/// use triot_core::{Tensor, Workers};
///
/// let image = Tensor::filled(&[600, 800], 7_u8)?;
/// let mut turned = Tensor::zeros(&[800, 600])?;
/// Workers::threads(2).copy(&mut turned, &image.view().transpose())?;
/// assert_eq!(turned.get(&[799, 0]), Some(&7));
/// # }
/// # Ok::<(), triot_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Workers<'a> {
    scheduler: Scheduler<'a>,
    threads: usize,
    grain: usize,
    allows_fft: bool,
}

impl<'a> Workers<'a> {
    /// The calling thread alone.
    pub const SERIAL: Self = Self {
        scheduler: Scheduler::CallingThread,
        threads: 1,
        grain: DEFAULT_GRAIN,
        allows_fft: false,
    };

    /// At most `threads` threads, the calling one included; 0 counts as 1.
    ///
    /// Inside a rayon pool they are that pool's. Elsewhere they come from a pool of triot's own,
    /// which starts with the first job that needs it. Where it cannot start, and in the child of
    /// a `fork` that came after its start, the calling thread does all the work.
    #[cfg(feature = "rayon")]
    pub const fn threads(threads: usize) -> Self {
        Self { scheduler: Scheduler::Pool, threads, ..Self::SERIAL }
    }

    /// One thread for each core that the caller of a job may use. Inside a rayon pool, all of its
    /// threads.
    #[cfg(feature = "rayon")]
    pub const fn all_cores() -> Self {
        Self { scheduler: Scheduler::AllCores, threads: usize::MAX, ..Self::SERIAL }
    }

    /// Gives triot's own threads at least `bytes` of stack in all jobs that start later, from any
    /// thread. With 0 they have the default: as much as the platform gives the main thread or a
    /// new one, and at least 8 MiB. If the system refuses that much, jobs stay on the calling thread.
    ///
    /// The threads of your own rayon pool or executor have the stacks that you gave them.
    #[cfg(feature = "rayon")]
    pub fn set_thread_stack_size(bytes: usize) {
        pool::REQUESTED_STACK.store(bytes, core::sync::atomic::Ordering::Relaxed);
    }

    /// The caller's scheduler, which gets at most `parts` parts at a time.
    pub const fn executor(executor: &'a dyn Executor, parts: usize) -> Self {
        Self { scheduler: Scheduler::Custom(executor), threads: parts, ..Self::SERIAL }
    }

    /// Sets the fewest elements that are worth a part of their own. The default, 32768, which 0
    /// also stands for, suits cheap kernels; lower it for costly ones.
    pub const fn grain(self, elements: usize) -> Self {
        Self { grain: if elements == 0 { DEFAULT_GRAIN } else { elements }, ..self }
    }

    /// Lets a sum-product convolution allocate, and use an FFT where that is faster. Its error is
    /// then relative to the norms of the two inputs, not to each result. Without the feature `fft`, or if memory is
    /// short or the input is not finite, the method stays direct.
    ///
    /// ```
    /// use triot_core::{Tensor, Workers, ops::ConvolveMode};
    ///
    /// let (ones, mut ramp) = (Tensor::filled(&[3000], 1.0_f64)?, Tensor::zeros(&[5999])?);
    /// Workers::SERIAL.allow_fft().convolve(&mut ramp, &ones, &ones, ConvolveMode::Full)?;
    /// assert!((ramp.as_slice()[2999] - 3000.0).abs() < 1e-9);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub const fn allow_fft(self) -> Self {
        Self { allows_fft: true, ..self }
    }

    #[inline]
    pub(crate) fn allows_fft(&self) -> bool {
        self.allows_fft
    }

    /// The most threads for a job that starts now. It may ask the system, so small jobs do not.
    #[inline]
    fn most_threads(&self) -> usize {
        match self.scheduler {
            #[cfg(feature = "rayon")]
            Scheduler::AllCores => pool::cores(),
            _ => self.threads,
        }
    }

    /// The number of parts for a job of `elements`.
    #[inline]
    pub(crate) fn parts(&self, elements: usize) -> usize {
        if self.threads <= 1 {
            return 1;
        }
        let Some(grains @ 2..) = elements.checked_div(self.grain) else { return 1 };
        let most = match (self.scheduler, self.most_threads()) {
            // Threads claim parts as they go, so more parts make up for one that starts late.
            #[cfg(feature = "rayon")]
            (Scheduler::Pool | Scheduler::AllCores, threads @ 2..) => {
                threads.saturating_mul(pool::PARTS_PER_THREAD)
            }
            (_, threads) => threads,
        };
        most.min(MAX_PARTS).min(grains)
    }

    /// The number of parts for a fold over `elements`. It does not depend on the threads, so nor
    /// does the fold's result.
    #[inline]
    pub(crate) fn parts_of_a_fold(&self, elements: usize) -> usize {
        if elements / 2 < self.grain { 1 } else { (elements / self.grain).min(MAX_FOLD_PARTS) }
    }

    /// Calls `task` once with each number below `parts`, and returns when all calls have ended.
    #[inline(always)]
    pub(crate) fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
        match self.scheduler {
            #[cfg(feature = "rayon")]
            Scheduler::Pool | Scheduler::AllCores if parts > 1 && self.threads > 1 => {
                pool::run(self.threads, parts, task);
            }
            Scheduler::Custom(executor) if parts > 1 => {
                Loan::lend_to(task, |task| executor.run(parts, task));
            }
            _ => (0..parts).for_each(task),
        }
    }

    /// Shares `tasks` tasks, which are `elements` of work in all, among the workers.
    ///
    /// # Safety
    ///
    /// It must be sound to call `job` from several threads at once, with disjoint ranges.
    #[inline]
    pub(crate) unsafe fn share(&self, tasks: usize, elements: usize, job: &dyn Fn(Range<usize>)) {
        let parts = self.parts(elements).min(tasks);
        if SHORTCUTS && parts == 1 {
            return job(0..tasks);
        }
        // SAFETY: the parts are disjoint, and the caller vouches for those.
        let job = unsafe { Shared::new(job) };
        self.run_apart(parts, &move |part| job.get()(part_of(&(0..tasks), part, parts)));
    }

    /// One copy serves all jobs, and keeps their locals out of their callers' stack frames.
    #[inline(never)]
    fn run_apart(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
        self.run(parts, task);
    }
}

impl Default for Workers<'_> {
    fn default() -> Self {
        Self::SERIAL
    }
}

impl fmt::Debug for Workers<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workers")
            .field("threads", &self.most_threads())
            .field("grain", &self.grain)
            .finish_non_exhaustive()
    }
}

/// Lends raw pointers, or a closure that holds some, to other threads.
struct Shared<T>(T);

// SAFETY: whoever makes one vouches for it.
unsafe impl<T> Sync for Shared<T> {}

impl<T> Shared<T> {
    /// # Safety
    ///
    /// What the threads do with `value` must be free of data races.
    unsafe fn new(value: T) -> Self {
        Self(value)
    }

    fn get(&self) -> &T {
        &self.0
    }
}
