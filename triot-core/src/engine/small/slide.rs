//! The direct method with nothing packed: a short row of outputs takes one tap at a time.
//!
//! It has little to set up and little code, which suits tiny jobs and small builds.

#![forbid(unsafe_code)]

use crate::cpu::simd::{Scalar, Vector};
use crate::element::{Algebra, Float};
use crate::engine::cascade::{Cascade, RowAlgebra, levels};
use crate::engine::slide::Border;
use crate::engine::slide::array::Operands;
use crate::engine::slide::array::row::Values;
use crate::engine::slide::places::Places;
use crate::engine::slide::spans::{KERNEL, OUT, Spans};
use core::ops::Range;

/// The numbers in all levels of a tile's cascade, which must have room for one at each. Doubles in
/// software take longer than setting up a row does, and need the stack themselves.
const FLOATS: usize = 64;
const DOUBLES: usize = if usize::BITS > 32 { 64 } else { 16 };

const fn sums<T>() -> usize {
    if size_of::<T>() == size_of::<f32>() { FLOATS } else { DOUBLES }
}

/// An algebra on rows of finished results, with its type erased.
pub trait TapByTap<T>: RowAlgebra<T> {
    /// The result of no terms.
    fn of_nothing(&self) -> T;
    /// Gives each result one more term, as far as there are values.
    fn take_tap(&self, results: &mut [T], weight: T, values: Values<T>);
}

#[inline]
fn sum<A: Algebra>(algebra: A, a: A::Element, b: A::Element) -> A::Element {
    let sums = algebra.take(Scalar, algebra.start(Scalar), Vector::splat(Scalar, a));
    let sums = algebra.take(Scalar, sums, Vector::splat(Scalar, b));
    algebra.finish(Scalar, algebra.settle(Scalar, sums)).first()
}

impl<T: Float, A: Algebra<Element = T>> TapByTap<T> for A {
    fn of_nothing(&self) -> T {
        self.identity()[0]
    }

    fn take_tap(&self, results: &mut [T], weight: T, values: Values<T>) {
        for (result, value) in results.iter_mut().zip(values) {
            let term =
                self.times(Scalar, Vector::splat(Scalar, weight), Vector::splat(Scalar, value));
            *result = sum(*self, *result, term.first());
        }
    }
}

impl<T: Float, A: Algebra<Element = T>> RowAlgebra<T> for A {
    fn reset(&self, results: &mut [T]) {
        results.fill(self.of_nothing());
    }

    fn merge_row(&self, results: &mut [T], others: &[T]) {
        for (result, &other) in results.iter_mut().zip(others) {
            *result = sum(*self, *result, other);
        }
    }
}

/// Makes each tile part of a row, and each piece a row, along the output's longest axis.
pub fn divide<T>(spans: &mut Spans) {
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
pub fn run<T: Float>(
    spans: &Spans,
    Operands { out, signal, kernel }: &mut Operands<T>,
    (arithmetic, has_terms): (&dyn TapByTap<T>, bool),
    tiles: Range<usize>,
) -> Option<()> {
    // Only one of the two has room in the stack frame.
    let (mut floats, mut doubles);
    let sums: &mut [T] = if const { sums::<T>() == FLOATS } {
        floats = [T::ZERO; FLOATS];
        &mut floats
    } else {
        doubles = [T::ZERO; DOUBLES];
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
            let row = signal.row(spans.border, &|axis| places.reach(axis))?;
            let weights =
                kernel.row(Border::None, &|axis| places.taps(axis))?.run(places.taps(0)).1;
            let starts = places.reach(0);
            for (weight, start) in weights.zip(starts) {
                let (sums, mut done) = (cascade.step(arithmetic), 0);
                while done < width {
                    let (len, values) = row.run(start + done as isize..start + width as isize);
                    arithmetic.take_tap(sums.get_mut(done..)?, weight, values);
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
