//! Any convolution as a correlation, axis by axis.
//!
//! On every axis, `out[o]` takes `kernel[t] * signal[o + t + shift]` for each `t` at which both
//! exist. Outputs are worked on in tiles, and the kernel's elements, its taps, in pieces.

#![forbid(unsafe_code)]

use super::border::Border;
use crate::layout::{List, append, entry, sort_by_key};
use crate::limits::MAX_RANK;
use crate::view::RawView;
use core::ops::Range;

pub(super) const OUT: usize = 0;
pub(super) const SIGNAL: usize = 1;
pub(super) const KERNEL: usize = 2;

/// One entry per axis. The first two axes, which make a plane, always exist.
pub(super) type Axes<T> = List<T, { if MAX_RANK < 2 { 2 } else { MAX_RANK } }>;

/// Positions on one axis. Those of the signal may lie beyond its ends.
pub(super) type Positions = Range<isize>;

/// A box: its positions on each axis.
pub(super) type Region<'a> = &'a dyn Fn(usize) -> Positions;

#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// Which axis of the views this is. Beyond their rank, it has one element.
    pub axis: usize,
    /// The lengths of the output, the signal and the kernel.
    pub len: [usize; 3],
    /// The position of the first output in the full result.
    start: usize,
    /// The outputs in a tile.
    pub tile: usize,
    /// The taps in a piece.
    pub taps: usize,
}

impl Span {
    const UNIT: Self = Self { axis: usize::MAX, len: [1; 3], start: 0, tile: 1, taps: 1 };

    #[inline]
    pub fn shift(&self) -> isize {
        self.start as isize + 1 - self.len[KERNEL] as isize
    }

    #[inline]
    pub fn all(&self, operand: usize) -> Positions {
        0..self.len[operand] as isize
    }

    /// The taps that meet the signal from some of `outputs`.
    #[inline]
    pub fn taps_for(&self, outputs: &Positions, border: Border) -> Positions {
        if border != Border::None {
            return self.all(KERNEL);
        }
        let (first, end) = (-self.shift(), self.len[SIGNAL] as isize - self.shift());
        common(&(first - (outputs.end - 1)..end - outputs.start), &self.all(KERNEL))
    }

    /// The positions of the signal that `taps` meet from `outputs`.
    #[inline]
    pub fn reach(&self, outputs: &Positions, taps: &Positions) -> Positions {
        outputs.start + taps.start + self.shift()..outputs.end + taps.end - 1 + self.shift()
    }

    /// The terms of all outputs, or somewhat more.
    #[inline]
    pub fn terms(&self, border: Border) -> [usize; 2] {
        let [out, signal, kernel] = self.len;
        match border {
            Border::None => [out.min(signal.max(kernel)), signal.min(kernel)],
            _ => [out, kernel],
        }
    }
}

#[derive(Clone)]
pub(crate) struct Spans<'a> {
    pub views: [&'a RawView<'a>; 3],
    /// Which views are read backwards on every axis.
    pub backwards: [bool; 3],
    /// Whether the signal is the second operand.
    pub is_swapped: bool,
    pub border: Border,
    /// At first from the output's smallest stride up.
    pub(super) axes: Axes<Span>,
    /// The numbers at each position of the output and the signal. They adjoin in memory, and the
    /// kernel treats them alike, as it does the colours of a pixel.
    pub channels: usize,
}

impl<'a> Spans<'a> {
    /// Takes the destination and two operands. The signal is the first, which `border` continues.
    #[inline(always)]
    pub fn new(views: [&'a RawView; 3], reverses_second: bool, border: Border) -> Self {
        let backwards = [false, false, !reverses_second];
        Self { views, backwards, is_swapped: false, border, axes: Axes::new(), channels: 1 }
    }

    /// Lists the axes, none of which is empty. `start` takes the lengths of the two operands.
    #[inline(never)]
    pub fn list_axes(&mut self, start: &dyn Fn(usize, usize) -> usize) {
        let [out, a, b] = self.views.map(|view| view.shape());
        for (axis, (&out, (&a, &b))) in out.iter().zip(a.iter().zip(b)).enumerate() {
            let len = [out, a, b];
            if len != [1; 3] {
                append(&mut self.axes, Span { axis, len, start: start(a, b), ..Span::UNIT });
            }
        }
        let out = self.views[OUT].geometry;
        sort_by_key(&mut self.axes, |span| {
            out.byte_stride(span.axis).unsigned_abs().wrapping_sub(1)
        });
        self.complete_plane();
        if self.count(KERNEL) > self.count(SIGNAL) {
            self.swap_operands();
        }
    }

    fn complete_plane(&mut self) {
        for _ in self.axes.len()..2 {
            append(&mut self.axes, Span::UNIT);
        }
    }

    #[inline]
    pub(super) fn span(&self, axis: usize) -> &Span {
        self.axes.get(axis).unwrap_or(&Span::UNIT)
    }

    pub fn count(&self, operand: usize) -> usize {
        self.axes.iter().map(|span| entry(&span.len, operand)).product()
    }

    /// The number of tiles, were they `width` wide on the first axis.
    pub fn bands(&self, width: usize) -> usize {
        let sizes = [width].into_iter().chain(self.axes.iter().skip(1).map(|span| span.tile));
        self.axes
            .iter()
            .zip(sizes)
            .map(|(span, size)| span.len[OUT].div_ceil(size.max(1)))
            .product()
    }

    /// The terms of all outputs, or somewhat more.
    pub fn terms(&self) -> usize {
        self.axes.iter().fold(self.channels, |terms, span| {
            let [outputs, taps] = span.terms(self.border);
            terms.saturating_mul(outputs).saturating_mul(taps)
        })
    }

    /// Whether an operand's positions on an axis adjoin, in the order in which they are read.
    pub(super) fn is_dense(&self, operand: usize, span: &Span) -> bool {
        let geometry = self.views[operand].geometry;
        let bytes = (geometry.size * self.channels) as isize;
        geometry.byte_stride(span.axis) == if self.backwards[operand] { -bytes } else { bytes }
    }

    /// Exchanges the signal and the kernel, if they are on equal terms.
    pub fn swap_operands(&mut self) {
        if self.border == Border::None && self.channels == 1 {
            self.views.swap(SIGNAL, KERNEL);
            self.is_swapped ^= true;
            self.backwards = [false, !self.backwards[KERNEL], !self.backwards[SIGNAL]];
            self.axes.iter_mut().for_each(|span| span.len.swap(SIGNAL, KERNEL));
        }
    }

    /// Turns the first axis into channels, if it is like those.
    pub fn find_channels(&mut self) {
        // More fill vectors on their own.
        const MAX_CHANNELS: usize = 16;
        let first = *self.span(0);
        let dense = self.is_dense(OUT, &first) && self.is_dense(SIGNAL, &first);
        if let [out, signal, 1] = first.len
            && dense
            && out == signal
            && out <= MAX_CHANNELS
            && !self.backwards[SIGNAL]
        {
            self.channels = out;
            self.axes.remove(0);
            self.complete_plane();
        }
    }
}

/// The positions that are in both.
#[inline]
pub(super) fn common(a: &Positions, b: &Positions) -> Positions {
    a.start.max(b.start)..a.end.min(b.end)
}

/// The first `most` of some positions.
#[inline]
pub(super) fn head(positions: Positions, most: usize) -> Positions {
    positions.start..positions.end.min(positions.start + most as isize)
}

/// Takes one axis's digit off the number of a tile, and gives that `size` of the `whole`.
#[inline]
pub(super) fn take_digit(number: &mut usize, whole: Positions, size: usize) -> Positions {
    let count = whole.len().div_ceil(size.max(1)).max(1);
    let start = whole.start + (*number % count * size) as isize;
    *number /= count;
    head(start..whole.end, size)
}

/// Calls `visit` with the positions of each plane of a box, on the axes after the plane's own.
#[inline(never)]
pub(super) fn for_each_plane(
    rank: usize,
    region: Region,
    visit: &mut dyn FnMut(&[isize]) -> Option<()>,
) -> Option<()> {
    let mut index = Axes::new();
    (2..rank).for_each(|axis| append(&mut index, region(axis).start));
    loop {
        visit(&index)?;
        let moved = index.iter_mut().zip(2..rank).any(|(position, axis)| {
            let positions = region(axis);
            *position = if *position + 1 < positions.end { *position + 1 } else { positions.start };
            *position > positions.start
        });
        if !moved {
            return Some(());
        }
    }
}
