//! Whether to transform, and in which blocks, by estimated cost. Nothing here is timed.
//!
//! A block holds the signal that one piece of the kernel meets from one tile of outputs. One block
//! is the plain FFT method, and many are overlap-save.

#![forbid(unsafe_code)]

use super::line;
use crate::cpu::Vectors;
use crate::engine::slide::border::Border;
use crate::engine::slide::sizes::{best_in_lanes, even};
use crate::engine::slide::spans::{OUT, Positions, SIGNAL, Span, Spans};

/// A block holds at most this many times the result's numbers, or else `SMALL_BLOCK`.
const MEMORY_FACTOR: usize = 3;
const SMALL_BLOCK: usize = 1 << 16;

/// The longest transform that is done as one row.
const LONGEST_ROW: usize = 4096;

/// What any use of a transform costs at least, in cycles.
const LEAST_CYCLES: f64 = 25_000.0;

/// A way to do the job by transforms. The spans have its tiles and pieces.
pub(in crate::engine::slide) struct Blocks<'a> {
    pub(super) spans: Spans<'a>,
    /// The rows and columns of the transform.
    pub(super) shape: [usize; 2],
    pub(super) cycles: f64,
}

/// The taps that any output needs.
pub(super) fn needed_taps(span: &Span, border: Border) -> Positions {
    span.taps_for(&span.all(OUT), border)
}

pub(super) fn pieces(spans: &Spans) -> usize {
    spans
        .axes
        .iter()
        .map(|span| needed_taps(span, spans.border).len().div_ceil(span.taps))
        .product()
}

/// A block's length on one axis. If the tile and the piece are all there is, the zeros before the
/// signal also serve as those after it.
pub(super) fn period(span: &Span, border: Border) -> usize {
    let (taps, whole) = (needed_taps(span, border), span.tile + span.taps - 1);
    if border != Border::None || span.tile < span.len[OUT] || span.taps < taps.len() {
        return whole;
    }
    let reach = span.reach(&span.all(OUT), &taps);
    whole - (-reach.start).min(reach.end - span.all(SIGNAL).end).max(0) as usize
}

/// The most numbers in the blocks of all threads together.
pub(super) fn memory_limit(spans: &Spans) -> usize {
    spans.count(OUT).saturating_mul(MEMORY_FACTOR).clamp(SMALL_BLOCK, usize::MAX >> 8)
}

fn block_len(spans: &Spans) -> usize {
    spans.axes.iter().fold(1, |len, span| period(span, spans.border).saturating_mul(len))
}

impl<'a> Blocks<'a> {
    /// The cheapest blocks, if they are cheaper than the direct method.
    #[inline(never)]
    pub fn choose(spans: &Spans<'a>, vectors: Vectors) -> Option<Self> {
        let machine = Machine::new(spans, vectors);
        let direct = machine.direct_cycles(spans);
        if direct < LEAST_CYCLES + machine.least_per_output() * spans.count(OUT) as f64 {
            return None;
        }
        let (mut spans, border, limit) = (spans.clone(), spans.border, memory_limit(spans));
        for span in &mut spans.axes {
            (span.tile, span.taps) = (span.len[OUT], needed_taps(span, border).len());
        }
        // Cut the axis that loses least by it, a little at a time, and price each stage.
        let mut best: Option<Self> = None;
        loop {
            let len = block_len(&spans);
            if len <= limit {
                for shape in shapes_for(len.div_ceil(2)).into_iter().flatten() {
                    let cycles = machine.cycles(&spans, shape);
                    if cycles < best.as_ref().map_or(direct, |best| best.cycles) {
                        best = Some(Self { spans: spans.clone(), shape, cycles });
                    }
                }
            }
            let slack = |span: &Span| span.tile.saturating_mul(16) / (span.taps - 1).max(1);
            let rank = |span: &&mut Span| if span.taps == 1 { usize::MAX } else { slack(span) };
            let loosest = spans.axes.iter_mut().filter(|span| span.tile > 1).max_by_key(rank);
            if let Some(span) = loosest.filter(|span| slack(span) > 16 && len > 8 * line::UNIT) {
                span.tile = even(span.len[OUT], span.tile - span.tile.div_ceil(8));
            } else if len > limit {
                let span = spans.axes.iter_mut().max_by_key(|span| span.taps)?;
                span.taps =
                    even(needed_taps(span, border).len(), span.taps - span.taps.div_ceil(8));
            } else {
                return best;
            }
        }
    }
}

/// The shortest transforms of at least `len` terms: as one row, and as a matrix near to a square.
fn shapes_for(len: usize) -> [Option<[usize; 2]>; 2] {
    let at_least = |len: usize| line::lengths().find(|&length| length >= len);
    let row = (len <= LONGEST_ROW).then(|| Some([1, at_least(len)?])).flatten();
    let root = len.isqrt();
    let rows = line::lengths().skip_while(|&rows| rows < root / 4).take_while(|&rows| rows <= root);
    let matrices = rows.filter_map(|rows| Some([rows, at_least(len.div_ceil(rows))?]));
    [row, matrices.min_by_key(|&[rows, columns]| rows * columns)]
}

/// What the steps cost, in cycles of a typical processor at the level in use.
struct Machine {
    size: usize,
    lanes: usize,
    /// Per complex number and per doubling of a transform's length.
    butterfly: f64,
    /// Per complex number, for one pass in the cache.
    pass: f64,
}

impl Machine {
    fn new(spans: &Spans, vectors: Vectors) -> Self {
        let (size, bytes) = (spans.views[OUT].geometry.size, vectors.lanes::<u8>());
        // The transforms use no vectors beyond 32 bytes.
        let pass = 8.0 * size as f64 / bytes.clamp(16, 32) as f64;
        let butterfly = if line::is_vectorised(vectors) { 0.37 * pass } else { 2.2 };
        Self { size, lanes: (bytes / size).max(1), butterfly, pass }
    }

    fn least_per_output(&self) -> f64 {
        4.0 * (self.butterfly + self.pass / 2.0)
    }

    fn direct_cycles(&self, spans: &Spans) -> f64 {
        let terms: f64 = spans.axes.iter().map(|span| exact_terms(span, spans.border)).product();
        let mut spans = spans.clone();
        spans.find_channels();
        terms * best_in_lanes(&spans, self.lanes).1 as f64 / 1000.0 * 0.6
    }

    fn cycles(&self, spans: &Spans, [rows, columns]: [usize; 2]) -> f64 {
        const PER_PLANNED_TERM: f64 = 50.0;
        const PER_BLOCK: f64 = 600.0;
        const PER_PACKED_ROW: f64 = 15.0;
        const CACHE_BYTES: usize = 256 << 10;
        let (len, tiles, pieces) = (rows * columns, spans.tiles() as f64, pieces(spans) as f64);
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
