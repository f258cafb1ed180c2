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
use crate::profile::{PLAIN_DOUBLES, PLAIN_FLOATS, outlined_if_small};
use core::ops::Range;

/// The numbers in all levels of a tile's cascade.
const fn sums<T>() -> usize {
    if size_of::<T>() == size_of::<f32>() { PLAIN_FLOATS } else { PLAIN_DOUBLES }
}

/// Makes each tile part of a row, and each piece a row, along the output's longest axis.
pub(super) fn divide<T>(spans: &mut Spans) {
    let longest =
        spans.axes.iter().enumerate().rev().max_by_key(|(_, span)| span.len[OUT].min(sums::<T>()));
    let axis = longest.map_or(0, |(axis, _)| axis);
    if let Some([first, .., longest]) = spans.axes.get_mut(..=axis) {
        core::mem::swap(first, longest);
    }
    let width = sums::<T>() / levels(spans.count(KERNEL)).max(1);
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
    // Only one of the two has room in the stack frame.
    let (mut floats, mut doubles);
    let sums: &mut [T] = if const { sums::<T>() == PLAIN_FLOATS } {
        floats = [T::ZERO; PLAIN_FLOATS];
        &mut floats
    } else {
        doubles = [T::ZERO; PLAIN_DOUBLES];
        &mut doubles
    };
    let mut places = Places::new(spans);
    places.start();
    for tile in tiles {
        places.move_to(tile, spans.span(0).tile);
        places.first_piece();
        let width = places.outputs(0).len();
        let mut cascade = Cascade::new(sums, width, arithmetic);
        let mut is_left = has_terms;
        while is_left {
            let (row, weights, starts) = outlined_if_small(
                #[inline(always)]
                || {
                    let row = signal.row(spans.border, &|axis| places.reach(axis))?;
                    let weights = kernel.row(Border::None, &|axis| places.taps(axis))?;
                    Some((row, weights.run(places.taps(0)).1, places.reach(0)))
                },
            )?;
            for (weight, start) in weights.zip(starts) {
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
        outlined_if_small(
            #[inline(always)]
            || out.set_row(&|axis| places.outputs(axis), sums),
        )?;
    }
    Some(())
}
