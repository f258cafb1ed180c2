//! A convolution as a correlation, axis by axis, with the sizes of its tiles.
//!
//! On every axis, `out[o]` takes `kernel[t] * signal[o + t + shift]` for each `t` at which both
//! exist. The first axis lies in the vector lanes, and the signal is the operand that is longer on it.

#![forbid(unsafe_code)]

use super::ConvolveMode;
use crate::engine::slide::cascade::levels;
use crate::layout::{PerAxis, append, sort_by_key};
use crate::limits::BARE_METAL;
use crate::view::RawView;
use core::ops::Range;

pub(super) const OUT: usize = 0;
pub(super) const SIGNAL: usize = 1;
pub(super) const KERNEL: usize = 2;

/// The vectors of outputs that stay in registers.
pub(super) const STRIP: usize = if BARE_METAL { 4 } else { 8 };

/// The most kernel elements in a piece, and so the most terms that are added one after another.
pub(super) const MAX_TAPS: usize = if BARE_METAL { 32 } else { 256 };
const MAX_LANE_TAPS: usize = if BARE_METAL { 16 } else { 64 };

pub(super) const SIGNAL_BYTES: usize = if BARE_METAL { 640 } else { 20 << 10 };
pub(super) const CASCADE_BYTES: usize =
    if BARE_METAL { 16 * usize::BITS as usize } else { 16 << 10 };

#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// The lengths of the output, the signal and the kernel.
    pub len: [usize; 3],
    pub strides: [isize; 3],
    pub shift: isize,
    /// The outputs in a tile.
    pub tile: u16,
    /// The kernel elements in a piece.
    pub taps: u16,
}

impl Span {
    /// The part of `taps` that meets the signal from some of `outputs`.
    #[inline]
    pub fn taps_for(&self, outputs: &Range<usize>, taps: Range<usize>) -> Range<usize> {
        let first = -self.shift - (outputs.end - 1) as isize;
        let end = (self.len[SIGNAL] as isize - self.shift) - outputs.start as isize;
        taps.start.max(first.max(0) as usize)..taps.end.min(end.max(0) as usize)
    }

    /// The part of the signal that `taps` meet from `outputs`.
    #[inline]
    pub fn signal_for(&self, outputs: &Range<usize>, taps: &Range<usize>) -> Range<usize> {
        let first = outputs.start as isize + self.shift + taps.start as isize;
        let end = first + (outputs.len() + taps.len() - 1) as isize;
        first.max(0) as usize..self.len[SIGNAL].min(end as usize)
    }

    /// A guess at the cycles per thousand products, were this axis in the lanes.
    fn cost_in_lanes(&self, lanes: usize, size: usize, all_taps: usize) -> usize {
        const ROW_OVERHEAD: usize = 6;
        const LATENCY: usize = 4;
        let [out, a, b] = self.len.map(|len| len.min(1024));
        let (longer, taps, vectors) = (a.max(b), a.min(b), out.div_ceil(lanes));
        let row = taps * vectors.max(LATENCY) + ROW_OVERHEAD * vectors.div_ceil(STRIP);
        let sparse =
            self.strides.iter().take(KERNEL).filter(|stride| stride.unsigned_abs() != size).count();
        1000 * row / (taps * longer.min(out)) + 1000 * sparse / all_taps
    }
}

pub(super) struct Spans {
    /// The lane axis, and then the others from the output's smallest stride up.
    pub axes: PerAxis<Span>,
    /// The first element of the output, the signal and the reversed kernel.
    pub data: [*mut u8; 3],
    pub size: usize,
    pub lanes: usize,
}

impl Spans {
    #[inline(always)]
    pub fn new() -> Self {
        Self { axes: PerAxis::new(), data: [core::ptr::null_mut(); 3], size: 1, lanes: 1 }
    }

    /// Takes the destination and the two operands, whose shapes fit and are not empty.
    #[inline(never)]
    pub fn lay_out(
        &mut self,
        views: &[RawView; 3],
        mode: ConvolveMode,
        reverse_b: bool,
        lanes: usize,
    ) {
        (self.data, self.size, self.lanes) =
            (views.map(|view| view.data), views[OUT].geometry.size, lanes);
        for axis in 0..views[OUT].shape().len() {
            let (len, strides) = (
                views.map(|view| view.shape()[axis]),
                views.map(|view| view.geometry.byte_stride(axis)),
            );
            if len != [1; 3] {
                append(
                    &mut self.axes,
                    Span {
                        len,
                        strides,
                        shift: mode.start(len[1], len[2]) as isize,
                        tile: 1,
                        taps: 1,
                    },
                );
            }
        }
        if self.axes.is_empty() {
            append(
                &mut self.axes,
                Span { len: [1; 3], strides: [0; 3], shift: 0, tile: 1, taps: 1 },
            );
        }
        if reverse_b {
            self.reverse(2);
        }
        self.choose_lane_axis();
        if self.axes[0].len[KERNEL] > self.axes[0].len[SIGNAL] {
            self.data.swap(SIGNAL, KERNEL);
            for span in &mut self.axes {
                span.len.swap(SIGNAL, KERNEL);
                span.strides.swap(SIGNAL, KERNEL);
            }
        }
        self.reverse(KERNEL);
        self.axes.iter_mut().for_each(|span| span.shift -= span.len[KERNEL] as isize - 1);
        self.size_tiles();
    }

    fn reverse(&mut self, operand: usize) {
        for span in &mut self.axes {
            let stride = &mut span.strides[operand];
            self.data[operand] =
                self.data[operand].wrapping_offset(*stride * (span.len[operand] as isize - 1));
            *stride = -*stride;
        }
    }

    fn choose_lane_axis(&mut self) {
        sort_by_key(&mut self.axes, |span| span.strides[OUT].unsigned_abs().wrapping_sub(1));
        let taps = self
            .axes
            .iter()
            .fold(1_usize, |taps, span| taps.saturating_mul(span.len[1].min(span.len[2])));
        let costs = self.axes.iter().map(|span| span.cost_in_lanes(self.lanes, self.size, taps));
        let best = costs.enumerate().min_by_key(|&(_, cost)| cost).map_or(0, |(axis, _)| axis);
        (0..best).rev().for_each(|axis| self.axes.swap(axis, axis + 1));
    }

    /// Makes the pieces of the kernel as large as they may be, and then the tiles as large as fit.
    fn size_tiles(&mut self) {
        let even = |len: usize, limit: usize| len.div_ceil(len.div_ceil(limit.max(1))) as u16;
        // One row must fit the deepest cascade, however wide the vectors are.
        let widest = (CASCADE_BYTES / levels(usize::MAX) / self.size).max(self.lanes);
        let lane = &mut self.axes[0];
        (lane.tile, lane.taps) = (
            lane.len[OUT].min(widest).min(STRIP * self.lanes) as u16,
            lane.len[KERNEL].min(MAX_LANE_TAPS) as u16,
        );
        let mut rows =
            (MAX_TAPS / usize::from(lane.taps)).min(SIGNAL_BYTES / self.size / self.signal_pitch());
        for span in &mut self.axes[1..] {
            span.taps = even(span.len[KERNEL], rows);
            rows /= usize::from(span.taps);
        }
        // Doubling each axis in turn keeps the tile compact, and its halo small.
        let mut grown = true;
        while core::mem::take(&mut grown) {
            for axis in 0..self.axes.len() {
                let Span { len: [len, ..], tile, .. } = self.axes[axis];
                self.axes[axis].tile = len.min(2 * usize::from(tile)) as u16;
                if self.axes[axis].tile > tile && self.fits() {
                    grown = true;
                } else {
                    self.axes[axis].tile = tile;
                }
            }
        }
    }

    /// The elements in a packed row of the signal: whole vectors of outputs, and the taps' reach.
    fn signal_pitch(&self) -> usize {
        let lane = &self.axes[0];
        self.padded(self.padded(lane.tile.into()) + usize::from(lane.taps) - 1)
    }

    /// `len` rounded up to whole vectors.
    #[inline]
    pub fn padded(&self, len: usize) -> usize {
        (len + self.lanes - 1) & !(self.lanes - 1)
    }

    fn fits(&self) -> bool {
        let pieces =
            self.axes.iter().map(|span| span.len[KERNEL].div_ceil(span.taps.into())).product();
        let (mut signal, mut sums) =
            (self.signal_pitch(), self.padded(self.axes[0].tile.into()) * levels(pieces));
        for span in &self.axes[1..] {
            signal =
                signal.saturating_mul(span.len[SIGNAL].min(usize::from(span.tile + span.taps - 1)));
            sums = sums.saturating_mul(span.tile.into());
        }
        signal <= SIGNAL_BYTES / self.size && sums <= CASCADE_BYTES / self.size
    }
}
