//! Scaling weights so that they sum to 1 over some axes.

use super::arithmetic::{Arithmetic, arithmetic_raw};
use crate::element::{Float, SumProduct};
use crate::engine::permute::fill_rarely;
use crate::engine::reduce::{check_reduction, reduce_views};
use crate::error::{Error, Result};
use crate::layout::{Geometry, PerAxis, append};
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;

/// Sums `src` over each axis on which `sums` has length 1, and sets `dst` to `src` divided by those
/// sums. Weights that are all 0 stay so, and subnormal ones are no different from others.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let counts = View::new(&[1.0, 3.0, 0.0, 0.0], &[2, 2])?;
/// let (mut rows, mut sums) = ([0.0; 4], [0.0; 2]);
/// ops::normalize(&mut ViewMut::new(&mut rows, &[2, 2])?, &mut ViewMut::new(&mut sums, &[2, 1])?, &counts)?;
/// assert_eq!((rows, sums), ([0.25, 0.75, 0.0, 0.0], [4.0, 0.0]));
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn normalize<T: Float>(
    dst: &mut impl AsViewMut<T>,
    sums: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.normalize(dst, sums, src)
}

/// [`normalize`] in place.
#[inline]
pub fn normalize_assign<T: Float>(
    dst: &mut impl AsViewMut<T>,
    sums: &mut impl AsViewMut<T>,
) -> Result<()> {
    Workers::SERIAL.normalize_assign(dst, sums)
}

impl Workers<'_> {
    /// [`ops::normalize`](super::normalize()) on these workers.
    #[inline]
    pub fn normalize<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        sums: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        let views = [RawView::of_mut(dst), RawView::of_mut(sums), RawView::of(src)];
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { normalize_raw::<T>(&views, self) }
    }

    /// [`ops::normalize_assign`](super::normalize_assign()) on these workers.
    #[inline]
    pub fn normalize_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        sums: &mut impl AsViewMut<T>,
    ) -> Result<()> {
        let dst = RawView::of_mut(dst);
        // SAFETY: as above, in place.
        unsafe { normalize_raw::<T>(&[dst, RawView::of_mut(sums), dst], self) }
    }
}

/// Normalises the third view into the first, with the sums in the second. The first may be the
/// third's very elements.
///
/// # Safety
///
/// See `ops::raw`; there are two destinations.
pub unsafe fn normalize_raw<T: Float>(
    &[dst, sums, src]: &[RawView; 3],
    workers: &Workers,
) -> Result<()> {
    let blame = |operand| move |error: Error| error.in_operand(operand);
    check_same_shapes(&[dst.geometry, src.geometry]).map_err(blame(2))?;
    check_reduction(sums.shape(), src.shape()).map_err(blame(1))?;
    let mut strides = PerAxis::new();
    (0..src.shape().len()).for_each(|axis| append(&mut strides, sums.geometry.byte_stride(axis)));
    let geometry = Geometry { shape: src.shape(), strides: &strides, unit: 1, ..sums.geometry };
    // SAFETY: the divisors are the sums, repeated along the reduced axes.
    unsafe {
        if src.geometry.is_empty() {
            fill_rarely(&sums, core::ptr::from_ref(&T::ZERO).cast(), workers);
            return Ok(());
        }
        reduce_views::<_, 1>(SumProduct::<T>::default(), &sums, &[src], workers);
        // The inverse of a subnormal sum would be infinite, so this has to be a division.
        arithmetic_raw::<T>(
            &[dst, src, RawView { geometry, ..sums }],
            Arithmetic::DivideOrZero,
            workers,
        )
    }
}
