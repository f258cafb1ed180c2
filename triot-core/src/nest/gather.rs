//! Copying what loops reach, as runs of bytes: whole rows where both sides are dense, else single
//! elements.
//!
//! All runs of a copy have one length, so the way to move one is chosen once, outside the loops.

use super::{Block, Pattern, offset, prefetch_bytes};
use crate::cpu::simd::Width;
use crate::cpu::{Vectorised, prefetch, vectorise};
use crate::limits::CACHE_LINE;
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

impl Pattern<'_> {
    /// Copies the elements from `from` on into the dense `tile`.
    ///
    /// # Safety
    ///
    /// Both must be valid for all of them, with `size` bytes each, and disjoint.
    #[inline]
    pub unsafe fn gather(&self, tile: *mut u8, from: *const u8, size: usize) {
        // SAFETY: the second address is the array's.
        unsafe { self.copy::<1>([tile, from.cast_mut()], size) }
    }

    /// The reverse of [`gather`](Self::gather).
    ///
    /// # Safety
    ///
    /// As for that.
    #[inline]
    pub unsafe fn scatter(&self, to: *mut u8, tile: *const u8, size: usize) {
        // SAFETY: the first address is the array's.
        unsafe { self.copy::<0>([to, tile.cast_mut()], size) }
    }

    /// # Safety
    ///
    /// As for [`gather`](Self::gather). Operand number `ARRAY` has the pattern, and the other is dense.
    #[inline(never)]
    unsafe fn copy<const ARRAY: usize>(&self, data: [*mut u8; 2], size: usize) {
        let mut stride = [size as isize; 2];
        stride[ARRAY] = self.stride;
        let rows = ListedRows::<ARRAY> { data, step: self.run * size, offsets: self.offsets };
        // SAFETY: these are the runs of the pattern, and of the tile.
        unsafe { copy_rows(&rows, self.run, stride, size) }
    }
}

/// The addresses at which the rows of a copy start, in the destination and in the source.
trait Rows {
    fn for_each_row(&self, row: impl FnMut([*mut u8; 2]));
}

impl Rows for Block<'_, 2> {
    #[inline(always)]
    fn for_each_row(&self, row: impl FnMut([*mut u8; 2])) {
        Block::for_each_row(self, row);
    }
}

/// Operand number `ARRAY` goes to each offset, and the other goes on by a step.
struct ListedRows<'a, const ARRAY: usize> {
    data: [*mut u8; 2],
    step: usize,
    offsets: &'a [isize],
}

impl<const ARRAY: usize> Rows for ListedRows<'_, ARRAY> {
    #[inline(always)]
    fn for_each_row(&self, mut row: impl FnMut([*mut u8; 2])) {
        let Self { data, step, offsets } = *self;
        for (number, &listed) in offsets.iter().enumerate() {
            let mut starts = data.map(|first| first.wrapping_add(number * step));
            starts[ARRAY] = data[ARRAY].wrapping_offset(listed);
            row(starts);
        }
    }
}

/// Evaluates `$body` with `$move` as the best `unsafe fn(to, from, bytes)` for runs of `$bytes`.
macro_rules! with_mover {
    ($bytes:expr, |$move:ident| $body:expr) => {
        $crate::nest::gather::with_mover!(@arms $bytes, $move, $body;
            1 => exactly::<1>, 2 => exactly::<2>, 4 => exactly::<4>, 8 => exactly::<8>,
            16 => exactly::<16>, 3 => from_both_ends::<2>, 5..8 => from_both_ends::<4>,
            9..16 => from_both_ends::<8>, 17..=32 => from_both_ends::<16>,
            33..=64 => from_both_ends::<32>, 65..=1024 => by_lines, _ => by_library)
    };
    (@arms $bytes:expr, $move:ident, $body:expr; $($lengths:pat => $mover:expr),*) => {{
        use $crate::nest::gather::movers::*;
        match $bytes {
            $($lengths => { let $move = $mover; $body })*
        }
    }};
}
pub(crate) use with_mover;

/// Each needs what `copy_nonoverlapping` does, and a length that [`with_mover`] gives it.
pub(crate) mod movers {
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
        // SAFETY: the run has so many bytes.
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
        let (is_dense, bytes) = (stride == [size as isize; 2], len * size);
        // SAFETY: every arm moves just the bytes of the block's elements.
        unsafe {
            match block.ahead {
                _ if is_dense && bytes > LONG_RUN && block.rows > 1 => block.for_each_row(
                    #[inline(always)]
                    |[to, from]| copy_long_run(to, from, bytes),
                ),
                Some(&ahead) if is_dense && (CACHE_LINE..=LONG_RUN).contains(&bytes) => block
                    .for_each_row(
                        #[inline(always)]
                        |row| {
                            let [to, from] = offset(row, &ahead, 1);
                            prefetch_bytes(to, bytes);
                            prefetch_bytes(from, bytes);
                            movers::by_lines(row[0], row[1], bytes);
                        },
                    ),
                _ if !is_dense && len < SHORT_ROW && block.rows >= 4 * SHORT_ROW => {
                    copy_by_columns(block, size)
                }
                _ => copy_rows(block, len, stride, size),
            }
        }
    }
}

/// Copies rows of `len` elements, which lie `stride` bytes apart.
///
/// # Safety
///
/// They must be disjoint elements of `size` bytes.
#[inline(always)]
unsafe fn copy_rows(rows: &impl Rows, len: usize, stride: [isize; 2], size: usize) {
    macro_rules! each_element {
        ($mover:expr, $len:expr) => {
            rows.for_each_row(
                #[inline(always)]
                |row| {
                    for i in 0..$len as isize {
                        let [to, from] = offset(row, &stride, i);
                        $mover(to, from, size);
                    }
                },
            )
        };
    }
    let is_repeated = stride == [size as isize, 0];
    // SAFETY: every arm moves just the bytes of the rows' elements.
    unsafe {
        match (size, len) {
            _ if stride == [size as isize; 2] || len == 1 => with_mover!(len * size, |mover| rows
                .for_each_row(
                    #[inline(always)]
                    |[to, from]| mover(to, from, len * size)
                )),
            // The axes of tables of probabilities are often this short.
            (4, 2) => each_element!(movers::exactly::<4>, 2),
            (4, 3) => each_element!(movers::exactly::<4>, 3),
            (4, 4) => each_element!(movers::exactly::<4>, 4),
            (8, 2) => each_element!(movers::exactly::<8>, 2),
            (8, 3) => each_element!(movers::exactly::<8>, 3),
            (8, 4) => each_element!(movers::exactly::<8>, 4),
            (1, _) if is_repeated => repeat::<1>(rows, len),
            (2, _) if is_repeated => repeat::<2>(rows, len),
            (4, _) if is_repeated => repeat::<4>(rows, len),
            (8, _) if is_repeated => repeat::<8>(rows, len),
            _ => with_mover!(size, |mover| each_element!(mover, len)),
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
/// As for [`copy_rows`], with elements of `W` bytes.
#[inline(always)]
unsafe fn repeat<const W: usize>(rows: &impl Rows, len: usize) {
    // SAFETY: the destination's row is dense, and apart from the source.
    rows.for_each_row(
        #[inline(always)]
        |[to, from]| unsafe {
            core::slice::from_raw_parts_mut(to.cast::<Chunk<W>>(), len)
                .fill(from.cast::<Chunk<W>>().read());
        },
    );
}
