//! Hands the walker's blocks to a C kernel.
//!
//! A `triot_block` is one plane. Around it lies a batch, which tells the kernel macros the rest:
//! further planes, what to prefetch, and the operands' types. A macro trusts that only if the block
//! points to itself and names that very function, so a copy, a block made by hand, or one that a
//! wrapper passes on is just its plane. A macro that takes the batch says so in its reply. Any other
//! kernel is called again for each further plane.

use crate::dtype::{TRIOT_COMPLEX_F64, TRIOT_I8, triot_dtype};
use crate::kernel::{Callback, triot_block};
use crate::status::{
    Failure, Result, TRIOT_ERROR_SHARED_STATE, TRIOT_OK, TRIOT_STOPPED, failure, triot_status,
};
use core::ffi::c_void;
use core::ptr::null;
use core::slice::from_raw_parts;
use core::sync::atomic::{AtomicI32, Ordering::Relaxed};
use triot_core::__internal::{Block, Flow, Order, Plan, Position, SMALL};

/// For the library and the macros of `triot_kernels.h` alone.
#[repr(C)]
pub struct triot_batch_ {
    /// The first plane.
    pub block: triot_block,
    /// The number of planes, that one included.
    pub planes: usize,
    /// The bytes to the second plane, for each operand.
    pub steps: *const isize,
    /// The entries from those steps to the steps of the next plane.
    pub steps_pitch: usize,
    /// NULL, or the bytes from each operand's elements to those that are worth prefetching.
    pub ahead: *const isize,
    /// When enumerating, the length of the last axis.
    pub lens: *const usize,
    /// The entries from the length of an axis to that of the axis before.
    pub lens_pitch: usize,
    /// The size of each operand's elements.
    pub sizes: *const usize,
    /// A bit for each operand that a floating type of its size may stand for.
    pub floats: u8,
    /// Whether other threads have the same context.
    pub shared: bool,
    /// Whether the verb writes an operand.
    pub writes: bool,
    /// From the kernel: 1 if it took every plane, or an error.
    pub reply: i8,
    /// From the kernel: the operand at fault, or -1.
    pub operand: i8,
}

/// What a batch tells of a traversal, beyond its plan.
#[derive(Clone, Copy)]
pub(crate) struct Facts {
    pub floats: u8,
    pub shared: bool,
    pub writes: bool,
}

/// The bit in [`Facts::floats`] of an operand whose type exists.
#[inline(always)]
pub(crate) fn float_bit(operand: usize, dtype: triot_dtype) -> u8 {
    u8::from(!(TRIOT_I8..=TRIOT_COMPLEX_F64).contains(&dtype)) << operand
}

/// A kernel with its context and its batch. With the batch first, one address serves for both.
#[repr(C)]
pub(crate) struct Feeder<'a, const N: usize> {
    batch: triot_batch_,
    plan: &'a Plan<N>,
    kernel: Callback,
    pub context: *mut c_void,
}

impl<'a, const N: usize> Feeder<'a, N> {
    #[inline(always)]
    pub fn new(kernel: Callback, context: *mut c_void, plan: &'a Plan<N>, facts: Facts) -> Self {
        let batch = triot_batch_ {
            block: triot_block::blank(),
            planes: 1,
            steps: null(),
            steps_pitch: 0,
            ahead: null(),
            lens: plan.loops().as_ptr().cast(),
            lens_pitch: 1 + N,
            sizes: plan.sizes().as_ptr(),
            floats: facts.floats,
            shared: facts.shared,
            writes: facts.writes,
            reply: 0,
            operand: -1,
        };
        Self { batch, plan, kernel, context }
    }

    /// Runs the kernel on a block of the plan.
    ///
    /// # Safety
    ///
    /// The kernel must accept the context and the block.
    #[inline(always)]
    pub unsafe fn feed(&mut self, block: &Block<N>) -> Flow {
        let batch = &mut self.batch;
        batch.block.set(self.plan, block);
        batch.planes = block.planes.len();
        (batch.steps, batch.steps_pitch) = match block.planes.steps {
            [] => (block.planes.step.as_ptr(), 0),
            table => (table.as_ptr().cast(), N),
        };
        batch.ahead = block.ahead.map_or(null(), |ahead| ahead.as_ptr());
        let batch = &raw mut self.batch;
        // SAFETY: the batch is a live value, and the caller vouches for the kernel. The mark is
        // wiped for certain, as a block that is made by hand may later lie in this very place.
        let flow = unsafe {
            ((*batch).block.batch_, (*batch).block.callee_) =
                (batch.cast(), !self.kernel.address());
            let flow = self.kernel.call(batch.cast(), self.context);
            (&raw mut (*batch).block.callee_).write_volatile(0);
            flow
        };
        if flow.is_break() || self.batch.reply != 0 || self.batch.planes == 1 {
            return flow;
        }
        // SAFETY: the first plane has just been run.
        unsafe {
            if !SMALL && self.plan.order() == Order::Counted {
                self.call_other_planes::<true>()
            } else {
                self.call_other_planes::<false>()
            }
        }
    }

    /// # Safety
    ///
    /// As for [`feed`](Self::feed), which has run the first plane. `COUNTS` needs a plan that does.
    unsafe fn call_other_planes<const COUNTS: bool>(&mut self) -> Flow {
        let (batch, plan) = (&mut self.batch, self.plan);
        // SAFETY: where a plan counts, a block's index has an entry for each axis.
        let tuple = || unsafe { from_raw_parts(batch.block.index, batch.block.rank) };
        let mut position = Position::of_tuple(if COUNTS { tuple() } else { &[] });
        while batch.planes > 1 {
            for k in 0..plan.operands() {
                // SAFETY: each plane but the last has a step for each operand.
                batch.block.data[k] =
                    batch.block.data[k].wrapping_byte_offset(unsafe { *batch.steps.add(k) });
            }
            batch.planes -= 1;
            batch.steps = batch.steps.wrapping_add(batch.steps_pitch);
            if COUNTS {
                position.carry(plan.loops(), 2, 1);
                batch.block.index = position.tuple(batch.block.rank).as_ptr();
            }
            // SAFETY: the block is now the next plane of the batch.
            unsafe { self.kernel.call(&batch.block, self.context) }?;
        }
        Flow::Continue(())
    }

    /// The error that a macro has replied with, if any.
    #[inline(always)]
    pub fn outcome(&self) -> Result<()> {
        let triot_batch_ { reply, operand, .. } = self.batch;
        if reply < 0 { Err(failure(reply.into()).in_operand(operand as usize)) } else { Ok(()) }
    }
}

/// Whether a traversal is to be run again on one thread, as a fold macro has refused to share its
/// state. Under a verb that `writes` it has done nothing yet, as it could not take back its writes.
#[inline(always)]
pub(crate) fn must_run_alone(outcome: &Result<triot_status>, writes: bool) -> bool {
    writes && outcome.is_err_and(|failure| failure.status() == TRIOT_ERROR_SHARED_STATE)
}

/// The status of a traversal that no macro refused.
#[inline(always)]
pub(crate) fn status(flow: Flow) -> triot_status {
    if flow.is_break() { TRIOT_STOPPED } else { TRIOT_OK }
}

/// The error that a macro has replied with on any thread. All parts that fail do so alike, since
/// they have one kernel.
#[derive(Default)]
pub(crate) struct Refusal(AtomicI32);

impl Refusal {
    #[inline(always)]
    pub fn record<const N: usize>(&self, feeder: &Feeder<N>) {
        if let Err(failure) = feeder.outcome() {
            self.0.store(failure.bits(), Relaxed);
        }
    }

    #[inline(always)]
    pub fn get(&self) -> Option<Failure> {
        Failure::from_bits(self.0.load(Relaxed))
    }

    /// The outcome of a traversal whose parts have all ended.
    #[inline(always)]
    pub fn outcome(&self, flow: Flow) -> Result<triot_status> {
        self.get().map_or(Ok(status(flow)), Err)
    }
}
