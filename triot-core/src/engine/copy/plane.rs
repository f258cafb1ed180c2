//! A copy along two axes that is prepared once, for many tiles.

use super::shuffle::Shuffle;
use super::transpose::{Matrix, fills_squares};
use super::{Bytes, DST, SRC};
use crate::nest::Block;
use crate::nest::copy_block;
use crate::nest::{Loop, Table};

/// The most elements along a side of a tile that is transposed in registers.
pub const MAX_SIDE: usize = 128;

/// Copies tiles of plain elements.
pub struct PlaneCopy {
    size: usize,
    /// The columns and the rows of a full tile.
    axes: [Loop<2>; 2],
    method: Method,
}

#[allow(clippy::large_enum_variant, reason = "there is no heap")]
enum Method {
    Runs,
    Shuffle(Shuffle),
    /// With the offsets of each operand's rows.
    Transpose([Table<1, MAX_SIDE>; 2]),
}

impl PlaneCopy {
    /// For elements of `size` bytes. The columns must run forwards through the destination.
    pub fn new(size: usize, axes: [Loop<2>; 2]) -> Self {
        let [columns, rows] = axes;
        let is_turned = [columns.strides[DST], rows.strides[SRC]] == [size as isize; 2]
            && fills_squares(size, Bytes::Plain, columns.len.min(rows.len))
            && columns.len.max(rows.len) <= MAX_SIDE;
        let method = match Shuffle::new(size, Bytes::Plain, &axes) {
            Some(shuffle) => Method::Shuffle(shuffle),
            None if is_turned => {
                Method::Transpose([Table::along(&rows, DST), Table::along(&columns, SRC)])
            }
            None => Method::Runs,
        };
        Self { size, axes, method }
    }

    /// Whether it moves several elements at once, although they are not in runs.
    pub fn uses_vectors(&self) -> bool {
        !matches!(self.method, Method::Runs)
    }

    /// Copies a tile that has `lens` columns and rows, and no more than a full one.
    ///
    /// # Safety
    ///
    /// The two must be disjoint, and have such elements.
    pub unsafe fn copy(&self, data: [*mut u8; 2], lens: [usize; 2]) {
        let [columns, rows] = &self.axes;
        let tile = Block::plane(&data, lens, [&columns.strides, &rows.strides]);
        // SAFETY: each arm copies just the tile. A shuffle is used only on whole cells.
        unsafe {
            match &self.method {
                Method::Shuffle(shuffle) => {
                    let (along, other) = (shuffle.pattern.along, 1 - shuffle.pattern.along);
                    if shuffle.pattern.cell_axes == 0 {
                        shuffle.copy(&tile);
                    } else if lens[other] == self.axes[other].len {
                        let steps = &self.axes[along].strides;
                        shuffle.copy(&Block::plane(&data, [lens[along], 1], [steps; 2]));
                    } else {
                        copy_block(&tile, self.size);
                    }
                }
                Method::Transpose([to_rows, from_rows]) => {
                    let (to_rows, from_rows) =
                        (to_rows[..lens[1]].as_flattened(), from_rows[..lens[0]].as_flattened());
                    Matrix { to: data[DST], from: data[SRC], to_rows, from_rows, prefetch: false }
                        .transpose(self.size, Bytes::Plain);
                }
                Method::Runs => copy_block(&tile, self.size),
            }
        }
    }
}
