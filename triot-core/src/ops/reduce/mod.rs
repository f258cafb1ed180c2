//! Sums, minima, maxima and norms over any set of axes, and the inner product.

mod engine;
mod norm;

use crate::element::Float;
use crate::engine::map::for_each_element;
use crate::engine::permute::{copy_block, fill_raw};
use crate::engine::slide::cascade::{Max, Min, Monoid, Sum};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::{Shape, axis_set};
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::walk::Block;
use crate::workers::Workers;
use core::mem::MaybeUninit;
use engine::Method;
use norm::{Powers, Squares};

/// How [`reduce`] combines elements.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reduction {
    /// Their sum, which is 0 for none.
    Sum,
    /// The least. There must be some.
    Min,
    /// The greatest. There must be some.
    Max,
    /// Their p-norm, for p from 1 to infinity. Nothing overflows or underflows on the way.
    Norm(f64),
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
pub fn reduce<T: Float>(
    dst: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
    how: Reduction,
) -> Result<()> {
    Workers::SERIAL.reduce(dst, src, how)
}

/// The sum of all elements.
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
    pub fn reduce<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        how: Reduction,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { reduce_raw::<T>(&[RawView::of_mut(dst), RawView::of(src)], how, self) }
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
    axes.iter().for_each(|&axis| reduced[axis] = 1);
    Ok(reduced)
}

/// Reduces the second view into the first. Works in place, where no axis is reduced.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn reduce_raw<T: Float>(
    [dst, src]: &[RawView; 2],
    how: Reduction,
    workers: &Workers,
) -> Result<()> {
    check_reduction(dst.shape(), src.shape(), how)?;
    let double = |x: T| -> f64 { x.into() };
    // SAFETY: the shapes fit, and the caller vouches for the rest.
    unsafe {
        match how {
            _ if src.geometry.is_empty() => {
                fill_raw(dst, core::ptr::from_ref(&T::ZERO).cast(), workers)
            }
            Reduction::Sum => combine(dst, src, Sum::<T>::default(), workers),
            Reduction::Min => combine(dst, src, Min::<T>::default(), workers),
            Reduction::Max => combine(dst, src, Max::<T>::default(), workers),
            Reduction::Norm(1.0) => {
                map_combine(dst, src, Sum::default(), T::magnitude, |sum| sum, workers)
            }
            Reduction::Norm(f64::INFINITY) => {
                map_combine(dst, src, Max::default(), T::magnitude, |max| max, workers)
            }
            // The square of any `f32` is a normal `f64`.
            Reduction::Norm(2.0) if const { size_of::<T>() == 4 } => {
                let root = |sum| T::from_double(libm::sqrt(sum));
                map_combine(dst, src, Sum::default(), |x| double(x) * double(x), root, workers);
            }
            Reduction::Norm(2.0) if const { size_of::<T>() == 8 } => {
                let root = |sums| T::from_double(Squares::norm(sums));
                map_combine(dst, src, Squares, |x| Squares::term(double(x)), root, workers);
            }
            Reduction::Norm(p) => {
                let root = |sum| T::from_double(Powers(p).norm(sum));
                map_combine(dst, src, Powers(p), |x| Powers::term(double(x)), root, workers);
            }
        }
    }
    Ok(())
}

fn check_reduction(dst: &[usize], src: &[usize], how: Reduction) -> Result<()> {
    if let Reduction::Norm(p) = how {
        ensure(p >= 1.0, ErrorKind::InvalidArgument)?;
    }
    ensure(dst.len() == src.len(), ErrorKind::RankMismatch.in_operand(1))?;
    if let Some(axis) = dst.iter().zip(src).position(|(&to, &from)| to != from && to != 1) {
        return Err(ErrorKind::ShapeMismatch.on_axis(axis).in_operand(0));
    }
    match src.iter().position(|&len| len == 0) {
        Some(axis) if matches!(how, Reduction::Min | Reduction::Max) && !dst.contains(&0) => {
            Err(ErrorKind::Empty.on_axis(axis).in_operand(1))
        }
        _ => Ok(()),
    }
}

/// The sum of all elements.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn sum_raw<T: Float>(src: &RawView, workers: &Workers) -> T {
    // SAFETY: passed on to the caller.
    unsafe { combine_all(src, Sum::default(), workers) }
}

/// The inner product.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn dot_raw<T: Float>(&[a, b]: &[RawView; 2], workers: &Workers) -> Result<T> {
    check_same_shapes(&[a.geometry, b.geometry])?;
    let mut total = T::ZERO;
    if !a.geometry.is_empty() {
        // SAFETY: the engine passes blocks of the two views and of its own accumulators.
        unsafe {
            let absorb = |block: &Block<3>| {
                for_each_element::<true, 3, (&T, &T, &mut T)>(block, |(a, b, sum)| {
                    *sum = *sum + *a * *b
                });
            };
            let finish = |block: &Block<2>| copy_block(block, size_of::<T>());
            let method =
                Method { accumulator: &Sum::<T>::default(), absorb: &absorb, finish: &finish };
            engine::reduce(&[a, b, RawView::repeated(&raw mut total)], &method, workers);
        }
    }
    Ok(total)
}

/// Combines all elements of `src`, which has the monoid's type.
///
/// # Safety
///
/// See `ops::raw`.
pub(super) unsafe fn combine_all<M: Monoid>(
    src: &RawView,
    monoid: M,
    workers: &Workers,
) -> M::Value {
    let mut total = M::IDENTITY;
    if !src.geometry.is_empty() {
        // SAFETY: a repeated destination reduces every axis.
        unsafe { combine(&RawView::repeated(&raw mut total), src, monoid, workers) };
    }
    total
}

/// # Safety
///
/// As for the engine, with views of the monoid's type.
unsafe fn combine<M: Monoid>(dst: &RawView, src: &RawView, monoid: M, workers: &Workers) {
    // SAFETY: passed on to the caller.
    unsafe {
        run::<M::Value, M>(
            dst,
            src,
            monoid,
            |x| x,
            &|block| copy_block(block, size_of::<M::Value>()),
            workers,
        )
    }
}

/// Combines `term` of each element, and writes `result` of each combination.
///
/// # Safety
///
/// As for the engine, with views of `T`.
unsafe fn map_combine<T: Copy, M: Monoid>(
    dst: &RawView,
    src: &RawView,
    monoid: M,
    term: impl Fn(T) -> M::Value,
    result: impl Fn(M::Value) -> T,
    workers: &Workers,
) {
    // SAFETY: the engine passes blocks of the destination and of its own accumulators.
    unsafe {
        let finish = |block: &Block<2>| {
            for_each_element::<false, 2, (&mut MaybeUninit<T>, &M::Value)>(block, |(to, value)| {
                to.write(result(*value));
            });
        };
        run(dst, src, monoid, term, &finish, workers);
    }
}

/// # Safety
///
/// As for the engine, with a source of `T`.
unsafe fn run<T: Copy, M: Monoid>(
    dst: &RawView,
    src: &RawView,
    monoid: M,
    term: impl Fn(T) -> M::Value,
    finish: &dyn Fn(&Block<2>),
    workers: &Workers,
) {
    // SAFETY: the engine passes blocks of the source, of nothing, and of its own accumulators.
    unsafe {
        let absorb = |block: &Block<3>| {
            for_each_element::<false, 3, (&T, &(), &mut M::Value)>(block, |(x, (), value)| {
                *value = monoid.combine(*value, term(*x));
            });
        };
        let method = Method { accumulator: &monoid, absorb: &absorb, finish };
        engine::reduce(&[*src, RawView::repeated(&()), *dst], &method, workers);
    }
}
