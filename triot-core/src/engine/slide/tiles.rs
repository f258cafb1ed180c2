//! The direct method: one tile of the output at a time, from one piece of the kernel at a time.
//!
//! Dense rows are read and written where they lie. Any others, and those that reach beyond the
//! signal's ends, pass through scratch arrays, so the arithmetic sees neither strides nor borders.
//! Ranges are clipped on every axis, so the work follows the terms that exist.

#![forbid(unsafe_code)]

use super::arithmetic::{Arithmetic, How, Quickness};
use super::array::stencil::Stencil;
use super::array::{Array, ArrayMut, Operands};
use super::border::Border;
use super::sheet::Sheet;
use super::sizes::Sizes;
use super::spans::{
    Axes, KERNEL, OUT, Positions, SIGNAL, Span, Spans, common, for_each_plane, head, take_digit,
};
use crate::cpu::Vectors;
use crate::element::Float;
use crate::engine::cascade::Cascade;
use crate::engine::scratch::Scratch;
use crate::layout::append;
use crate::profile::{SLIDING_SHORTCUTS, SLIDING_SIGNAL_BYTES, SLIDING_SUM_BYTES, SLIDING_TAPS};
use core::ops::Range;

/// Where the work stands on one axis.
#[derive(Clone, Debug, Default)]
struct Place {
    outputs: Positions,
    taps: Positions,
}

fn place(places: &[Place], axis: usize) -> Place {
    places.get(axis).cloned().unwrap_or_default()
}

pub(super) struct Job<'a, T> {
    pub spans: &'a Spans<'a>,
    pub sizes: &'a Sizes,
    pub arithmetic: &'a dyn Arithmetic<T>,
    pub vectors: Vectors,
}

/// The scratch arrays for the operands of a piece.
struct Packed<'a, T> {
    signal: &'a mut [T],
    weights: &'a mut [T],
    quickness: Quickness,
    /// The columns of the signal that were packed last, and the numbers whose padding is in place.
    padded: (Positions, usize),
}

impl<T: Float> Job<'_, T> {
    fn band_size(&self, axis: usize) -> usize {
        if axis == 0 { self.sizes.band } else { self.spans.span(axis).tile }
    }

    pub fn bands(&self) -> usize {
        let axes = self.spans.axes.iter().enumerate();
        axes.map(|(axis, span)| span.len[OUT].div_ceil(self.band_size(axis).max(1))).product()
    }

    /// Sets the outputs of some bands. Only a wrong size could make this give `None`.
    #[inline(never)]
    pub fn run(&self, operands: &mut Operands<T>, bands: Range<usize>) -> Option<()> {
        let mut scratch = (
            Scratch::<SLIDING_SIGNAL_BYTES>::new(),
            Scratch::<{ 8 * SLIDING_TAPS }>::new(),
            Scratch::<SLIDING_SUM_BYTES>::new(),
        );
        let (spans, identity) = (self.spans, self.arithmetic.identity());
        let taps = spans.axes.iter().map(|span| span.taps).product();
        let packed = &mut Packed {
            signal: scratch.0.filled(self.sizes.room[0], identity),
            weights: scratch.1.filled(taps, identity),
            quickness: Quickness::None,
            padded: (0..0, 0),
        };
        let sums = scratch.2.filled(self.sizes.room[1], identity);
        let mut places = Axes::new();
        for span in &spans.axes {
            append(&mut places, Place { outputs: 0..0, taps: span.all(KERNEL) });
        }
        if self.is_one_piece() {
            self.pack_piece(&operands.kernel, packed, &places)?;
        }
        for mut number in bands {
            for (axis, (place, span)) in places.iter_mut().zip(&spans.axes).enumerate() {
                place.outputs = take_digit(&mut number, span.all(OUT), self.band_size(axis));
            }
            match SLIDING_SHORTCUTS && self.sizes.reads_in_place {
                true => self.band_in_place(operands, packed, sums, &mut places)?,
                false => self.tile(operands, packed, sums, &mut places)?,
            }
        }
        Some(())
    }

    /// Whether the kernel is packed once for all tiles.
    fn is_one_piece(&self) -> bool {
        SLIDING_SHORTCUTS && self.sizes.pieces == 1
    }

    /// The outputs of a band that need nothing from beyond the signal's ends.
    fn interior(&self, axis: usize, outputs: &Positions) -> Positions {
        let span = self.spans.span(axis);
        if axis > 0 && self.spans.border == Border::None {
            return outputs.clone();
        }
        let end = span.all(SIGNAL).end - span.all(KERNEL).end + 1;
        let mut inside = common(outputs, &(-span.shift()..end - span.shift()));
        // Each of the three parts of a row fills a vector, if it exists.
        let least = if axis == 0 { self.sizes.narrowest as isize } else { 1 };
        if inside.start > outputs.start {
            inside.start = inside.start.max(outputs.start + least);
        }
        if inside.end < outputs.end {
            inside.end = inside.end.min(outputs.end - least);
        }
        if inside.end - inside.start < least { outputs.end..outputs.end } else { inside }
    }

    /// Does the interior of a band in place, and then the rest from the inside out.
    fn band_in_place(
        &self,
        operands: &mut Operands<T>,
        packed: &mut Packed<T>,
        sums: &mut [T],
        places: &mut [Place],
    ) -> Option<()> {
        let mut band = Axes::new();
        for (axis, place) in places.iter_mut().enumerate() {
            append(&mut band, place.outputs.clone());
            place.outputs = self.interior(axis, &place.outputs);
        }
        let exists = |places: &[Place]| places.iter().all(|place| !place.outputs.is_empty());
        if exists(places) {
            self.combine(&operands.signal, packed.piece(), &mut operands.out, places)?;
        }
        for (axis, whole) in band.into_iter().enumerate() {
            let done = places[axis].outputs.clone();
            for rest in [whole.start..done.start, done.end..whole.end] {
                places[axis].outputs = rest;
                if !exists(places) {
                    continue;
                }
                let columns = places[0].outputs.clone();
                for start in columns.clone().step_by(self.spans.span(0).tile) {
                    places[0].outputs = head(start..columns.end, self.spans.span(0).tile);
                    self.tile(operands, packed, sums, places)?;
                }
                places[0].outputs = columns;
            }
            places[axis].outputs = whole;
        }
        Some(())
    }

    fn tile(
        &self,
        Operands { out, signal, kernel }: &mut Operands<T>,
        packed: &mut Packed<T>,
        sums: &mut [T],
        places: &mut [Place],
    ) -> Option<()> {
        let (columns, narrowest) = (place(places, 0).outputs, self.sizes.narrowest);
        if SLIDING_SHORTCUTS && self.sizes.writes_in_place && columns.len() >= narrowest {
            return self.pack_and_combine(signal, packed, out, places);
        }
        places.first_mut()?.outputs.end = columns.start + self.sizes.padded(columns.len()) as isize;
        let len = places.iter().fold(self.spans.channels, |len, at| len * at.outputs.len());
        if self.is_one_piece() {
            self.combine_into(sums, signal, packed, places)?;
        } else {
            let mut cascade = Cascade::new(sums, len, self.arithmetic);
            for (place, span) in places.iter_mut().zip(&self.spans.axes) {
                place.taps = self.piece_from(0, span, &place.outputs);
            }
            loop {
                self.pack_piece(kernel, packed, places)?;
                self.combine_into(cascade.step(self.arithmetic), signal, packed, places)?;
                if !self.next_piece(places) {
                    break;
                }
            }
            cascade.finish(self.arithmetic);
        }
        let (kept, places) = (columns.clone(), &*places);
        let region = |axis| if axis == 0 { kept.clone() } else { place(places, axis).outputs };
        ArrayMut::packed(sums, signal, &|axis| place(places, axis).outputs, |results| {
            out.copy_from(results.as_array(), Border::None, &region)
        })
    }

    /// Gives the terms of the packed piece to a tile in scratch memory.
    fn combine_into(
        &self,
        results: &mut [T],
        signal: &Array<T>,
        packed: &mut Packed<T>,
        places: &[Place],
    ) -> Option<()> {
        ArrayMut::packed(results, signal, &|axis| place(places, axis).outputs, |results| {
            self.pack_and_combine(signal, packed, results, places)
        })
    }

    /// The next piece's taps, from `first` on, among those that meet the signal from `outputs`.
    fn piece_from(&self, first: isize, span: &Span, outputs: &Positions) -> Positions {
        let taps = span.taps_for(outputs, self.spans.border);
        head(first.max(taps.start)..taps.end, span.taps)
    }

    /// Moves to the tile's next piece of the kernel, if there is one.
    fn next_piece(&self, places: &mut [Place]) -> bool {
        self.spans.axes.iter().zip(places).any(|(span, place)| {
            let next = self.piece_from(place.taps.end, span, &place.outputs);
            let exists = !next.is_empty();
            place.taps = if exists { next } else { self.piece_from(0, span, &place.outputs) };
            exists
        })
    }

    #[inline(never)]
    fn pack_piece(&self, kernel: &Array<T>, packed: &mut Packed<T>, at: &[Place]) -> Option<()> {
        let region = &|axis| place(at, axis).taps;
        let weights = packed.weights.get_mut(..at.iter().map(|at| at.taps.len()).product())?;
        ArrayMut::packed(weights, kernel, region, |to| to.copy_from(kernel, Border::None, region))?;
        packed.quickness = self.arithmetic.judge(weights);
        Some(())
    }

    #[inline(never)]
    fn pack_and_combine(
        &self,
        signal: &Array<T>,
        packed: &mut Packed<T>,
        out: &mut ArrayMut<T>,
        places: &[Place],
    ) -> Option<()> {
        let (spans, piece) = (self.spans, (&*packed.weights, packed.quickness));
        let region = &|axis| {
            let (span, Place { outputs, taps }) = (spans.span(axis), place(places, axis));
            let reach = span.reach(&outputs, &taps);
            let clipped = axis > 0 && spans.border == Border::None;
            if clipped { common(&reach, &span.all(SIGNAL)) } else { reach }
        };
        let columns: Positions = region(0);
        if packed.padded.0 != columns {
            packed.padded = (columns.clone(), 0);
        }
        if spans.border == Border::None && common(&columns, &spans.span(0).all(SIGNAL)) != columns {
            let len = (0..places.len()).fold(spans.channels, |len, axis| len * region(axis).len());
            if let Some(unpadded) = packed.signal.get_mut(packed.padded.1..len) {
                self.arithmetic.reset(unpadded);
                packed.padded.1 = len;
            }
        }
        ArrayMut::packed(packed.signal, signal, region, |rows| {
            rows.copy_from(signal, spans.border, region)?;
            self.combine(rows.as_array(), piece, out, places)
        })
    }

    /// Gives the terms of one piece to a box of `out`. The signal has all columns that it reaches.
    #[inline(never)]
    fn combine(
        &self,
        signal: &Array<T>,
        (weights, quickness): (&[T], Quickness),
        out: &mut ArrayMut<T>,
        places: &[Place],
    ) -> Option<()> {
        let (spans, how) = (self.spans, How { vectors: self.vectors, quickness });
        let ([along, across, outer @ ..], [lane, next, further @ ..]) = (places, &spans.axes[..])
        else {
            return None;
        };
        let columns = lane.reach(&along.outputs, &along.taps);
        let rows = next.reach(&across.outputs, &across.taps);
        let present = match spans.border {
            Border::None => common(&columns, &lane.all(SIGNAL)),
            _ => columns.clone(),
        };
        let column = |position: isize| (position - columns.start) as usize * spans.channels;
        let present = column(present.start)..column(present.end);
        let (taps, step) = ([along.taps.len(), across.taps.len()], spans.channels);
        let mut stencil = Stencil::new();
        for_each_plane(places.len(), &|axis| place(places, axis).outputs, &mut |index| {
            let reach = (further.iter().zip(outer).zip(index))
                .map(|((span, place), &i)| span.reach(&(i..i + 1), &place.taps));
            let first_row = stencil.lay(signal, [&columns, &rows], reach, (weights, taps))?;
            let (top, present) = (rows.start - first_row, present.clone());
            let sheet =
                Sheet { stencil: &stencil, taps, step, top, present, adds: !self.is_one_piece() };
            let mut out = out.rows(&along.outputs, &across.outputs, index)?;
            self.arithmetic.combine(how, &sheet, &mut out)
        })
    }
}

impl<T> Packed<'_, T> {
    fn piece(&self) -> (&[T], Quickness) {
        (self.weights, self.quickness)
    }
}
