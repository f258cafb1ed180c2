//! Conversion between the real types.

use crate::element::Real;
use crate::engine::map::Converter;
use crate::error::Result;
use crate::view::{AsView, AsViewMut, Input, Output};

operations! {
    on workers:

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
    pub fn convert<To: Real, From: Real>(
        dst: &mut impl AsViewMut<To>,
        src: &impl AsView<From>,
    ) -> Result<()> {
        Converter::new::<To, From>().run(&mut Output::of(dst).cast(), Input::of(src).cast(), workers)
    }
}
