//! The short ways: for a build without an operating system, and for jobs too small to lay out.
//!
//! They use no vectors and no tiles, and little stack. One loop stands for each engine:
//!
//! | Engine | Here |
//! |---|---|
//! | `copy`, `map` | Row by row |
//! | `reduce`, `matrix` | Result by result, and term by term; the expected index weight by weight |
//! | `slide` | A short row of outputs takes one weight at a time |

pub(super) mod moments;
pub(super) mod reduce;
pub(super) mod slide;

use super::blocks::share_blocks;
use crate::layout::RawView;
use crate::nest::{Block, Order, Plan, offset};
use crate::workers::Workers;

/// Works on the row of a block that starts at these addresses.
pub(super) type RowKernel<'a, const N: usize> = &'a dyn Fn(&[*mut u8; N], &Block<N>);

/// Gives `kernel` every row of the first view, in any order. The others have its shape, or are
/// repeated.
///
/// # Safety
///
/// It must be sound to call `kernel` from several threads at once, on different rows.
#[inline(never)]
pub(super) unsafe fn for_each_row<const N: usize>(
    views: &[RawView; N],
    workers: &Workers,
    kernel: RowKernel<N>,
) {
    let mut plan = Plan::new();
    plan.build(views[0].shape(), views, Order::RowMajor);
    plan.follow_memory();
    // SAFETY: different blocks have different rows.
    unsafe {
        share_blocks(&plan, plan.count(), workers, |block| {
            block.for_each_row(|row| kernel(&row, block))
        })
    }
}

/// Copies one row of operand 1 into operand 0.
///
/// # Safety
///
/// The two must be disjoint elements of `size` bytes.
#[inline(never)]
pub(super) unsafe fn copy_row(row: &[*mut u8; 2], block: &Block<2>, size: usize) {
    let is_dense = *block.stride == [size as isize; 2];
    let (runs, bytes) = if is_dense { (1, block.len * size) } else { (block.len, size) };
    let mut at = *row;
    for _ in 0..runs {
        let [to, from] = at;
        // SAFETY: the run is one element of the row, or all of a dense one.
        unsafe {
            match bytes {
                1 => to.copy_from_nonoverlapping(from, 1),
                2 => to.copy_from_nonoverlapping(from, 2),
                4 => to.copy_from_nonoverlapping(from, 4),
                _ => to.copy_from_nonoverlapping(from, bytes),
            }
        }
        at = offset(at, block.stride, 1);
    }
}
