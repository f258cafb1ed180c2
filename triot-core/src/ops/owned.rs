//! The operations that make an array, in forms that allocate it.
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

use super::labels::Subscripts;
use super::{
    Border, ConvolveMode, Float, Integer, Real, Reduction, Semiring, convolve_shape, reduce_shape,
};
use crate::error::{Error, Result};
use crate::view::{AsView, RawView, Tensor};
use alloc::vec::Vec;

/// A tensor of `shape`, which `write` fills. Errors do not count it as an operand.
fn build<T: Clone>(
    shape: &[usize],
    initial: T,
    write: impl FnOnce(&mut Tensor<T>) -> Result<()>,
) -> Result<Tensor<T>> {
    let mut tensor = Tensor::filled(shape, initial)?;
    write(&mut tensor).map_err(Error::without_destination)?;
    Ok(tensor)
}

fn shape_of<T>(array: &impl AsView<T>) -> &[usize] {
    RawView::of(array).shape()
}

/// A dense row-major copy. See [`copy`](super::copy()).
pub fn copy<T: Copy + Send + Sync>(src: &impl AsView<T>) -> Result<Tensor<T>> {
    let shape = shape_of(src);
    match src.as_view().get(&[0; crate::MAX_RANK][..shape.len()]) {
        Some(&first) => build(shape, first, |dst| super::copy(dst, src)),
        None => Tensor::from_vec(Vec::new(), shape),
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

/// The lengths of the axes that are not among `axes`.
fn without(shape: &[usize], axes: &[usize]) -> Vec<usize> {
    shape.iter().enumerate().filter(|(axis, _)| !axes.contains(axis)).map(|(_, &len)| len).collect()
}

/// A tensor without `axes`, which `write` fills while it still has them with length 1.
fn build_reduced<T: Real>(
    shape: &[usize],
    axes: &[usize],
    write: impl FnOnce(&mut Tensor<T>) -> Result<()>,
) -> Result<Tensor<T>> {
    let mut result = build(&reduce_shape(shape, axes)?, T::default(), write)?;
    result.reshape(&without(shape, axes))?;
    Ok(result)
}

/// Reduces over `axes`, which the result no longer has. See [`reduce`](super::reduce()).
pub fn reduce<T: Real>(src: &impl AsView<T>, axes: &[usize], how: Reduction) -> Result<Tensor<T>> {
    build_reduced(shape_of(src), axes, |dst| super::reduce(dst, src, how))
}

/// Sums integers over `axes`, which the result no longer has. See
/// [`reduce_sum_as`](super::reduce_sum_as()).
pub fn reduce_sum_as<To: Real, T: Integer>(
    src: &impl AsView<T>,
    axes: &[usize],
) -> Result<Tensor<To>> {
    build_reduced(shape_of(src), axes, |dst| super::reduce_sum_as(dst, src))
}

/// The weights divided by their sums over `axes`, and those sums, which no longer have the axes. See
/// [`normalize`](super::normalize()).
pub fn normalize<T: Float>(src: &impl AsView<T>, axes: &[usize]) -> Result<(Tensor<T>, Tensor<T>)> {
    let mut dst = Tensor::filled(shape_of(src), T::default())?;
    let sums = build_reduced(shape_of(src), axes, |sums| super::normalize(&mut dst, sums, src))
        .map_err(Error::without_destination)?;
    Ok((dst, sums))
}

/// The indices and the values of the least elements. See [`reduce_argmin`](super::reduce_argmin()).
pub fn reduce_argmin<T: Real>(
    src: &impl AsView<T>,
    axes: &[usize],
) -> Result<(Tensor<usize>, Tensor<T>)> {
    let (mut indices, mut values) = room_for_extremes(shape_of(src), axes)?;
    super::reduce_argmin(&mut indices, Some(&mut values.view_mut()), src, axes)
        .map_err(without_both)?;
    Ok((indices, values))
}

/// The indices and the values of the greatest elements. See [`reduce_argmax`](super::reduce_argmax()).
pub fn reduce_argmax<T: Real>(
    src: &impl AsView<T>,
    axes: &[usize],
) -> Result<(Tensor<usize>, Tensor<T>)> {
    let (mut indices, mut values) = room_for_extremes(shape_of(src), axes)?;
    super::reduce_argmax(&mut indices, Some(&mut values.view_mut()), src, axes)
        .map_err(without_both)?;
    Ok((indices, values))
}

fn without_both(error: Error) -> Error {
    error.without_destination().without_destination()
}

fn room_for_extremes<T: Real>(
    shape: &[usize],
    axes: &[usize],
) -> Result<(Tensor<usize>, Tensor<T>)> {
    let values = build_reduced(shape, axes, |_| Ok(()))?;
    Ok((Tensor::filled(&[values.shape(), &[axes.len()]].concat(), 0)?, values))
}

/// A table with an axis for each of `labels`. See [`contract`](super::contract()).
pub fn contract<T: Float, L: PartialEq>(
    labels: &[L],
    sources: &[impl AsView<T>],
    source_labels: &[&[L]],
    semiring: Semiring,
) -> Result<Tensor<T>> {
    let axes = || {
        sources
            .iter()
            .zip(source_labels)
            .flat_map(|(source, labels)| labels.iter().zip(shape_of(source)))
    };
    // For a label that is repeated or unknown any length will do, as the contraction refuses it.
    let len = |(axis, label)| {
        axes()
            .find(|&(other, _)| other == label && !labels[..axis].contains(label))
            .map_or(1, |(_, &len)| len)
    };
    let shape: Vec<_> = labels.iter().enumerate().map(len).collect();
    build(&shape, T::default(), |dst| {
        super::contract(dst, labels, sources, source_labels, semiring)
    })
}

/// See [`einsum`](super::einsum()).
pub fn einsum<T: Float>(
    labels: &str,
    sources: &[impl AsView<T>],
    semiring: Semiring,
) -> Result<Tensor<T>> {
    let mut subscripts = Subscripts::new();
    subscripts
        .read(labels.as_bytes(), &RawView::of_each(sources)?)
        .map_err(Error::without_destination)?;
    let source_labels: Vec<_> = (1..=sources.len()).map(|operand| subscripts.of(operand)).collect();
    contract(subscripts.of(0), sources, &source_labels, semiring)
        .map_err(|error| subscripts.name_label(error, Some(error.operand().map_or(0, |k| k + 1))))
}

/// See [`convolve_with`](super::convolve_with()).
pub fn convolve_with<T: Float>(
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
    semiring: Semiring,
    border: Border,
) -> Result<Tensor<T>> {
    let shape = convolve_shape(shape_of(a), shape_of(b), mode)?;
    build(&shape, T::default(), |dst| super::convolve_with(dst, a, b, mode, semiring, border))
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
