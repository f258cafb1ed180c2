//! Copying and filling, for elements of any type.

use crate::engine::copy as engine;
use crate::error::Result;
use crate::view::{AsView, AsViewMut, Input, Output};

operations! {
    on workers:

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
    pub fn copy<T: Copy + Send + Sync>(
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        engine::copy(&mut Output::of(dst), Input::of(src), workers)
    }

    /// Sets every element of `dst` to `value`.
    pub fn fill<T: Copy + Send + Sync>(dst: &mut impl AsViewMut<T>, value: T) {
        engine::fill(&mut Output::of(dst), Input::one(&value), workers)
    }
}
