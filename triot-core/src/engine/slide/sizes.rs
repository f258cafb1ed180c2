//! How the direct method divides its work: which axis lies in the vector lanes, and how large the
//! tiles and pieces are.

#![forbid(unsafe_code)]

use super::border::Border;
use super::spans::{KERNEL, OUT, SIGNAL, Span, Spans};
use super::strips::STRIP;
use crate::profile::{SLIDING_SHORTCUTS, SLIDING_SIGNAL_BYTES, SLIDING_SUM_BYTES, SLIDING_TAPS};

/// The most results of pieces that are added one after another.
pub(super) const RADIX: usize = 16;

/// A row of taps that is worth its overhead.
const LONG_ROW: usize = if SLIDING_TAPS < 256 { SLIDING_TAPS / 2 } else { 64 };

/// The longest row that is read in place at a time. A few such rows fit a first-level cache.
const BAND_BYTES: usize = 16 << 10;

/// The most rows in a band, which stays in a second-level cache until its ends are done.
const BAND_ROWS: usize = 16;

/// The shortest part of a row that repays cutting off its ends, in vectors.
pub(super) const MIN_INTERIOR: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    /// The fewest positions that fill a vector.
    pub narrowest: usize,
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
        if SLIDING_SHORTCUTS {
            spans.find_channels();
        }
        let (best, _) = best_in_lanes(spans, lanes);
        spans.axes.get_mut(..=best).unwrap_or_default().rotate_right(1);
        if spans.span(0).len[KERNEL] > spans.span(0).len[SIGNAL] {
            spans.swap_operands();
        }
        let narrowest = lanes.div_ceil(spans.channels.max(1));
        let pieces = size_pieces(spans, narrowest);
        let lane = spans.span(0);
        let writes_in_place = SLIDING_SHORTCUTS && pieces == 1 && spans.is_dense(OUT, lane);
        let ends = lane.reach(&lane.all(OUT), &lane.all(KERNEL)).len() > lane.len[SIGNAL];
        let least = narrowest * if ends { MIN_INTERIOR + 2 } else { 1 };
        let reads_in_place =
            writes_in_place && spans.is_dense(SIGNAL, lane) && lane.len[OUT] >= least;
        let mut sizes =
            Self { narrowest, band: 0, pieces, writes_in_place, reads_in_place, room: [0; 2] };
        sizes.grow_tiles(spans);
        sizes.room = sizes.room_for(spans);
        sizes.band = match reads_in_place {
            true => even(spans.span(0).len[OUT], BAND_BYTES / position_bytes(spans)),
            false => spans.span(0).tile,
        };
        sizes
    }

    /// Doubles each axis in turn, which keeps the tile compact and its halo small.
    fn grow_tiles(&self, spans: &mut Spans) {
        let size = spans.views[OUT].geometry.size.max(1);
        let mut grown = true;
        while core::mem::take(&mut grown) {
            for axis in 0..spans.axes.len() {
                let Span { len: [len, ..], tile, .. } = *spans.span(axis);
                let limit = match axis {
                    0 if self.reads_in_place => len.min(4 * STRIP * self.narrowest),
                    1.. if self.reads_in_place => len.min(BAND_ROWS),
                    _ => len,
                };
                // The first axis gets a whole strip before the others get anything.
                let first = spans.span(0);
                if axis > 0 && grown && first.tile < first.len[OUT].min(STRIP * self.narrowest) {
                    break;
                }
                if tile < limit {
                    spans.axes[axis].tile = limit.min(2 * tile);
                    let [signal, sums] = self.room_for(spans);
                    match signal <= SLIDING_SIGNAL_BYTES / size && sums <= SLIDING_SUM_BYTES / size
                    {
                        true => grown = true,
                        false => spans.axes[axis].tile = tile,
                    }
                }
            }
        }
    }

    fn room_for(&self, spans: &Spans) -> [usize; 2] {
        let lane = spans.span(0);
        let width = lane.tile.max(self.narrowest);
        let mut signal = (width + lane.taps - 1) * spans.channels;
        let mut sums = if self.writes_in_place { self.narrowest } else { width };
        sums *= spans.channels * (1 + levels(self.pieces));
        for span in spans.axes.iter().skip(1) {
            let limit = if spans.border == Border::None { span.len[SIGNAL] } else { usize::MAX };
            signal = signal.saturating_mul(limit.min(span.tile + span.taps - 1));
            sums = sums.saturating_mul(span.tile);
        }
        [signal, sums]
    }
}

/// The running sums that the results of so many pieces need.
fn levels(pieces: usize) -> usize {
    (pieces - 1).checked_ilog2().map_or(0, |bits| (bits / RADIX.ilog2()) as usize + 1)
}

/// The size of the fewest equal parts of `len` that are at most `limit`.
pub(super) fn even(len: usize, limit: usize) -> usize {
    len.div_ceil(len.div_ceil(limit.max(1)).max(1))
}

fn position_bytes(spans: &Spans) -> usize {
    (spans.views[OUT].geometry.size * spans.channels).max(1)
}

/// Makes the pieces as large as they may be beside the narrowest tile, and counts them.
fn size_pieces(spans: &mut Spans, narrowest: usize) -> usize {
    let (room, all_taps) = (SLIDING_SIGNAL_BYTES / position_bytes(spans), spans.count(KERNEL));
    let Some((lane, others)) = spans.axes.split_first_mut() else { return 1 };
    let long_rows =
        (SLIDING_TAPS / LONG_ROW * lane.len[KERNEL].min(SLIDING_TAPS)) / all_taps.max(1);
    let most = if all_taps <= SLIDING_TAPS { all_taps } else { long_rows.max(1) * LONG_ROW };
    let most = if all_taps == lane.len[KERNEL] { SLIDING_TAPS } else { most };
    (lane.tile, lane.taps) =
        (narrowest.min(lane.len[OUT]), lane.len[KERNEL].min(most).min(room / 2));
    let row = narrowest * STRIP / 2 + lane.taps;
    let mut rows = (SLIDING_TAPS / lane.taps.max(1)).min(room / row.max(1));
    for span in others {
        span.taps = even(span.len[KERNEL], rows);
        rows /= span.taps.max(1);
    }
    spans.axes.iter().map(|span| span.len[KERNEL].div_ceil(span.taps.max(1))).product()
}

/// The axis that is best in the lanes, and a guess at the cycles per thousand terms there.
pub(super) fn best_in_lanes(spans: &Spans, lanes: usize) -> (usize, usize) {
    const ROW_OVERHEAD: usize = 6;
    const LATENCY: usize = 4;
    let terms_per_output = (spans.axes.iter())
        .fold(1_usize, |terms, span| terms.saturating_mul(span.terms(spans.border)[1]));
    let cost = |span: &Span| {
        let [outputs, taps] = span.terms(spans.border).map(|len| len.min(1024));
        let vectors = (span.len[OUT].min(1024) * spans.channels).div_ceil(lanes.max(1));
        let row = taps * vectors.max(LATENCY) + ROW_OVERHEAD * vectors.div_ceil(STRIP);
        let sparse = [OUT, SIGNAL].iter().filter(|&&k| !spans.is_dense(k, span)).count();
        1000 * row / (taps * outputs * spans.channels).max(1)
            + 1000 * sparse / terms_per_output.max(1)
    };
    spans.axes.iter().map(cost).enumerate().min_by_key(|&(_, cost)| cost).unwrap_or_default()
}
