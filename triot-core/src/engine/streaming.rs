//! Writes a large result past the caches, which saves reading the lines that it replaces.
//!
//! The kernel need not know: it writes each piece of a row to a stage, which is then streamed.

use super::scratch::Scratch;
use crate::cpu::{CAN_STREAM, cache_bytes, can_stream, finish_streaming, stream};
use crate::limits::CACHE_LINE;
use crate::nest::Plan;
use crate::nest::{Block, Flow, offset, prefetch_bytes, walk};
use crate::workers::Workers;

/// The bytes in a piece, over all operands. So few, and prefetching so many pieces ahead, keep
/// reading and streaming going at once.
const PIECE_BYTES: usize = 1536;
const PIECES_AHEAD: isize = 4;

/// Shorter rows lose more at their starts, which are not prefetched, than streaming gains.
const LEAST_ROW_BYTES: usize = 16 << 10;

/// The last piece of a row takes the rest too, so the stage must have room for two.
const STAGE_BYTES: usize = 4096;

/// Whether a result of so many bytes, with its sources, is too large for the caches.
/// Prefetching and streaming pay for such arrays, and cost up to a third on others.
pub(super) fn is_beyond_caches(bytes: usize) -> bool {
    bytes >= cache_bytes() / 8 * 3
}

/// As `share_blocks`, if the result is large and its rows are long and dense. Says whether it did.
///
/// # Safety
///
/// As for `share_blocks`. The kernel must write every byte of operand 0 and read none, and no
/// other operand may be the same.
#[inline(never)]
pub(super) unsafe fn share_through_stage<const N: usize>(
    plan: &Plan<N>,
    elements: usize,
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) -> bool {
    let (sizes, row) = (*plan.sizes(), plan.at(0));
    let size = sizes[0];
    if !CAN_STREAM || !is_beyond_caches(plan.count() * size) || row.strides[0] != size as isize {
        return false;
    }
    let fills_lines = CACHE_LINE >> (size | CACHE_LINE).trailing_zeros();
    let piece = PIECE_BYTES.div_ceil(sizes.iter().sum()).next_multiple_of(fills_lines);
    if 2 * piece * size > STAGE_BYTES || row.len * size < LEAST_ROW_BYTES {
        return false;
    }
    let each_block = |block: &Block<N>| {
        let (mut stage, strides) =
            (Scratch::<STAGE_BYTES>::new(), [block.stride, block.row_stride]);
        block.for_each_row(|mut at| {
            if !can_stream(at[0], 0) {
                return kernel(&Block::plane(&at, [block.len, 1], strides));
            }
            let mut left = block.len;
            while left > 0 {
                let len = if left < 2 * piece { left } else { piece };
                let later = offset(at, block.stride, PIECES_AHEAD * piece as isize);
                for k in (1..N).filter(|&k| block.stride[k] == sizes[k] as isize) {
                    prefetch_bytes(later[k], piece * sizes[k]);
                }
                let mut staged = at;
                staged[0] = stage.start();
                kernel(&Block::plane(&staged, [len, 1], strides));
                // SAFETY: the kernel has written the piece, and streaming is finished after the walk.
                unsafe { stream(at[0], staged[0], len * size) };
                (at, left) = (offset(at, block.stride, len as isize), left - len);
            }
        });
    };
    // SAFETY: each block writes its own elements and its own stage.
    unsafe { share_streaming(plan, elements, workers, &each_block) };
    true
}

/// As `share_blocks`, for a kernel that streams operand 0. Each thread finishes its streaming.
///
/// # Safety
///
/// As for `share_blocks`.
pub(super) unsafe fn share_streaming<const N: usize>(
    plan: &Plan<N>,
    elements: usize,
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) {
    let part = |range| {
        let _ = walk(plan, range, usize::MAX, |block| {
            kernel(block);
            Flow::Continue(())
        });
        finish_streaming();
    };
    // SAFETY: disjoint ranges have disjoint blocks, and the caller vouches for those.
    unsafe { workers.share(plan.count(), elements, &part) }
}
