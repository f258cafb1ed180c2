//! Copying a block as runs of bytes: whole rows where both sides are dense, else single elements.
//!
//! All runs of a block have one length, so the way to move one is chosen once, outside the loops.

use crate::cpu::simd::Width;
use crate::cpu::{Vectorised, prefetch, stream, vectorise};
use crate::limits::CACHE_LINE;
use crate::profile::SPECIALISED_RUNS;
use crate::walk::{Block, offset, prefetch_bytes};
use core::mem::MaybeUninit;

/// Rows of fewer elements cost more to start than to copy. They are copied in columns of this
/// many, whose lines stay in the cache.
const SHORT_ROW: usize = 8;
const COLUMN: usize = 128;

/// Longer runs are written in whole lines, which are asked for so many bytes ahead.
const LONG_RUN: usize = 1024;
const AHEAD: usize = 2048;

/// `W` bytes of anything, padding and pointers included, at any alignment.
type Chunk<const W: usize> = MaybeUninit<[u8; W]>;

/// Copies operand 1 of a block into operand 0.
///
/// # Safety
///
/// The two must be disjoint elements of `size` bytes.
pub unsafe fn copy_block(block: &Block<2>, size: usize) {
    vectorise(Runs { block, size });
}

/// As [`copy_block`], past the caches.
///
/// # Safety
///
/// The rows must also be dense, and the caller must finish the streaming.
pub(super) unsafe fn stream_block(block: &Block<2>, size: usize) {
    // SAFETY: passed on to the caller.
    block.for_each_row(|[to, from]| unsafe { stream(to, from, block.len * size) });
}

/// Evaluates `$body` with `$move` as the best `unsafe fn(to, from, bytes)` for runs of `$bytes`.
macro_rules! with_mover {
    ($bytes:expr, |$move:ident| $body:expr) => {
        with_mover!(@arms $bytes, $move, $body;
            1 => exactly::<1>, 2 => exactly::<2>, 4 => exactly::<4>, 8 => exactly::<8>;
            16 => exactly::<16>, 3 => from_both_ends::<2>, 5..8 => from_both_ends::<4>,
            9..16 => from_both_ends::<8>, 17..=32 => from_both_ends::<16>,
            33..=64 => from_both_ends::<32>, 65..=1024 => by_lines)
    };
    (@arms $bytes:expr, $move:ident, $body:expr;
     $($always:pat => $small:expr),*; $($hosted:pat => $large:expr),*) => {{
        use $crate::engine::permute::runs::movers::*;
        match $bytes {
            $($always => { let $move = $small; $body })*
            $($hosted if $crate::profile::SPECIALISED_RUNS => { let $move = $large; $body })*
            _ => { let $move = by_library; $body }
        }
    }};
}
pub(super) use with_mover;

/// Each needs what `copy_nonoverlapping` does, and a length that [`with_mover`] gives it.
pub(super) mod movers {
    use super::Chunk;

    #[inline(always)]
    pub unsafe fn exactly<const W: usize>(to: *mut u8, from: *const u8, _bytes: usize) {
        // SAFETY: the run has `W` bytes.
        unsafe { to.cast::<Chunk<W>>().write(from.cast::<Chunk<W>>().read()) }
    }

    #[inline(always)]
    pub unsafe fn from_both_ends<const W: usize>(to: *mut u8, from: *const u8, bytes: usize) {
        // SAFETY: the run has from `W` to twice as many bytes.
        unsafe {
            exactly::<W>(to, from, W);
            exactly::<W>(to.add(bytes - W), from.add(bytes - W), W);
        }
    }

    #[inline(always)]
    pub unsafe fn by_lines(to: *mut u8, from: *const u8, bytes: usize) {
        let mut done = 0;
        // The last move is pulled back to end with the run, which also keeps the compiler from
        // turning the loop into a library call.
        while done < bytes {
            let start = done.min(bytes - 64);
            // SAFETY: the run has at least 64 bytes.
            unsafe { exactly::<64>(to.add(start), from.add(start), 64) };
            done += 64;
        }
    }

    #[inline(always)]
    pub unsafe fn by_library(to: *mut u8, from: *const u8, bytes: usize) {
        // SAFETY: passed on to the caller.
        unsafe { to.copy_from_nonoverlapping(from, bytes) }
    }
}

/// Only [`copy_block`] makes one.
struct Runs<'a> {
    block: &'a Block<'a, 2>,
    size: usize,
}

impl Vectorised for Runs<'_> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, _: W) {
        let Self { block, size } = self;
        let (stride, len) = (*block.stride, block.len);
        // SAFETY: every arm moves just the bytes of the block's elements.
        unsafe {
            if stride == [size as isize; 2] {
                let bytes = len * size;
                if SPECIALISED_RUNS && bytes > LONG_RUN && block.rows > 1 {
                    return block.for_each_row(
                        #[inline(always)]
                        |[to, from]| copy_long_run(to, from, bytes),
                    );
                }
                if SPECIALISED_RUNS
                    && let Some(&ahead) = block.ahead
                    && (CACHE_LINE..=LONG_RUN).contains(&bytes)
                {
                    return block.for_each_row(
                        #[inline(always)]
                        |row| {
                            let [to, from] = offset(row, &ahead, 1);
                            prefetch_bytes(to, bytes);
                            prefetch_bytes(from, bytes);
                            movers::by_lines(row[0], row[1], bytes);
                        },
                    );
                }
                if SPECIALISED_RUNS {
                    return with_mover!(bytes, |mover| block.for_each_row(
                        #[inline(always)]
                        |[to, from]| mover(to, from, bytes)
                    ));
                }
                return block.for_each_row(|[to, from]| movers::by_library(to, from, bytes));
            }
            if SPECIALISED_RUNS && len < SHORT_ROW && block.rows >= 4 * SHORT_ROW {
                return copy_by_columns(block, size);
            }
            match size {
                _ if !SPECIALISED_RUNS || stride != [size as isize, 0] => {}
                1 => return repeat::<1>(block),
                2 => return repeat::<2>(block),
                4 => return repeat::<4>(block),
                8 => return repeat::<8>(block),
                _ => {}
            }
            with_mover!(size, |mover| block.for_each_row(
                #[inline(always)]
                |row| {
                    for i in 0..len as isize {
                        let [to, from] = offset(row, &stride, i);
                        mover(to, from, size);
                    }
                }
            ));
        }
    }
}

/// For a row of a window. The C library's copy is tuned for whole arrays, and on some processors
/// falls behind a plain loop on these.
///
/// # Safety
///
/// As for `copy_nonoverlapping`, of a line at least.
#[inline(always)]
unsafe fn copy_long_run(to: *mut u8, from: *const u8, bytes: usize) {
    // SAFETY: no line starts after `last`.
    let copy_line = |i: usize| unsafe { movers::exactly::<CACHE_LINE>(to.add(i), from.add(i), 0) };
    let (mut next, last) = (CACHE_LINE - to.addr() % CACHE_LINE, bytes - CACHE_LINE);
    copy_line(0);
    while next < last {
        prefetch(to.wrapping_add(next + AHEAD));
        copy_line(next);
        next += CACHE_LINE;
    }
    copy_line(last);
}

/// Goes down the columns of a few rows at a time, so that the inner loop is long.
///
/// # Safety
///
/// As for [`copy_block`].
#[inline(never)]
unsafe fn copy_by_columns(block: &Block<2>, size: usize) {
    Block { rows: 1, ..*block }.for_each_row(|plane| {
        for first in (0..block.rows).step_by(COLUMN) {
            let data = offset(plane, block.row_stride, first as isize);
            let lens = [COLUMN.min(block.rows - first), block.len];
            // SAFETY: these are elements of the block.
            unsafe {
                copy_block(&Block::plane(&data, lens, [block.row_stride, block.stride]), size)
            };
        }
    });
}

/// Fills each dense row of operand 0 with the one element of that row of operand 1.
///
/// # Safety
///
/// As for [`copy_block`], with elements of `W` bytes.
#[inline(always)]
unsafe fn repeat<const W: usize>(block: &Block<2>) {
    let len = block.len;
    // SAFETY: passed on to the caller.
    block.for_each_row(
        #[inline(always)]
        |[to, from]| unsafe {
            core::slice::from_raw_parts_mut(to.cast::<Chunk<W>>(), len)
                .fill(from.cast::<Chunk<W>>().read());
        },
    );
}
