//! Derives a shuffle of bytes from the strides of a copy.
//!
//! Many copies repeat one small rearrangement along a long axis: a mirror, a swap of channels, a
//! split into planes, a merge of them, a value repeated for each channel. The short axes form a
//! cell. A few cells fill whole lanes in both arrays, and each lane written is then a fixed choice
//! of bytes from the lanes read.

#![forbid(unsafe_code)]

use super::lanes::{LANE, NO_BYTE};
use super::{DST, SRC};
use crate::layout::List;
use crate::nest::{Loop, Table};

/// The most lanes that a group of cells reads, or writes.
const MAX_LANES: usize = 4;

/// The most elements in a cell.
const MAX_CELL: usize = 16;

/// Where the lanes of a group lie. A run has them in order, and goes on with the next group or, in
/// a mirror, with the one before. A plane has one, and goes on with that of the next group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// From a run to a run.
    Within,
    /// From a run to planes.
    Split,
    /// From planes to a run.
    Merge,
}

/// How to copy a group of cells. Every byte of its lanes belongs to an element of those cells.
/// It reads as many lanes as it writes, or within runs only one.
pub(super) struct CellPattern {
    /// The number of the axis along which the cells lie.
    pub along: usize,
    /// A bit for each axis of the cell.
    pub cell_axes: u64,
    /// The offsets of each element of a cell.
    pub cell: Table<2, MAX_CELL>,
    /// The cells in a group.
    pub cells: usize,
    pub form: Form,
    /// The offsets of the lanes from the group's first element, in each operand.
    pub lanes: [List<isize, MAX_LANES>; 2],
    /// For each lane written and each lane read, the byte that goes to each place.
    pub picks: [[[u8; LANE]; MAX_LANES]; MAX_LANES],
}

impl CellPattern {
    /// The pattern of a copy of elements of `size` bytes, if it has one. Its `axes` must run
    /// forwards through the destination, from the inside out.
    pub fn find(size: usize, axes: &[Loop<2>]) -> Option<Self> {
        let first = axes.first()?;
        let run = if first.strides[SRC] == size as isize { size * first.len } else { size };
        if first.strides[DST] != size as isize || run >= LANE {
            return None;
        }
        let inner_elements = |along: usize| axes[..along].iter().map(|axis| axis.len).product();
        let candidates = (0..axes.len()).take_while(|&along| MAX_CELL >= inner_elements(along));
        (0..candidates.count()).rev().find_map(|along| Self::along(size, axes, along))
    }

    /// Whether each cell is one piece of the destination.
    pub fn writes_in_order(&self) -> bool {
        self.form != Form::Split
    }

    fn along(size: usize, axes: &[Loop<2>], along: usize) -> Option<Self> {
        let Loop { len, strides: steps } = axes[along];
        let is_inner =
            |axis: &Loop<2>, k: usize| axis.strides[k].unsigned_abs() < steps[k].unsigned_abs();
        let in_cell =
            |axis: &Loop<2>| is_inner(axis, DST) || is_inner(axis, SRC) && axis.strides[SRC] != 0;
        let cell_axes = || axes.iter().filter(|axis| in_cell(axis));
        let is_dense = |k: usize| {
            let moving = cell_axes().filter(|axis| is_inner(axis, k) && axis.strides[k] != 0);
            moving.fold(size, |bytes, axis| bytes * axis.len) == steps[k].unsigned_abs()
        };
        let cells = LANE >> (steps[DST] | steps[SRC] | LANE as isize).trailing_zeros();
        // Short runs in several places are better off in tiles.
        let scattered = cell_axes().count() > along || cell_axes().any(|axis| !is_inner(axis, SRC));
        if cell_axes().map(|axis| axis.len).product::<usize>() > MAX_CELL
            || len < cells * if scattered { 4 } else { 2 }
            || !is_dense(DST)
            || !is_dense(SRC)
        {
            return None;
        }
        let mut pattern = Self {
            along,
            cell_axes: axes.iter().rfold(0, |bits, axis| bits << 1 | u64::from(in_cell(axis))),
            cell: Table::new(),
            cells,
            form: Form::Within,
            lanes: [List::new(), List::new()],
            picks: [[[NO_BYTE; LANE]; MAX_LANES]; MAX_LANES],
        };
        let first = pattern.cell.begin();
        cell_axes().for_each(|axis| pattern.cell.wrap(first, axis));
        pattern.list_lanes(steps)?;
        pattern.pick_bytes(size, steps)?;
        Some(pattern)
    }

    /// In each operand the cells make up one or more runs. Cuts a group's share of each into lanes.
    fn list_lanes(&mut self, steps: [isize; 2]) -> Option<()> {
        for (k, lanes) in self.lanes.iter_mut().enumerate() {
            let lowest_cell = (steps[k] * (self.cells as isize - 1)).min(0);
            let offsets = || self.cell.iter().map(|element| element[k]);
            let mut next = offsets().min();
            while let Some(run) = next {
                for start in (0..self.cells * steps[k].unsigned_abs()).step_by(LANE) {
                    lanes.push(run + lowest_cell + start as isize).ok()?;
                }
                next = offsets().filter(|&offset| offset - run >= steps[k].abs()).min();
            }
        }
        let lanes_in_a_run = steps.map(|step| self.cells * step.unsigned_abs() / LANE);
        self.form = match [DST, SRC].map(|k| self.lanes[k].len() == lanes_in_a_run[k]) {
            [true, true] => Form::Within,
            [false, true] if lanes_in_a_run[DST] == 1 => Form::Split,
            [true, false] if lanes_in_a_run[SRC] == 1 && steps[SRC] > 0 => Form::Merge,
            _ => return None,
        };
        let [written, read] = self.lanes.each_ref().map(|lanes| lanes.len());
        (read == written || read == 1 && self.form == Form::Within).then_some(())
    }

    /// Follows each byte of a group, and fails unless those make up the lanes exactly.
    fn pick_bytes(&mut self, size: usize, steps: [isize; 2]) -> Option<()> {
        let mut used = [[0_u16; MAX_LANES]; 2];
        for element in self.cell.iter() {
            for (cell, byte) in (0..self.cells).flat_map(|i| (0..size).map(move |j| (i, j))) {
                let mut place = |k: usize| {
                    let offset = element[k] + steps[k] * cell as isize + byte as isize;
                    let places =
                        self.lanes[k].iter().map(|&lane| offset.wrapping_sub(lane) as usize);
                    let (lane, place) = places.enumerate().find(|&(_, place)| place < LANE)?;
                    used[k][lane] |= 1 << place;
                    Some((lane, place))
                };
                let (to, from) = (place(DST)?, place(SRC)?);
                self.picks[to.0][from.0][to.1] = from.1 as u8;
            }
        }
        let is_full = |k: usize| used[k][..self.lanes[k].len()].iter().all(|&bits| bits == !0);
        (is_full(DST) && is_full(SRC)).then_some(())
    }
}
