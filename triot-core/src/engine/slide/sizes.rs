//! How the direct method divides its work: which axis lies in the vector lanes, and how large the
//! tiles and pieces are.

#![forbid(unsafe_code)]

use super::array::stencil::MAX_TAPS;
use super::border::Border;
use super::groups::GROUP;
use super::spans::{KERNEL, OUT, SIGNAL, Span, Spans};
use crate::engine::cascade::levels;

/// The scratch memory for the part of the signal that a piece meets, and for a tile's results.
pub(in crate::engine) const SIGNAL_BYTES: usize = 24 << 10;
pub(in crate::engine) const SUM_BYTES: usize = 32 << 10;

/// The longest row that is read in place at a time. A few such rows fit a first-level cache.
const ROW_BYTES: usize = 16 << 10;

/// The rows of a band stay in a second-level cache until their ends are done.
const BAND_BYTES: usize = 128 << 10;
const LEAST_BAND_ROWS: usize = 16;

/// The shortest part of a row that repays cutting off its ends, in vectors.
pub(in crate::engine) const MIN_INTERIOR: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Sizes {
    /// The fewest positions that fill a vector.
    pub narrowest: usize,
    /// The fewest that are a whole number of vectors.
    whole: usize,
    /// The positions on the first axis of a band, which is a run of tiles that one worker takes.
    pub band: usize,
    pub pieces: usize,
    /// Whether results go straight to the output, and not through scratch memory.
    pub writes_in_place: bool,
    /// Whether the signal too is read where it lies, away from its ends.
    pub reads_in_place: bool,
    /// The numbers in the scratch arrays of the signal and of the results.
    pub room: [usize; 2],
}

impl Sizes {
    /// Orders the axes and sets their tiles and pieces, for vectors of `lanes` numbers.
    #[inline(never)]
    pub fn choose(spans: &mut Spans, lanes: usize) -> Self {
        spans.find_channels();
        let best = best_in_lanes(spans, lanes);
        spans.axes[..=best].rotate_right(1);
        if spans.span(0).len[KERNEL] / 2 > spans.span(0).len[SIGNAL] {
            spans.swap_operands();
        }
        let narrowest = lanes.div_ceil(spans.channels.max(1));
        let whole = (lanes >> spans.channels.trailing_zeros()).max(1);
        let pieces = size_pieces(spans, whole);
        let lane = spans.span(0);
        let writes_in_place = pieces == 1 && spans.is_dense(OUT, lane);
        let ends = lane.reach(&lane.all(OUT), &lane.all(KERNEL)).len() > lane.len[SIGNAL];
        let least = narrowest * if ends { MIN_INTERIOR + 2 } else { 1 };
        let reads_in_place =
            writes_in_place && spans.is_dense(SIGNAL, lane) && lane.len[OUT] >= least;
        let mut sizes = Self {
            narrowest,
            whole,
            band: 0,
            pieces,
            writes_in_place,
            reads_in_place,
            room: [0; 2],
        };
        sizes.grow_tiles(spans);
        sizes.room = sizes.room_for(spans);
        sizes.band = match reads_in_place {
            true => even(spans.span(0).len[OUT], ROW_BYTES / position_bytes(spans)),
            false => spans.span(0).tile,
        };
        sizes
    }

    /// Doubles each axis in turn, which keeps the tile compact and its halo small.
    fn grow_tiles(&self, spans: &mut Spans) {
        let size = spans.views[OUT].geometry.size.max(1);
        let row_bytes = spans.span(0).len[OUT].saturating_mul(position_bytes(spans));
        let band_rows = (BAND_BYTES / row_bytes.max(1)).max(LEAST_BAND_ROWS) / 2 * 2;
        let mut grown = true;
        while core::mem::take(&mut grown) {
            for axis in 0..spans.axes.len() {
                let Span { len: [len, ..], tile, .. } = *spans.span(axis);
                let limit = match axis {
                    0 if self.reads_in_place => len.min(GROUP * self.narrowest),
                    // At least two bands, so that workers can share an image that fits the cache.
                    1.. if self.reads_in_place => {
                        len.min(band_rows).min((len.div_ceil(4) * 2).max(LEAST_BAND_ROWS))
                    }
                    _ => len,
                };
                // The first axis gets a whole group before the others get anything.
                let first = spans.span(0);
                if axis > 0 && grown && first.tile < first.len[OUT].min(GROUP * self.narrowest) {
                    break;
                }
                if tile < limit {
                    spans.axes[axis].tile = limit.min(2 * tile);
                    let [signal, sums] = self.room_for(spans);
                    match signal <= SIGNAL_BYTES / size && sums <= SUM_BYTES / size {
                        true => grown = true,
                        false => spans.axes[axis].tile = tile,
                    }
                }
            }
        }
    }

    /// The width of a tile in scratch memory, which has no narrow groups left over.
    pub fn padded(&self, width: usize) -> usize {
        match width.div_ceil(self.whole.max(1)) {
            _ if self.writes_in_place => width.max(self.narrowest),
            units @ ..3 => units * self.whole,
            units => units.next_multiple_of(4) * self.whole,
        }
    }

    fn room_for(&self, spans: &Spans) -> [usize; 2] {
        let lane = spans.span(0);
        let width = self.padded(lane.tile);
        let mut signal = (width + lane.taps - 1) * spans.channels;
        let mut sums = if self.writes_in_place { self.narrowest } else { width };
        sums *= spans.channels * levels(self.pieces);
        for span in spans.axes.iter().skip(1) {
            let limit = if spans.border == Border::None { span.len[SIGNAL] } else { usize::MAX };
            signal = signal.saturating_mul(limit.min(span.tile + span.taps - 1));
            sums = sums.saturating_mul(span.tile);
        }
        [signal, sums]
    }
}

/// The size of the fewest equal parts of `len` that are at most `limit`.
pub(in crate::engine) fn even(len: usize, limit: usize) -> usize {
    len.div_ceil(len.div_ceil(limit.max(1)).max(1))
}

fn position_bytes(spans: &Spans) -> usize {
    (spans.views[OUT].geometry.size * spans.channels).max(1)
}

/// Makes the pieces as large as they may be beside the narrowest tile, and counts them.
fn size_pieces(spans: &mut Spans, whole: usize) -> usize {
    let (room, all_taps) = (SIGNAL_BYTES / position_bytes(spans), spans.count(KERNEL));
    let Some((lane, others)) = spans.axes.split_first_mut() else { return 1 };
    // Pieces of several rows meet fewer columns than pieces of one.
    let is_cut = all_taps > MAX_TAPS.max(lane.len[KERNEL]);
    let most = if is_cut { MAX_TAPS / 4 } else { MAX_TAPS };
    (lane.tile, lane.taps) = (whole.min(lane.len[OUT]), lane.len[KERNEL].min(most).min(room / 2));
    let row = whole * GROUP / 2 + lane.taps;
    let mut rows = (MAX_TAPS / lane.taps.max(1)).min(room / row.max(1));
    for span in others {
        span.taps = even(span.len[KERNEL], rows);
        rows /= span.taps.max(1);
    }
    spans.axes.iter().map(|span| span.len[KERNEL].div_ceil(span.taps.max(1))).product()
}

/// The axis that is best in the lanes, by a guess at the cycles per thousand terms there.
fn best_in_lanes(spans: &Spans, lanes: usize) -> usize {
    const ROW_OVERHEAD: usize = 2;
    const SPARSE_COPY: usize = 3;
    const LATENCY: usize = 4;
    let terms_per_output = (spans.axes.iter())
        .fold(1_usize, |terms, span| terms.saturating_mul(span.terms(spans.border)[1]));
    let cost = |span: &Span| {
        let [outputs, taps] = span.terms(spans.border).map(|len| len.min(1024));
        let vectors = (span.len[OUT].min(1024) * spans.channels).div_ceil(lanes.max(1));
        let row = taps * vectors.max(LATENCY) + ROW_OVERHEAD * vectors.div_ceil(GROUP);
        let sparse = [OUT, SIGNAL].iter().filter(|&&k| !spans.is_dense(k, span)).count();
        row.saturating_mul(1000) / (taps * outputs * spans.channels).max(1)
            + 1000 * SPARSE_COPY * sparse / terms_per_output.max(1)
    };
    spans
        .axes
        .iter()
        .map(cost)
        .enumerate()
        .min_by_key(|&(_, cost)| cost)
        .map_or(0, |(axis, _)| axis)
}
