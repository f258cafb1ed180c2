//! A checked traversal: what the verbs, plans and cursors all run.

use crate::bare_metal::Run;
use crate::dtype::size_and_alignment;
use crate::kernel::{Callback, triot_kernel};
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{TRIOT_ANY_ORDER, triot_options};
use crate::overlap::Rule;
use crate::pointer::{list, per_axis};
use crate::status::*;
use crate::view::{Checked, triot_view};
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::null_mut;
use core::slice::from_raw_parts;
use triot_core::__internal::{
    BARE_METAL, Flow, Geometry, Order, Part, Plan, check_operands, parts_for, run_parts, walk,
};

/// Which operands a traversal writes, and whether it enumerates.
pub type triot_verb = i32;
/// As `triot_for_each`.
pub const TRIOT_VERB_FOR_EACH: triot_verb = 0;
/// As `triot_apply`.
pub const TRIOT_VERB_APPLY: triot_verb = 1;
/// As `triot_modify`.
pub const TRIOT_VERB_MODIFY: triot_verb = 2;
/// As `triot_enumerate_for_each`.
pub const TRIOT_VERB_ENUMERATE_FOR_EACH: triot_verb = 3;
/// As `triot_enumerate_apply`.
pub const TRIOT_VERB_ENUMERATE_APPLY: triot_verb = 4;
/// As `triot_enumerate_modify`.
pub const TRIOT_VERB_ENUMERATE_MODIFY: triot_verb = 5;

/// Merges the state of a later part of a fold into that of an earlier one.
pub type triot_merge = Option<unsafe extern "C" fn(into: *mut c_void, from: *const c_void)>;

/// The arguments that describe a traversal, as they come from C.
pub(crate) struct Request {
    pub verb: triot_verb,
    pub rank: usize,
    pub shape: *const usize,
    pub count: usize,
    pub views: *const triot_view,
}

/// The arguments that describe a fold, as they come from C.
pub(crate) struct Fold {
    pub kernel: triot_kernel,
    pub merge: triot_merge,
    pub states: *mut c_void,
    pub state_size: usize,
    pub state_count: usize,
}

/// It holds no pointer into itself or to a view, so C may copy it.
#[derive(Clone)]
pub(crate) struct Job {
    pub plan: Plan<TRIOT_MAX_OPERANDS>,
    pub data: [*mut u8; TRIOT_MAX_OPERANDS],
    pub alignments: [u8; TRIOT_MAX_OPERANDS],
    /// The operands that are written come first.
    pub written: u8,
}

/// Checks `count` views, and blames the first that fails.
///
/// # Safety
///
/// As for [`Checked::load`], for each.
#[inline(always)]
pub(crate) unsafe fn load_views<'a, 'v>(
    room: &'a mut [MaybeUninit<Checked<'v>>; TRIOT_MAX_OPERANDS],
    count: usize,
    views: *const triot_view,
) -> Result<&'a [Checked<'v>]> {
    ensure(count <= TRIOT_MAX_OPERANDS, TRIOT_ERROR_OPERAND_LIMIT)?;
    // SAFETY: passed on to the caller. The first `count` entries are written before they are lent.
    unsafe {
        for (k, (slot, view)) in room.iter_mut().zip(list(views, count)?).enumerate() {
            slot.write(Checked::load(view).map_err(|failure| failure.in_operand(k))?);
        }
        Ok(from_raw_parts(room.as_ptr().cast(), count))
    }
}

impl Request {
    /// The operands that are written, which come first.
    #[inline(always)]
    fn written(&self) -> usize {
        match self.verb {
            TRIOT_VERB_APPLY | TRIOT_VERB_ENUMERATE_APPLY => self.count.min(1),
            TRIOT_VERB_MODIFY | TRIOT_VERB_ENUMERATE_MODIFY => self.count,
            _ => 0,
        }
    }

    /// # Safety
    ///
    /// The request's pointers must be valid or NULL.
    #[inline(never)]
    unsafe fn check(&self, options: &triot_options) -> Result<()> {
        let &Self { verb, rank, shape, count, views } = self;
        ensure(
            (TRIOT_VERB_FOR_EACH..=TRIOT_VERB_ENUMERATE_MODIFY).contains(&verb),
            TRIOT_ERROR_INVALID_ARGUMENT,
        )?;
        let mut room = [const { MaybeUninit::uninit() }; TRIOT_MAX_OPERANDS];
        // SAFETY: passed on to the caller.
        let (shape, views) =
            unsafe { (per_axis(shape, rank)?, load_views(&mut room, count, views)?) };
        check_operands(shape, views)?;
        Rule::new(options).check_all(views, self.written(), Some(shape))
    }
}

impl Job {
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
        unsafe { request.check(options).and_then(|()| Self::build(place, request, options)) }
    }

    /// Checks a request, and lends its job to `then`.
    ///
    /// # Safety
    ///
    /// The request's pointers must be valid or NULL.
    #[inline(always)]
    pub unsafe fn with(
        request: &Request,
        options: &triot_options,
        then: impl FnOnce(&Self) -> Result<triot_status>,
    ) -> Result<triot_status> {
        /// A frame of its own, so that a small stack never holds both the overlap test and a job.
        #[cfg_attr(target_os = "none", inline(never))]
        fn in_frame<R>(body: impl FnOnce(&mut MaybeUninit<Job>) -> R) -> R {
            body(&mut MaybeUninit::uninit())
        }
        // SAFETY: passed on to the caller. `build` fills in the job.
        unsafe {
            request.check(options)?;
            in_frame(|job| {
                Self::build(job.as_mut_ptr(), request, options)?;
                then(job.assume_init_ref())
            })
        }
    }

    /// # Safety
    ///
    /// The request must have passed its check, so that this cannot fail, and `place` be valid.
    #[inline(never)]
    unsafe fn build(place: *mut Self, request: &Request, options: &triot_options) -> Result<()> {
        let &Request { verb, rank, shape, count, views } = request;
        let order = match verb {
            TRIOT_VERB_ENUMERATE_FOR_EACH.. => Order::Enumerated,
            _ if options.has(TRIOT_ANY_ORDER) => Order::Any,
            _ => Order::RowMajor,
        };
        let mut geometries = [const { MaybeUninit::uninit() }; TRIOT_MAX_OPERANDS];
        // SAFETY: every view has `rank` axes, and each of the `count` geometries is written. So is
        // every field, one by one so that the plan is not built on the stack first.
        unsafe {
            let (shape, views) = (list(shape, rank)?, list(views, count)?);
            (&raw mut (*place).plan).write(Plan::new());
            (&raw mut (*place).data).write([null_mut(); TRIOT_MAX_OPERANDS]);
            (&raw mut (*place).alignments).write([1; TRIOT_MAX_OPERANDS]);
            (&raw mut (*place).written).write(request.written() as u8);
            let job = &mut *place;
            for (k, view) in (0..TRIOT_MAX_OPERANDS).zip(views) {
                let (size, alignment) = size_and_alignment(view.dtype).unwrap_or((1, 1));
                (job.data[k], job.alignments[k]) = (view.data.cast(), alignment as u8);
                geometries[k].write(Geometry {
                    shape: from_raw_parts(view.shape.as_ptr().cast(), rank),
                    strides: from_raw_parts(view.strides.as_ptr().cast(), rank),
                    unit: 1,
                    size,
                });
            }
            job.plan.build(
                shape,
                from_raw_parts::<Geometry>(geometries.as_ptr().cast(), count),
                order,
            );
        }
        Ok(())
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
    ) -> triot_status {
        let range = options.range(self.plan.count());
        // SAFETY: passed on to the caller.
        unsafe {
            match parts_for(&options.workers(), range.len()) {
                1 if !BARE_METAL => status(walk(
                    &self.plan,
                    &self.data,
                    range,
                    usize::MAX,
                    &mut kernel.on_blocks(context, &self.plan),
                )),
                parts => self.run_in_parts(kernel, context, 0, parts, options),
            }
        }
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
            let status = self.run_in_parts(kernel, states, state_size, state_count, options);
            (1..state_count).for_each(|part| merge(states, states.byte_add(part * state_size)));
            Ok(status)
        }
    }

    /// Runs each part with the context that lies `step` bytes after that of the part before.
    ///
    /// # Safety
    ///
    /// As for [`run`](Self::run), with each of those contexts.
    #[inline(never)]
    unsafe fn run_in_parts(
        &self,
        kernel: Callback,
        context: *mut c_void,
        step: usize,
        parts: usize,
        options: &triot_options,
    ) -> triot_status {
        let range = options.range(self.plan.count());
        if BARE_METAL {
            let (plan, data, contexts) = (&self.plan, &self.data, (context, step));
            // SAFETY: passed on to the caller.
            return status(unsafe {
                Run { plan, data, range, parts, kernel, contexts }.finish(options)
            });
        }
        // SAFETY: passed on to the caller.
        status(unsafe {
            run_parts(&options.workers(), parts, (&self.plan, &self.data), range, &|part: &Part<
                TRIOT_MAX_OPERANDS,
            >| {
                part.walk(
                    &mut kernel
                        .on_blocks(context.wrapping_byte_add(part.number * step), &self.plan),
                );
            })
        })
    }
}

#[inline(always)]
fn status(flow: Flow) -> triot_status {
    if flow.is_break() { TRIOT_STOPPED } else { TRIOT_OK }
}

impl<'a> AsRef<Geometry<'a>> for Checked<'a> {
    #[inline(always)]
    fn as_ref(&self) -> &Geometry<'a> {
        &self.raw.geometry
    }
}
