//! Each result from one position: arithmetic and conversion.
//!
//! A kernel handles any block, and is fast on long dense rows. Staging gives it those.

mod combine;
mod convert;
mod staging;

pub(crate) use super::blocks::going_on;
pub use combine::combine;
pub use convert::Converter;

use super::blocks::share_blocks;
use crate::cpu::{Isa, Routine, select};
use crate::plan::{Order, Plan};
use crate::profile::{REARRANGES, USES_VECTORS};
use crate::traversal::{Elements, fold_block};
use crate::view::RawView;
use crate::walk::{Block, Flow, offset};
use crate::workers::Workers;
use core::marker::PhantomData;

/// Gives `kernel` every position of the first view, in any order. The others have its shape, or
/// are repeated. The kernel is slow on rows of fewer than `least_row` elements.
///
/// # Safety
///
/// See `ops::raw`; works in place. The elements must be numbers. It must be sound to call `kernel`
/// from several threads at once on disjoint blocks, of these views or of copies of them.
#[inline(never)]
unsafe fn map<const N: usize>(
    views: &[RawView; N],
    least_row: usize,
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) {
    let mut plan = Plan::new();
    plan.build(views[0].shape(), &views.map(|view| view.geometry), Order::Any);
    let data = views.map(|view| view.data);
    // SAFETY: passed on to the caller.
    unsafe {
        let is_large = REARRANGES && plan.count() >= staging::MIN_ELEMENTS;
        if !(is_large && staging::run(&plan, data, least_row, workers, kernel)) {
            share_blocks(&plan, &data, plan.count(), workers, kernel);
        }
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

    if !USES_VECTORS {
        return block.for_each_row(|row| {
            let (len, stride) = (block.len as isize, *block.stride);
            // SAFETY: passed on to the caller.
            (0..len).for_each(|i| f(unsafe { E::at(offset(row, &stride, i)) }));
        });
    }
    // SAFETY: passed on to the caller.
    let _ = unsafe { run(Each::<TUNED, E, _>(f, PhantomData), block) };
}
