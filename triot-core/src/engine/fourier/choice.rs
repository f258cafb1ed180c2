//! Whether to transform, and in which blocks, by estimated cost. Nothing here is timed.

#![forbid(unsafe_code)]

use super::block::{block_len, needed_taps};
use super::cost::{LEAST_CYCLES, Machine};
use super::line;
use crate::cpu::Vectors;
use crate::engine::slide::sizes::even;
use crate::engine::slide::spans::{KERNEL, OUT, Span, Spans};

/// A block holds at most this many times the result's numbers, or else `SMALL_BLOCK`.
const MEMORY_FACTOR: usize = 3;
const SMALL_BLOCK: usize = 1 << 16;

/// The longest transform that is done as one row.
const LONGEST_ROW: usize = 4096;

/// So few taps are always quicker to take directly.
const FEW_TAPS: usize = 32;

/// A way to do the job by transforms. The spans have its tiles and pieces.
pub(in crate::engine) struct Blocks<'a> {
    pub(super) spans: Spans<'a>,
    /// The rows and columns of the transform.
    pub(super) shape: [usize; 2],
    pub(super) cycles: f64,
}

/// The most numbers in the blocks of all threads together.
pub(super) fn memory_limit(spans: &Spans) -> usize {
    spans.count(OUT).saturating_mul(MEMORY_FACTOR).clamp(SMALL_BLOCK, usize::MAX >> 8)
}

impl<'a> Blocks<'a> {
    /// The cheapest blocks, if they are cheaper than the direct method.
    #[inline(never)]
    pub fn choose(spans: &Spans<'a>, vectors: Vectors) -> Option<Self> {
        if spans.count(KERNEL) <= FEW_TAPS {
            return None;
        }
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
