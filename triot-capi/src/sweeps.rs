//! Kernels over whole lanes, and reductions of the caller's own.

use crate::batch::{Facts, Feeder, Refusal, float_bit, must_run_alone};
use crate::kernel::{Callback, triot_kernel};
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{Options, TRIOT_ANY_ORDER, triot_options, with_options};
use crate::overlap::Rule;
use crate::pointer::list;
use crate::request::load_views;
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use triot_core::__internal::{RawView, Sweep};
use triot_core::Workers;

/// The arguments that both exports have, as they come from C.
struct Arguments {
    kernel: triot_kernel,
    context: *mut c_void,
    written: usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
}

/// Checks the views' shapes, and plans. Tells whether there is anything to visit.
type Planner<'a> = &'a dyn Fn(&mut Sweep, &[RawView]) -> Result<bool>;

impl Arguments {
    /// # Safety
    ///
    /// As for the exports.
    unsafe fn sweep(&self, in_place: bool, plan: Planner) -> triot_status {
        let body = |options: Options| {
            let (kernel, sweep) = (Callback::new(self.kernel)?, &mut Sweep::new());
            // SAFETY: the pointers are valid or NULL.
            let Some(floats) = (unsafe { self.prepare(sweep, in_place, plan, options) })? else {
                return Ok(TRIOT_OK);
            };
            // SAFETY: the views have passed their checks, and the caller vouches for the kernel.
            let run = |workers: &Workers| unsafe { self.run(kernel, sweep, floats, workers) };
            let outcome = run(&options.schedule().workers());
            if must_run_alone(&outcome, self.written > 0) { run(&Workers::SERIAL) } else { outcome }
        };
        // SAFETY: the options are valid or NULL.
        unsafe { with_options(self.options, body) }
    }

    /// Checks the views, and plans `sweep`. Gives [`Facts::floats`], if there is anything to visit.
    ///
    /// # Safety
    ///
    /// As for the exports.
    #[inline(never)]
    unsafe fn prepare(
        &self,
        sweep: &mut Sweep,
        in_place: bool,
        plan: Planner,
        options: Options,
    ) -> Result<Option<u8>> {
        let mut room = [const { MaybeUninit::uninit() }; TRIOT_MAX_OPERANDS];
        // SAFETY: there are so many views, or the pointer is NULL.
        let views = unsafe { load_views(&mut room, self.count, self.views) }?;
        ensure(self.written <= self.count, TRIOT_ERROR_INVALID_ARGUMENT)?;
        let first = views.first().ok_or(failure(TRIOT_ERROR_INVALID_ARGUMENT))?;
        let raw: [_; TRIOT_MAX_OPERANDS] =
            core::array::from_fn(|k| views.get(k).unwrap_or(first).raw());
        let has_visits = plan(sweep, raw.get(..views.len()).unwrap_or(&raw))?;
        let mut rule = Rule::new(options);
        rule.in_place = in_place;
        rule.check_all(views, self.written, None)?;
        if options.has(TRIOT_ANY_ORDER) {
            sweep.follow_memory();
        }
        sweep.keep_part(options.get().part, options.get().parts);
        let floats =
            views.iter().enumerate().fold(0, |bits, (k, view)| bits | float_bit(k, view.dtype));
        Ok(has_visits.then_some(floats))
    }

    /// # Safety
    ///
    /// The kernel must accept the context and the sweep's blocks, on these workers.
    unsafe fn run(
        &self,
        kernel: Callback,
        sweep: &Sweep,
        floats: u8,
        workers: &Workers,
    ) -> Result<triot_status> {
        let facts = Facts { floats, shared: sweep.parts(workers) > 1, writes: self.written > 0 };
        let refusal = Refusal::default();
        // SAFETY: the blocks are those of the sweep, and each call has a feeder of its own.
        let flow = unsafe {
            sweep.share(workers, &|block| {
                let mut feeder = Feeder::new(kernel, self.context, sweep.plan(), facts);
                let flow = feeder.feed(block);
                refusal.record(&feeder);
                flow
            })
        };
        refusal.outcome(flow)
    }
}

/// Hands `kernel` blocks in which each row is a whole lane along `axis`, as a softmax, a running sum
/// or a sort needs. The lanes come in row-major order, unless the options say otherwise.
///
/// There are 1 to 8 views, of which the first `written` are written, under the rules of
/// `triot_apply`. They have one shape, except that any may have length 1 on `axis`, as the destination
/// of a median does. Its stride in the block is then 0. If a view is empty there is no call.
///
/// Threads and `triot_options.parts` share out whole lanes, in parts that may differ in size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_lanes(
    kernel: triot_kernel,
    context: *mut c_void,
    axis: usize,
    written: usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let plan: Planner = &|sweep, views| {
        sweep.plan_lanes(views, axis)?;
        let lens = || views.iter().filter_map(|view| view.shape().get(axis).copied());
        let len = lens().find(|&len| len != 1).unwrap_or(1);
        match lens().position(|own| own != len && own != 1) {
            Some(k) => Err(failure(TRIOT_ERROR_SHAPE_MISMATCH).in_operand(k).on_axis(axis)),
            None => Ok(len > 0),
        }
    };
    // SAFETY: the pointers are valid.
    unsafe { Arguments { kernel, context, written, count, views, options }.sweep(true, plan) }
}

/// Runs a reduction of your own: `kernel` gets every position of the sources, beside the element of
/// each destination that it falls into. A `TRIOT_KERNEL` macro will do.
///
/// Of the `count` views, the first `written` are destinations, which you have initialised, and the
/// rest are sources of one shape. There is at least one of each. A destination lacks the
/// `axis_count` `axes`, or has them all with length 1, and is disjoint from every other view. In a
/// block, its strides along those axes are 0.
///
/// An element of a destination gets all its terms on one thread, in row-major order or, with
/// `TRIOT_ANY_ORDER`, in that of the sources' memory. So the result is the same for any threads. They,
/// and `triot_options.parts`, share out the destination, in parts that may differ in size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_accumulate(
    kernel: triot_kernel,
    context: *mut c_void,
    axis_count: usize,
    axes: *const usize,
    written: usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let plan: Planner = &|sweep, views| {
        let source = views.get(written).filter(|_| written > 0);
        let shape = source.ok_or(failure(TRIOT_ERROR_INVALID_ARGUMENT))?.shape();
        for (k, other) in views.iter().map(RawView::shape).enumerate().skip(written) {
            if other.len() != shape.len() {
                return Err(failure(TRIOT_ERROR_RANK_MISMATCH).in_operand(k));
            }
            if let Some(axis) = other.iter().zip(shape).position(|(a, b)| a != b) {
                return Err(failure(TRIOT_ERROR_SHAPE_MISMATCH).in_operand(k).on_axis(axis));
            }
        }
        ensure(axis_count <= shape.len(), TRIOT_ERROR_INVALID_AXIS)?;
        // SAFETY: the pointer is valid.
        let axes = unsafe { list(axes, axis_count) }?;
        sweep.plan_accumulation(views, written, shape, axes)?;
        Ok(true)
    };
    // SAFETY: the pointers are valid.
    unsafe { Arguments { kernel, context, written, count, views, options }.sweep(false, plan) }
}
