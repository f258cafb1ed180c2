//! Combines two arrays of floats by an operator.

use super::map;
use crate::cpu::simd::{Scalar, Vector, Width};
use crate::cpu::{Vectorised, Vectors};
use crate::element::Float;
use crate::element::operator::Operator;
use crate::error::Result;
use crate::layout::{RawView, check_same_shapes};
use crate::nest::{Block, offset};
use crate::view::{Input, Output};
use crate::workers::Workers;
use core::marker::PhantomData;

/// The bytes in the narrowest vector of any processor.
const NARROWEST: usize = 16;

/// Rows of so many vectors are written at aligned addresses.
const ALIGNED_ROW: usize = 16;

/// Where an operator finds one of its two numbers.
#[derive(Clone, Copy)]
pub enum Argument<'a, T> {
    /// At the result's position in another array. It may be the destination's very elements.
    Array(Input<'a, T>),
    /// In the destination, before the result replaces it.
    Itself,
    /// The same for all.
    Value(&'a T),
}

/// A destination, with two numbers for each of its elements.
pub struct Pairs<'a, T>([RawView<'a>; 3], PhantomData<&'a mut T>);

impl<'a, T: Float> Pairs<'a, T> {
    /// An error counts the arrays alone, from the destination.
    #[inline(always)]
    pub fn new(dst: &'a mut Output<T>, a: Argument<'a, T>, b: Argument<'a, T>) -> Result<Self> {
        match (a, b) {
            (Argument::Array(a), Argument::Array(b)) => {
                check_same_shapes(&[dst.geometry, a.geometry, b.geometry])?
            }
            (Argument::Array(only), _) | (_, Argument::Array(only)) => {
                check_same_shapes(&[dst.geometry, only.geometry])?
            }
            _ => {}
        }
        let view = |argument| match argument {
            Argument::Array(array) => *array,
            Argument::Itself => **dst,
            Argument::Value(value) => *Input::one(value),
        };
        Ok(Self([**dst, view(a), view(b)], PhantomData))
    }

    /// Sets each element of the destination from its two numbers.
    #[inline]
    pub fn combine(&mut self, operator: impl Operator<T>, workers: &Workers) {
        let by_blocks = |block: &Block<3>| {
            let (size, [dst, a, b]) = (size_of::<T>() as isize, *block.stride);
            let is_dense = dst == size && [[size, size], [size, 0], [0, size]].contains(&[a, b]);
            let vectors = Vectors::widest().within::<T>(if is_dense { block.len } else { 1 });
            vectors.run(Combine { operator, block, element: PhantomData });
        };
        let by_rows = |row: &[*mut u8; 3], block: &Block<3>| {
            Combine { operator, block, element: PhantomData }.one_by_one(*row)
        };
        // SAFETY: the shapes have been compared. Each kernel touches only what it is given, as `T`.
        unsafe { map(&self.0, (by_blocks, NARROWEST / size_of::<T>()), by_rows, workers) }
    }
}

/// Only [`Pairs::combine`] makes one. It gets vectors only if its rows fill one, and each is dense or
/// one value. The operands may coincide, so it makes no references that outlast a load or a store.
struct Combine<'a, O, T> {
    operator: O,
    block: &'a Block<'a, 3>,
    element: PhantomData<T>,
}

impl<T: Float, O: Operator<T>> Vectorised for Combine<'_, O, T> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, width: W) {
        let (size, stride) = (size_of::<T>() as isize, *self.block.stride);
        // As constants, the strides cost nothing in the loop.
        match stride {
            _ if T::Floats::<W>::LANES == 1 => self.block.for_each_row(
                #[inline(always)]
                |row| self.one_by_one(row),
            ),
            [_, 0, _] => self.with_strides(width, [size, 0, size]),
            [_, _, 0] => self.with_strides(width, [size, size, 0]),
            _ => self.with_strides(width, [size; 3]),
        }
    }
}

impl<T: Float, O: Operator<T>> Combine<'_, O, T> {
    #[inline(always)]
    fn one_by_one(&self, mut at: [*mut u8; 3]) {
        let (operator, stride) = (self.operator, *self.block.stride);
        for _ in 0..self.block.len {
            // SAFETY: all three are elements of the row.
            unsafe {
                let (a, b) = (load::<T, _>(Scalar, at[1], 0), load::<T, _>(Scalar, at[2], 0));
                at[0].cast::<T>().write(operator.apply(Scalar, a, b).first());
            }
            at = offset(at, &stride, 1);
        }
    }

    #[inline(always)]
    fn with_strides<W: Width>(self, width: W, stride: [isize; 3]) {
        if self.block.len <= 2 * T::Floats::<W>::LANES {
            self.rows::<W, false>(width, stride);
        } else {
            self.rows::<W, true>(width, stride);
        }
    }

    /// Each row is its first and its last vector, and if it is `LONG` those between. They may
    /// overlap, so that in place the two ends must be read first and written last.
    #[inline(always)]
    fn rows<W: Width, const LONG: bool>(self, width: W, stride: [isize; 3]) {
        let (operator, len, lanes) = (self.operator, self.block.len, T::Floats::<W>::LANES);
        let last = len - lanes;
        // Stores that straddle cache lines cost double, and uneven loops a misprediction.
        let alignment = if len >= ALIGNED_ROW * lanes { lanes } else { 1 };
        self.block.for_each_row(
            #[inline(always)]
            // SAFETY: no vector starts after `last`, so each is inside the row.
            |row| unsafe {
                let start = result(width, operator, row, stride, 0);
                if !LONG && last == 0 {
                    return store::<T, W>(start, row, stride, 0);
                }
                let end = result(width, operator, row, stride, last);
                let mut i = lanes - ((row[0].addr() / size_of::<T>()) & (alignment - 1));
                while LONG && i + lanes < last {
                    for i in [i, i + lanes] {
                        store::<T, W>(result(width, operator, row, stride, i), row, stride, i);
                    }
                    i += 2 * lanes;
                }
                if LONG && i < last {
                    store::<T, W>(result(width, operator, row, stride, i), row, stride, i);
                }
                store::<T, W>(start, row, stride, 0);
                store::<T, W>(end, row, stride, last);
            },
        );
    }
}

/// # Safety
///
/// The row must have a vector from element `i` on, in each operand whose stride is not 0.
#[inline(always)]
unsafe fn result<T: Float, W: Width>(
    width: W,
    operator: impl Operator<T>,
    row: [*mut u8; 3],
    stride: [isize; 3],
    i: usize,
) -> T::Floats<W> {
    let at = offset(row, &stride, i as isize);
    // SAFETY: each source has a vector there, or its one element.
    let (a, b) =
        unsafe { (load::<T, W>(width, at[1], stride[1]), load::<T, W>(width, at[2], stride[2])) };
    operator.apply(width, a, b)
}

/// # Safety
///
/// There must be a vector at `from`, or one element if the stride is 0.
#[inline(always)]
unsafe fn load<T: Float, W: Width>(width: W, from: *const u8, stride: isize) -> T::Floats<W> {
    // SAFETY: this reads the one element, or the vector.
    unsafe {
        if stride == 0 {
            return Vector::splat(width, from.cast::<T>().read());
        }
        Vector::load(width, core::slice::from_raw_parts(from.cast(), T::Floats::<W>::LANES))
    }
}

/// # Safety
///
/// As for [`result`].
#[inline(always)]
unsafe fn store<T: Float, W: Width>(
    vector: T::Floats<W>,
    row: [*mut u8; 3],
    stride: [isize; 3],
    i: usize,
) {
    let to = offset(row, &stride, i as isize)[0].cast();
    // SAFETY: the destination's stride is never 0, so it has a vector there.
    vector.store(unsafe { core::slice::from_raw_parts_mut(to, T::Floats::<W>::LANES) });
}
