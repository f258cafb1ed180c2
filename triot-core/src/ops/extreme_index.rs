//! Where the least and the greatest elements are, in a whole array or over some of its axes.

use crate::element::Real;
use crate::engine::reduce::{Extreme, Ranking, first_extreme, first_extremes};
use crate::error::Result;
use crate::layout::Shape;
use crate::view::{AsView, AsViewMut, Input, Output, ViewMut};
use crate::workers::Workers;

operations! {
    on workers:

    /// The index tuple of the first element, in row-major order, that [`min`](super::min()) could be.
    pub fn argmin<T: Real>(src: &impl AsView<T>) -> Result<Shape> {
        first_extreme(Input::of(src).cast(), Ranking::of::<T>(Extreme::Min), workers)
    }

    /// The index tuple of the first element, in row-major order, that [`max`](super::max()) could be.
    ///
    /// ```
    /// let view = triot_core::View::new(&[1, 7, 3, 7], &[2, 2])?;
    /// assert_eq!(triot_core::ops::argmax(&view)?, [0, 1]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn argmax<T: Real>(src: &impl AsView<T>) -> Result<Shape> {
        first_extreme(Input::of(src).cast(), Ranking::of::<T>(Extreme::Max), workers)
    }

    /// As [`reduce_argmax`], for the least elements.
    pub fn reduce_argmin<T: Real>(
        indices: &mut impl AsViewMut<usize>,
        values: Option<&mut ViewMut<T>>,
        src: &impl AsView<T>,
        axes: &[usize],
    ) -> Result<()> {
        locate(indices, values, src, axes, Extreme::Min, workers)
    }

    /// [`argmax`] over `axes`, at each position on the other axes.
    ///
    /// `values`, if given, has just those other axes, and gets the greatest elements. `indices` has them
    /// too, and then one more, along which it gets an index for each of `axes`.
    ///
    /// ```
    /// use triot_core::{View, ViewMut, ops};
    ///
    /// let tables = View::new(&[1, 9, 3, 2, 4, 0, 8, 8], &[2, 2, 2])?;
    /// let (mut at, mut best) = ([0; 4], [0; 2]);
    /// let mut values = ViewMut::new(&mut best, &[2])?;
    /// ops::reduce_argmax(&mut ViewMut::new(&mut at, &[2, 2])?, Some(&mut values), &tables, &[1, 2])?;
    /// assert_eq!((at, best), ([0, 1, 1, 0], [9, 8]));
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn reduce_argmax<T: Real>(
        indices: &mut impl AsViewMut<usize>,
        values: Option<&mut ViewMut<T>>,
        src: &impl AsView<T>,
        axes: &[usize],
    ) -> Result<()> {
        locate(indices, values, src, axes, Extreme::Max, workers)
    }
}

#[inline]
fn locate<T: Real>(
    indices: &mut impl AsViewMut<usize>,
    values: Option<&mut ViewMut<T>>,
    src: &impl AsView<T>,
    axes: &[usize],
    which: Extreme,
    workers: &Workers,
) -> Result<()> {
    let mut values = values.map(|values| Output::of(values).cast());
    let indices = (&mut Output::of(indices).cast(), usize::MAX);
    first_extremes(
        indices,
        values.as_mut(),
        Input::of(src).cast(),
        axes,
        Ranking::of::<T>(which),
        workers,
    )
}
