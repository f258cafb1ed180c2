//! Cuts a reduction into tiles and batches.
//!
//! The innermost few axes, reduced or not, make a tile, which has an accumulator for each of its
//! elements. A batch takes a number of steps along one more axis, which is reduced. All batches
//! that differ only on reduced axes are one task. At its end the tile's own reduced axes are folded
//! away, and the rest is written.
//!
//! Nothing here depends on the threads, or on where the arrays start, so nor do the results.

#![forbid(unsafe_code)]

use super::kernels::{MAX_STEPS, STRIP};
use super::loops::{DST, Loop, Loops, PerLoop, SECOND_DST, volume};
use super::operands::MAX_READ;
use super::pattern::{Listed, Pattern};
use crate::engine::cascade::levels;
use crate::layout::{List, append, sort_by_key};
use crate::limits::{CACHE_LINE, MAX_OPERANDS};

/// The room for accumulators, and for the sources that have to be packed. Together they fit the
/// first-level cache of any processor that has vectors, as few tasks fill both.
pub const ACCUMULATOR_BYTES: usize = 16 << 10;
pub const PACKED_BYTES: usize = 24 << 10;

const OFFSETS: usize = 1024;

/// With fewer terms than this for each accumulator, folding a tile costs more than it saves.
const TERMS_TO_REPAY_A_FOLD: usize = 8;
/// The terms that repay the start of a batch.
const TERMS_TO_REPAY_A_BATCH: usize = 512;
/// The rows that are read side by side, if they are long. Prefetchers follow about twice as many.
const STREAMS: usize = 8;

/// What the tiling has to know of the elements.
#[derive(Clone, Copy)]
pub struct Elements {
    pub size: usize,
    pub planes: usize,
    /// In one vector.
    pub lanes: usize,
    /// Whether the sources hold them as they are.
    pub direct: bool,
}

pub struct Tiling {
    /// Whether vectors run along the steps, and not across the tile.
    pub along: bool,
    /// The elements of a full tile, and that many with padding.
    pub len: usize,
    pub pitch: usize,
    /// The results of a full tile.
    pub results: usize,
    pub steps: Loop,
    pub steps_per_batch: usize,
    /// If the steps run over the tiles of one axis, the elements of a last short one, or else 0.
    pub short_step: usize,
    /// The loops around the batches of the steps: the reduced axes, then the kept ones.
    pub outer: PerLoop<Loop>,
    /// If one of them runs over the tiles of an axis, its depth and the elements of its last tile.
    pub short_tile: Option<(usize, usize)>,
    /// The visits of the reduced ones.
    pub sweeps: usize,
    /// The elements that each source takes in the room for packing, or 0 if it is read in place.
    pub packed: [usize; MAX_OPERANDS],
    patterns: [Listed; MAX_OPERANDS],
    destinations: [Listed; 2],
    /// Puts the tile's reduced axes outermost, if they are not.
    unfold: Option<Listed>,
    offsets: List<isize, OFFSETS>,
}

/// The axes of a tile, innermost first, and their numbers as a set.
struct Tile {
    axes: List<Loop, 10>,
    members: u64,
    /// The number of the last axis, if the tile has only a chunk of it.
    cut: Option<usize>,
    len: usize,
}

impl Tile {
    fn new() -> Self {
        Self { axes: List::new(), members: 0, cut: None, len: 1 }
    }

    /// Takes at most `chunk` steps of an axis. Tells whether that was all of it.
    fn take(&mut self, number: usize, axis: &Loop, chunk: usize) -> bool {
        let len = chunk.min(axis.len);
        if len > 1 {
            append(&mut self.axes, Loop { len, ..*axis });
            self.members |= 1 << number;
            self.cut = (len < axis.len).then_some(number);
            self.len *= len;
        }
        len == axis.len
    }
}

struct Planner<'a> {
    axes: &'a [Loop],
    sources: usize,
    elements: Elements,
    /// The terms of one result.
    terms: usize,
    /// The most elements in a tile of one axis; of several; and in one that has to be packed.
    long: usize,
    listed: usize,
    packed: usize,
}

impl<'a> Planner<'a> {
    fn new(loops: &'a Loops, elements: Elements) -> Self {
        let (Elements { size, planes, .. }, sources) = (elements, loops.sources);
        let terms = volume(loops.axes.iter().filter(|axis| axis.is_reduced()));
        let lines = ACCUMULATOR_BYTES / CACHE_LINE / ((levels(terms) + 1) * planes);
        let long = lines * CACHE_LINE / size;
        let listed = long.min(MAX_READ).min(2 * (OFFSETS / (sources + 3)));
        // If all steps fit one batch, a packed source can stay for the next tile.
        let packed = (PACKED_BYTES / (sources * size * terms.min(12))).max(64).min(listed);
        Self { axes: &loops.axes, sources, elements, terms, long, listed, packed }
    }

    /// Whether to run vectors along the innermost axis. That costs a few shuffles per row, which a
    /// tile across it would spend once for all the steps.
    fn goes_along(&self) -> bool {
        let (row, lanes) = (&self.axes[0], self.elements.lanes);
        row.is_reduced()
            && row.len >= (16 / self.elements.size).max(4)
            && volume(&self.axes[1..]) >= STRIP
            && (self.terms / row.len < TERMS_TO_REPAY_A_FOLD || row.len >= 32 * lanes)
    }

    fn tile_along(&self) -> Tile {
        let row = &self.axes[0];
        let in_place = |k: usize| [0, self.elements.size as isize].contains(&row.strides[k]);
        let (mut tile, mut even) =
            (Tile::new(), self.elements.direct && (0..self.sources).all(in_place));
        // Long rows are read a few at a time to their ends, and not all of them piece by piece.
        let most = if row.len > MAX_STEPS * self.elements.lanes { STRIP } else { self.listed };
        let packed =
            (PACKED_BYTES / (self.sources * self.elements.size * row.len)).clamp(STRIP, most);
        for (number, axis) in self.axes.iter().enumerate().skip(1) {
            even &= number == 1;
            let limit = if even { most } else { packed };
            let enough =
                tile.len >= self.elements.lanes && tile.len * row.len >= TERMS_TO_REPAY_A_BATCH;
            if enough
                || !tile.take(number, axis, whole_vectors(limit / tile.len, self.elements.lanes))
            {
                break;
            }
        }
        tile
    }

    fn tile_across(&self, may_fold: bool) -> Tile {
        let Elements { size, lanes, mut direct, .. } = self.elements;
        let (mut tile, mut folded) = (Tile::new(), 1);
        for (number, axis) in self.axes.iter().enumerate() {
            if axis.is_reduced() && !may_fold {
                continue;
            }
            let first = tile.axes.first().unwrap_or(axis);
            let goes_on = |k: usize| match first.strides[k] {
                0 => axis.strides[k] == 0,
                _ => axis.strides[k] == (tile.len * size) as isize,
            };
            let stays_direct = direct && (0..self.sources).all(goes_on);
            let mut others =
                self.axes.iter().enumerate().filter(|(k, _)| tile.members >> k & 1 == 0);
            let steps = others.find(|(_, axis)| axis.is_reduced()).map_or(1, |(_, axis)| axis.len);
            let enough =
                tile.len >= 2 * lanes && tile.len.saturating_mul(steps) >= TERMS_TO_REPAY_A_BATCH;
            if enough && direct && (axis.is_reduced() || !stays_direct) {
                break;
            }
            direct = stays_direct;
            let limit = match (direct, tile.len) {
                (true, 1) => self.long,
                (true, _) => self.listed,
                (false, _) => self.packed,
            };
            let mut chunk = limit / tile.len;
            if direct
                && axis.is_reduced()
                && (axis.len > chunk || self.terms / folded / axis.len < TERMS_TO_REPAY_A_FOLD)
            {
                // The steps will run along this axis. With few strips, they read it nearly in order.
                chunk = chunk.min(((STRIP * lanes) >> tile.len.trailing_zeros()).max(1));
            } else if axis.len > chunk {
                chunk = whole_vectors(chunk, STRIP * lanes);
            }
            folded *= if axis.is_reduced() { chunk.clamp(1, axis.len) } else { 1 };
            if !tile.take(number, axis, chunk) {
                break;
            }
        }
        let results = volume(self.axes) / self.terms;
        if folded > 1 && self.terms / folded < TERMS_TO_REPAY_A_FOLD && results >= 2 * lanes {
            return self.tile_across(false);
        }
        tile
    }
}

/// Rounds down to a multiple of `unit`, unless that is 0.
fn whole_vectors(len: usize, unit: usize) -> usize {
    if len > unit { len / unit * unit } else { len }
}

impl Tiling {
    /// No tiling yet. It is made in place, as it is costly to move.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            along: false,
            len: 1,
            pitch: 0,
            results: 1,
            steps: Loop::UNIT,
            steps_per_batch: 1,
            short_step: 0,
            outer: PerLoop::new(),
            short_tile: None,
            sweeps: 1,
            packed: [0; MAX_OPERANDS],
            patterns: Default::default(),
            destinations: Default::default(),
            unfold: None,
            offsets: List::new(),
        }
    }

    /// Takes loops that follow memory. There is at least one.
    pub fn lay_out(&mut self, loops: &Loops, elements: Elements) {
        let planner = Planner::new(loops, elements);
        self.along = planner.goes_along();
        let tile = if self.along { planner.tile_along() } else { planner.tile_across(true) };
        self.len = tile.len;
        self.pitch = tile.len.next_multiple_of(CACHE_LINE / elements.size);
        self.list_patterns(&tile, loops.sources, elements.size);

        // Each outer loop, with the elements of its last tile if that is short.
        let mut outer = PerLoop::new();
        for (number, axis) in loops.axes.iter().enumerate() {
            if let Some(chunk) =
                tile.axes.last().map(|last| last.len).filter(|_| tile.cut == Some(number))
            {
                append(&mut outer, (axis.in_chunks(chunk), axis.len % chunk * (tile.len / chunk)));
            } else if tile.members >> number & 1 == 0 {
                append(&mut outer, (*axis, 0));
            }
        }
        if let Some(first) = outer.iter().position(|(axis, _)| axis.is_reduced()) {
            (self.steps, self.short_step) = outer.remove(first);
            self.steps.len -= usize::from(self.short_step > 0);
        }
        self.size_batches(loops.sources, elements);

        // Where a packed source stands still, it need not be packed again.
        let cost = |axis: &Loop| {
            (0..loops.sources)
                .filter(|&k| axis.strides[k] != 0)
                .map(|k| self.packed[k])
                .sum::<usize>()
        };
        sort_by_key(&mut outer, |(axis, _)| if axis.is_reduced() { 0 } else { 1 + cost(axis) });
        for (depth, &(axis, short)) in outer.iter().enumerate() {
            append(&mut self.outer, axis);
            self.sweeps *= if axis.is_reduced() { axis.len } else { 1 };
            if short > 0 {
                self.short_tile = Some((depth, short));
            }
        }
    }

    fn list_patterns(&mut self, tile: &Tile, sources: usize, size: usize) {
        for (k, pattern) in self.patterns.iter_mut().enumerate().take(sources) {
            *pattern = Listed::of(&mut self.offsets, &tile.axes, k);
        }
        let kept = || tile.axes.iter().filter(|axis| !axis.is_reduced());
        self.results = volume(kept());
        self.destinations = [DST, SECOND_DST].map(|k| Listed::of(&mut self.offsets, kept(), k));
        if !tile.axes.is_sorted_by_key(Loop::is_reduced) {
            let in_tile = |reduced: bool| {
                let strides = tile.axes.iter().scan(size, |stride, axis| {
                    Some((axis, core::mem::replace(stride, *stride * axis.len) as isize))
                });
                strides
                    .filter(move |(axis, _)| axis.is_reduced() == reduced)
                    .map(|(axis, stride)| (axis.len, stride))
            };
            self.unfold = Some(Listed::new(&mut self.offsets, in_tile(false).chain(in_tile(true))));
        }
    }

    fn size_batches(&mut self, sources: usize, Elements { size, lanes, direct, .. }: Elements) {
        let is_dense = |stride: isize| stride == 0 || stride == size as isize;
        let mut is_packed = [false; MAX_OPERANDS];
        for (k, is_packed) in is_packed.iter_mut().enumerate().take(sources) {
            let in_place = self.pattern(k).even_stride().is_some_and(|stride| {
                is_dense(if self.along { self.steps.strides[k] } else { stride })
            });
            *is_packed = !(direct && in_place);
        }
        let mut steps = match self.along {
            true if direct => MAX_STEPS * lanes,
            true => (MAX_STEPS * lanes).min(MAX_READ),
            false if self.len <= STRIP * lanes => MAX_STEPS,
            false => (ACCUMULATOR_BYTES / (self.len * size)).clamp(STREAMS, MAX_STEPS),
        };
        let packed = is_packed.iter().filter(|&&is_packed| is_packed).count();
        if let Some(room) = PACKED_BYTES.checked_div(packed * self.len * size) {
            steps = steps.min(room);
        }
        // Batches of one size leave no short last one, which vectors along it would not fill.
        self.steps_per_batch = self.steps.len.div_ceil(self.steps.len.div_ceil(steps));
        self.packed =
            is_packed.map(|is_packed| usize::from(is_packed) * self.len * self.steps_per_batch);
    }

    /// The batches that take all the steps once.
    pub fn batches(&self) -> usize {
        self.steps.len.div_ceil(self.steps_per_batch) + usize::from(self.short_step > 0)
    }

    #[inline]
    pub fn pattern(&self, source: usize) -> Pattern<'_> {
        self.patterns[source].in_list(&self.offsets)
    }

    #[inline]
    pub fn destinations(&self) -> [Pattern<'_>; 2] {
        self.destinations.each_ref().map(|pattern| pattern.in_list(&self.offsets))
    }

    #[inline]
    pub fn unfold(&self) -> Option<Pattern<'_>> {
        self.unfold.map(|pattern| pattern.in_list(&self.offsets))
    }
}
