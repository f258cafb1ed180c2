//! The least and the greatest element.

use crate::element::{GreatestWord, MaxProduct, MinPlus, Number, Real};
use crate::engine::reduce::{Loops, reduce_loops};
use crate::error::{ErrorKind, Result};
use crate::view::{AsView, RawView};
use crate::workers::Workers;

/// The least element, or NaN if there is one. -0 is less than +0. An empty array is an error.
#[inline]
pub fn min<T: Real>(src: &impl AsView<T>) -> Result<T> {
    Workers::SERIAL.min(src)
}

/// The greatest element, or NaN if there is one. +0 is greater than -0. An empty array is an error.
#[inline]
pub fn max<T: Real>(src: &impl AsView<T>) -> Result<T> {
    Workers::SERIAL.max(src)
}

impl Workers<'_> {
    /// [`ops::min`](super::min()) on these workers.
    #[inline]
    pub fn min<T: Real>(&self, src: &impl AsView<T>) -> Result<T> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { extreme_raw(&RawView::of(src), Extreme::Min, self) }
    }

    /// [`ops::max`](super::max()) on these workers.
    #[inline]
    pub fn max<T: Real>(&self, src: &impl AsView<T>) -> Result<T> {
        // SAFETY: as above.
        unsafe { extreme_raw(&RawView::of(src), Extreme::Max, self) }
    }
}

/// Which end of the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Extreme {
    Min,
    Max,
}

impl Extreme {
    /// The bits to flip in a number's key, so that the greatest key is at this end.
    #[inline(always)]
    pub(super) fn flip(self) -> i64 {
        if self == Self::Min { -1 } else { 0 }
    }
}

/// The least or the greatest element.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn extreme_raw<T: Real>(src: &RawView, which: Extreme, workers: &Workers) -> Result<T> {
    check_not_empty(src.shape())?;
    let mut extreme = T::default();
    // SAFETY: a repeated destination reduces every axis.
    unsafe { extremes::<T>(&RawView::repeated(&raw mut extreme), src, which, workers) };
    Ok(extreme)
}

#[inline(never)]
pub(super) fn check_not_empty(shape: &[usize]) -> Result<()> {
    let empty_axis = shape.iter().position(|&len| len == 0);
    empty_axis.map_or(Ok(()), |axis| Err(ErrorKind::Empty.on_axis(axis).in_operand(0)))
}

/// # Safety
///
/// As for `reduce_views`, with views of `T`.
#[inline]
pub(super) unsafe fn extremes<T: Real>(
    dst: &RawView,
    src: &RawView,
    which: Extreme,
    workers: &Workers,
) {
    let sources = core::slice::from_ref(src);
    // SAFETY: passed on to the caller.
    let run = |loops: &mut Loops, which| unsafe { extremes_of_loops::<T>(loops, which, workers) };
    // Each end of the floats has an algebra, which a program that never asks for it need not link.
    match which {
        Extreme::Min if T::IS_FLOAT => {
            Loops::of_views(dst, sources, move |loops| run(loops, Extreme::Min))
        }
        Extreme::Max if T::IS_FLOAT => {
            Loops::of_views(dst, sources, move |loops| run(loops, Extreme::Max))
        }
        _ => Loops::of_views(dst, sources, move |loops| run(loops, which)),
    }
}

/// # Safety
///
/// As for `reduce_loops`, with one source, for elements of `T`.
#[inline(always)]
pub(super) unsafe fn extremes_of_loops<T: Real>(
    loops: &mut Loops,
    which: Extreme,
    workers: &Workers,
) {
    // SAFETY: `AsFloat` is used only where it is `T`, and a word has the layout of its integer.
    unsafe {
        match which {
            _ if const { !T::IS_FLOAT } => {
                let unsigned =
                    if T::LEAST == T::default() { T::Word::LEAST.order_key() } else { 0 };
                let [keep, flip] = [-1, unsigned ^ which.flip()].map(T::Word::from_order_key);
                reduce_loops::<_, 1>(GreatestWord { keep, flip }, loops, workers);
            }
            Extreme::Min => reduce_loops::<_, 1>(MinPlus::<T::AsFloat>::default(), loops, workers),
            Extreme::Max => {
                reduce_loops::<_, 1>(MaxProduct::<T::AsFloat>::default(), loops, workers)
            }
        }
    }
}
