//! What all operations that treat each position alone have in common.

use crate::cpu::vector::Isa;
use crate::cpu::{Routine, select};
use crate::limits::BARE_METAL;
use crate::plan::{Order, Plan};
use crate::traversal::{Elements, fold_block};
use crate::view::RawView;
use crate::walk::{Block, Flow, offset, walk};
use crate::workers::Workers;
use core::marker::PhantomData;

/// Gives `kernel` every position of the first view, in any order. The others have its shape, or
/// are repeated.
///
/// # Safety
///
/// It must be sound to call `kernel` from several threads at once, on disjoint blocks.
#[inline(never)]
pub(crate) unsafe fn for_each_block<const N: usize>(
    views: &[RawView; N],
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) {
    let mut plan = Plan::new();
    plan.build(views[0].shape(), &views.map(|view| view.geometry), Order::Any);
    let data = views.map(|view| view.data);
    let part = |range| {
        let _ = walk(&plan, &data, range, usize::MAX, &mut going_on(kernel));
    };
    // SAFETY: disjoint ranges have disjoint blocks, and the caller vouches for those.
    unsafe { workers.share(plan.count(), plan.count(), &part) }
}

/// A kernel that never stops the walk.
#[inline(always)]
pub(crate) fn going_on<const N: usize>(
    kernel: impl Fn(&Block<N>),
) -> impl FnMut(&Block<N>) -> Flow {
    move |block| {
        kernel(block);
        Flow::Continue(())
    }
}

/// Runs a routine at the level in use.
///
/// # Safety
///
/// As for the routine.
#[inline(always)]
pub(crate) unsafe fn run<R: Routine<Args>, Args: ?Sized>(mut routine: R, args: &Args) -> R::Output {
    // SAFETY: `select` picks a supported level, and the caller vouches for the rest.
    unsafe { select()(&mut routine, args) }
}

/// Calls `f` with each position's elements. `TUNED` spends more code on short rows.
///
/// # Safety
///
/// The block's elements must be valid as `E`.
#[inline(always)]
pub(crate) unsafe fn for_each_element<const TUNED: bool, const N: usize, E: Elements<N>>(
    block: &Block<N>,
    mut f: impl FnMut(E),
) {
    struct Each<const TUNED: bool, E, F>(F, PhantomData<fn(E)>);

    impl<const TUNED: bool, const N: usize, E: Elements<N>, F: FnMut(E)> Routine<Block<'_, N>>
        for Each<TUNED, E, F>
    {
        type Output = Flow;

        #[inline(always)]
        unsafe fn run<I: Isa>(&mut self, block: &Block<N>) -> Flow {
            let mut step = |(), elements| {
                self.0(elements);
                Flow::Continue(())
            };
            // SAFETY: passed on to the caller.
            unsafe { fold_block::<I, TUNED, N, E, (), ()>(block, (), &mut step) }
        }
    }

    if BARE_METAL {
        return block.for_each_row(|row| {
            let (len, stride) = (block.len as isize, *block.stride);
            // SAFETY: passed on to the caller.
            (0..len).for_each(|i| f(unsafe { E::at(offset(row, &stride, i)) }));
        });
    }
    // SAFETY: passed on to the caller.
    let _ = unsafe { run(Each::<TUNED, E, _>(f, PhantomData), block) };
}
