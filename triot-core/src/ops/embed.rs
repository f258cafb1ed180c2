//! Placing an array inside a larger, padded one.

use crate::engine::copy::{copy, fill};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::{Shape, set_entry};
use crate::view::{AsView, AsViewMut, Input, Output};
use crate::workers::Workers;

operations! {
    on workers:

    /// Copies `src` into `dst` at the tuple `start`, and sets all the rest of `dst` to `padding`.
    ///
    /// ```
    /// use triot_core::{View, ViewMut, ops};
    ///
    /// let mut padded = [9; 6];
    /// ops::embed(&mut ViewMut::new(&mut padded, &[2, 3])?, &View::new(&[1, 2], &[1, 2])?, &[1, 0], 0)?;
    /// assert_eq!(padded, [0, 0, 0, 1, 2, 0]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn embed<T: Copy + Send + Sync>(
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        start: &[usize],
        padding: T,
    ) -> Result<()> {
        place(&mut Output::of(dst), Input::of(src), start, Input::one(&padding), workers)
    }
}

/// [`embed`], with `padding` of rank 0. Works in place.
pub fn place<T: Copy + Send + Sync>(
    dst: &mut Output<T>,
    src: Input<T>,
    start: &[usize],
    padding: Input<T>,
    workers: &Workers,
) -> Result<()> {
    let (outer, inner) = (dst.shape(), src.shape());
    ensure(inner.len() == outer.len(), ErrorKind::RankMismatch.in_operand(1))?;
    ensure(start.len() == outer.len(), ErrorKind::RankMismatch)?;
    for axis in 0..outer.len() {
        let inside = start[axis] <= outer[axis] && inner[axis] <= outer[axis] - start[axis];
        ensure(inside, ErrorKind::OutOfBounds.on_axis(axis).in_operand(1))?;
    }
    // Axis by axis, fill the slabs before and after the source and narrow to what lies between,
    // so that each element is written once.
    let (mut corner, mut shape) = (Shape::from_fn(outer.len(), |_| 0), Shape::new(outer)?);
    for (axis, ((&start, &inner), &outer)) in start.iter().zip(inner).zip(outer).enumerate() {
        let end = start + inner;
        for (first, len, is_padding) in
            [(0, start, true), (end, outer - end, true), (start, inner, false)]
        {
            set_entry(&mut corner, axis, first);
            set_entry(&mut shape, axis, len);
            if is_padding {
                fill(&mut dst.window(&corner, &shape), padding, workers);
            }
        }
    }
    copy(&mut dst.window(&corner, &shape), src, workers)
}
