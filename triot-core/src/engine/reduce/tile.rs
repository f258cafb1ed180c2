//! The axes of a tile: a row, and further axes that stack rows.

#![forbid(unsafe_code)]

use super::batch::STRIP;
use super::kernels::MAX_STEPS;
use super::loops::{Loop, PerLoop};
use super::room::{PACKED_BYTES, Room, even_chunk};
use super::row::Row;
use crate::layout::append;

/// With fewer terms than this for each accumulator, folding a tile costs more than it saves.
const TERMS_TO_REPAY_A_FOLD: usize = 8;
/// The steps of all slots together that repay the start of a batch.
const STEPS_TO_REPAY_A_BATCH: usize = 512;

pub struct Tile {
    /// Innermost first. The row's come first.
    pub axes: PerLoop<Loop>,
    pub row_axes: usize,
    /// A bit for the number of each among all loops.
    pub members: u64,
    /// The number of the last axis, if the tile has only a chunk of it.
    pub cut: Option<usize>,
    /// Whether the steps run over those chunks.
    pub is_stepped: bool,
    pub len: usize,
}

impl Tile {
    #[inline(always)]
    pub fn new() -> Self {
        Self { axes: PerLoop::new(), row_axes: 0, members: 0, cut: None, is_stepped: false, len: 1 }
    }

    fn take(&mut self, number: usize, axis: &Loop, chunk: usize) {
        append(&mut self.axes, Loop { len: chunk, ..*axis });
        self.members |= 1 << number;
        self.cut = (chunk < axis.len).then_some(number);
        self.len *= chunk;
    }

    pub fn has(&self, number: usize) -> bool {
        self.members >> number & 1 == 1
    }

    /// Takes the row, and as many more of `axes` as fit and pay.
    pub fn fill(&mut self, axes: &[Loop], row: &Row, room: &Room) {
        row.axes(axes).for_each(|(number, chunk)| self.take(number, &axes[number], chunk));
        self.row_axes = self.axes.len();
        if row.along {
            self.cut = None;
        } else if self.cut.is_some() {
            return;
        }
        let stepped = (0..axes.len()).find(|&i| !row.along && axes[i].is_reduced() && !self.has(i));
        let steps =
            if row.along { axes[0].len / row.len } else { stepped.map_or(1, |i| axes[i].len) };
        let slots = row.len.div_ceil(room.elements.fitting(row.len).1);
        let limit =
            self.most_rows(row, room, slots, steps).min(room.rows_to_share(row.len * steps));

        let reduced = self.axes.iter().filter(|axis| axis.is_reduced() && !row.along);
        let mut terms = room.terms / reduced.map(|axis| axis.len).product::<usize>();
        let last_kept = (0..axes.len()).rfind(|&i| !axes[i].is_reduced() && !self.has(i));
        for (number, axis) in axes.iter().enumerate() {
            if self.has(number) || Some(number) == stepped {
                continue;
            }
            let rows = self.len / row.len;
            let mut fit = limit / rows;
            if axis.is_reduced() {
                let wanted = (STEPS_TO_REPAY_A_BATCH / steps).max(STRIP).div_ceil(rows * slots);
                fit = fit.min(wanted);
                if terms / fit.clamp(1, axis.len) < TERMS_TO_REPAY_A_FOLD
                    && last_kept > Some(number)
                {
                    continue;
                }
                terms /= fit.clamp(1, axis.len);
            }
            if fit < 2 {
                return;
            }
            let unit = ((STRIP.max(if row.along { row.len } else { 1 }))
                >> (rows * slots).trailing_zeros())
            .max(1);
            self.take(number, axis, even_chunk(axis.len, fit, unit));
            if self.cut.is_some() {
                return;
            }
        }
    }

    fn most_rows(&self, row: &Row, room: &Room, slots: usize, steps: usize) -> usize {
        let packed = row.packed.count_ones() as usize;
        let patterns = match self.axes.first().filter(|_| !row.along) {
            Some(first) if self.axes.iter().any(Loop::is_reduced) => {
                (packed + 3) * (row.len / first.len) + row.len
            }
            Some(first) => (packed + 3) * (row.len / first.len),
            None => packed + 3,
        };
        let slots = if slots > 1 { slots.next_multiple_of(2) } else { 1 };
        let rows =
            room.rows(slots, patterns, steps).min(room.tile_len(row.packed, steps) / row.len);
        if !row.along {
            return rows;
        }
        // Long rows are read a few at a time to their ends, and not all of them piece by piece.
        if steps > MAX_STEPS {
            return STRIP;
        }
        let bytes = (steps + 1) * row.len * room.elements.size;
        let whole = PACKED_BYTES.checked_div(packed * bytes).unwrap_or(rows);
        whole.min(rows).max(STRIP)
    }
}
