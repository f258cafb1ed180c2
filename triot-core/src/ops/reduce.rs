//! Sums, extremes, norms and log-sum-exp over any set of axes, and the inner product.

use super::extrema::{Extreme, extremes};
use super::integer_sum::{IntegerResult, IntegerSource, sum_integers};
use super::norm::norms;
use crate::element::{Float, LogSumExp, Real, Semiring, SumProduct};
use crate::engine::permute::fill_rarely;
use crate::engine::reduce::{ANY, check_reduction, reduce_views};
use crate::error::{ErrorKind, Result, ensure};
use crate::fault::broken;
use crate::layout::{Layout, Shape, axis_set, set_entry};
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView, ViewMut};
use crate::workers::{Workers, quietly};
use core::ptr::from_ref;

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
#[inline]
pub fn reduce<T: Real>(
    dst: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
    how: Reduction,
) -> Result<()> {
    Workers::SERIAL.reduce(dst, src, how)
}

/// As [`reduce`], over `axes` of `src`. `dst` lacks those, or has them all with length 1.
#[inline]
pub fn reduce_axes<T: Real>(
    dst: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
    axes: &[usize],
    how: Reduction,
) -> Result<()> {
    Workers::SERIAL.reduce_axes(dst, src, axes, how)
}

/// The sum of all elements. For integers, see [`sum_as`](super::sum_as()).
#[inline]
pub fn sum<T: Float>(src: &impl AsView<T>) -> T {
    Workers::SERIAL.sum(src)
}

/// The inner product: the sum of `a * b` over all positions.
#[inline]
pub fn dot<T: Float>(a: &impl AsView<T>, b: &impl AsView<T>) -> Result<T> {
    Workers::SERIAL.dot(a, b)
}

impl Workers<'_> {
    /// [`ops::reduce`](super::reduce()) on these workers.
    #[inline]
    pub fn reduce<T: Real>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        how: Reduction,
    ) -> Result<()> {
        let views = &[RawView::of_mut(dst), RawView::of(src)];
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe {
            match how {
                Reduction::Norm(p) => norm_raw::<T>(views, p, self),
                _ => reduce_raw::<T>(views, how, self),
            }
        }
    }

    /// [`ops::reduce_axes`](super::reduce_axes()) on these workers.
    pub fn reduce_axes<T: Real>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        axes: &[usize],
        how: Reduction,
    ) -> Result<()> {
        let RawView { data, geometry } = RawView::of_mut(dst);
        let mut layout = Layout::scalar();
        layout.set_with_unit_axes((&geometry, 0), RawView::of(src).shape(), axes)?;
        // SAFETY: these are the elements of `dst`, which is borrowed for the call.
        self.reduce(&mut unsafe { ViewMut::assemble(data.cast(), layout) }, src, how)
    }

    /// [`ops::sum`](super::sum()) on these workers.
    #[inline]
    pub fn sum<T: Float>(&self, src: &impl AsView<T>) -> T {
        // SAFETY: as above.
        unsafe { sum_raw(&RawView::of(src), self) }
    }

    /// [`ops::dot`](super::dot()) on these workers.
    #[inline]
    pub fn dot<T: Float>(&self, a: &impl AsView<T>, b: &impl AsView<T>) -> Result<T> {
        // SAFETY: as above.
        unsafe { dot_raw(&[RawView::of(a), RawView::of(b)], self) }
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

/// Reduces the second view into the first. Works in place, where no axis is reduced. It leaves
/// norms to [`norm_raw`], so that a program without them does not link their code.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn reduce_raw<T: Real>(
    views: &[RawView; 2],
    how: Reduction,
    workers: &Workers,
) -> Result<()> {
    let [dst, src] = views;
    let has_logarithms = T::IS_FLOAT && Semiring::LogSumExp.is_built();
    let of_nothing = match how {
        Reduction::Sum => Some(T::default()),
        Reduction::Min | Reduction::Max => None,
        Reduction::LogSumExp if has_logarithms => Some(T::LEAST),
        _ => return Err(ErrorKind::InvalidArgument.into()),
    };
    let sources = core::slice::from_ref(src);
    // SAFETY: the shapes fit, `AsFloat` is used only where it is `T`, and the caller vouches for
    // the rest.
    unsafe {
        if !has_terms(views, of_nothing.as_ref().map(|value| from_ref(value).cast()), workers)? {
            return Ok(());
        }
        match how {
            Reduction::Min => extremes::<T>(dst, src, Extreme::Min, workers),
            Reduction::Max => extremes::<T>(dst, src, Extreme::Max, workers),
            _ if const { !T::IS_FLOAT } => sum_integers(
                dst,
                sources,
                IntegerSource::of::<T>(),
                IntegerResult::of::<T>(),
                workers,
            )?,
            Reduction::Sum => {
                reduce_views::<_, 1>(SumProduct::<T::AsFloat>::default(), dst, sources, workers)
            }
            Reduction::LogSumExp if has_logarithms => {
                let algebra = LogSumExp::<T::AsFloat>::default();
                quietly(|| reduce_views::<_, ANY>(algebra, dst, sources, workers));
            }
            _ => broken(),
        }
    }
    Ok(())
}

/// As [`reduce_raw`], by the p-norm.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn norm_raw<T: Real>(views: &[RawView; 2], p: f64, workers: &Workers) -> Result<()> {
    ensure(T::IS_FLOAT && p >= 1.0, ErrorKind::InvalidArgument)?;
    // SAFETY: `AsFloat` is `T`, and the caller vouches for the rest.
    unsafe {
        if has_terms(views, Some(from_ref(&T::default()).cast()), workers)? {
            quietly(|| norms::<T::AsFloat>(&views[0], &views[1], p, workers));
        }
    }
    Ok(())
}

/// Checks the shapes of a reduction. If it has no terms, sets each result to `of_nothing`.
///
/// # Safety
///
/// See `ops::raw`. The value, if there is one, has the destination's type.
#[inline]
unsafe fn has_terms(
    [dst, src]: &[RawView; 2],
    of_nothing: Option<*const u8>,
    workers: &Workers,
) -> Result<bool> {
    check_reduction(dst.shape(), src.shape())?;
    let Some(axis) = src.shape().iter().position(|&len| len == 0) else { return Ok(true) };
    match of_nothing {
        // SAFETY: passed on to the caller.
        Some(value) => unsafe { fill_rarely(dst, value, workers) },
        None => ensure(dst.geometry.is_empty(), ErrorKind::Empty.on_axis(axis).in_operand(1))?,
    }
    Ok(false)
}

/// The sum of all elements.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn sum_raw<T: Float>(src: &RawView, workers: &Workers) -> T {
    // SAFETY: passed on to the caller.
    unsafe { total::<T, 1>(core::array::from_ref(src), workers) }
}

/// The inner product.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn dot_raw<T: Float>(views: &[RawView; 2], workers: &Workers) -> Result<T> {
    check_same_shapes(&views.map(|view| view.geometry))?;
    // SAFETY: passed on to the caller.
    Ok(unsafe { total(views, workers) })
}

/// # Safety
///
/// See `ops::raw`. The sources have one shape.
#[inline(always)]
unsafe fn total<T: Float, const N: usize>(sources: &[RawView; N], workers: &Workers) -> T {
    let mut total = T::ZERO;
    if !sources[0].geometry.is_empty() {
        let dst = RawView::repeated(&raw mut total);
        // SAFETY: a repeated destination reduces every axis.
        unsafe { reduce_views::<_, N>(SumProduct::<T>::default(), &dst, sources, workers) };
    }
    total
}
