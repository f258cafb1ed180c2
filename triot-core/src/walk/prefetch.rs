//! Asks for a block's cache lines ahead of its use.
//!
//! Hardware follows a stream of addresses, but not the jump from one short row to the next.

use super::Block;
use crate::cpu::prefetch;
use crate::limits::CACHE_LINE;
use crate::plan::Plan;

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

/// Prefetches each operand as runs along whichever of the block's two axes it is denser on.
#[inline(never)]
pub(super) fn prefetch_block<const N: usize>(plan: &Plan<N>, block: &Block<N>) {
    for k in 0..plan.operands() {
        let (mut along, mut across) =
            ((block.len, block.stride[k]), (block.rows, block.row_stride[k]));
        if along.1.unsigned_abs() > across.1.unsigned_abs() {
            (along, across) = (across, along);
        }
        if along.1.unsigned_abs() > CACHE_LINE || across.1 == 0 && along.1 == 0 {
            continue;
        }
        let span = |(len, stride): (usize, isize)| stride.wrapping_mul(len as isize - 1);
        let (mut lowest, mut bytes) =
            (span(along).min(0), span(along).unsigned_abs() + plan.sizes()[k]);
        if across.1.unsigned_abs() < bytes + CACHE_LINE {
            // The runs leave no line out, so they are one.
            lowest += span(across).min(0);
            bytes += span(across).unsigned_abs();
            across.0 = 1;
        }
        for plane in block.planes {
            let mut run = block.data[k].wrapping_offset(plane[k].wrapping_add(lowest));
            for _ in 0..across.0 {
                prefetch_bytes(run, bytes);
                run = run.wrapping_offset(across.1);
            }
        }
    }
}
