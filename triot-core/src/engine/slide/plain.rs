//! The direct method with nothing packed: a short row of outputs takes one tap at a time.
//!
//! It has little to set up and little code, which suits tiny jobs and small builds.

#![forbid(unsafe_code)]

use super::arithmetic::Arithmetic;
use super::array::Operands;
use super::border::Border;
use super::places::Places;
use super::spans::{KERNEL, OUT, Spans};
use crate::element::Float;
use crate::engine::cascade::{Cascade, levels};
use core::ops::Range;

/// The numbers in all levels of a tile's cascade.
const SUMS: usize = 96;

/// Makes each tile part of a row, and each piece a row, along the output's longest axis.
pub(super) fn divide(spans: &mut Spans) {
    let longest =
        spans.axes.iter().enumerate().rev().max_by_key(|(_, span)| span.len[OUT].min(SUMS));
    let axis = longest.map_or(0, |(axis, _)| axis);
    if let Some([first, .., longest]) = spans.axes.get_mut(..=axis) {
        core::mem::swap(first, longest);
    }
    let width = SUMS / levels(spans.count(KERNEL)).max(1);
    spans
        .axes
        .iter_mut()
        .take(1)
        .for_each(|span| (span.tile, span.taps) = (width, span.len[KERNEL]));
}

/// Sets the outputs of some tiles. Without terms, they get the result of none.
#[inline(never)]
pub(super) fn run<T: Float>(
    spans: &Spans,
    Operands { out, signal, kernel }: &mut Operands<T>,
    (arithmetic, has_terms): (&dyn Arithmetic<T>, bool),
    tiles: Range<usize>,
) -> Option<()> {
    let (sums, mut places) = (&mut [T::ZERO; SUMS], Places::new(spans));
    places.start();
    for tile in tiles {
        places.move_to(tile, spans.span(0).tile);
        places.first_piece();
        let width = places.outputs(0).len();
        let mut cascade = Cascade::new(sums, width, arithmetic);
        let mut is_left = has_terms;
        while is_left {
            let taps = places.taps(0);
            let row = signal.row(spans.border, &|axis| places.reach(axis))?;
            let (_, weights) = kernel.row(Border::None, &|axis| places.taps(axis))?.run(taps);
            for (weight, start) in weights.zip(places.reach(0)) {
                let (sums, mut done) = (cascade.step(arithmetic), 0);
                while done < width {
                    let (len, values) = row.run(start + done as isize..start + width as isize);
                    arithmetic.take(sums.get_mut(done..)?, weight, values);
                    done += len;
                }
            }
            is_left = places.next_piece();
        }
        cascade.finish(arithmetic);
        out.set_row(&|axis| places.outputs(axis), sums)?;
    }
    Some(())
}
