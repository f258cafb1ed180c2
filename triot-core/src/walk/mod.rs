//! Runs a plan: moves through its loops and hands blocks to a kernel.
//!
//! The walker knows nothing of element types or of the kernel, so it is compiled once per number
//! of operands. It computes addresses and never reads through one: that is the kernel's business.

#![forbid(unsafe_code)]

mod cursor;
mod nest;
mod position;
mod prefetch;
mod walker;

pub use cursor::Cursor;
pub use walker::{Walker, walk};

pub(crate) use position::{Position, offset};
pub(crate) use prefetch::prefetch_bytes;

use crate::limits::BARE_METAL;
use core::ops::ControlFlow;

/// Whether a kernel wants the next block.
pub type Flow = ControlFlow<()>;

/// What the walker calls with each block.
pub type Kernel<'a, const N: usize> = &'a mut dyn FnMut(&Block<N>) -> Flow;

/// Planes of `rows` runs of `len` elements, none of them 0. Element `i` of row `r` of plane `p` of
/// operand `k` is at `data[k] + planes[p][k] + r * row_stride[k] + i * stride[k]`.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a, const N: usize> {
    /// The elements in a row.
    pub len: usize,
    /// The rows in a plane.
    pub rows: usize,
    /// The offset of each plane, which is 0 for the first. An enumerated block has no other.
    pub planes: &'a [[isize; N]],
    /// The first element.
    pub data: &'a [*mut u8; N],
    /// The bytes between elements.
    pub stride: &'a [isize; N],
    /// The bytes between rows.
    pub row_stride: &'a [isize; N],
    /// The first element's index tuple, if the plan is enumerated.
    pub index: &'a [usize],
}

impl<const N: usize> Block<'_, N> {
    /// Folds over the rows in order, given the addresses at which each starts.
    #[inline(always)]
    pub(crate) fn try_fold_rows<B, R>(
        &self,
        mut state: B,
        mut row: impl FnMut(B, [*mut u8; N]) -> ControlFlow<R, B>,
    ) -> ControlFlow<R, B> {
        let (first, row_stride, rows) = (*self.data, *self.row_stride, self.rows);
        for plane in self.planes {
            let (mut data, mut left) = (offset(first, plane, 1), rows);
            loop {
                state = row(state, data)?;
                left -= 1;
                if left == 0 {
                    break;
                }
                data = offset(data, &row_stride, 1);
            }
        }
        ControlFlow::Continue(state)
    }

    /// Calls `row` with the addresses at which each row starts.
    #[inline(always)]
    pub(crate) fn for_each_row(&self, mut row: impl FnMut([*mut u8; N])) {
        if BARE_METAL {
            return self.share_row_loop(&mut row);
        }
        let _: Flow = self.try_fold_rows(
            (),
            #[inline(always)]
            |(), data| {
                row(data);
                Flow::Continue(())
            },
        );
    }

    /// One copy of the outer loops for all built-in kernels, which saves flash.
    #[inline(never)]
    fn share_row_loop(&self, kernel: &mut dyn RowKernel<N>) {
        let _: Flow = self.try_fold_rows((), |(), row| {
            kernel.run(&row);
            Flow::Continue(())
        });
    }
}

/// As `FnMut`, whose virtual table would hold a second copy of the code, for `FnOnce`.
trait RowKernel<const N: usize> {
    fn run(&mut self, row: &[*mut u8; N]);
}

impl<const N: usize, F: FnMut([*mut u8; N])> RowKernel<N> for F {
    fn run(&mut self, row: &[*mut u8; N]) {
        self(*row);
    }
}
