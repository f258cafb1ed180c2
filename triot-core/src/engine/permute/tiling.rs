//! Any permutation of axes, as a grid of small matrix transpositions.
//!
//! One side of a tile is a group of axes that is dense in the destination, and the other a group
//! that is dense in the source. A table gives the start of each row, so the groups may hold any
//! number of short axes. Both arrays are then touched in whole cache lines.

use super::Bytes;
use super::transpose::{Matrix, Method, Transpose};
use crate::cpu::{finish_streaming, stream};
use crate::engine::map::run;
use crate::engine::scratch::Scratch;
use crate::layout::{List, PerAxis, append};
use crate::limits::CACHE_LINE;
use crate::plan::{Axis, Cut, Plan, part_of};
use crate::walk::{Position, offset, prefetch_bytes};
use crate::workers::Workers;
use core::ops::Range;

/// Smaller copies do not repay building the tables.
pub(super) const MIN_ELEMENTS: usize = 256;

const TILE_BYTES: usize = 32 << 10;
const MAX_SIDE: usize = 512;

/// Copies of fewer bytes are likely to be cached.
const MIN_PREFETCHED_BYTES: usize = 512 << 10;

/// A band of a tile is staged here, and then streamed in whole lines.
const STAGE_BYTES: usize = 16 << 10;

/// The operands, which also number the sides that are dense in them.
const DST: usize = 0;
const SRC: usize = 1;

/// A group of axes that is dense in one operand. Only its outermost is cut.
struct Side {
    /// The elements in the axes inside the outermost.
    slab: usize,
    outermost: Axis<2>,
    cut: Cut,
    /// For each element along the side, where its row starts in the other operand.
    rows: List<isize, MAX_SIDE>,
}

impl Side {
    fn new() -> Self {
        let mut rows = List::new();
        append(&mut rows, 0);
        Self { slab: 1, outermost: Axis { len: 1, strides: [0; 2] }, cut: Cut::NONE, rows }
    }

    /// The elements in the group, before it is cut.
    fn len(&self) -> usize {
        self.slab * self.outermost.len
    }

    /// Lists the rows of `steps` along the outermost axis.
    fn list(&mut self, steps: usize, other: usize) {
        for earlier in 0..self.slab * (steps - 1) {
            let row = self.rows[earlier] + self.outermost.strides[other];
            append(&mut self.rows, row);
        }
    }

    fn grow(&mut self, axis: Axis<2>, other: usize) {
        self.list(self.outermost.len, other);
        (self.slab, self.outermost) = (self.len(), axis);
    }

    fn limit(&mut self, elements: usize, other: usize) {
        self.cut = Cut::new(self.outermost.len, elements.min(MAX_SIDE) / self.slab);
        self.list(self.cut.chunk, other);
    }

    #[inline]
    fn rows_of(&self, chunk: usize) -> &[isize] {
        &self.rows[..self.slab * self.cut.len_of(chunk)]
    }
}

struct Grid {
    /// The bytes that move as one: an element, or a short row that is dense in both operands.
    size: usize,
    sides: [Side; 2],
    /// The loops over tiles: chunks of the source's side, of the destination's, then the rest.
    axes: List<Axis<2>, { crate::limits::MAX_RANK + 2 }>,
    data: [*mut u8; 2],
    method: Method,
    stream: bool,
    prefetch: bool,
}

/// Copies in tiles, if the plan's two operands are dense along different axes. Says whether it did.
///
/// # Safety
///
/// As for `copy_raw`, given its views' plan and first addresses.
#[inline(never)]
pub(super) unsafe fn permute(
    plan: &Plan<2>,
    data: [*mut u8; 2],
    bytes: Bytes,
    stream: bool,
    workers: &Workers,
) -> bool {
    let (mut axes, mut size) = (plan.axes(), plan.sizes()[DST]);
    if let [first, others @ ..] = axes
        && first.strides == [size as isize; 2]
    {
        (axes, size) = (others, size * first.len);
    }
    let dense =
        |operand: usize| axes.iter().position(|axis| axis.strides[operand].unsigned_abs() == size);
    if size > CACHE_LINE || dense(DST) != Some(0) || dense(SRC).is_none_or(|axis| axis == 0) {
        return false;
    }
    let mut grid = Grid {
        size,
        sides: [Side::new(), Side::new()],
        axes: List::new(),
        data: offset(data, plan.origin(), 1),
        method: Method::Elements,
        stream,
        prefetch: plan.traffic() / 2 >= MIN_PREFETCHED_BYTES,
    };
    grid.lay_out(axes);
    grid.method = Method::choose(size, bytes, &grid.sides[DST].rows, &grid.sides[SRC].rows);
    let tiles = grid.axes.iter().map(|axis| axis.len).product();
    // SAFETY: tiles are disjoint, and lie inside the views.
    unsafe { workers.share(tiles, plan.count(), &|range| grid.copy(range)) };
    true
}

impl Grid {
    /// Shares `axes` among the two sides and the loops over tiles.
    fn lay_out(&mut self, axes: &[Axis<2>]) {
        let elements = TILE_BYTES / self.size;
        let src_side = 1 << (elements.ilog2() / 2);
        let wanted = [elements / src_side, src_side];
        let mut rest = PerAxis::new();
        axes.iter().for_each(|&axis| append(&mut rest, axis));
        let mut open = [true; 2];
        while let Some(k) = (0..2).filter(|&k| open[k]).min_by_key(|&k| self.sides[k].len()) {
            let dense_step = self.sides[k].len() * self.size;
            let next = rest.iter().position(|axis| axis.strides[k].unsigned_abs() == dense_step);
            if let Some(mut axis) = next.map(|next| rest.remove(next)) {
                if axis.strides[k] < 0 {
                    let mut origin = [0; 2];
                    axis.flip(&mut origin);
                    self.data = offset(self.data, &origin, 1);
                }
                self.sides[k].grow(axis, 1 - k);
            }
            open[k] = next.is_some() && self.sides[k].len() < wanted[k];
        }
        let [dst, src] = &mut self.sides;
        dst.limit(wanted[DST].max(elements / src.len()), SRC);
        src.limit(elements / dst.rows.len(), DST);
        self.stream &= dst.rows.len() * self.size >= 2 * CACHE_LINE;
        if self.stream && dst.slab == 1 && dst.cut.chunk < dst.cut.len {
            // A short first tile lets the others start on a cache line.
            dst.cut.lead = self.data[DST].addr() % CACHE_LINE / self.size % dst.cut.chunk;
            self.data = offset(self.data, &dst.outermost.strides, -(dst.cut.lead as isize));
        }
        append(&mut self.axes, src.cut.outer(&src.outermost));
        append(&mut self.axes, dst.cut.outer(&dst.outermost));
        rest.iter().for_each(|&axis| append(&mut self.axes, axis));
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
        }
    }

    /// # Safety
    ///
    /// As for [`permute`].
    unsafe fn copy(&self, tiles: Range<usize>) {
        let mut position = Position::new(self.data);
        position.seek(&self.axes, tiles.start);
        let mut tile = self.tile_at(&position);
        for _ in tiles {
            position.carry(&self.axes, 0, 1);
            let next = self.tile_at(&position);
            // SAFETY: the tile is one of the grid's.
            unsafe { self.copy_tile(&tile, &next) };
            tile = next;
        }
        finish_streaming();
    }

    /// Copies a tile in bands that are one cache line of the source wide. Between bands it
    /// prefetches a share of the next tile, so that reading and writing overlap.
    ///
    /// # Safety
    ///
    /// `tile` must be one of the grid's. The caller finishes the streaming.
    unsafe fn copy_tile(&self, tile: &Matrix, next: &Matrix) {
        let kernel = Transpose { size: self.size, method: self.method };
        if !self.prefetch {
            // SAFETY: passed on to the caller.
            return unsafe { run(kernel, tile) };
        }
        let row_bytes = tile.from_rows.len() * self.size;
        let band_rows =
            if row_bytes < CACHE_LINE { MAX_SIDE } else { CACHE_LINE.div_ceil(self.size) };
        let bands = (tile.to_rows.len() / band_rows).max(1);
        let mut stage = Scratch::<STAGE_BYTES>::new();
        let mut stage_rows = List::<isize, { 2 * CACHE_LINE }>::new();
        for band in 0..bands {
            self.prefetch_share(next, band, bands);
            // The last band takes the rest, which may be too narrow for vectors on its own.
            let first = band * band_rows;
            let end = if band + 1 == bands { tile.to_rows.len() } else { first + band_rows };
            let (to_rows, from) =
                (&tile.to_rows[first..end], tile.from.wrapping_add(first * self.size));
            if !self.stream || row_bytes < CACHE_LINE || to_rows.len() * row_bytes > STAGE_BYTES {
                // SAFETY: the band is part of the tile.
                unsafe { run(kernel, &Matrix { from, to_rows, ..*tile }) };
                continue;
            }
            for row in stage_rows.len()..to_rows.len() {
                append(&mut stage_rows, (row * row_bytes) as isize);
            }
            let staged =
                Matrix { to: stage.start(), to_rows: &stage_rows[..to_rows.len()], from, ..*tile };
            // SAFETY: the band fits the stage, and each staged row goes to its place in the tile.
            unsafe {
                run(kernel, &staged);
                for (&to, &from) in to_rows.iter().zip(staged.to_rows) {
                    stream(tile.to.offset(to), staged.to.offset(from), row_bytes);
                }
            }
        }
    }

    /// Rows shorter than a line lie next to each other, and the hardware follows those.
    fn prefetch_share(&self, tile: &Matrix, share: usize, shares: usize) {
        let prefetch = |start: *const u8, rows: &[isize], bytes: usize| {
            if bytes >= CACHE_LINE {
                for &row in &rows[part_of(&(0..rows.len()), share, shares)] {
                    prefetch_bytes(start.wrapping_offset(row), bytes);
                }
            }
        };
        prefetch(tile.from, tile.from_rows, tile.to_rows.len() * self.size);
        if !self.stream {
            prefetch(tile.to, tile.to_rows, tile.from_rows.len() * self.size);
        }
    }
}
