//! What a kernel gets in one call: planes of rows of elements.

#![forbid(unsafe_code)]

use super::loops::{Nest, offset};
use super::position::{Piece, Position};
use crate::cpu::prefetch;
use crate::limits::CACHE_LINE;
use core::ops::ControlFlow;

/// Whether a kernel wants the next block.
pub type Flow = ControlFlow<()>;

/// What the walker calls with each block.
pub type Kernel<'a, const N: usize> = &'a mut dyn FnMut(&Block<N>) -> Flow;

/// The planes of a block, as the bytes from the start of each to the start of the next.
#[derive(Clone, Copy, Debug)]
pub struct Planes<'a, const N: usize> {
    pub(super) count: usize,
    /// Every step, where the planes lie along one loop.
    pub step: &'a [isize; N],
    /// The steps in turn, where they lie along several. Otherwise it is empty.
    pub steps: &'a [[isize; N]],
}

impl<'a, const N: usize> Planes<'a, N> {
    /// A single plane.
    pub const ONE: Self = Self { count: 1, step: &[0; N], steps: &[] };

    /// So many planes, at least one, along one loop.
    #[inline(always)]
    pub(crate) fn along(count: usize, step: &'a [isize; N]) -> Self {
        Self { count, step, steps: &[] }
    }

    /// The number of planes.
    #[inline(always)]
    #[allow(clippy::len_without_is_empty, reason = "there is always a plane")]
    pub fn len(&self) -> usize {
        self.count
    }

    /// The bytes from plane `number` to the next.
    #[inline(always)]
    pub fn step_after(&self, number: usize) -> &'a [isize; N] {
        self.steps.get(number).unwrap_or(self.step)
    }
}

/// Planes of `rows` runs of `len` elements, none of them 0. Element `i` of row `r` of operand `k`
/// lies `r * row_stride[k] + i * stride[k]` bytes from the start of its plane.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a, const N: usize> {
    /// The elements in a row.
    pub len: usize,
    /// The rows in a plane.
    pub rows: usize,
    /// Under `Order::Enumerated` there is only one.
    pub planes: Planes<'a, N>,
    /// The first element.
    pub data: &'a [*mut u8; N],
    /// The bytes between elements.
    pub stride: &'a [isize; N],
    /// The bytes between rows.
    pub row_stride: &'a [isize; N],
    /// The first element's index tuple, if the plan keeps every axis.
    pub index: &'a [usize],
    /// The bytes from this block to the next, if the kernel should prefetch that as it goes.
    pub ahead: Option<&'a [isize; N]>,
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

    /// The block that is a piece of a nest, from some position on.
    #[inline(always)]
    pub(super) fn of_piece(
        nest: &'a Nest<N>,
        from: &'a Position<N>,
        piece: Piece,
        planes: Planes<'a, N>,
    ) -> Self {
        let (columns, rows) = (nest.at(0), nest.at(1));
        let lens = match piece.depth {
            0 => [piece.steps, 1],
            1 => [columns.len, piece.steps],
            _ => [columns.len, rows.len],
        };
        let plane = Self::plane(&from.data, lens, [&columns.strides, &rows.strides]);
        Self { planes, index: from.tuple(nest.loops.len()), ..plane }
    }

    /// Folds over the rows in order, given the addresses at which each starts.
    #[inline(always)]
    pub(crate) fn try_fold_rows<B, R>(
        &self,
        mut state: B,
        mut row: impl FnMut(B, [*mut u8; N]) -> ControlFlow<R, B>,
    ) -> ControlFlow<R, B> {
        let (planes, row_stride, rows) = (self.planes, *self.row_stride, self.rows);
        let (mut plane, mut number) = (*self.data, 0);
        loop {
            let (mut data, mut left) = (plane, rows);
            loop {
                state = row(state, data)?;
                left -= 1;
                if left == 0 {
                    break;
                }
                data = offset(data, &row_stride, 1);
            }
            if number + 1 == planes.count {
                return ControlFlow::Continue(state);
            }
            plane = offset(plane, planes.step_after(number), 1);
            number += 1;
        }
    }

    /// Calls `row` with the addresses at which each row starts.
    #[inline(always)]
    pub(crate) fn for_each_row(&self, mut row: impl FnMut([*mut u8; N])) {
        let _: Flow = self.try_fold_rows(
            (),
            #[inline(always)]
            |(), data| {
                row(data);
                Flow::Continue(())
            },
        );
    }
}

/// Prefetches what lies `ahead` of the `len` adjacent elements that end at `end`: the line of their
/// end, and one for each further line's worth of them.
#[inline(always)]
pub(crate) fn prefetch_ahead<const N: usize>(
    end: [*mut u8; N],
    ahead: &[isize; N],
    sizes: &[isize; N],
    len: usize,
) {
    for k in 0..N {
        for line in 0..(len * sizes[k] as usize).div_ceil(CACHE_LINE).max(1) {
            prefetch(end[k].wrapping_offset(ahead[k]).wrapping_sub(line * CACHE_LINE));
        }
    }
}

/// Prefetches every line that holds one of the `len` bytes at `start`.
#[inline(always)]
pub(crate) fn prefetch_bytes(start: *const u8, len: usize) {
    let lead = start.addr() % CACHE_LINE;
    let mut done = 0;
    while done < lead + len {
        prefetch(start.wrapping_sub(lead).wrapping_add(done));
        done += CACHE_LINE;
    }
}
