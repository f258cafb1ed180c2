//! Each result from one position: arithmetic and conversion.
//!
//! A kernel handles any block, and is fast on long dense rows. Staging gives it those.

mod combine;
mod convert;
mod staging;

pub use combine::combine;
pub use convert::Converter;

use super::blocks::{run_unplanned, share_blocks};
use super::streaming::share_through_stage;
use crate::plan::{Order, Plan};
use crate::profile::REARRANGES;
use crate::view::RawView;
use crate::walk::Block;
use crate::workers::Workers;

/// Gives `kernel` every position of the first view, in any order. The others have its shape, or
/// are repeated. The kernel is slow on rows of fewer than `least_row` elements.
///
/// # Safety
///
/// See `ops::raw`; works in place. The elements must be numbers. It must be sound to call `kernel`
/// from several threads at once on disjoint blocks, of these views or of copies of them. It must
/// write the first operand without reading it.
#[inline(never)]
unsafe fn map<const N: usize>(
    views: &[RawView; N],
    least_row: usize,
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) {
    if run_unplanned(views, kernel) {
        return;
    }
    let mut plan = Plan::new();
    plan.build(views[0].shape(), &views.map(|view| view.geometry), Order::Any);
    let (data, count) = (views.map(|view| view.data), plan.count());
    // SAFETY: passed on to the caller.
    unsafe {
        let is_done = REARRANGES
            && count >= staging::MIN_ELEMENTS
            && (staging::run(&plan, data, least_row, workers, kernel)
                || !data[1..].contains(&data[0])
                    && share_through_stage(&mut plan, &data, count, workers, kernel));
        if !is_done {
            share_blocks(&plan, &data, count, workers, kernel);
        }
    }
}
