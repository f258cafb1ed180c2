//! Any permutation of axes, as a grid of small matrix transpositions.
//!
//! One side of a tile is a group of axes that is dense in the destination, and the other a group
//! that is dense in the source. A table gives the start of each row, so the groups may hold any
//! number of short axes. Both arrays are then touched in whole cache lines.

use super::transpose::Matrix;
use super::{Bytes, DST, SRC};
use crate::cpu::{can_stream, finish_streaming, prefetch, stream};
use crate::engine::scratch::Scratch;
use crate::engine::streaming::is_beyond_caches;
use crate::layout::{PerAxis, append, sort_by_key};
use crate::limits::CACHE_LINE;
use crate::nest::{Cut, Loop, Nest, Plan, Table, volume};
use crate::nest::{Position, offset};
use crate::workers::Workers;
use core::ops::Range;

/// The bytes in a tile's rows, in the destination and in the source. Those of the source are short
/// because the next tile goes on where they end.
const ROW_BYTES: [usize; 2] = [1024, 512];

/// The elements along a side, and the most bytes that move as one.
const MIN_SIDE: usize = 8;
const MAX_SIDE: usize = 256;
const MAX_SIZE: usize = 256;

/// A band spans at least so many lines of the source, and a piece of it so many rows.
const BAND_LINES: usize = 64;
const PIECE_ROWS: usize = 16;

/// From so many bytes on, lines come too slowly from the last-level cache unless they are asked for.
const MIN_PREFETCHED: usize = 4 << 20;

const PAGE: isize = 4096;

/// A band of a tile is staged here, and then streamed row by row.
const STAGE_BYTES: usize = MAX_SIDE * CACHE_LINE;

/// A group of axes that is dense in one operand. Only its outermost is cut.
struct Side {
    /// The elements in the axes inside the outermost.
    slab: usize,
    outermost: Loop<2>,
    cut: Cut,
    /// For each element along the side, where its row starts in the other operand.
    rows: Table<1, MAX_SIDE>,
}

impl Side {
    fn new() -> Self {
        Self {
            slab: 1,
            outermost: Loop::UNIT,
            cut: Cut::NONE,
            rows: Table::along(&Loop::<1>::UNIT, 0),
        }
    }

    /// The elements in the group, before it is cut.
    fn len(&self) -> usize {
        self.slab * self.outermost.len
    }

    /// Lists the rows of `steps` along the outermost axis.
    fn list(&mut self, steps: usize, other: usize) {
        self.rows.wrap(0, &Loop { len: steps, strides: [self.outermost.strides[other]] });
    }

    fn grow(&mut self, axis: Loop<2>, other: usize) {
        self.list(self.outermost.len, other);
        (self.slab, self.outermost) = (self.len(), axis);
    }

    fn limit(&mut self, elements: usize, other: usize) {
        let (len, most) = (self.outermost.len, (elements.min(MAX_SIDE) / self.slab).max(1));
        // A short axis is cut evenly, so that no tile is a sliver.
        self.cut = Cut::new(len, if most < 32 { len.div_ceil(len.div_ceil(most)) } else { most });
        self.list(self.cut.chunk, other);
    }

    #[inline]
    fn rows_of(&self, chunk: usize) -> &[isize] {
        self.rows[..self.slab * self.cut.len_of(chunk)].as_flattened()
    }
}

struct Grid {
    /// The bytes that move as one: an element, or a short row that is dense in both operands.
    size: usize,
    sides: [Side; 2],
    /// The loops over tiles: chunks of the source's side, of the destination's, then the rest.
    nest: Nest<2>,
    bytes: Bytes,
    stream: bool,
    /// The bytes in each operand.
    total: usize,
}

/// Copies in tiles, if the plan's two operands are dense along different axes. Says whether it did.
///
/// # Safety
///
/// The plan must be that of a copy, whose elements hold what `bytes` says.
#[inline(never)]
pub(super) unsafe fn permute(
    plan: &Plan<2>,
    bytes: Bytes,
    stream: bool,
    workers: &Workers,
) -> bool {
    let (mut axes, mut size) = (plan.loops(), plan.sizes()[DST]);
    if let [first, others @ ..] = axes
        && first.strides == [size as isize; 2]
    {
        (axes, size) = (others, size * first.len);
    }
    let dense =
        |operand: usize| axes.iter().position(|axis| axis.strides[operand].unsigned_abs() == size);
    if size > MAX_SIZE || dense(DST) != Some(0) || dense(SRC).is_none_or(|axis| axis == 0) {
        return false;
    }
    let mut grid = Grid {
        size,
        sides: [Side::new(), Side::new()],
        nest: Nest::new(),
        bytes,
        stream,
        total: plan.traffic() / 2,
    };
    grid.nest.start = plan.start;
    grid.lay_out(axes);
    let tiles = volume(&grid.nest.loops);
    // SAFETY: tiles are disjoint, and lie inside the views.
    unsafe { workers.share(tiles, plan.count(), &|range| grid.copy(range)) };
    true
}

impl Grid {
    /// Shares `axes` among the two sides and the loops over tiles.
    fn lay_out(&mut self, axes: &[Loop<2>]) {
        // Rows that lie whole pages apart compete for a few sets of each cache, so fewer fit.
        let crowded = axes[0].strides[SRC] % PAGE == 0;
        let bytes = [ROW_BYTES[DST] >> u32::from(crowded), ROW_BYTES[SRC]];
        let mut wanted = bytes.map(|bytes| (bytes / self.size).clamp(MIN_SIDE, MAX_SIDE));
        // A line or two of each of the destination's rows must stay in the first-level cache. But
        // for bytes it matters more that the source's rows are not too short.
        if self.size > 1 {
            wanted[SRC] = wanted[SRC].min(MAX_SIDE / 2);
        }
        let elements = wanted[DST] * wanted[SRC];
        let mut rest = PerAxis::new();
        axes.iter().for_each(|&axis| append(&mut rest, axis));
        let mut open = [true; 2];
        // An axis that both could use goes to the destination, once the source spans two lines.
        let size = self.size;
        let turn = |side: &Side, k: usize| (side.len() > 1, side.len() * size >= 2 * CACHE_LINE, k);
        while let Some(k) = (0..2).filter(|&k| open[k]).min_by_key(|&k| turn(&self.sides[k], k)) {
            let dense_step = self.sides[k].len() * self.size;
            let next = rest.iter().position(|axis| axis.strides[k].unsigned_abs() == dense_step);
            if let Some(mut axis) = next.map(|next| rest.remove(next)) {
                if axis.strides[k] < 0 {
                    axis.flip(&mut self.nest.start);
                }
                self.sides[k].grow(axis, 1 - k);
            }
            open[k] = next.is_some() && self.sides[k].len() < wanted[k];
        }
        let [dst, src] = &mut self.sides;
        dst.limit(wanted[DST].max(elements / src.len()), SRC);
        src.limit(elements / dst.rows.len(), DST);
        self.stream &=
            dst.rows.len() * size >= 2 * CACHE_LINE && can_stream(self.nest.start[DST], size);
        if dst.slab == 1
            && dst.cut.chunk < dst.cut.len
            && dst.outermost.strides[DST] > 0
            && self.size.is_power_of_two()
        {
            // A short first tile lets the others start on a cache line.
            dst.cut.lead = self.nest.start[DST].addr() % CACHE_LINE / self.size % dst.cut.chunk;
            dst.outermost.shift(&mut self.nest.start, -(dst.cut.lead as isize));
        }
        append(&mut self.nest.loops, src.cut.outer(&src.outermost));
        append(&mut self.nest.loops, dst.cut.outer(&dst.outermost));
        sort_by_key(&mut rest, |axis| axis.strides[SRC].unsigned_abs());
        rest.iter().for_each(|&axis| append(&mut self.nest.loops, axis));
    }

    #[inline]
    fn tile_at(&self, position: &Position<2>) -> Matrix<'_> {
        let [dst, src] = &self.sides;
        let lead = if position.counter(1) == 0 { dst.cut.lead } else { 0 };
        let [to, from] = offset(position.data, &dst.outermost.strides, lead as isize);
        Matrix {
            to,
            from,
            to_rows: src.rows_of(position.counter(0)),
            from_rows: dst.rows_of(position.counter(1)),
            prefetch: self.total >= MIN_PREFETCHED,
        }
    }

    /// # Safety
    ///
    /// As for [`permute`].
    unsafe fn copy(&self, tiles: Range<usize>) {
        let mut position = Position::at(&self.nest.loops, &self.nest.start, tiles.start);
        let mut tile = self.tile_at(&position);
        for _ in tiles {
            position.next(&self.nest.loops);
            let next = self.tile_at(&position);
            // SAFETY: the tile is one of the grid's.
            unsafe { self.copy_tile(&tile, &next) };
            tile = next;
        }
        finish_streaming();
    }

    /// Copies a tile in bands that are about one cache line of the source wide, and each band in
    /// pieces. Before each piece it prefetches the same piece of the next tile. So few requests at
    /// a time never fill the processor's queue, and memory is busy all along.
    ///
    /// # Safety
    ///
    /// `tile` must be one of the grid's. The caller finishes the streaming.
    unsafe fn copy_tile(&self, tile: &Matrix, next: &Matrix) {
        let (size, height) = (self.size, tile.from_rows.len());
        if !is_beyond_caches(self.total) {
            // SAFETY: the tile lies inside both views.
            return unsafe { tile.transpose(size, self.bytes) };
        }
        let width = (CACHE_LINE * (BAND_LINES / height).max(1) / size).max(1);
        let width = if width >= 8 { width & !3 } else { width };
        let piece = if size > CACHE_LINE { 4 } else { PIECE_ROWS.max(32 / size) };
        let row_bytes = height * size;
        let streams = self.stream && row_bytes >= CACHE_LINE && width * row_bytes <= STAGE_BYTES;
        let mut stage = Scratch::<STAGE_BYTES>::new();
        let staged = Loop {
            len: if streams { width.min(tile.to_rows.len()) } else { 1 },
            strides: [row_bytes as isize],
        };
        let stage_rows = Table::<1, MAX_SIDE>::along(&staged, 0);
        for first in (0..tile.to_rows.len()).step_by(width) {
            let columns = first..tile.to_rows.len().min(first + width);
            let to_rows = &tile.to_rows[columns.clone()];
            let is_last = columns.end == tile.to_rows.len();
            let next_columns =
                first..next.to_rows.len().min(if is_last { usize::MAX } else { columns.end });
            let (to, staged_rows) = match streams {
                true => (stage.start(), stage_rows[..to_rows.len()].as_flattened()),
                false => (tile.to, to_rows),
            };
            let pieces = (height / piece).max(1);
            for number in 0..pieces {
                // The last piece takes the rest, which may be too low for vectors on its own.
                let rows = number * piece..if number + 1 == pieces {
                    height
                } else {
                    (number + 1) * piece
                };
                let from_rows = &tile.from_rows[rows.clone()];
                prefetch_rows(next.from, share(next.from_rows, &rows, height), &next_columns, size);
                if !streams {
                    let later =
                        &tile.to_rows[columns.end..tile.to_rows.len().min(columns.end + width)];
                    if later.is_empty() {
                        prefetch_rows(
                            next.to,
                            &next.to_rows[..width.min(next.to_rows.len())],
                            &rows,
                            size,
                        );
                    }
                    prefetch_rows(tile.to, later, &rows, size);
                }
                let (to, from) =
                    (to.wrapping_add(rows.start * size), tile.from.wrapping_add(first * size));
                // SAFETY: the piece is part of the tile, and a band fits the stage.
                unsafe {
                    Matrix { to, from, to_rows: staged_rows, from_rows, prefetch: false }
                        .transpose(size, self.bytes)
                };
            }
            if streams {
                for (&row, &staged) in to_rows.iter().zip(staged_rows) {
                    // SAFETY: each staged row goes to its place in the tile.
                    unsafe { stream(tile.to.offset(row), to.offset(staged), row_bytes) };
                }
            }
        }
    }
}

/// The entries of `list` in `range`, and all later ones if the range ends at `end`.
#[inline(always)]
fn share<'a>(list: &'a [isize], range: &Range<usize>, end: usize) -> &'a [isize] {
    let end = if range.end == end { list.len() } else { range.end.min(list.len()) };
    list.get(range.start..end).unwrap_or(&[])
}

/// Prefetches some columns of each row, except for a line that they share with earlier columns.
#[inline(always)]
fn prefetch_rows(start: *const u8, rows: &[isize], columns: &Range<usize>, size: usize) {
    let each_row = |byte: usize| {
        rows.iter().for_each(|&row| prefetch(start.wrapping_offset(row).wrapping_add(byte)));
    };
    if columns.start == 0 {
        each_row(0);
    }
    let bytes = columns.start * size..columns.end * size;
    for line in bytes.clone().step_by(CACHE_LINE) {
        each_row(bytes.end.min(line + CACHE_LINE) - 1);
    }
}
