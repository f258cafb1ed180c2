//! Convolution, correlation and max-product convolution.

pub use crate::engine::slide::{ConvolveMode, convolve_shape};

use crate::element::Float;
use crate::engine::slide::{Product, convolve_raw};
use crate::error::Result;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;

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
#[inline]
pub fn convolve<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
) -> Result<()> {
    Workers::SERIAL.convolve(dst, a, b, mode)
}

/// As [`convolve`], with `b` reversed on every axis, like `scipy.signal.correlate`.
#[inline]
pub fn correlate<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
) -> Result<()> {
    Workers::SERIAL.correlate(dst, a, b, mode)
}

/// As [`convolve`], with the greatest product in place of the sum.
#[inline]
pub fn max_convolve<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
) -> Result<()> {
    Workers::SERIAL.max_convolve(dst, a, b, mode)
}

impl Workers<'_> {
    /// [`ops::convolve`](super::convolve()) on these workers.
    #[inline]
    pub fn convolve<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        convolve_views(dst, a, b, mode, Product::Convolution, self)
    }

    /// [`ops::correlate`](super::correlate()) on these workers.
    #[inline]
    pub fn correlate<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        convolve_views(dst, a, b, mode, Product::Correlation, self)
    }

    /// [`ops::max_convolve`](super::max_convolve()) on these workers.
    #[inline]
    pub fn max_convolve<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        convolve_views(dst, a, b, mode, Product::MaxProduct, self)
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
