//! The tables that place each vector of a tile in each operand.

#![forbid(unsafe_code)]

use super::batch::{GROUP, Table};
use super::nest::{DST, Loop};
use super::room::{Elements, OFFSETS};
use super::row::Row;
use crate::cpu::Vectors;
use crate::limits::MAX_OPERANDS;
use crate::nest;

pub type Offsets = nest::Table<1, OFFSETS>;

/// How the operands of a tile lie.
pub struct Placing<'a> {
    pub row: &'a Row,
    pub elements: &'a Elements,
    pub sources: usize,
    /// The elements from one row of a packed source to the next, unless they are just its length.
    pub packed_pitch: Option<usize>,
    /// Whether results go to the destination, and not to dense accumulators.
    pub in_destination: bool,
    /// Whether results are merged into earlier ones.
    pub merges: bool,
}

/// The vectors of one size of tile.
#[derive(Clone, Copy)]
pub struct Placement {
    pub vectors: Vectors,
    pub lanes: usize,
    pub groups: usize,
    /// The tile's elements, and of each packed source the elements of a step, or the rows if those
    /// run along the steps.
    pub len: usize,
    pub packed: [usize; MAX_OPERANDS],
    start: usize,
}

impl Placement {
    pub fn none(vectors: Vectors) -> Self {
        Self { vectors, lanes: 1, groups: 0, len: 0, packed: [0; MAX_OPERANDS], start: 0 }
    }

    /// Lists the tables of rows of `row_len` elements, which `stack` repeats.
    pub fn list(offsets: &mut Offsets, how: &Placing, row_len: usize, stack: &[Loop]) -> Self {
        let (size, row) = (how.elements.size, how.row);
        let (vectors, lanes) = how.elements.fitting(row_len);
        // The last vector of a row is pulled back to end with it. So that it is in one group with the
        // one that it overlaps, the first may be there twice.
        let in_row = row_len.div_ceil(lanes);
        let twice = usize::from(how.merges && !row_len.is_multiple_of(lanes) && in_row % 2 == 1);
        let (in_row, rows) = (in_row + twice, stack.iter().map(|axis| axis.len).product::<usize>());
        let (groups, start) = ((in_row * rows).div_ceil(GROUP), offsets.len());
        let count = groups * GROUP;
        let mut placement =
            Self { vectors, lanes, groups, len: row_len * rows, start, ..Self::none(vectors) };

        for k in (0..how.sources).chain([DST]) {
            let (first, repeats) = (offsets.len(), k != DST && row.constant >> k & 1 == 1);
            for i in 0..in_row {
                let column = (i.saturating_sub(twice) * lanes).min(row_len - lanes);
                offsets.push([if repeats { 0 } else { (column * size) as isize }]);
            }
            let is_packed = k != DST && row.packed >> k & 1 == 1;
            let own_row = if repeats { 1 } else { row_len };
            let pitch = how.packed_pitch.filter(|_| is_packed && !repeats).unwrap_or(own_row);
            let mut own_rows = 1;
            for axis in stack {
                let is_dense =
                    if k == DST { !how.in_destination } else { is_packed && axis.strides[k] != 0 };
                let stride =
                    if is_dense { (own_rows * pitch * size) as isize } else { axis.strides[k] };
                own_rows *= if is_dense { axis.len } else { 1 };
                offsets.wrap(first, &nest::Loop { len: axis.len, strides: [stride] });
            }
            // The last vector fills its group.
            (in_row * rows..count).for_each(|_| offsets.push(offsets[offsets.len() - 1]));
            if is_packed {
                placement.packed[k] = own_rows * if row.along { 1 } else { own_row };
            }
        }
        placement
    }

    /// That of a source, or after those that of the results.
    #[inline]
    pub fn table(&self, offsets: &Offsets, number: usize) -> Table {
        offsets.as_ptr().wrapping_add(self.start + number * self.groups * GROUP).cast()
    }
}
