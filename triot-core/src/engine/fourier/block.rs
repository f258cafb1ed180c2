//! A block holds the signal that one piece of the kernel meets from one tile of outputs. One block
//! is the plain FFT method, and many are overlap-save.

#![forbid(unsafe_code)]

use crate::engine::slide::border::Border;
use crate::engine::slide::spans::{OUT, Positions, SIGNAL, Span, Spans};

/// The taps that any output needs.
pub(super) fn needed_taps(span: &Span, border: Border) -> Positions {
    span.taps_for(&span.all(OUT), border)
}

pub(super) fn tiles(spans: &Spans) -> usize {
    spans.bands(spans.span(0).tile)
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

pub(super) fn block_len(spans: &Spans) -> usize {
    spans.axes.iter().fold(1, |len, span| period(span, spans.border).saturating_mul(len))
}
