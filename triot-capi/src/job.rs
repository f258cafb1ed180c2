//! A checked traversal: what the verbs, plans and cursors all run.

use crate::batch::{Feeder, Refusal, Terms, float_bit, status};
use crate::dtype::size_and_alignment;
use crate::kernel::{Callback, triot_kernel};
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::triot_options;
use crate::request::Request;
use crate::status::*;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::null_mut;
use core::slice::from_raw_parts;
use triot_core::__internal::{
    Part, Plan, SHORTCUTS, outlined_if_small, parts_for, run_parts, walk,
};

/// Merges the state of a later part of a fold into that of an earlier one.
pub type triot_merge = Option<unsafe extern "C" fn(into: *mut c_void, from: *const c_void)>;

/// The arguments that describe a fold, as they come from C.
pub(crate) struct Fold {
    pub kernel: triot_kernel,
    pub merge: triot_merge,
    pub states: *mut c_void,
    pub state_size: usize,
    pub state_count: usize,
}

/// It holds no pointer into itself or to a view, so C may copy it. The widest is for any number of
/// operands, and any other for exactly `N`.
#[derive(Clone)]
pub(crate) struct Job<const N: usize = TRIOT_MAX_OPERANDS> {
    pub plan: Plan<N>,
    pub data: [*mut u8; N],
    pub alignments: [u8; N],
    /// The operands that are written come first.
    pub written: u8,
    /// A bit for each operand that a kernel may take for a floating type.
    floats: u8,
}

impl<const N: usize> Job<N> {
    /// Checks a request, and only then builds its job in `place`.
    ///
    /// # Safety
    ///
    /// The request's pointers must be valid or NULL, and `place` valid.
    #[inline]
    pub unsafe fn prepare(
        place: *mut Self,
        request: &Request,
        options: &triot_options,
    ) -> Result<()> {
        // SAFETY: passed on to the caller.
        unsafe { request.check(options).map(|()| Self::build(place, request, options)) }
    }

    /// Checks a request of a valid verb, and lends its job to `then`.
    ///
    /// # Safety
    ///
    /// The request's pointers must be valid or NULL. Its count must suit `N`.
    #[inline(always)]
    pub unsafe fn with(
        request: &Request,
        options: &triot_options,
        then: impl FnOnce(&Self) -> Result<triot_status>,
    ) -> Result<triot_status> {
        // SAFETY: passed on to the caller. `build` fills in the job.
        unsafe {
            if !outlined_if_small(
                #[inline(always)]
                || request.passes_quickly::<N>(),
            ) {
                request.check(options)?;
            }
            // A small stack never holds both the overlap test and a job.
            outlined_if_small(
                #[inline(always)]
                || {
                    let mut job = MaybeUninit::uninit();
                    Self::build(job.as_mut_ptr(), request, options);
                    then(job.assume_init_ref())
                },
            )
        }
    }

    /// # Safety
    ///
    /// The request must have passed its check, its count must suit `N`, and `place` be valid.
    #[inline(always)]
    unsafe fn build(place: *mut Self, request: &Request, options: &triot_options) {
        // SAFETY: passed on to the caller.
        outlined_if_small(
            #[inline(always)]
            move || unsafe { Self::fill(place, request, options) },
        );
    }

    /// # Safety
    ///
    /// As for [`build`](Self::build).
    #[inline(always)]
    unsafe fn fill(place: *mut Self, request: &Request, options: &triot_options) {
        let &Request { rank, shape, count, views, .. } = request;
        let count = if N == TRIOT_MAX_OPERANDS { count.min(N) } else { N };
        let (written, order) = (request.written() as u8, request.order(options));
        // SAFETY: every view has `rank` axes. Every field is written, one by one so that the plan is
        // not built on the stack first.
        unsafe {
            (&raw mut (*place).plan).write(Plan::new());
            (&raw mut (*place).data).write([null_mut(); N]);
            (&raw mut (*place).alignments).write([0; N]);
            (&raw mut (*place).written).write(written);
            (&raw mut (*place).floats).write(0);
            let Self { plan, data, alignments, floats, .. } = &mut *place;
            let take = |k: usize| {
                let view = &*views.add(k);
                let (size, alignment) = size_and_alignment(view.dtype).unwrap_or((1, 1));
                (data[k], alignments[k]) = (view.data.cast(), alignment as u8);
                *floats |= float_bit(k, view.dtype);
                size
            };
            let stride =
                |k, axis| (*views.add(k)).strides.get_unchecked::<usize>(axis).assume_init();
            let shape = if rank == 0 { &[] } else { from_raw_parts(shape, rank) };
            plan.build_from(shape, count, take, stride, order);
        }
    }

    /// # Safety
    ///
    /// The operands' memory must be valid. The kernel must accept the context and their blocks,
    /// from as many threads as the options ask for.
    #[inline(always)]
    pub unsafe fn run(
        &self,
        kernel: Callback,
        context: *mut c_void,
        options: &triot_options,
    ) -> Result<triot_status> {
        let range = options.range(self.plan.count());
        let mut parts = usize::MAX;
        while !SHORTCUTS || parts_for(&options.workers(), range.len()).min(parts) > 1 {
            // SAFETY: passed on to the caller.
            match unsafe { self.run_in_parts(kernel, (context, 0), parts, options) } {
                // A fold macro has done nothing, as it could not take back its writes if it then
                // found its state changed. On one thread it is right either way.
                Err(error) if error.status() == TRIOT_ERROR_SHARED_STATE && self.written > 0 => {
                    parts = 1;
                }
                outcome => return outcome,
            }
        }
        let mut feeder = Feeder::new(kernel, context, &self.plan, self.terms(false));
        let flow = walk(
            &self.plan,
            &self.data,
            range,
            usize::MAX,
            // SAFETY: passed on to the caller.
            &mut |block| unsafe { feeder.feed(block) },
        );
        feeder.outcome().map(|()| status(flow))
    }

    /// # Safety
    ///
    /// As for [`run`](Self::run), with each of the states as the context.
    #[inline(always)]
    pub unsafe fn fold(&self, fold: &Fold, options: &triot_options) -> Result<triot_status> {
        let &Fold { kernel, merge, states, state_size, state_count } = fold;
        let (kernel, merge) =
            (Callback::new(kernel)?, merge.ok_or(failure(TRIOT_ERROR_NULL_POINTER))?);
        ensure(!states.is_null(), TRIOT_ERROR_NULL_POINTER)?;
        ensure(state_count > 0 && state_size > 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
        ensure(
            state_count.saturating_mul(state_size) <= isize::MAX as usize,
            TRIOT_ERROR_SIZE_OVERFLOW,
        )?;
        // SAFETY: passed on to the caller.
        unsafe {
            let status = self.run_in_parts(kernel, (states, state_size), state_count, options)?;
            (1..state_count).for_each(|part| merge(states, states.byte_add(part * state_size)));
            Ok(status)
        }
    }

    /// Runs each part with the context that lies `step` bytes after that of the part before. Parts
    /// that share their context are no more than the workers take.
    ///
    /// # Safety
    ///
    /// As for [`run`](Self::run), with each of those contexts.
    #[inline(never)]
    unsafe fn run_in_parts(
        &self,
        kernel: Callback,
        (context, step): (*mut c_void, usize),
        parts: usize,
        options: &triot_options,
    ) -> Result<triot_status> {
        let range = options.range(self.plan.count());
        let workers = options.workers();
        let parts = if step == 0 { parts_for(&workers, range.len()).min(parts) } else { parts };
        let terms = self.terms(step == 0 && parts > 1);
        let refusal = &Refusal::default();
        let job = move |part: &Part<N>| {
            let context = context.wrapping_byte_add(part.number * step);
            let mut feeder = Feeder::new(kernel, context, &self.plan, terms);
            // SAFETY: passed on to the caller.
            part.walk(
                #[inline(always)]
                |block| unsafe { feeder.feed(block) },
            );
            refusal.record(&feeder);
        };
        // SAFETY: passed on to the caller.
        let flow = unsafe { run_parts(&workers, parts, (&self.plan, &self.data), range, job) };
        refusal.outcome(flow)
    }

    #[inline(always)]
    fn terms(&self, shared: bool) -> Terms {
        Terms { floats: self.floats, shared, writes: self.written > 0 }
    }
}
