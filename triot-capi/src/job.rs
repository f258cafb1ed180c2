//! A checked traversal: what the verbs, plans and cursors all run.

use crate::batch::{Feeder, Refusal, Terms, float_bit, status};
use crate::kernel::Callback;
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::Options;
use crate::request::Request;
use crate::status::*;
use crate::work::Work;
use core::ops::Range;
use core::ptr::null_mut;
use core::slice::from_raw_parts;
use triot_core::__internal::{
    Order, Parts, Plan, SHORTCUTS, Task, inlined_if_small, known, outlined_if_small, parts_for,
    walk,
};
use triot_core::Workers;

/// It holds no pointer into itself or to a view, so C may copy it. The widest is for any number of
/// operands, and any other for exactly `N`.
#[derive(Clone)]
pub(crate) struct Job<const N: usize = TRIOT_MAX_OPERANDS> {
    pub plan: Plan<N>,
    pub data: [*mut u8; N],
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
    pub unsafe fn prepare(place: *mut Self, request: &Request, options: Options) -> Result<()> {
        // SAFETY: passed on to the caller.
        unsafe { request.check(options).map(|()| Self::build(place, request, options)) }
    }

    /// Builds a job in its place: it is costly to move.
    ///
    /// # Safety
    ///
    /// The request must have passed its check, its count must suit `N`, and `place` be valid.
    #[inline(always)]
    pub unsafe fn build(place: *mut Self, request: &Request, options: Options) {
        outlined_if_small(
            // SAFETY: passed on to the caller.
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
        // SAFETY: every view has `rank` axes. The job is written before it is borrowed.
        unsafe {
            place.write(Self { plan: Plan::new(), data: [null_mut(); N], written: 0, floats: 0 });
            let (Self { plan, data, .. }, mut floats) = (&mut *place, 0);
            let take = |k: usize| {
                let view = &*views.add(k);
                data[k] = view.data.cast();
                floats |= float_bit(k, view.dtype);
                view.raw().geometry.size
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
        let workers = schedule.workers();
        let tasks = parts_for(&workers, range.len());
        if !SHORTCUTS || tasks > 1 || work.is_fold() {
            let outcome = inlined_if_small(
                // SAFETY: passed on to the caller.
                #[inline(always)]
                || unsafe { self.run_in_parts(work, range.clone(), &workers, tasks) },
            );
            if !(SHORTCUTS && outcome.is_err_and(|failure| self.must_run_alone(failure))) {
                return outcome;
            }
        }
        let mut feeder = Feeder::new(kernel, work.context, &self.plan, self.terms(false));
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
        let mut parts = Parts::new(range, (count, tasks), (self, work, Refusal::default()));
        let run = |(job, work, refusal): &(&Self, &Work, Refusal), task: Task| {
            let kernel = known(Callback::new(work.kernel).ok());
            let terms = job.terms(!work.is_fold() && task.has_several_parts());
            let mut feeder = Feeder::new(kernel, work.context, &job.plan, terms);
            // SAFETY: passed on to the caller.
            unsafe { feeder.feed_parts(task, &job.data, |part| work.context_of(part)) };
            refusal.record(&feeder);
        };
        // SAFETY: passed on to the caller.
        unsafe {
            let mut flow = parts.run(workers, run);
            if !SHORTCUTS
                && parts.shared.2.get().is_some_and(|failure| self.must_run_alone(failure))
            {
                parts.join();
                parts.shared.2 = Refusal::default();
                flow = parts.run(workers, run);
            }
            parts.shared.2.outcome(flow)
        }
    }

    /// Whether a fold macro has done nothing, as it could not take back its writes if it then found
    /// its state changed. It then gets the very blocks that a call on one thread has.
    #[inline(always)]
    fn must_run_alone(&self, failure: Failure) -> bool {
        self.written > 0 && failure.status() == TRIOT_ERROR_SHARED_STATE
    }

    #[inline(always)]
    fn terms(&self, shared: bool) -> Terms {
        Terms { floats: self.floats, shared, writes: self.written > 0 }
    }
}
