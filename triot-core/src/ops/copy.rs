//! Copying and filling, for elements of any type.

use crate::engine::permute::{Bytes, copy_raw, fill_raw};
use crate::error::Result;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;

/// Copies `src` into `dst`. From a [permuted](crate::View::permute) view, this reorders axes.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let mut columns = [0; 6];
/// let rows = View::new(&[1, 2, 3, 4, 5, 6], &[2, 3])?;
/// ops::copy(&mut ViewMut::new(&mut columns, &[3, 2])?, &rows.transpose())?;
/// assert_eq!(columns, [1, 4, 2, 5, 3, 6]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn copy<T: Copy + Send + Sync>(
    dst: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.copy(dst, src)
}

/// Sets every element of `dst` to `value`.
#[inline]
pub fn fill<T: Copy + Send + Sync>(dst: &mut impl AsViewMut<T>, value: T) {
    Workers::SERIAL.fill(dst, value)
}

impl Workers<'_> {
    /// [`ops::copy`](super::copy()) on these workers.
    #[inline]
    pub fn copy<T: Copy + Send + Sync>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { copy_raw(&[RawView::of_mut(dst), RawView::of(src)], Bytes::of::<T>(), self) }
    }

    /// [`ops::fill`](super::fill()) on these workers.
    #[inline]
    pub fn fill<T: Copy + Send + Sync>(&self, dst: &mut impl AsViewMut<T>, value: T) {
        // SAFETY: as above.
        unsafe { fill_raw(&RawView::of_mut(dst), (&raw const value).cast(), self) }
    }
}
