//! The operations that make an array, in forms that allocate it.
//!
//! Errors number the arrays as the form that takes a destination does, so the first argument is
//! operand 1.
//!
//! ```
//! use triot_core::ops::{ConvolveMode, Reduction, owned};
//! use triot_core::Tensor;
//!
//! let die = Tensor::filled(&[6], 1.0)?;
//! let two_dice = owned::convolve(&die, &die, ConvolveMode::Full)?;
//! assert_eq!(two_dice.get(&[5]), Some(&6.0));
//! assert_eq!(owned::reduce(&two_dice, &[0], Reduction::Sum)?.as_slice(), [36.0]);
//! # Ok::<(), triot_core::Error>(())
//! ```

#![forbid(unsafe_code)]

use super::{ConvolveMode, Float, Real, Reduction, convolve_shape, reduce_shape};
use crate::error::Result;
use crate::view::{AsView, RawView, Tensor, View};

/// A tensor of `shape`, which `write` fills.
fn build<T: Clone>(
    shape: &[usize],
    initial: T,
    write: impl FnOnce(&mut Tensor<T>) -> Result<()>,
) -> Result<Tensor<T>> {
    let mut tensor = Tensor::filled(shape, initial)?;
    write(&mut tensor)?;
    Ok(tensor)
}

fn shape_of<T>(array: &impl AsView<T>) -> &[usize] {
    RawView::of(array).shape()
}

/// A dense row-major copy. See [`copy`](super::copy()).
pub fn copy<T: Copy + Send + Sync>(src: &impl AsView<T>) -> Result<Tensor<T>> {
    let shape = shape_of(src);
    match View::of(src).get(&[0; crate::MAX_RANK][..shape.len()]) {
        Some(&first) => build(shape, first, |dst| super::copy(dst, src)),
        None => Tensor::from_vec(alloc::vec::Vec::new(), shape),
    }
}

/// A tensor of `shape` with `src` at `start`. See [`embed`](super::embed()).
pub fn embed<T: Copy + Send + Sync>(
    src: &impl AsView<T>,
    shape: &[usize],
    start: &[usize],
    padding: T,
) -> Result<Tensor<T>> {
    build(shape, padding, |dst| super::embed(dst, src, start, padding))
}

/// A copy with another element type. See [`convert`](super::convert()).
pub fn convert<To: Real, From: Real>(src: &impl AsView<From>) -> Result<Tensor<To>> {
    build(shape_of(src), To::default(), |dst| super::convert(dst, src))
}

/// `src * factor` at each position.
pub fn scale<T: Float>(src: &impl AsView<T>, factor: T) -> Result<Tensor<T>> {
    build(shape_of(src), T::default(), |dst| super::scale(dst, src, factor))
}

/// Reduces over `axes`, which the result no longer has. See [`reduce`](super::reduce()).
pub fn reduce<T: Float>(src: &impl AsView<T>, axes: &[usize], how: Reduction) -> Result<Tensor<T>> {
    let shape = shape_of(src);
    let mut result =
        build(&reduce_shape(shape, axes)?, T::default(), |dst| super::reduce(dst, src, how))?;
    let kept = shape.iter().enumerate().filter(|(axis, _)| !axes.contains(axis));
    result.reshape(&kept.map(|(_, &len)| len).collect::<alloc::vec::Vec<_>>())?;
    Ok(result)
}

macro_rules! of_two {
    ($($name:ident)*; $($with_mode:ident)*) => {
        $(#[doc = concat!("See [`", stringify!($name), "`](super::", stringify!($name), "()).")]
        pub fn $name<T: Float>(a: &impl AsView<T>, b: &impl AsView<T>) -> Result<Tensor<T>> {
            build(shape_of(a), T::default(), |dst| super::$name(dst, a, b))
        })*

        $(#[doc = concat!("See [`", stringify!($with_mode), "`](super::", stringify!($with_mode), "()).")]
        pub fn $with_mode<T: Float>(a: &impl AsView<T>, b: &impl AsView<T>, mode: ConvolveMode) -> Result<Tensor<T>> {
            let shape = convolve_shape(shape_of(a), shape_of(b), mode)?;
            build(&shape, T::default(), |dst| super::$with_mode(dst, a, b, mode))
        })*
    };
}

of_two!(add subtract multiply divide divide_or_zero; convolve correlate max_convolve);
