//! One tile of the output at a time, from one piece of the kernel at a time.
//!
//! Each piece and the part of the signal that it meets are packed into dense scratch arrays, so
//! the arithmetic never sees a stride. The pieces' results are summed in a cascade. Ranges are
//! clipped on every axis, so the work follows the products that exist, whichever operand is longer.

use super::ahead::Ahead;
use super::spans::{CASCADE_BYTES, KERNEL, MAX_TAPS, OUT, SIGNAL, SIGNAL_BYTES, Span, Spans};
use super::strips::Piece;
use crate::engine::map::going_on;
use crate::engine::permute::copy_block;
use crate::engine::scratch::Scratch;
use crate::engine::slide::cascade::{Accumulator, Cascade};
use crate::layout::{PerAxis, append};
use crate::limits::BARE_METAL;
use crate::plan::{Axis, Order, Plan};
use crate::walk::walk;
use crate::workers::Workers;
use core::cell::RefCell;
use core::ops::Range;

/// About so many products take as long as copying one element, which is the workers' measure.
const PRODUCTS_PER_ELEMENT: usize = if BARE_METAL { 1 } else { 16 };

/// The boxes of the next tile that are prefetched: the signal's and the output's.
const AHEAD: usize = if BARE_METAL { 0 } else { 2 };

/// A smaller output, with its signal, fits a second-level cache.
const MIN_PREFETCHED_BYTES: usize = 512 << 10;

/// Where the work stands on one axis.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub outputs: Range<usize>,
    pub taps: Range<usize>,
}

pub(super) struct Job<'a> {
    pub spans: &'a Spans,
    pub accumulator: &'a dyn Accumulator,
    /// Combines a packed piece into its tile.
    pub multiply: &'a dyn Fn(&Piece),
}

/// Which way [`Job::transfer`] copies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Pack,
    Unpack,
}

impl Job<'_> {
    /// # Safety
    ///
    /// See `ops::raw`, for the views that the spans were made from. `multiply` and the accumulator
    /// must be made for their type.
    pub unsafe fn run(&self, workers: &Workers) {
        let axes = &self.spans.axes;
        let tiles = axes.iter().map(|span| span.len[OUT].div_ceil(span.tile.into())).product();
        let products = axes.iter().fold(1_usize, |products, &Span { len: [out, a, b], .. }| {
            products.saturating_mul(out.min(a.max(b))).saturating_mul(a.min(b))
        });
        // SAFETY: tiles are disjoint parts of the output.
        unsafe {
            workers.share(tiles, products / PRODUCTS_PER_ELEMENT, &|tiles| self.run_tiles(tiles))
        }
    }

    /// # Safety
    ///
    /// As for [`run`](Self::run).
    #[inline(never)]
    unsafe fn run_tiles(&self, tiles: Range<usize>) {
        let spans = self.spans;
        let (mut signal, mut kernel) =
            (Scratch::<SIGNAL_BYTES>::new(), Scratch::<{ 8 * MAX_TAPS }>::new());
        let (mut sums, mut places) = (Scratch::<CASCADE_BYTES>::new(), PerAxis::new());
        let (signal, kernel, sums) =
            (signal.start::<u8>(), kernel.start::<u8>(), sums.start::<u8>());
        let outputs = spans.axes.iter().map(|span| span.len[OUT]).product::<usize>();
        let mut ahead = [(); AHEAD].map(|()| RefCell::new(Ahead::new()));
        let ahead =
            &mut ahead[..if outputs * spans.size < MIN_PREFETCHED_BYTES { 0 } else { AHEAD }];
        for tile in tiles {
            if let [signal, out] = ahead {
                self.start_tile(tile + 1, &mut places);
                let rows = spans.axes[1..].iter().map(|span| usize::from(span.tile)).product();
                let axes = spans.axes.iter().zip(&places);
                signal.get_mut().aim(
                    spans,
                    SIGNAL,
                    axes.map(|(span, at)| signal_of(span, at)),
                    rows,
                );
                out.get_mut().aim(spans, OUT, places.iter().map(|at| at.outputs.clone()), rows);
            }
            self.start_tile(tile, &mut places);
            let sum_pitch = spans.padded(places[0].outputs.len());
            let len = places[1..].iter().fold(sum_pitch, |len, place| len * place.outputs.len());
            // SAFETY: the tiles and pieces were sized so that each fits its scratch array, with
            // these pitches, and all ranges are clipped to their operands.
            unsafe {
                let mut cascade = Cascade::new(self.accumulator, sums, len);
                loop {
                    cascade.step();
                    let (lane, Place { outputs, taps }) = (&spans.axes[0], &places[0]);
                    let present = lane.signal_for(outputs, taps);
                    let before = (present.start as isize - lane.shift - taps.start as isize)
                        as usize
                        - outputs.start;
                    let signal_pitch = spans.padded(sum_pitch + taps.len() - 1);
                    let first = signal.add(before * spans.size);
                    self.transfer(
                        Direction::Pack,
                        SIGNAL,
                        first,
                        signal_pitch,
                        &places,
                        &signal_of,
                    );
                    self.transfer(
                        Direction::Pack,
                        KERNEL,
                        kernel,
                        taps.len(),
                        &places,
                        &|_, place| place.taps.clone(),
                    );
                    let present = before..before + present.len();
                    (self.multiply)(&Piece {
                        spans,
                        places: &places,
                        signal,
                        kernel,
                        sums,
                        signal_pitch,
                        sum_pitch,
                        present,
                        ahead,
                    });
                    if !self.next_piece(&mut places) {
                        break;
                    }
                }
                cascade.finish();
                self.transfer(Direction::Unpack, OUT, sums, sum_pitch, &places, &|_, place| {
                    place.outputs.clone()
                });
            }
        }
    }

    fn start_tile(&self, mut number: usize, places: &mut PerAxis<Place>) {
        places.clear();
        for span in &self.spans.axes {
            let (len, tile) = (span.len[OUT], usize::from(span.tile));
            let (start, tiles) = (number % len.div_ceil(tile) * tile, len.div_ceil(tile));
            number /= tiles;
            let outputs = start..len.min(start + tile);
            append(places, Place { taps: piece_from(0, span, &outputs), outputs });
        }
    }

    /// Moves to the tile's next piece of the kernel, if there is one.
    fn next_piece(&self, places: &mut [Place]) -> bool {
        self.spans.axes.iter().zip(places).any(|(span, place)| {
            let next = piece_from(place.taps.end, span, &place.outputs);
            let exists = !next.is_empty();
            place.taps = if exists { next } else { piece_from(0, span, &place.outputs) };
            exists
        })
    }

    /// Copies a box of an operand to or from `packed`, where its rows lie `pitch` elements apart.
    ///
    /// # Safety
    ///
    /// The box must be inside the operand, and fit `packed`.
    #[inline(never)]
    unsafe fn transfer(
        &self,
        direction: Direction,
        operand: usize,
        packed: *mut u8,
        pitch: usize,
        places: &[Place],
        range: &dyn Fn(&Span, &Place) -> Range<usize>,
    ) {
        fn to_and_from<T>(direction: Direction, packed: T, array: T) -> [T; 2] {
            if direction == Direction::Pack { [packed, array] } else { [array, packed] }
        }
        let size = self.spans.size;
        let (mut plan, mut array, mut packed_stride) =
            (Plan::new(), self.spans.data[operand], size);
        plan.restart([size; 2], Order::RowMajor);
        for (axis, (span, place)) in self.spans.axes.iter().zip(places).enumerate() {
            let (range, stride) = (range(span, place), span.strides[operand]);
            array = array.wrapping_offset(range.start as isize * stride);
            plan.wrap(Axis {
                len: range.len(),
                strides: to_and_from(direction, packed_stride as isize, stride),
            });
            packed_stride *= if axis == 0 { pitch } else { range.len() };
        }
        // SAFETY: passed on to the caller.
        let kernel = &mut going_on(|block| unsafe { copy_block(block, size) });
        let _ = walk(
            &plan,
            &to_and_from(direction, packed, array),
            0..plan.count(),
            usize::MAX,
            kernel,
        );
    }
}

/// The part of the signal that a piece meets from its tile.
fn signal_of(span: &Span, place: &Place) -> Range<usize> {
    span.signal_for(&place.outputs, &place.taps)
}

/// The next piece's taps, from `first` on, among those that meet the signal from `outputs`.
fn piece_from(first: usize, span: &Span, outputs: &Range<usize>) -> Range<usize> {
    let taps = span.taps_for(outputs, first..span.len[KERNEL]);
    taps.start..taps.end.min(taps.start + usize::from(span.taps))
}
