//! The cores that a thread may use.
//!
//! On Linux a new thread inherits them from the one that starts it, which may be pinned to a single
//! core. So they are looked up for each job, and triot's threads move to those of its caller.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

pub(super) use system::Affinity;

impl Affinity {
    /// How many threads can run at once, given that this is the calling thread's affinity.
    pub fn cores(&self) -> usize {
        // The system also knows of quotas, but reads files for that, which takes longer than a small
        // job. So only a caller with more cores than any before it asks. No lock, for `fork`'s sake.
        static MOST_ALLOWED: AtomicUsize = AtomicUsize::new(0);
        static MOST_AVAILABLE: AtomicUsize = AtomicUsize::new(1);
        let allowed = self.count().unwrap_or(usize::MAX);
        if allowed > MOST_ALLOWED.load(SeqCst) && super::memory::heap_has_room() {
            let available = std::thread::available_parallelism().map_or(1, usize::from);
            MOST_AVAILABLE.fetch_max(available, SeqCst);
            MOST_ALLOWED.fetch_max(allowed, SeqCst);
        }
        allowed.min(MOST_AVAILABLE.load(SeqCst))
    }
}

#[cfg(any(target_os = "linux", target_os = "android"))]
mod system {
    /// Room for the 8192 cores that Linux can be built for, where `cpu_set_t` has it for 1024.
    type Mask = [usize; 8192 / usize::BITS as usize];

    /// Empty if the system does not tell.
    #[derive(PartialEq)]
    pub struct Affinity(Mask);

    impl Affinity {
        pub fn current() -> Self {
            let mut mask: Mask = [0; _];
            // SAFETY: it writes at most the size that it is given.
            unsafe { libc::sched_getaffinity(0, size_of::<Mask>(), mask.as_mut_ptr().cast()) };
            Self(mask)
        }

        /// Moves this thread to these cores. If the system refuses, it works where it is.
        pub fn adopt(&self) {
            if *self != Self::current() {
                // SAFETY: it reads at most the size that it is given.
                unsafe { libc::sched_setaffinity(0, size_of::<Mask>(), self.0.as_ptr().cast()) };
            }
        }

        pub(super) fn count(&self) -> Option<usize> {
            let words = self.0.iter().filter(|&&word| word != 0);
            words.map(|word| word.count_ones() as usize).reduce(|a, b| a + b)
        }
    }
}

/// On Windows and macOS a new thread may use every core of the process.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod system {
    pub struct Affinity;

    impl Affinity {
        pub fn current() -> Self {
            Self
        }

        pub fn adopt(&self) {}

        pub(super) fn count(&self) -> Option<usize> {
            None
        }
    }
}
