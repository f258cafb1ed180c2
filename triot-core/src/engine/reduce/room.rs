//! The stack that a tiled reduction has, and the tiles that fit it.

#![forbid(unsafe_code)]

use super::MIN_SHARED_TERMS;
use super::batch::STRIP;
use super::loops::{Loops, volume};
use super::operands::MAX_READ;
use crate::cpu::Vectors;
use crate::engine::cascade::levels;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};

/// Each thread's room for packed sources and for accumulators, and the most that the sources take.
/// Few tasks fill it, and the upper levels of the cascade are seldom touched.
pub const ROOM_BYTES: usize = 36 << 10;
pub const PACKED_BYTES: usize = 24 << 10;

/// The terms of one result are cut into segments for threads, by their number alone.
pub const MAX_SEGMENTS: usize = 64;
pub const MIN_TERMS_OF_A_SEGMENT: usize = 1 << 16;
/// The room for the results of all segments.
pub const SEGMENT_BYTES: usize = 8 << 10;

/// The entries of all tables and patterns together, and those that are left after what does not
/// grow with the tile.
pub const OFFSETS: usize = 2048;
const FREE_OFFSETS: usize = OFFSETS - 256;

/// What the tiling has to know of the elements.
#[derive(Clone, Copy)]
pub struct Elements {
    pub size: usize,
    pub planes: usize,
    pub vectors: Vectors,
    /// Whether the sources have to be converted to them, and whether the results from them.
    pub converted: bool,
    pub written_apart: bool,
}

impl Elements {
    /// The widest vectors that `len` elements fill, and their lanes.
    pub fn fitting(&self, len: usize) -> (Vectors, usize) {
        self.vectors.fitting(self.size, len)
    }

    pub fn lanes(&self) -> usize {
        self.fitting(usize::MAX).1
    }

    /// Whether a run with this stride is dense or constant.
    pub fn is_even(&self, stride: isize) -> bool {
        stride == 0 || stride == self.size as isize
    }
}

#[derive(Clone, Copy)]
pub struct Room {
    pub elements: Elements,
    pub sources: usize,
    /// The terms of all results, and of one.
    pub count: usize,
    pub terms: usize,
    /// The different elements of each source.
    pub sizes: [usize; MAX_OPERANDS],
}

impl Room {
    pub fn new(loops: &Loops, elements: Elements) -> Self {
        let terms = volume(loops.axes.iter().filter(|axis| axis.is_reduced()));
        Self { elements, sources: loops.sources, count: loops.count(), terms, sizes: loops.sizes() }
    }

    /// The most elements in a tile, with a bit in `packed` for each source that is.
    pub fn tile_len(&self, packed: u32, steps: usize) -> usize {
        let Elements { size, planes, converted, .. } = self.elements;
        let bytes = ROOM_BYTES - if packed == 0 { 0 } else { PACKED_BYTES };
        let mut lines = bytes / CACHE_LINE / (levels(self.terms).max(2) * planes);
        // Results that are too many for segments make two tasks at least.
        let results = self.count / self.terms;
        if self.count >= MIN_SHARED_TERMS && 2 * results * planes * size > SEGMENT_BYTES {
            lines = lines.min((results * size).div_ceil(2 * CACHE_LINE));
        }
        // If all steps fit one batch, a packed source can stay for the next tile.
        let held = packed.count_ones() as usize * size * steps.min(if converted { 8 } else { 96 });
        let packs = PACKED_BYTES.checked_div(held).map_or(usize::MAX, |len| len.max(32));
        (lines * CACHE_LINE / size).min(packs).min(if converted { MAX_READ } else { usize::MAX })
    }

    /// The most elements in a row that is a whole tile, of one axis or of `several`.
    pub fn row_len(&self, packed: u32, steps: usize, several: bool) -> usize {
        let lanes = self.elements.lanes();
        let patterns = usize::from(several) * (packed.count_ones() as usize + 6) * lanes / 2;
        let vectors = FREE_OFFSETS / (self.table_entries() + patterns);
        self.tile_len(packed, steps).min(vectors.min(self.slots(steps)) * lanes)
    }

    /// The most rows in a tile, if each has so many slots and takes so many entries of patterns.
    pub fn rows(&self, slots: usize, patterns: usize, steps: usize) -> usize {
        (FREE_OFFSETS / (self.table_entries() * slots + patterns)).min(self.slots(steps) / slots)
    }

    /// The most rows, of so many terms each, that leave other threads something to do.
    pub fn rows_to_share(&self, terms: usize) -> usize {
        if self.count < MIN_SHARED_TERMS { usize::MAX } else { (self.count / 2 / terms).max(STRIP) }
    }

    /// For each slot: in a full tile and in a short one.
    fn table_entries(&self) -> usize {
        2 * (self.sources + 1)
    }

    /// The slots at which listing them takes about as long as starting all the batches.
    fn slots(&self, steps: usize) -> usize {
        let visits = self.count / (self.elements.lanes() * steps.min(8) * (self.sources + 1));
        (8 << (visits.max(1).ilog2() / 2)).max(32)
    }
}

/// A chunk of at most `limit` that cuts `len` evenly, and is a multiple of `unit` if it can be.
pub fn even_chunk(len: usize, limit: usize, unit: usize) -> usize {
    if len <= limit {
        return len;
    }
    let unit = if unit <= limit { unit } else { 1 };
    len.div_ceil(len.div_ceil(limit / unit * unit)).next_multiple_of(unit)
}
