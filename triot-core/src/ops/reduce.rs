//! Sums, extremes, norms and log-sum-exp over any set of axes, and the inner product.

use super::integer_sum::integer_sums;
use super::norm::norms;
use crate::element::{Float, LogSumExp, Real, Semiring, SumProduct};
use crate::engine::reduce::{
    self as engine, ANY, Extreme, IntegerResult, IntegerSource, total, with_terms,
};
use crate::error::{ErrorKind, Result};
use crate::fault::known;
use crate::layout::{Layout, Shape, axis_set, set_entry};
use crate::view::{AsView, AsViewMut, Input, Output};
use crate::workers::{Workers, quietly};

/// How [`reduce`] combines elements.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reduction {
    /// Their sum, which is 0 for none. One of integers is exact, or an error.
    Sum,
    /// The least. There must be some.
    Min,
    /// The greatest. There must be some.
    Max,
    /// The p-norm of floats, for p from 1 to infinity. Nothing overflows or underflows on the way.
    Norm(f64),
    /// The logarithm of the sum of the exponentials of floats, which is minus infinity for none.
    /// Nothing overflows or underflows on the way.
    LogSumExp,
}

operations! {
    on workers:

    /// Reduces `src` over each axis on which `dst` has length 1. On the others their lengths agree.
    ///
    /// ```
    /// use triot_core::{View, ViewMut, ops, ops::Reduction};
    ///
    /// let vectors = View::new(&[3.0, 4.0, 0.0, 2e300], &[2, 2])?;
    /// let mut lengths = [0.0; 2];
    /// ops::reduce(&mut ViewMut::new(&mut lengths, &[2, 1])?, &vectors, Reduction::Norm(2.0))?;
    /// assert_eq!(lengths, [5.0, 2e300]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn reduce<T: Real>(
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        how: Reduction,
    ) -> Result<()> {
        reduce_by(&mut Output::of(dst), Input::of(src), how, workers)
    }

    /// As [`reduce`], over `axes` of `src`. `dst` lacks those, or has them all with length 1.
    pub fn reduce_axes<T: Real>(
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        axes: &[usize],
        how: Reduction,
    ) -> Result<()> {
        let (mut dst, src, room) = (Output::of(dst), Input::of(src), &mut Layout::scalar());
        reduce_by(&mut dst.with_unit_axes(src.shape(), axes, room)?, src, how, workers)
    }

    /// The sum of all elements. For integers, see [`sum_as`](super::sum_as()).
    pub fn sum<T: Float>(src: &impl AsView<T>) -> T {
        sum_of(Input::of(src), workers)
    }

    /// The inner product: the sum of `a * b` over all positions.
    pub fn dot<T: Float>(a: &impl AsView<T>, b: &impl AsView<T>) -> Result<T> {
        dot_of(&[Input::of(a), Input::of(b)], workers)
    }
}

/// The shape that [`reduce`] needs of its destination to reduce `axes`: `shape`, with 1 on each.
///
/// ```
/// assert_eq!(triot_core::ops::reduce_shape(&[4, 5, 6], &[2, 0])?, [1, 5, 1]);
/// # Ok::<(), triot_core::Error>(())
/// ```
pub fn reduce_shape(shape: &[usize], axes: &[usize]) -> Result<Shape> {
    let mut reduced = Shape::new(shape)?;
    axis_set(shape.len(), axes)?;
    axes.iter().for_each(|&axis| set_entry(&mut reduced, axis, 1));
    Ok(reduced)
}

/// [`reduce`]. Works in place, where no axis is reduced. It is inlined, so that a program links only
/// the reductions that it names.
#[inline(always)]
pub fn reduce_by<T: Real>(
    dst: &mut Output<T>,
    src: Input<T>,
    how: Reduction,
    workers: &Workers,
) -> Result<()> {
    let floats = || src.cast::<T::AsFloat>();
    match how {
        Reduction::Min => with_terms(
            dst,
            src,
            None,
            |terms, workers| terms.extremes(Extreme::Min, workers),
            workers,
        ),
        Reduction::Max => with_terms(
            dst,
            src,
            None,
            |terms, workers| terms.extremes(Extreme::Max, workers),
            workers,
        ),
        Reduction::Sum if const { !T::IS_FLOAT } => {
            let dst = (&mut dst.reborrow().cast(), &IntegerResult::of::<T>());
            integer_sums(dst, (src.cast(), &IntegerSource::of::<T>()), workers)
        }
        Reduction::Sum if const { T::IS_FLOAT } => {
            sums(&mut dst.reborrow().cast(), floats(), workers)
        }
        Reduction::Norm(p) if const { T::IS_FLOAT } => {
            norms(&mut dst.reborrow().cast(), floats(), p, workers)
        }
        Reduction::LogSumExp if const { T::IS_FLOAT && Semiring::LogSumExp.is_built() } => {
            log_sums(&mut dst.reborrow().cast(), floats(), workers)
        }
        _ => Err(ErrorKind::InvalidArgument.into()),
    }
}

#[inline(always)]
pub(super) fn sums<T: Float>(dst: &mut Output<T>, src: Input<T>, workers: &Workers) -> Result<()> {
    engine::reduce::<_, 1>(SumProduct::<T>::default(), dst, src, Some(T::ZERO), workers)
}

#[inline(never)]
fn log_sums<T: Float>(dst: &mut Output<T>, src: Input<T>, workers: &Workers) -> Result<()> {
    quietly(|| {
        engine::reduce::<_, ANY>(LogSumExp::<T>::default(), dst, src, Some(T::LEAST), workers)
    })
}

/// The sum of all elements.
#[inline]
pub fn sum_of<T: Float>(src: Input<T>, workers: &Workers) -> T {
    known(total(SumProduct::<T>::default(), &[src], workers).ok())
}

/// The inner product.
pub fn dot_of<T: Float>(factors: &[Input<T>; 2], workers: &Workers) -> Result<T> {
    total(SumProduct::<T>::default(), factors, workers)
}
