//! Conversion between the real types.

use crate::element::Real;
use crate::engine::map::Converter;
use crate::error::Result;
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;

/// Copies `src` into `dst`, which has another element type.
///
/// Conversion to an integer rounds towards zero and saturates, and NaN becomes 0. Conversion
/// to a float rounds to nearest, and overflows to infinity.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let mut pixels = [0_u8; 4];
/// let light = View::new(&[-3.0, 7.9, 300.0, f32::NAN], &[4])?;
/// ops::convert(&mut ViewMut::new(&mut pixels, &[4])?, &light)?;
/// assert_eq!(pixels, [0, 7, 255, 0]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn convert<To: Real, From: Real>(
    dst: &mut impl AsViewMut<To>,
    src: &impl AsView<From>,
) -> Result<()> {
    Workers::SERIAL.convert(dst, src)
}

impl Workers<'_> {
    /// [`ops::convert`](super::convert()) on these workers.
    #[inline]
    pub fn convert<To: Real, From: Real>(
        &self,
        dst: &mut impl AsViewMut<To>,
        src: &impl AsView<From>,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe {
            convert_raw(
                &[RawView::of_mut(dst), RawView::of(src)],
                Converter::new::<To, From>(),
                self,
            )
        }
    }
}

/// Converts the second view into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`. The converter must be that of the views' types.
pub unsafe fn convert_raw(
    views: &[RawView; 2],
    converter: Converter,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&views.map(|view| view.geometry))?;
    // SAFETY: passed on to the caller.
    unsafe { converter.run(views, workers) };
    Ok(())
}
