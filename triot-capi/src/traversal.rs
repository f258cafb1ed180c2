//! A checked traversal: what the verbs, plans and cursors all run.

use crate::batch::{Facts, Feeder, Refusal, float_bit, must_run_alone, status};
use crate::kernel::Callback;
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::Options;
use crate::request::Request;
use crate::status::*;
use crate::work::Work;
use core::ops::Range;
use core::slice::from_raw_parts;
use triot_core::__internal::{
    Order, Parts, Plan, SMALL, Task, in_own_frame, known, parts_for, walk,
};
use triot_core::Workers;

/// It holds no pointer into itself or to a view, so C may copy it. The widest is for any number of
/// operands, and any other for exactly `N`.
#[derive(Clone)]
pub(crate) struct Traversal<const N: usize = TRIOT_MAX_OPERANDS> {
    pub plan: Plan<N>,
    /// The operands that are written come first.
    pub written: u8,
    /// A bit for each operand that a kernel may take for a floating type.
    floats: u8,
}

impl<const N: usize> Traversal<N> {
    /// Checks a request, and only then builds its traversal in `place`.
    ///
    /// # Safety
    ///
    /// The request's pointers must be valid or NULL, and `place` valid.
    #[inline]
    pub unsafe fn prepare(place: *mut Self, request: &Request, options: Options) -> Result<()> {
        // SAFETY: the pointers are valid or NULL, and only a request that passes a check is built.
        unsafe {
            // Fortran and Go make a plan for each call. Firmware would rather keep its flash.
            if SMALL || !request.passes_quickly::<N>() {
                request.check(options)?;
            }
            Self::build(place, request, options);
        }
        Ok(())
    }

    /// Builds a traversal in its place: it is costly to move.
    ///
    /// # Safety
    ///
    /// The request must have passed its check, its count must suit `N`, and `place` be valid.
    #[inline(always)]
    pub unsafe fn build(place: *mut Self, request: &Request, options: Options) {
        in_own_frame(
            // SAFETY: the request has passed its check, and the place is valid.
            #[inline(always)]
            move || unsafe { Self::fill(place, request, request.order(options)) },
        );
    }

    /// # Safety
    ///
    /// As for [`build`](Self::build).
    #[inline(always)]
    unsafe fn fill(place: *mut Self, request: &Request, order: Order) {
        let &Request { rank, shape, views, .. } = request;
        let count = if N == TRIOT_MAX_OPERANDS { request.count().min(N) } else { N };
        // SAFETY: every view has `rank` axes. The traversal is written before it is borrowed.
        unsafe {
            place.write(Self { plan: Plan::new(), written: 0, floats: 0 });
            let (Self { plan, .. }, mut floats) = (&mut *place, 0);
            let take = |k: usize| {
                let view = &*views.add(k);
                floats |= float_bit(k, view.dtype);
                (view.data.cast(), view.raw().geometry.size)
            };
            let stride =
                |k, axis| (*views.add(k)).strides.get_unchecked::<usize>(axis).assume_init();
            let shape = if rank == 0 { &[] } else { from_raw_parts(shape, rank) };
            plan.build_from(shape, count, take, stride, order);
            ((*place).written, (*place).floats) = (request.written() as u8, floats);
        }
    }

    /// # Safety
    ///
    /// The operands' memory must be valid, and a fold must have passed its check. The kernel must
    /// accept the contexts and the blocks, from as many threads as the options ask for.
    #[inline(always)]
    pub unsafe fn run(&self, work: &Work, options: Options) -> Result<triot_status> {
        let kernel = Callback::new(work.kernel)?;
        let (range, schedule) = (options.range(self.plan.count()), options.schedule());
        let workers = &schedule.workers();
        let mut tasks = parts_for(workers, range.len());
        // A small build has no room for a second way.
        while SMALL || tasks > 1 || work.is_fold() {
            // SAFETY: the kernel accepts the contexts and the blocks, on these workers.
            let outcome = unsafe { self.run_in_parts(work, range.clone(), workers, tasks) };
            if tasks == 1 || !must_run_alone(&outcome, self.written > 0) {
                return outcome;
            }
            tasks = 1;
        }
        let mut feeder = Feeder::new(kernel, work.context, &self.plan, self.facts(false));
        // SAFETY: the blocks are those of the plan.
        let flow = walk(
            &self.plan,
            range,
            usize::MAX,
            #[inline(always)]
            |block| unsafe { feeder.feed(block) },
        );
        feeder.outcome().map(|()| status(flow))
    }

    /// A fold has a part for each of its states. Other work has one for each task.
    ///
    /// # Safety
    ///
    /// As for [`run`](Self::run).
    #[inline(always)]
    unsafe fn run_in_parts(
        &self,
        work: &Work,
        range: Range<usize>,
        workers: &Workers,
        tasks: usize,
    ) -> Result<triot_status> {
        let count = if work.is_fold() { work.state_count } else { tasks };
        let parts = Parts::new(range, (count, tasks), (self, work, Refusal::default()));
        let run = |(traversal, work, refusal): &(&Self, &Work, Refusal), task: Task| {
            let (plan, kernel) = (&traversal.plan, known(Callback::new(work.kernel).ok()));
            let facts = traversal.facts(!work.is_fold() && task.has_several_parts());
            let mut feeder = Feeder::new(kernel, work.context, plan, facts);
            for part in task {
                feeder.context = work.context_of(part.number);
                // SAFETY: the blocks are those of the plan, and the context is that of the part.
                part.walk(plan, |block| unsafe { feeder.feed(block) });
            }
            refusal.record(&feeder);
        };
        // SAFETY: parts share only the refusal, which is atomic, and what the kernel accepts to share.
        let flow = unsafe { parts.run(workers, run) };
        parts.shared.2.outcome(flow)
    }

    #[inline(always)]
    fn facts(&self, shared: bool) -> Facts {
        Facts { floats: self.floats, shared, writes: self.written > 0 }
    }
}
