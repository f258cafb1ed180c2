//! Direct N-dimensional convolution, correlation and max-product convolution.
//!
//! `spans` restates any of them as a correlation, puts the best axis in the vector lanes, and
//! sizes the tiles. `tiles` packs the operands piece by piece. `strips` does the arithmetic of an
//! `algebra`, while `ahead` prefetches the next tile.

mod ahead;
mod algebra;
mod shape;
mod spans;
mod strips;
mod tiles;

pub use shape::{ConvolveMode, convolve_shape};

use super::Float;
use super::cascade::{Max, Sum};
use super::copy::fill_raw;
use super::elementwise::run;
use crate::error::{ErrorKind, Result};
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;
use algebra::{Greatest, Total};
use spans::Spans;
use strips::{Lanes, Piece, Strips};
use tiles::Job;

operation! {
    /// The convolution of `a` and `b`, which have one rank: at each tuple `t` of the full result,
    /// the sum of `a[i] * b[j]` over all `i + j = t`. [`convolve_shape`] gives the shape of `dst`.
    ///
    /// Only products of real elements count, so an infinity makes no NaN at the edges.
    ///
    /// ```
    /// use triot_core::{View, ViewMut, ops, ops::ConvolveMode};
    ///
    /// let coin = View::new(&[0.5, 0.5], &[2])?;
    /// let mut heads = [0.0; 3];
    /// ops::convolve(&mut ViewMut::new(&mut heads, &[3])?, &coin, &coin, ConvolveMode::Full)?;
    /// assert_eq!(heads, [0.25, 0.5, 0.25]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn convolve<T: Float>(workers, dst: &mut impl AsViewMut<T>, a: &impl AsView<T>, b: &impl AsView<T>, mode: ConvolveMode) -> Result<()> {
        convolve_views(dst, a, b, mode, Product::Convolution, workers)
    }

    /// As [`convolve`], with `b` reversed on every axis, like `scipy.signal.correlate`.
    pub fn correlate<T: Float>(workers, dst: &mut impl AsViewMut<T>, a: &impl AsView<T>, b: &impl AsView<T>, mode: ConvolveMode) -> Result<()> {
        convolve_views(dst, a, b, mode, Product::Correlation, workers)
    }

    /// As [`convolve`], with the greatest product in place of the sum.
    pub fn max_convolve<T: Float>(workers, dst: &mut impl AsViewMut<T>, a: &impl AsView<T>, b: &impl AsView<T>, mode: ConvolveMode) -> Result<()> {
        convolve_views(dst, a, b, mode, Product::MaxProduct, workers)
    }
}

#[inline]
fn convolve_views<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
    product: Product,
    workers: &Workers,
) -> Result<()> {
    // SAFETY: borrowed views keep the contract of `ops::raw`.
    unsafe {
        convolve_raw::<T>(
            &[RawView::of_mut(dst), RawView::of(a), RawView::of(b)],
            mode,
            product,
            workers,
        )
    }
}

/// Which of the three operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Product {
    Convolution,
    Correlation,
    MaxProduct,
}

/// Convolves the second and third views into the first.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn convolve_raw<T: Float>(
    views: &[RawView; 3],
    mode: ConvolveMode,
    product: Product,
    workers: &Workers,
) -> Result<()> {
    let [dst, a, b] = views;
    shape::check(dst.shape(), a.shape(), b.shape(), mode)?;
    if dst.geometry.is_empty() {
        return Ok(());
    }
    if b.geometry.is_empty() {
        if product == Product::MaxProduct {
            return Err(ErrorKind::Empty.in_operand(2));
        }
        // SAFETY: passed on to the caller.
        unsafe { fill_raw(dst, core::ptr::from_ref(&T::ZERO).cast(), workers) };
        return Ok(());
    }
    let mut spans = Spans::new();
    // SAFETY: the routine touches no memory.
    let lanes = unsafe { run(Lanes(T::ZERO), &()) };
    spans.lay_out(views, mode, product == Product::Correlation, lanes);
    // SAFETY: the job passes pieces of `T`, padded for vectors of `lanes`. If the level has
    // changed since, the routine notices and takes its scalar path.
    unsafe {
        let (total, greatest) = (
            |piece: &Piece| run(Strips(Total, T::ZERO), piece),
            |piece: &Piece| run(Strips(Greatest, T::ZERO), piece),
        );
        let job = match product {
            Product::MaxProduct => {
                Job { spans: &spans, accumulator: &Max::<T>::default(), multiply: &greatest }
            }
            _ => Job { spans: &spans, accumulator: &Sum::<T>::default(), multiply: &total },
        };
        job.run(workers);
    }
    Ok(())
}
