//! Runs a plan: moves through its loops and hands blocks to a kernel.
//!
//! The walker knows nothing of element types or of the kernel, so it is compiled once per number
//! of operands.

#![forbid(unsafe_code)]

mod cursor;
mod prefetch;
mod walker;

pub use cursor::Cursor;

use super::{Block, Flow, Order, Plan};
use crate::profile::SMALL;
use core::ops::Range;

/// Makes some `visits` of `plan`, in blocks of at most `limit` of them.
#[inline(always)]
pub fn walk<const N: usize>(
    plan: &Plan<N>,
    visits: Range<usize>,
    limit: usize,
    mut kernel: impl FnMut(&Block<N>) -> Flow,
) -> Flow {
    if !SMALL {
        return walker::walk(plan, visits, limit, kernel);
    }
    // A loop for each depth would take kilobytes of flash, and a stack frame per axis.
    let mut cursor = Cursor::new();
    cursor.place(plan, visits);
    while let Some(block) = cursor.next(plan, plan.order() != Order::Enumerated, limit) {
        kernel(&block)?;
    }
    Flow::Continue(())
}
