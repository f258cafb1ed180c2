//! Hands blocks to a kernel that never stops.

use crate::layout::RawView;
use crate::nest::Plan;
use crate::nest::{Block, Flow, Planes, walk};
use crate::workers::Workers;

/// A job of at most so many rows, of at most so many elements, takes less time than planning it.
const FEW_ROWS: usize = 12;
const SHORT_ROW: usize = 16;

/// Gives `kernel` every position of the first view as one block, if that has only a few short rows
/// that are dense. Says whether it did. The others have its shape, or are repeated.
#[inline(always)]
pub(super) fn run_unplanned<const N: usize>(
    views: &[RawView; N],
    kernel: impl Fn(&Block<N>),
) -> bool {
    let (planes, rows, len) = match *views[0].shape() {
        [len] => (1, 1, len),
        [rows, len] => (1, rows, len),
        [planes, rows, len] => (planes, rows, len),
        _ => return false,
    };
    let last = views[0].shape().len() - 1;
    if !(1..=FEW_ROWS).contains(&planes.saturating_mul(rows))
        || !(2..=SHORT_ROW).contains(&len)
        || views[0].geometry.byte_stride(last) != views[0].geometry.size as isize
    {
        return false;
    }
    let (mut data, mut strides) = ([core::ptr::null_mut(); N], [[0; N]; 3]);
    for (k, view) in views.iter().enumerate() {
        data[k] = view.data;
        for (depth, strides) in strides.iter_mut().enumerate() {
            strides[k] = view.geometry.byte_stride(last.wrapping_sub(depth));
        }
    }
    let plane = Block::plane(&data, [len, rows], [&strides[0], &strides[1]]);
    kernel(&Block { planes: Planes::along(planes, &strides[2]), ..plane });
    true
}

/// Shares the blocks of `plan`, which are `elements` of work in all, among the workers.
///
/// # Safety
///
/// It must be sound to call `kernel` from several threads at once, on disjoint blocks.
#[inline(always)]
pub(super) unsafe fn share_blocks<const N: usize>(
    plan: &Plan<N>,
    elements: usize,
    workers: &Workers,
    kernel: impl Fn(&Block<N>),
) {
    let part = |range| {
        let _ = walk(plan, range, usize::MAX, |block| {
            kernel(block);
            Flow::Continue(())
        });
    };
    // SAFETY: disjoint ranges have disjoint blocks, and the caller vouches for those.
    unsafe { workers.share(plan.count(), elements, &part) }
}
