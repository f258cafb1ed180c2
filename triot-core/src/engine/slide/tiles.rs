//! The direct method: one tile of the output at a time, from one piece of the kernel at a time.
//!
//! Dense rows are read and written where they lie. Any others, and those that reach beyond the
//! signal's ends, pass through scratch arrays, so the arithmetic sees neither strides nor borders.
//! Ranges are clipped on every axis, so the work follows the terms that exist.

#![forbid(unsafe_code)]

use super::arithmetic::{Arithmetic, How, Quickness};
use super::array::stencil::{MAX_TAPS, Stencil};
use super::array::{Array, ArrayMut, Operands};
use super::border::Border;
use super::places::Places;
use super::plane::PlaneTerms;
use super::sizes::{SIGNAL_BYTES, SUM_BYTES, Sizes};
use super::spans::{Axes, KERNEL, Positions, SIGNAL, Spans, common, for_each_plane, head};
use crate::cpu::Vectors;
use crate::element::Float;
use crate::engine::cascade::Cascade;
use crate::engine::scratch::Scratch;
use crate::engine::small::slide::TapByTap;
use crate::layout::append;
use core::ops::Range;

pub(in crate::engine) struct Tiler<'a, T> {
    pub spans: &'a Spans<'a>,
    pub sizes: &'a Sizes,
    pub rows: &'a dyn TapByTap<T>,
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

impl<T: Float> Tiler<'_, T> {
    /// Sets the outputs of some bands. Only a wrong size could make this give `None`.
    #[inline(never)]
    pub fn run(&self, operands: &mut Operands<T>, bands: Range<usize>) -> Option<()> {
        let mut scratch = (
            Scratch::<SIGNAL_BYTES>::new(),
            Scratch::<{ 8 * MAX_TAPS }>::new(),
            Scratch::<SUM_BYTES>::new(),
        );
        let (spans, identity) = (self.spans, self.rows.of_nothing());
        let taps = spans.axes.iter().map(|span| span.taps).product();
        let packed = &mut Packed {
            signal: scratch.0.filled(self.sizes.room[0], identity),
            weights: scratch.1.filled(taps, identity),
            quickness: Quickness::None,
            padded: (0..0, 0),
        };
        let sums = scratch.2.filled(self.sizes.room[1], identity);
        let mut places = Places::new(spans);
        places.start();
        if self.is_one_piece() {
            self.pack_piece(&operands.kernel, packed, &places)?;
        }
        for band in bands {
            places.move_to(band, self.sizes.band);
            match self.sizes.reads_in_place {
                true => self.band_in_place(operands, packed, sums, &mut places)?,
                false => self.tile(operands, packed, sums, &mut places)?,
            }
        }
        Some(())
    }

    /// Whether the kernel is packed once for all tiles.
    fn is_one_piece(&self) -> bool {
        self.sizes.pieces == 1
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
        places: &mut Places,
    ) -> Option<()> {
        let mut band = Axes::new();
        for (axis, place) in places.axes.iter_mut().enumerate() {
            append(&mut band, place.outputs.clone());
            place.outputs = self.interior(axis, &place.outputs);
        }
        let exists = |places: &Places| places.axes.iter().all(|place| !place.outputs.is_empty());
        if exists(places) {
            self.combine(&operands.signal, packed.piece(), &mut operands.out, places)?;
        }
        for (axis, whole) in band.into_iter().enumerate() {
            let done = places.axes[axis].outputs.clone();
            for rest in [whole.start..done.start, done.end..whole.end] {
                places.axes[axis].outputs = rest;
                if !exists(places) {
                    continue;
                }
                let columns = places.axes[0].outputs.clone();
                for start in columns.clone().step_by(self.spans.span(0).tile) {
                    places.axes[0].outputs = head(start..columns.end, self.spans.span(0).tile);
                    self.tile(operands, packed, sums, places)?;
                }
                places.axes[0].outputs = columns;
            }
            places.axes[axis].outputs = whole;
        }
        Some(())
    }

    fn tile(
        &self,
        Operands { out, signal, kernel }: &mut Operands<T>,
        packed: &mut Packed<T>,
        sums: &mut [T],
        places: &mut Places,
    ) -> Option<()> {
        let (columns, narrowest) = (places.outputs(0), self.sizes.narrowest);
        if self.sizes.writes_in_place && columns.len() >= narrowest {
            return self.pack_and_combine(signal, packed, out, places);
        }
        places.axes.first_mut()?.outputs.end =
            columns.start + self.sizes.padded(columns.len()) as isize;
        if self.is_one_piece() {
            self.combine_into(sums, signal, packed, places)?;
        } else {
            let len = self.spans.channels * places.count(Places::outputs);
            let mut cascade = Cascade::new(sums, len, self.rows);
            places.first_piece();
            loop {
                self.pack_piece(kernel, packed, places)?;
                self.combine_into(cascade.step(self.rows), signal, packed, places)?;
                if !places.next_piece() {
                    break;
                }
            }
            cascade.finish(self.rows);
        }
        let (kept, places) = (columns.clone(), &*places);
        let region = |axis| if axis == 0 { kept.clone() } else { places.outputs(axis) };
        ArrayMut::packed(sums, signal, &|axis| places.outputs(axis), |results| {
            out.copy_from(results.as_array(), Border::None, &region)
        })
    }

    /// Gives the terms of the packed piece to a tile in scratch memory.
    fn combine_into(
        &self,
        results: &mut [T],
        signal: &Array<T>,
        packed: &mut Packed<T>,
        places: &Places,
    ) -> Option<()> {
        ArrayMut::packed(results, signal, &|axis| places.outputs(axis), |results| {
            self.pack_and_combine(signal, packed, results, places)
        })
    }

    #[inline(never)]
    fn pack_piece(&self, kernel: &Array<T>, packed: &mut Packed<T>, at: &Places) -> Option<()> {
        let region = &|axis| at.taps(axis);
        let weights = packed.weights.get_mut(..at.count(Places::taps))?;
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
        places: &Places,
    ) -> Option<()> {
        let (spans, piece) = (self.spans, (&*packed.weights, packed.quickness));
        let region = &|axis| places.packed(axis);
        let columns = places.reach(0);
        if packed.padded.0 != columns {
            packed.padded = (columns.clone(), 0);
        }
        if places.present(0) != columns {
            let len = spans.channels * places.count(Places::packed);
            if let Some(unpadded) = packed.signal.get_mut(packed.padded.1..len) {
                self.rows.reset(unpadded);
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
        places: &Places,
    ) -> Option<()> {
        let (spans, how) = (self.spans, How { vectors: self.vectors, quickness });
        let (columns, present, step) = (places.reach(0), places.present(0), spans.channels);
        let column = |position: isize| (position - columns.start) as usize * step;
        let present = column(present.start)..column(present.end);
        let (taps, adds) = ([places.taps(0).len(), places.taps(1).len()], !self.is_one_piece());
        let mut stencil = Stencil::new();
        for_each_plane(places.axes.len(), &|axis| places.outputs(axis), &mut |index| {
            let top = stencil.lay(signal, places, index, weights)?;
            let plane =
                PlaneTerms { stencil: &stencil, taps, step, top, present: present.clone(), adds };
            let mut out = out.rows(&places.outputs(0), &places.outputs(1), index)?;
            self.arithmetic.combine(how, &plane, &mut out)
        })
    }
}

impl<T> Packed<'_, T> {
    fn piece(&self) -> (&[T], Quickness) {
        (self.weights, self.quickness)
    }
}
