//! Who runs a call's parts, as its options say.

use crate::options::{TRIOT_ALL_CORES, triot_executor};
use core::ffi::c_void;
use triot_core::{Executor, Workers};

/// The parts that an executor gets with `TRIOT_ALL_CORES`: enough for it to balance any machine.
const PARTS_FOR_ALL_CORES: usize = 64;

/// A copy of those fields of the options.
pub(crate) struct Schedule {
    pub threads: u32,
    pub grain: usize,
    pub executor: triot_executor,
    pub executor_context: *mut c_void,
}

impl Schedule {
    #[inline]
    pub fn workers(&self) -> Workers<'_> {
        let parts = match (self.executor, self.threads) {
            #[cfg(feature = "rayon")]
            (None, TRIOT_ALL_CORES..) => return Workers::all_cores().grain(self.grain),
            #[cfg(feature = "rayon")]
            (None, threads @ 2..) => return Workers::threads(threads as usize).grain(self.grain),
            // Workers run a single part themselves.
            (None, _) => 1,
            (Some(_), TRIOT_ALL_CORES..) => PARTS_FOR_ALL_CORES,
            (Some(_), threads) => threads as usize,
        };
        Workers::executor(self, parts).grain(self.grain)
    }
}

// SAFETY: it is only read, and only the calling thread passes its pointers on.
unsafe impl Sync for Schedule {}

// SAFETY: `triot_executor` has the same contract, and without one it gets no parts.
unsafe impl Executor for Schedule {
    #[inline(always)]
    fn run(&self, parts: usize, task: &(dyn Fn(usize) + Sync)) {
        unsafe extern "C" fn run_part(job: *mut c_void, part: usize) {
            // SAFETY: `job` is the address of `task` below, which outlives the executor's call.
            unsafe { (*job.cast::<&(dyn Fn(usize) + Sync)>())(part) }
        }
        if let Some(executor) = self.executor {
            let job = (&raw const task).cast_mut().cast();
            // SAFETY: the caller supplied this function and its context.
            unsafe { executor(Some(run_part), job, parts, self.executor_context) }
        }
    }
}
