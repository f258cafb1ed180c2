//! Cuts a reduction into tiles and batches.
//!
//! A few axes, reduced or not, make a tile, which has an accumulator for each of its elements. A
//! batch takes a number of steps along one more axis, which is reduced. All batches that differ only
//! on reduced axes are one task. At its end the tile's own reduced axes are folded away, and the rest
//! is written. A task that is one batch, with nothing to fold, goes straight to the destination.
//!
//! Nothing here depends on the threads, or on where the arrays start, so nor do the results.

#![forbid(unsafe_code)]

use super::MIN_SHARED_TERMS;
use super::kernels::MAX_STEPS;
use super::loops::{DST, Loop, Loops, PerLoop, SECOND_DST, volume};
use super::operands::MAX_READ;
use super::pattern::{Listed, Pattern};
use super::room::{PACKED_BYTES, Room};
use super::row::{Chooser, Row};
use super::slots::{Offsets, Placing, Slots};
use super::tile::Tile;
use crate::layout::{append, sort_by_key};
use crate::limits::{CACHE_LINE, MAX_OPERANDS};

/// The runs far apart that a batch reads side by side, and the most if that saves accumulators.
/// Prefetchers lose track of more, unless all lie within a few pages or the source is small.
const STREAMS: usize = 8;
const MOST_STREAMS: usize = 16;
const NEAR_BYTES: usize = 16 << 10;
const SMALL_SOURCE_BYTES: usize = 256 << 10;

pub struct Tiling {
    pub row: Row,
    /// The slots of a full tile, and of the short one at the end of an axis that is cut.
    pub full: Slots,
    pub short: Slots,
    /// The accumulators of a tile, with padding, and the results of a full one.
    pub pitch: usize,
    pub results: usize,
    pub in_destination: bool,
    pub steps: Loop,
    /// The axis that a row along the steps is cut from.
    pub innermost: Loop,
    pub steps_per_batch: usize,
    /// The elements that are left of a row along the steps, after its whole vectors.
    pub tail: usize,
    /// Whether one more step takes a short tile.
    pub has_short_step: bool,
    /// The loops around the batches of the steps: the reduced axes, then the kept ones.
    pub outer: PerLoop<Loop>,
    /// The depth of the one that ends with a short tile.
    pub short_tile: Option<usize>,
    /// The visits of the reduced ones.
    pub sweeps: usize,
    /// The elements that each source takes in the room for packing, or 0 if it is read in place.
    pub packed: [usize; MAX_OPERANDS],
    patterns: [Listed; MAX_OPERANDS],
    destinations: [Listed; 2],
    /// Puts the tile's reduced axes outermost, if they are not.
    unfold: Option<Listed>,
    pub offsets: Offsets,
}

impl Tiling {
    /// Only the row is chosen yet. The rest is made in place, as it is costly to move.
    #[inline(always)]
    pub fn new(loops: &Loops, room: &Room) -> Self {
        Self {
            row: Chooser::choose(loops, room),
            full: Slots::none(room.elements.vectors),
            short: Slots::none(room.elements.vectors),
            pitch: 0,
            results: 1,
            in_destination: false,
            steps: Loop::UNIT,
            innermost: loops.axes[0],
            steps_per_batch: 1,
            tail: 0,
            has_short_step: false,
            outer: PerLoop::new(),
            short_tile: None,
            sweeps: 1,
            packed: [0; MAX_OPERANDS],
            patterns: Default::default(),
            destinations: Default::default(),
            unfold: None,
            offsets: Offsets::new(),
        }
    }

    pub fn lay_out(&mut self, loops: &Loops, room: &Room) {
        let (row, Room { elements, sources, .. }) = (self.row, *room);
        let mut tile = Tile::new();
        tile.fill(&loops.axes, &row, room);
        let rest = self.choose_steps(&mut tile, loops);
        self.size_batches(&tile, room);
        self.order_outer_loops(&tile, loops, room, rest);

        // An overlapping vector must not read what another has written.
        let in_place = loops.data[..sources].contains(&loops.data[DST]);
        let merges = self.sweeps * self.batches() > 1;
        self.in_destination = elements.planes == 1
            && row.dense >> DST & 1 == 1
            && !(elements.written_apart
                || merges
                || in_place
                || tile.axes.iter().any(Loop::is_reduced));
        self.pitch = tile.len.next_multiple_of(CACHE_LINE / elements.size);
        self.list_patterns(&tile, sources, elements.size);

        let (packed_pitch, in_destination) =
            (row.along.then(|| self.packed_pitch()), self.in_destination);
        let how = Placing {
            row: &row,
            elements: &elements,
            sources,
            packed_pitch,
            in_destination,
            merges,
        };
        self.full = Slots::list(&mut self.offsets, &how, row.len, &tile.axes[tile.row_axes..]);
        if let Some(last) = tile.axes.last_mut().filter(|_| rest > 0) {
            let slab = tile.len / core::mem::replace(&mut last.len, rest);
            self.short = match (tile.cut, &tile.axes[tile.row_axes..]) {
                (None, _) => Slots::list(&mut self.offsets, &how, rest, &[]),
                (_, []) => Slots::list(&mut self.offsets, &how, slab * rest, &[]),
                (_, stack) => Slots::list(&mut self.offsets, &how, row.len, stack),
            };
        }
    }

    /// Gives what is left of an axis after its full tiles.
    fn choose_steps(&mut self, tile: &mut Tile, loops: &Loops) -> usize {
        let chunk = tile.axes.last().map_or(1, |last| last.len);
        let rest = tile.cut.map_or(0, |number| loops.axes[number].len % chunk);
        if self.row.along {
            let (axis, lanes) = (&loops.axes[0], self.row.len);
            self.steps = Loop { len: axis.len / lanes, ..axis.in_chunks(lanes) };
            self.tail = axis.len % lanes;
            return rest;
        }
        let is_free =
            |&i: &usize| loops.axes[i].is_reduced() && (!tile.has(i) || tile.cut == Some(i));
        let Some(number) = (0..loops.axes.len()).find(is_free) else { return rest };
        self.steps = loops.axes[number];
        tile.members |= 1 << number;
        if tile.cut == Some(number) {
            self.steps = Loop { len: self.steps.len / chunk, ..self.steps.in_chunks(chunk) };
            self.has_short_step = rest > 0;
            tile.is_stepped = true;
        }
        rest
    }

    fn size_batches(&mut self, tile: &Tile, &Room { elements, sources, sizes, count, .. }: &Room) {
        let (row, size) = (&self.row, elements.size);
        let mut steps = MAX_STEPS;
        if !row.along && self.steps.len > MOST_STREAMS {
            let large = sizes
                .into_iter()
                .zip(self.steps.strides)
                .filter(|(len, _)| *len > SMALL_SOURCE_BYTES / size);
            let apart = large.map(|(_, stride)| stride.unsigned_abs()).max().unwrap_or(0);
            steps = (NEAR_BYTES / apart.clamp(1, tile.len * size)).clamp(STREAMS, MAX_STEPS);
        }
        // Each packed source's elements in one step.
        for k in (0..sources).filter(|k| row.packed >> k & 1 == 1) {
            let stack = tile.axes[tile.row_axes..].iter().filter(|axis| axis.strides[k] != 0);
            self.packed[k] = volume(stack) * if row.constant >> k & 1 == 1 { 1 } else { row.len };
        }
        // A tail takes the room of one more step.
        let spare = usize::from(row.along);
        if let Some(fit) = PACKED_BYTES.checked_div(self.packed.iter().sum::<usize>() * size) {
            steps = steps.min(fit - spare);
        }
        if row.along && elements.converted {
            steps = steps.min(MAX_READ / row.len - spare);
        }
        // A lone batch could not be shared.
        if count >= MIN_SHARED_TERMS && tile.len * (self.steps.len + 1) > count {
            steps = steps.min(self.steps.len.div_ceil(2));
        }
        self.steps_per_batch = self.steps.len.div_ceil(self.steps.len.div_ceil(steps));
        self.packed.iter_mut().for_each(|len| *len *= self.steps_per_batch + spare);
    }

    fn order_outer_loops(&mut self, tile: &Tile, loops: &Loops, room: &Room, rest: usize) {
        // Where a packed source stands still it need not be packed again, and where the largest does
        // its tile stays in the cache.
        let mut weights = self.packed.map(|len| 2 * len);
        let largest = (0..loops.sources).max_by_key(|&k| room.sizes[k]).unwrap_or(0);
        weights[largest] +=
            usize::from(room.sizes[largest] > SMALL_SOURCE_BYTES / room.elements.size);
        let mut order = PerLoop::new();
        for (number, axis) in loops.axes.iter().enumerate() {
            if !tile.has(number) || tile.cut == Some(number) && !tile.is_stepped {
                let moved = weights.iter().zip(&axis.strides).filter(|&(_, &stride)| stride != 0);
                let cost = if axis.is_reduced() {
                    0
                } else {
                    1 + moved.map(|(len, _)| len).sum::<usize>()
                };
                append(&mut order, (cost, number));
            }
        }
        sort_by_key(&mut order, |&(cost, _)| cost);
        for (depth, &(_, number)) in order.iter().enumerate() {
            let mut axis = loops.axes[number];
            if let Some(last) = tile.axes.last().filter(|_| tile.cut == Some(number)) {
                axis = axis.in_chunks(last.len);
                self.short_tile = (rest > 0).then_some(depth);
            }
            self.sweeps *= if axis.is_reduced() { axis.len } else { 1 };
            append(&mut self.outer, axis);
        }
    }

    fn list_patterns(&mut self, tile: &Tile, sources: usize, size: usize) {
        let (row, (in_row, stack)) = (self.row, tile.axes.split_at(tile.row_axes));
        for k in (0..sources).filter(|k| row.packed >> k & 1 == 1) {
            let in_row = in_row.iter().filter(|_| !row.along && row.constant >> k & 1 == 0);
            let own = in_row.chain(stack.iter().filter(|axis| axis.strides[k] != 0));
            self.patterns[k] = Listed::of(&mut self.offsets, own, k);
        }
        // The lanes of a row along the steps are merged before the rest is folded.
        let axes = if row.along { stack } else { &tile.axes };
        let kept = || axes.iter().filter(|axis| !axis.is_reduced());
        self.results = volume(kept());
        if self.in_destination {
            return;
        }
        self.destinations = [DST, SECOND_DST].map(|k| Listed::of(&mut self.offsets, kept(), k));
        if !axes.is_sorted_by_key(Loop::is_reduced) {
            let in_tile = |reduced: bool| {
                let strides = axes.iter().scan(size, |stride, axis| {
                    Some((axis, core::mem::replace(stride, *stride * axis.len) as isize))
                });
                strides
                    .filter(move |(axis, _)| axis.is_reduced() == reduced)
                    .map(|(axis, stride)| (axis.len, stride))
            };
            self.unfold = Some(Listed::new(&mut self.offsets, in_tile(false).chain(in_tile(true))));
        }
    }

    /// The elements from one packed row along the steps to the next.
    pub fn packed_pitch(&self) -> usize {
        (self.steps_per_batch + 1) * self.row.len
    }

    /// The batches that take all the steps once.
    pub fn batches(&self) -> usize {
        self.steps.len.div_ceil(self.steps_per_batch) + usize::from(self.has_short_step)
    }

    /// A packed source's elements in one step, or the starts of its rows along the steps.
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
