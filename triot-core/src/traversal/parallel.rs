//! A traversal on several threads.

use super::{Operands, Traversal, kernels, unbroken, unordered};
use crate::nest::{Kernel, walk};
use crate::nest::{Order, Plan, part_of};
use crate::view::Seal;
use crate::workers::{Parts, STOP_INTERVAL, Task, Workers};
use core::fmt;
use core::ops::ControlFlow::{self, Break, Continue};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The results of a fold's parts.
#[cfg(feature = "alloc")]
type Results<B> = alloc::vec::Vec<Option<B>>;
#[cfg(not(feature = "alloc"))]
type Results<B> = crate::layout::List<Option<B>, { crate::workers::MAX_FOLD_PARTS }>;

impl<'a, O: Operands<N>, const N: usize> Traversal<'a, O, N> {
    /// Shares the traversal among `workers`. Each part keeps its order; the parts run in any.
    ///
    /// ```
    /// # #[cfg(feature = "rayon")] {
    /// use triot_core::{Tensor, Workers, over};
    ///
    /// let shape = [500, 400];
    /// let mut table = Tensor::zeros(&shape)?;
    /// let workers = Workers::threads(2);
    /// over(&shape, (&mut table,))?.parallel(workers).enumerate(|index, (x,)| *x = index[1]);
    /// let sum = over(&shape, (&table,))?.parallel(workers).fold(|| 0, |sum, (x,)| sum + x, |a, b| a + b);
    /// assert_eq!(sum, 500 * 399 * 200);
    /// # }
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn parallel(self, workers: Workers<'a>) -> Parallel<'a, O, N>
    where
        O::Items: Send,
    {
        Parallel { traversal: self, workers }
    }
}

/// A traversal on several threads, from [`Traversal::parallel`].
///
/// A panic in the kernel reaches the caller, once the other threads have left the traversal.
#[must_use = "a traversal does nothing until it is given a kernel"]
pub struct Parallel<'a, O: Operands<N>, const N: usize> {
    pub(super) traversal: Traversal<'a, O, N>,
    pub(super) workers: Workers<'a>,
}

impl<O: Operands<N>, const N: usize> Parallel<'_, O, N>
where
    O::Items: Send,
{
    /// Calls `f` with the operands' elements at each tuple.
    #[inline(always)]
    pub fn for_each(self, f: impl Fn(O::Items) + Sync) {
        self.fold(
            || (),
            #[inline(always)]
            |(), items| f(items),
            |(), ()| (),
        );
    }

    /// Calls `f` with each index tuple and the operands' elements there.
    #[inline(always)]
    pub fn enumerate(self, f: impl Fn(&[usize], O::Items) + Sync) {
        self.enumerate_fold(
            || (),
            #[inline(always)]
            |(), index, items| f(index, items),
            |(), ()| (),
        );
    }

    /// Folds each part from `start()`, then merges the results in the order of the parts.
    ///
    /// The parts depend on the traversal and on the workers' grain alone, so the result has the
    /// same bits for any number of threads. Without the feature `alloc`, the stack needs room for
    /// 256 results.
    #[inline(always)]
    pub fn fold<B: Send>(
        self,
        start: impl Fn() -> B + Sync,
        f: impl Fn(B, O::Items) -> B + Sync,
        merge: impl FnMut(B, B) -> B,
    ) -> B {
        let part = |walk: Walk<N>| {
            // SAFETY: see `run`.
            unbroken(unsafe {
                kernels::fold(walk, start(), |state, items| Continue(f(state, items)))
            })
        };
        self.run(self.traversal.order, part, merge)
    }

    /// As [`Traversal::fold_unordered`], with the same bits for any number of threads.
    #[inline(always)]
    pub fn fold_unordered<B: Copy + Send + Sync>(
        self,
        identity: B,
        f: impl Fn(B, O::Items) -> B + Sync,
        merge: impl Fn(B, B) -> B + Sync,
    ) -> B {
        let this = Self { traversal: self.traversal.any_order(), ..self };
        // SAFETY: see `run`.
        let part = |walk: Walk<N>| unsafe { unordered::fold_unordered(walk, identity, &f, &merge) };
        this.run(this.traversal.order, part, &merge)
    }

    /// As [`fold`](Self::fold), with each index tuple.
    #[inline(always)]
    pub fn enumerate_fold<B: Send>(
        self,
        start: impl Fn() -> B + Sync,
        f: impl Fn(B, &[usize], O::Items) -> B + Sync,
        merge: impl FnMut(B, B) -> B,
    ) -> B {
        let rank = self.traversal.shape().len();
        let part = |walk: Walk<N>| {
            let step = |state, index: &[usize], items| Continue(f(state, index, items));
            // SAFETY: see `run`; the plan is enumerated.
            unbroken(unsafe { kernels::enumerate_fold(rank, walk, start(), step) })
        };
        self.run(Order::Enumerated, part, merge)
    }

    /// As [`for_each`](Self::for_each), until `f` breaks; then every part ends at its next
    /// element. If several break, the result is that of the earliest part among them.
    #[inline(always)]
    pub fn try_for_each<R: Send>(
        self,
        f: impl Fn(O::Items) -> ControlFlow<R> + Sync,
    ) -> ControlFlow<R> {
        let stopped = AtomicBool::new(false);
        let part = |walk: Walk<N>| {
            // SAFETY: see `run`.
            unsafe { kernels::fold(walk, (), |(), items| unless(&stopped, || f(items))) }
                .break_value()?
        };
        self.run(self.traversal.order, part, Option::or).map_or(Continue(()), Break)
    }

    /// As [`try_for_each`](Self::try_for_each), with each index tuple.
    #[inline(always)]
    pub fn try_enumerate<R: Send>(
        self,
        f: impl Fn(&[usize], O::Items) -> ControlFlow<R> + Sync,
    ) -> ControlFlow<R> {
        let (rank, stopped) = (self.traversal.shape().len(), AtomicBool::new(false));
        let part = |walk: Walk<N>| {
            let step = |(), index: &[usize], items| unless(&stopped, || f(index, items));
            // SAFETY: see `run`; the plan is enumerated.
            unsafe { kernels::enumerate_fold(rank, walk, (), step) }.break_value()?
        };
        self.run(Order::Enumerated, part, Option::or).map_or(Continue(()), Break)
    }

    /// Merges what `part` makes of each part's walk.
    ///
    /// Together the walks visit each tuple once, so their elements are valid as `O::Items` if
    /// `part` walks once and this is called once. Each caller above consumes `self` to ensure that.
    #[inline(always)]
    fn run<B: Send>(
        &self,
        order: Order,
        part: impl Fn(Walk<N>) -> B + Sync,
        merge: impl FnMut(B, B) -> B,
    ) -> B {
        let traversal = &self.traversal;
        match self.workers.parts_of_a_fold(traversal.len()) {
            1 => part(&|kernel| traversal.walk(order, kernel)),
            parts => self.run_in_parts(parts, order, &part, merge),
        }
    }

    #[inline(never)]
    fn run_in_parts<B: Send>(
        &self,
        parts: usize,
        order: Order,
        part: &(dyn Fn(Walk<N>) -> B + Sync),
        merge: impl FnMut(B, B) -> B,
    ) -> B {
        let mut plan = Plan::new();
        plan.build(self.traversal.shape(), &O::views(&self.traversal.sources, Seal), order);
        let range = &self.traversal.range;
        let tasks = self.workers.parts(range.len());
        if tasks == 1 {
            // On one thread the results come in order, and need no memory. The blocks are the same.
            let each = |number| {
                part(&|kernel| {
                    _ = walk(&plan, part_of(range, number, parts), STOP_INTERVAL, kernel)
                })
            };
            return (0..parts).map(each).reduce(merge).expect("there are several parts");
        }
        let mut results: Results<B> = (0..parts).map(|_| None).collect();
        let places = results.as_mut_ptr();
        let job = |(): &(), task: Task| {
            for this in task {
                let result = part(&|kernel| this.walk(&plan, kernel));
                // SAFETY: each part runs once, and has a place of its own.
                unsafe { *places.add(this.number) = Some(result) };
            }
        };
        // SAFETY: `part` is `Sync`, and the items and the results are `Send`.
        let _ = unsafe { Parts::new(range.clone(), (parts, tasks), ()).run(&self.workers, job) };
        results
            .iter_mut()
            .filter_map(Option::take)
            .reduce(merge)
            .expect("an executor runs every part")
    }
}

/// Hands one part's blocks to a kernel.
type Walk<'a, const N: usize> = &'a dyn Fn(Kernel<N>);

/// Calls `f`, unless a part has stopped. Breaks with nothing if another part did.
#[inline(always)]
fn unless<R>(stopped: &AtomicBool, f: impl FnOnce() -> ControlFlow<R>) -> ControlFlow<Option<R>> {
    if stopped.load(Relaxed) {
        return Break(None);
    }
    f().map_break(|value| {
        stopped.store(true, Relaxed);
        Some(value)
    })
}

impl<O: Operands<N>, const N: usize> fmt::Debug for Parallel<'_, O, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parallel").field(&self.traversal).field(&self.workers).finish()
    }
}
