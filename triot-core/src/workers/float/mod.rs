//! The calling thread's floating-point environment: lending it to helpers, and silencing it.
//!
//! Rounding, flushing to zero and the exception flags belong to a thread. For a job to end as it
//! would on one thread, each helper takes the caller's mode and the caller gets each helper's flags.

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
#[path = "x86.rs"]
mod arch;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[path = "aarch64.rs"]
mod arch;
#[cfg(not(any(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
)))]
#[path = "other.rs"]
mod arch;

use arch::{Environment, Silence};
use core::hint::black_box;
use core::sync::atomic::AtomicU32;

type Task<'a> = &'a (dyn Fn(usize) + Sync);

/// The exceptions that some work has raised, of those that a program may trap.
#[derive(Clone, Copy, Default)]
pub(crate) struct Raised {
    pub invalid: bool,
    pub overflow: bool,
}

/// Runs `work`, which computes values that it then discards, so that it neither traps nor leaves a
/// flag for an invalid operation, an overflow or a division by zero. Tells what it held back, unless
/// that flag was set before.
///
/// Avoiding those values would not do: the compiler takes arithmetic to have no side effects, and
/// may work out both sides of a choice.
#[inline(always)]
pub(crate) fn quietly(mut work: impl FnMut()) -> Raised {
    // The compiler cannot move arithmetic out of a call.
    #[inline(never)]
    fn apart(work: &mut dyn FnMut()) -> Raised {
        let silence = Silence::start();
        work();
        silence.end()
    }
    if size_of::<Silence>() > 0 {
        return apart(&mut work);
    }
    work();
    Raised::default()
}

impl Raised {
    /// Raises them by arithmetic, which traps where that is asked for.
    pub fn raise(self) {
        let divisor = black_box(if self.invalid { 0.0_f32 } else { 1.0 });
        let factor = black_box(if self.overflow { f32::MAX } else { 1.0 });
        black_box(0.0 / divisor);
        black_box(f32::MAX * factor);
    }
}

/// The caller's environment, for the length of one job.
pub(super) struct Loan {
    callers: Environment,
    raised: AtomicU32,
}

impl Loan {
    /// Lends this thread's environment to `job`, and then raises here what its helpers raised.
    #[inline]
    pub fn during(job: impl FnOnce(&Self)) {
        let loan = Self { callers: Environment::current(), raised: AtomicU32::new(0) };
        job(&loan);
        let raised = loan.raised.into_inner() & !loan.callers.flags();
        if raised != 0 {
            Environment::current().with_flags(raised).install();
        }
    }

    /// Gives `job` a task that is `task` in this thread's environment, on any thread.
    #[inline(always)]
    pub fn lend_to(task: Task, job: impl FnOnce(Task)) {
        match size_of::<Environment>() {
            0 => job(task),
            _ => Self::during(|loan| job(&|part| loan.run(|| task(part)))),
        }
    }

    /// Runs `work` in the caller's environment, and leaves this thread's as it was.
    ///
    /// The compiler takes arithmetic not to depend on the mode, so `work` must keep its operands
    /// and results in memory, as a part of a job does.
    #[inline]
    pub fn run(&self, work: impl FnOnce()) {
        let _own = Restore(Environment::current());
        self.callers.install();
        work();
        // Some processors cannot update an atomic, and none of those has flags here.
        #[cfg(target_has_atomic = "32")]
        self.raised.fetch_or(Environment::current().flags(), core::sync::atomic::Ordering::Relaxed);
    }
}

/// Installs an environment when it is dropped, so after a panic too.
struct Restore(Environment);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        self.0.install();
    }
}
