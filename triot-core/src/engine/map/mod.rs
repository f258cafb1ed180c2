//! Each result from one position: arithmetic and conversion.
//!
//! A kernel handles any block, and is fast on long dense rows. Where an operand has none, a tile of
//! it is first copied to a *stage* on the stack:
//!
//! ```text
//! dst = a + b, with b transposed          1 4 7      1 2 3
//!                              a tile of b  2 5 8  ->  4 5 6  on its stage
//! ```

mod combine;
mod convert;
mod staging;

pub use combine::{Argument, Pairs};
pub use convert::Converter;

use super::blocks::{run_unplanned, share_blocks};
use super::small::{self, RowKernel};
use super::streaming::share_through_stage;
use crate::layout::RawView;
use crate::nest::{Block, Order, Plan};
use crate::profile::SMALL;
use crate::workers::Workers;

/// Works on every position of the first view, in any order: by blocks, or in a small build by rows.
/// The other views have its shape, or rank 0. The kernel for blocks is slow on rows of fewer than
/// `least_row` elements.
///
/// # Safety
///
/// The views must be those of an output and of inputs, all of numbers. It must be sound to call a
/// kernel from several threads at once on disjoint parts, of these views or of copies of them. It
/// must write the first operand without reading it.
#[inline(always)]
unsafe fn map<const N: usize>(
    views: &[RawView; N],
    (by_blocks, least_row): (impl Fn(&Block<N>), usize),
    by_rows: impl Fn(&[*mut u8; N], &Block<N>),
    workers: &Workers,
) {
    // SAFETY: either way hands each position to one call.
    unsafe {
        if SMALL {
            small::for_each_row(views, workers, &by_rows as RowKernel<N>)
        } else {
            map_blocks(views, least_row, workers, &by_blocks)
        }
    }
}

/// # Safety
///
/// As for [`map`].
#[inline(never)]
unsafe fn map_blocks<const N: usize>(
    views: &[RawView; N],
    least_row: usize,
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) {
    if run_unplanned(views, kernel) {
        return;
    }
    let mut plan = Plan::new();
    plan.build(views[0].shape(), views, Order::Any);
    let (count, is_in_place) = (plan.count(), plan.start[1..].contains(&plan.start[0]));
    // SAFETY: the plan is that of the views, and a result is streamed only if it is no source.
    unsafe {
        let is_done = count >= staging::MIN_ELEMENTS
            && (staging::run(&plan, least_row, workers, kernel)
                || !is_in_place && share_through_stage(&plan, count, workers, kernel));
        if !is_done {
            share_blocks(&plan, count, workers, kernel);
        }
    }
}
