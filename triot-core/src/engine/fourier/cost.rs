//! Estimates of the time that each method takes.

#![forbid(unsafe_code)]

use super::block::{block_len, needed_taps, period, pieces, tiles};
use super::line;
use crate::cpu::Vectors;
use crate::engine::slide::border::Border;
use crate::engine::slide::groups::{GROUP, runs_are_long};
use crate::engine::slide::sizes::Sizes;
use crate::engine::slide::spans::{KERNEL, OUT, Span, Spans};

/// What it costs at least to set up a transform, beyond setting up the direct method.
pub(super) const LEAST_CYCLES: f64 = 13_000.0;

/// What the steps cost, in cycles of a typical processor at the level in use.
pub(super) struct Machine {
    size: usize,
    lanes: usize,
    /// Per complex number and per doubling of a transform's length.
    butterfly: f64,
    /// Per complex number, for one pass in the cache.
    pass: f64,
}

impl Machine {
    pub fn new(spans: &Spans, vectors: Vectors) -> Self {
        let (size, bytes) = (spans.views[OUT].geometry.size, vectors.lanes::<u8>());
        // The transforms use no vectors beyond 32 bytes.
        let pass = 8.0 * size as f64 / bytes.clamp(16, 32) as f64;
        let butterfly = if line::is_vectorised(vectors) { 0.37 * pass } else { 2.2 };
        Self { size, lanes: (bytes / size).max(1), butterfly, pass }
    }

    pub fn least_per_output(&self) -> f64 {
        4.0 * (self.butterfly + self.pass / 2.0)
    }

    pub fn direct_cycles(&self, spans: &Spans) -> f64 {
        const PER_LONG_STEP: f64 = 0.6;
        const PER_PAIRED_STEP: f64 = 0.75;
        const PER_STEP: f64 = 1.1;
        const LATENCY: f64 = 4.0;
        const PER_LAID_TAP: f64 = 4.0;
        const PER_PLANE: f64 = 400.0;
        let (spans, border) = (&mut spans.clone(), spans.border);
        let sizes = Sizes::choose(spans, self.lanes);
        let (lane, across, further) = (spans.span(0), spans.span(1), &spans.axes[2..]);
        let width = sizes.padded(lane.len[OUT]) * spans.channels;
        let (vectors, has_pairs) = (width.div_ceil(self.lanes) as f64, across.taps > 1);
        // Taps that meet only absent columns are left out for whole groups, or else for whole tiles.
        let (per_tap, together) = match has_pairs {
            _ if spans.channels == 1 && runs_are_long(lane.taps, has_pairs, width, self.lanes) => {
                (LATENCY.max(PER_LONG_STEP * vectors), GROUP * self.lanes)
            }
            true => ((LATENCY / 2.0).max(PER_PAIRED_STEP * vectors), lane.tile),
            false => (LATENCY.max(PER_STEP * vectors), lane.tile),
        };
        let average = exact_terms(lane, border) / lane.len[OUT] as f64;
        let taps = (average + together as f64 / 2.0).min(needed_taps(lane, border).len() as f64);
        let planes: f64 = further.iter().map(|span| exact_terms(span, border)).product();
        let steps = taps * exact_terms(across, border) * planes;
        let tiles =
            (lane.len[OUT].div_ceil(sizes.band) * across.len[OUT].div_ceil(across.tile)) as f64;
        let laid = tiles * taps * across.len[KERNEL] as f64 * planes;
        let outputs: f64 = further.iter().map(|span| span.len[OUT] as f64).product();
        let starts = tiles * outputs * sizes.pieces as f64 * taps / lane.len[KERNEL] as f64;
        steps * per_tap + PER_LAID_TAP * laid + PER_PLANE * starts
    }

    pub fn cycles(&self, spans: &Spans, [rows, columns]: [usize; 2]) -> f64 {
        const PER_PLANNED_TERM: f64 = 50.0;
        const PER_BLOCK: f64 = 600.0;
        const PER_PACKED_ROW: f64 = 15.0;
        const CACHE_BYTES: usize = 256 << 10;
        let (len, tiles, pieces) = (rows * columns, tiles(spans) as f64, pieces(spans) as f64);
        let forward = if pieces > 1.0 { 2.0 * tiles * pieces } else { tiles + 1.0 };
        let passes = match rows {
            1 => 2.0,
            _ if 2 * len * self.size <= CACHE_BYTES => 4.5,
            _ => 6.0,
        };
        let packed_rows = block_len(spans) / period(spans.span(0), spans.border).max(4);
        let transform = len as f64 * (self.butterfly * (len as f64).log2() + self.pass * passes)
            + PER_BLOCK
            + PER_PACKED_ROW * packed_rows as f64;
        let setup = PER_PLANNED_TERM * (rows + columns) as f64 + 2.0 * self.pass * len as f64;
        LEAST_CYCLES + setup + transform * (forward + tiles)
    }
}

/// The pairs of an output and a tap that meet the signal, on one axis.
fn exact_terms(span: &Span, border: Border) -> f64 {
    let [out, signal, kernel] = span.len.map(|len| len as f64);
    if border != Border::None {
        return out * kernel;
    }
    // The pairs whose sum is below `n`.
    let triangle = |n: f64| n.max(0.0) * (n + 1.0) / 2.0;
    let below = |n: f64| {
        triangle(n) - triangle(n - out) - triangle(n - kernel) + triangle(n - out - kernel)
    };
    below(signal - span.shift() as f64) - below(-span.shift() as f64)
}
