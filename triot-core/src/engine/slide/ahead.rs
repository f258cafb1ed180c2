//! Prefetches a box of an operand a few rows at a time, so that memory works while the strips do.

#![forbid(unsafe_code)]

use super::spans::Spans;
use crate::layout::{PerAxis, append};
use crate::plan::Axis;
use crate::walk::{Position, prefetch_bytes};
use core::ops::Range;

pub(super) struct Ahead {
    /// The loops over the rows.
    axes: PerAxis<Axis<1>>,
    position: Position<1>,
    row_bytes: usize,
    rows_per_step: usize,
    rows_left: usize,
}

impl Ahead {
    pub fn new() -> Self {
        let position = Position::new([core::ptr::null_mut()]);
        Self { axes: PerAxis::new(), position, row_bytes: 0, rows_per_step: 0, rows_left: 0 }
    }

    /// Aims at a box that has one range per axis, to be covered in `steps` steps. A box whose rows
    /// are not dense is left to the hardware.
    pub fn aim(
        &mut self,
        spans: &Spans,
        operand: usize,
        ranges: impl Iterator<Item = Range<usize>>,
        steps: usize,
    ) {
        let mut first = spans.data[operand];
        self.axes.clear();
        for (span, range) in spans.axes.iter().zip(ranges) {
            first = first.wrapping_offset(range.start as isize * span.strides[operand]);
            append(&mut self.axes, Axis { len: range.len(), strides: [span.strides[operand]] });
        }
        let dense = self.axes[0].strides == [spans.size as isize];
        self.position = Position::new([first]);
        self.row_bytes = self.axes[0].len * spans.size;
        self.rows_left =
            if dense { self.axes[1..].iter().map(|axis| axis.len).product() } else { 0 };
        self.rows_per_step = self.rows_left.div_ceil(steps);
    }

    #[inline]
    pub fn step(&mut self) {
        for _ in 0..self.rows_per_step.min(self.rows_left) {
            prefetch_bytes(self.position.data[0], self.row_bytes);
            self.position.carry(&self.axes, 1, 1);
            self.rows_left -= 1;
        }
    }
}
