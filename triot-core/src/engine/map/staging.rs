//! Gives a kernel long dense rows, where its operands do not have them.
//!
//! Two axes are cut into tiles. An operand that lies the wrong way is copied to a stage on the
//! stack, by whatever shuffle or transposition suits it. Short rows are joined into one. What is
//! the same for each tile, such as a repeated row, is laid out only once.

use crate::engine::copy::{MAX_SIDE, PlaneCopy};
use crate::engine::scratch::Scratch;
use crate::engine::streaming::is_beyond_caches;
use crate::layout::append;
use crate::limits::CACHE_LINE;
use crate::nest::{Block, Position, offset, prefetch_bytes};
use crate::nest::{Cut, Loop, Nest, Plan, part_of, volume};
use crate::workers::Workers;
use core::array::from_fn;
use core::ops::Range;

/// Smaller jobs do not repay the preparation, nor smaller planes a call for each operand.
pub(super) const MIN_ELEMENTS: usize = 1024;
const MIN_PLANE: usize = 128;

/// A transposed tile may fill its stage. Others leave room in the first-level cache.
const STAGE_BYTES: usize = 16 << 10;
const PLAIN_TILE_BYTES: usize = 8 << 10;

/// Rows of fewer bytes are joined, if that takes little copying.
const SHORT_ROW: usize = 2 * CACHE_LINE;

/// The rows between two bouts of prefetching.
const BAND: usize = 2;

struct Tiles<const N: usize> {
    sizes: [usize; N],
    /// The columns and the rows, and how they are cut.
    axes: [Loop<N>; 2],
    cuts: [Cut; 2],
    /// Whether the kernel gets a tile as one row.
    joined: bool,
    /// For each operand that is staged, the copy to its stage or from it.
    copies: [Option<PlaneCopy>; N],
    /// The loops over the tiles: chunks of the columns, chunks of the rows, and the rest.
    outer: Nest<N>,
    prefetch: bool,
}

/// Runs the plan in tiles, if that pays. Says whether it did. The kernel is slow on rows of fewer
/// than `least_row` elements.
///
/// # Safety
///
/// As for [`map`](super::map), given its views' plan.
#[inline(never)]
pub(super) unsafe fn run<const N: usize>(
    plan: &Plan<N>,
    least_row: usize,
    workers: &Workers,
    kernel: &dyn Fn(&Block<N>),
) -> bool {
    let mut tiles = Tiles::new(plan);
    if !tiles.lay_out(plan, least_row) {
        return false;
    }
    tiles.outer.start = plan.start;
    let count = volume(&tiles.outer.loops);
    // SAFETY: tiles are disjoint, and lie inside the views.
    unsafe { workers.share(count, plan.count(), &|range| tiles.run(range, kernel)) };
    true
}

impl<const N: usize> Tiles<N> {
    /// To be filled in place by [`lay_out`](Self::lay_out): it is costly to move.
    #[inline(always)]
    fn new(plan: &Plan<N>) -> Self {
        Self {
            sizes: *plan.sizes(),
            axes: [*plan.at(0); 2],
            cuts: [Cut::NONE; 2],
            joined: false,
            copies: from_fn(|_| None),
            outer: Nest::new(),
            prefetch: false,
        }
    }

    /// Chooses the tiles and what to stage. Says whether that pays.
    fn lay_out(&mut self, plan: &Plan<N>, least_row: usize) -> bool {
        let (sizes, columns) = (self.sizes, *plan.at(0));
        let is_dense = |axis: &Loop<N>, k: usize| axis.strides[k] == sizes[k] as isize;
        let is_awkward = |k: usize| !is_dense(&columns, k) && columns.strides[k] != 0;
        let dense_axis = |k: usize| plan.loops().iter().position(|axis| is_dense(axis, k));
        let turned = (1..N).filter(|&k| is_awkward(k)).find_map(dense_axis);
        let rows = *plan.at(turned.unwrap_or(1));
        let strides = |k: usize| [columns.strides[k], rows.strides[k]];
        let is_one_run = |k: usize| {
            is_dense(&columns, k) && rows.strides[k] == (sizes[k] * columns.len) as isize
        };
        let is_one_row = |k: usize| rows.strides[k] == 0 && rows.len * columns.len >= MIN_ELEMENTS;

        let widest = sizes.into_iter().fold(1, usize::max);
        let is_slow = rows.len > 1 && columns.len < least_row;
        let is_short = rows.len > 1 && columns.len * widest < SHORT_ROW;
        let any_awkward = (0..N).any(is_awkward);
        self.joined =
            is_slow || is_short && (any_awkward || (0..N).all(|k| is_one_run(k) || is_one_row(k)));
        if columns.len * rows.len < MIN_PLANE || !(self.joined || any_awkward) {
            return false;
        }
        let room = PLAIN_TILE_BYTES / widest;
        let [width, height] = match turned {
            _ if self.joined => [columns.len, room / columns.len],
            None => [room, room / columns.len],
            Some(_) if rows.len <= 4 => [room / rows.len, rows.len],
            Some(_) => {
                self.prefetch = is_beyond_caches(plan.count() * widest);
                let width = if self.prefetch { MAX_SIDE / 2 } else { MAX_SIDE };
                [width, (STAGE_BYTES / width / widest).min(MAX_SIDE)]
            }
        };
        (self.axes, self.cuts) =
            ([columns, rows], [Cut::new(columns.len, width), Cut::new(rows.len, height)]);

        let joined = self.joined;
        let needs_stage = |k: usize| match joined {
            true => !is_one_run(k) && strides(k) != [0; 2],
            false => is_awkward(k),
        };
        for k in (0..N).filter(|&k| needs_stage(k)) {
            let staged = self.staged_strides(k);
            let [to, from] = if k == 0 { [strides(k), staged] } else { [staged, strides(k)] };
            let axes = from_fn(|i| Loop { len: self.cuts[i].chunk, strides: [to[i], from[i]] });
            let copy = self.copies[k].insert(PlaneCopy::new(sizes[k], axes));
            if !(is_slow || copy.uses_vectors() || self.joined && is_one_row(k)) {
                return false;
            }
        }
        append(&mut self.outer.loops, self.cuts[0].outer(&columns));
        append(&mut self.outer.loops, self.cuts[1].outer(&rows));
        let rest = (1..plan.loops().len()).filter(|&axis| axis != turned.unwrap_or(1));
        rest.for_each(|axis| append(&mut self.outer.loops, *plan.at(axis)));
        true
    }

    /// The bytes between the columns of a staged operand, and between its rows.
    fn staged_strides(&self, k: usize) -> [isize; 2] {
        [1, self.cuts[0].chunk].map(|elements| (elements * self.sizes[k]) as isize)
    }

    /// # Safety
    ///
    /// As for [`run`].
    unsafe fn run(&self, tiles: Range<usize>, kernel: &dyn Fn(&Block<N>)) {
        let mut room: [Scratch<STAGE_BYTES>; N] = [const { Scratch::new() }; N];
        let stages: [*mut u8; N] = room.each_mut().map(Scratch::start);
        let is_staged = |k: usize| self.copies[k].is_some();
        let strides: [[isize; N]; 2] = from_fn(|i| {
            from_fn(
                |k| if is_staged(k) { self.staged_strides(k)[i] } else { self.axes[i].strides[k] },
            )
        });
        // What each stage holds: where it came from, and its columns and rows.
        let mut held = [(core::ptr::null_mut(), [0; 2]); N];
        let mut position = Position::at(&self.outer.loops, &self.outer.start, tiles.start);
        for _ in tiles {
            let (data, lens) = (position.data, self.lens_at(&position));
            position.next(&self.outer.loops);
            for (k, copy) in self.copies.iter().enumerate().skip(1) {
                let (from, [columns, rows]) = held[k];
                if let Some(copy) = copy
                    && (from != data[k] || columns < lens[0] || rows < lens[1])
                {
                    // SAFETY: the stage has room for a tile.
                    unsafe { copy.copy([stages[k], data[k]], lens) };
                    held[k] = (data[k], lens);
                }
            }
            let at = from_fn(|k| if is_staged(k) { stages[k] } else { data[k] });
            let [len, rows] = if self.joined { [lens[0] * lens[1], 1] } else { lens };
            let bands = if self.prefetch { rows.div_ceil(BAND) } else { 1 };
            for band in 0..bands {
                if self.prefetch {
                    self.prefetch_share(&position, band, bands);
                }
                let rows = part_of(&(0..rows), band, bands);
                let at = offset(at, &strides[1], rows.start as isize);
                kernel(&Block::plane(&at, [len, rows.len()], strides.each_ref()));
            }
            if let Some(copy) = &self.copies[0] {
                // SAFETY: the kernel has written the staged tile.
                unsafe { copy.copy([data[0], stages[0]], lens) };
            }
        }
    }

    #[inline]
    fn lens_at(&self, position: &Position<N>) -> [usize; 2] {
        from_fn(|i| self.cuts[i].len_of(position.counter(i)))
    }

    /// Prefetches one of `shares` of a tile, in runs along the axis where each operand is dense.
    fn prefetch_share(&self, tile: &Position<N>, share: usize, shares: usize) {
        let lens = self.lens_at(tile);
        for (k, size) in self.sizes.into_iter().enumerate() {
            if let Some(i) = self.axes.iter().position(|axis| axis.strides[k] == size as isize) {
                for run in part_of(&(0..lens[1 - i]), share, shares) {
                    let start = self.axes[1 - i].strides[k] * run as isize;
                    prefetch_bytes(tile.data[k].wrapping_offset(start), lens[i] * size);
                }
            }
        }
    }
}
