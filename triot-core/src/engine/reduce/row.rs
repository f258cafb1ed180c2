//! Chooses the axes that vectors run along, by an estimate of the cycles that each choice takes.
//!
//! A longer row fills vectors better. But a source that is neither dense nor constant all along it
//! has to be packed, which pays only if the packed elements are used many times.

#![forbid(unsafe_code)]

use super::batch::GROUP;
use super::kernels::MAX_STEPS;
use super::nest::{DST, Loop, PerLoop, ReductionNest, volume};
use super::room::{PACKED_BYTES, Room, even_chunk};
use crate::layout::{append, sort_by_key};

/// Cycles: to load a source's vector, to merge and store one, and to move one element by itself.
const LOAD: f32 = 0.8;
const STORE: f32 = 2.5;
const MOVE: f32 = 1.4;
/// To move one element of a long run, to start on such a run, on a batch, and on folding a tile.
const COPY: f32 = 0.4;
const CALL: f32 = 30.0;
const BATCH: f32 = 100.0;
const FOLD: f32 = 300.0;

/// Each axis at least doubles a row, and one of this many vectors is not worth making longer.
const MAX_AXES: usize = 10;
const ENOUGH_VECTORS: usize = 8;

/// Some axes, innermost first. With none, each vector has one lane.
#[derive(Clone, Copy)]
pub struct Row {
    numbers: [u8; MAX_AXES],
    count: usize,
    /// The steps that the row takes of its last axis.
    chunk: usize,
    pub len: usize,
    /// Whether the row is one vector of a reduced axis, and the steps run on along that.
    pub along: bool,
    /// A bit for each operand that is dense along the row, and for each that is constant.
    pub dense: u32,
    pub constant: u32,
    /// A bit for each source that has to be packed.
    pub packed: u32,
}

impl Row {
    /// Each axis's number, and the steps that the row takes of it.
    pub fn axes<'a>(&'a self, all: &'a [Loop]) -> impl Iterator<Item = (usize, usize)> + 'a {
        self.numbers[..self.count].iter().enumerate().map(|(i, &number)| {
            (
                number.into(),
                if i + 1 == self.count { self.chunk } else { all[usize::from(number)].len },
            )
        })
    }
}

pub struct Chooser<'a> {
    axes: &'a [Loop],
    room: &'a Room,
    best: (Row, f32),
}

impl<'a> Chooser<'a> {
    /// Takes loops that follow memory. There is at least one.
    pub fn choose(nest: &'a ReductionNest, room: &'a Room) -> Row {
        let (axes, all) = (&nest.loops[..], u32::MAX);
        let packed = if room.elements.converted { (1 << room.sources) - 1 } else { 0 };
        let none = Row {
            numbers: [0; MAX_AXES],
            count: 0,
            chunk: 1,
            len: 1,
            along: false,
            dense: all,
            constant: all,
            packed,
        };
        let mut chooser = Self { axes, room, best: (none, f32::INFINITY) };
        if axes[0].is_reduced() {
            chooser.weigh_along(&none);
        }
        chooser.weigh_across(&none);
        let mut kept = PerLoop::new();
        (0..axes.len()).filter(|&i| !axes[i].is_reduced()).for_each(|i| append(&mut kept, i));
        chooser.grow(none, kept.iter().copied());
        if let Some(&innermost) = kept.first() {
            sort_by_key(&mut kept, |&i| axes[i].strides[DST].unsigned_abs());
            if kept[0] != innermost {
                chooser.grow(none, kept.iter().copied());
            }
        }
        // Reduced axes in a row have to be folded away, which a few terms do not repay.
        if room.terms >= 2 * ENOUGH_VECTORS || kept.len() < 2 {
            chooser.grow(none, 0..axes.len());
        }
        chooser.best.0
    }

    /// Weighs each row that takes the first few of these axes.
    fn grow(&mut self, mut row: Row, numbers: impl Iterator<Item = usize>) {
        let lanes = self.room.elements.lanes();
        for number in numbers.take(MAX_AXES) {
            let (axis, whole) =
                (&self.axes[number], self.with(&row, number, self.axes[number].len));
            let fit = self.room.row_len(whole.packed, self.steps(&whole), row.count > 0) / row.len;
            // The fewest steps of this axis that make whole groups.
            let unit = ((GROUP * lanes) >> row.len.trailing_zeros()).max(1);
            if axis.is_reduced() && whole.packed == 0 && (2..=fit.min(axis.len / 2)).contains(&unit)
            {
                // The steps will run along this axis. With few groups, they read it nearly in order.
                self.weigh_across(&self.with(&row, number, unit));
            } else if axis.len > fit && fit > 1 {
                self.weigh_across(&self.with(&row, number, even_chunk(axis.len, fit, unit)));
            }
            if axis.len > fit {
                return;
            }
            row = whole;
            self.weigh_across(&row);
            let fills_vectors = row.len.is_multiple_of(lanes) && !axis.is_reduced();
            if fills_vectors || row.len >= ENOUGH_VECTORS * lanes {
                return;
            }
        }
    }

    /// The row with `chunk` steps of one more axis.
    fn with(&self, row: &Row, number: usize, chunk: usize) -> Row {
        let (Room { sources, elements, .. }, mut longer) = (self.room, *row);
        (longer.numbers[row.count], longer.count) = (number as u8, row.count + 1);
        (longer.chunk, longer.len) = (chunk, row.len * chunk);
        for k in (0..*sources).chain([DST]) {
            let stride = self.axes[number].strides[k];
            longer.dense &= !(u32::from(stride != (row.len * elements.size) as isize) << k);
            longer.constant &= !(u32::from(stride != 0) << k);
        }
        if *sources == 1 {
            longer.constant = 0;
        }
        longer.packed |= !(longer.dense | longer.constant) & ((1 << sources) - 1);
        longer
    }

    /// The length of the axis that the steps would run along.
    fn steps(&self, row: &Row) -> usize {
        let taken = |number: usize| row.axes(self.axes).find(|axis| axis.0 == number);
        let left = |(number, axis): (usize, &Loop)| {
            let left = taken(number).map_or(axis.len, |(_, chunk)| axis.len.div_ceil(chunk));
            (left > 1).then_some(left)
        };
        self.axes
            .iter()
            .enumerate()
            .filter(|(_, axis)| axis.is_reduced())
            .find_map(left)
            .unwrap_or(1)
    }

    fn weigh_across(&mut self, row: &Row) {
        let Room { count, terms, sources, elements, sizes } = *self.room;
        let (len, steps) = (row.len as f32, self.steps(row).min(MAX_STEPS) as f32);
        let vectors = row.len.div_ceil(elements.fitting(row.len).1) as f32;
        let mut per_row = vectors * (LOAD * (sources as f32 + 0.3) + STORE / steps);
        let in_row = |keep: &dyn Fn(&Loop) -> bool| {
            let axes = row.axes(self.axes).filter(|&(number, _)| keep(&self.axes[number]));
            axes.map(|(_, chunk)| chunk).product::<usize>() as f32
        };
        let (results, folded) = ((count / terms) as f32, in_row(&Loop::is_reduced));
        let mut cycles = match (folded > 1.0, row.dense >> DST & 1 == 1) {
            (true, _) => results * folded * 2.0 * MOVE,
            (false, true) => 0.0,
            (false, false) => results * MOVE,
        };
        if row.axes(self.axes).any(|(number, chunk)| chunk < self.axes[number].len) {
            // Such a row is a whole tile.
            per_row += BATCH / steps;
            cycles += if folded > 1.0 { results * folded / len * (FOLD + BATCH) } else { 0.0 };
        }
        let packed = row.packed.count_ones() as usize;
        let stays = steps as usize * folded as usize >= terms
            && steps as usize * row.len * packed * elements.size <= PACKED_BYTES;
        for k in (0..sources).filter(|k| row.packed >> k & 1 == 1) {
            let spread = sizes[k] as f32 * in_row(&|axis| axis.strides[k] == 0);
            // The loops around the tile can stand still for only one source at a time.
            let moved = if stays {
                spread + (packed - 1) as f32 * count as f32 / 16.0
            } else {
                count as f32
            };
            let runs = row.axes(self.axes).next().is_some_and(|(number, chunk)| {
                chunk * elements.size >= 32 && elements.is_even(self.axes[number].strides[k])
            });
            cycles += moved * if runs { COPY } else { MOVE };
        }
        self.offer(row, cycles + count as f32 / len * per_row);
    }

    fn weigh_along(&mut self, none: &Row) {
        let Room { count, terms, sources, elements, sizes } = *self.room;
        let (len, lanes) = (self.axes[0].len, elements.fitting(self.axes[0].len).1);
        let row = Row { along: true, ..self.with(none, 0, lanes) };
        let rows = volume(&self.axes[1..]);
        let idle = (GROUP as f32 / rows as f32).max(1.0);
        let per_row = len.div_ceil(lanes) as f32 * LOAD * (sources as f32 + 0.3) * idle + STORE;
        let mut cycles = rows as f32 * per_row + (count / terms) as f32 * STORE;
        for k in (0..sources).filter(|k| row.packed >> k & 1 == 1) {
            let stays = terms == len && len <= MAX_STEPS;
            let moved = if stays { sizes[k].max(count / 64) } else { count } as f32;
            let each = if elements.is_even(self.axes[0].strides[k]) { COPY } else { MOVE };
            cycles += moved * (each + CALL / len as f32);
        }
        if lanes > 1 {
            // Of equal choices this is the best, as memory delivers several streams faster than one.
            self.offer(&row, 0.9 * cycles);
        }
    }

    fn offer(&mut self, row: &Row, cycles: f32) {
        if cycles < self.best.1 {
            self.best = (*row, cycles);
        }
    }
}
