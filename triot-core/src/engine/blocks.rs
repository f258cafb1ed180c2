//! Hands the blocks of a plan to a kernel that never stops.

use crate::plan::Plan;
use crate::walk::{Block, Flow, Planes, walk};
use crate::workers::Workers;

/// Shares the blocks of `plan`, which are `elements` of work in all, among the workers.
///
/// # Safety
///
/// It must be sound to call `kernel` from several threads at once, on disjoint blocks.
#[inline(always)]
pub(super) unsafe fn share_blocks<const N: usize>(
    plan: &Plan<N>,
    data: &[*mut u8; N],
    elements: usize,
    workers: &Workers,
    kernel: impl Fn(&Block<N>),
) {
    let part = |range| {
        let _ = walk(plan, data, range, usize::MAX, &mut going_on(&kernel));
    };
    // SAFETY: disjoint ranges have disjoint blocks, and the caller vouches for those.
    unsafe { workers.share(plan.count(), elements, &part) }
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

impl<'a, const N: usize> Block<'a, N> {
    /// The block of one plane, given the length and the strides of its columns and of its rows.
    #[inline(always)]
    pub(crate) fn plane(
        data: &'a [*mut u8; N],
        [len, rows]: [usize; 2],
        [stride, row_stride]: [&'a [isize; N]; 2],
    ) -> Self {
        Self { len, rows, planes: Planes::ONE, data, stride, row_stride, index: &[], ahead: None }
    }
}
