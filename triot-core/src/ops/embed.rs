//! Placing an array inside a larger, padded one.

use crate::engine::permute::{Bytes, copy_raw, fill_raw};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::{Shape, set_entry};
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;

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
#[inline]
pub fn embed<T: Copy + Send + Sync>(
    dst: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
    start: &[usize],
    padding: T,
) -> Result<()> {
    Workers::SERIAL.embed(dst, src, start, padding)
}

impl Workers<'_> {
    /// [`ops::embed`](super::embed()) on these workers.
    #[inline]
    pub fn embed<T: Copy + Send + Sync>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        start: &[usize],
        padding: T,
    ) -> Result<()> {
        let views = [RawView::of_mut(dst), RawView::of(src)];
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { embed_raw(&views, start, (&raw const padding).cast(), Bytes::of::<T>(), self) }
    }
}

/// Embeds the second view in the first. Works in place.
///
/// # Safety
///
/// As for `copy_raw` and `fill_raw`.
pub unsafe fn embed_raw(
    [dst, src]: &[RawView; 2],
    start: &[usize],
    padding: *const u8,
    bytes: Bytes,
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
                // SAFETY: the slab is inside the destination.
                unsafe { fill_raw(&dst.window(&corner, &shape), padding, workers) };
            }
        }
    }
    // SAFETY: the window is inside the destination.
    unsafe { copy_raw(&[dst.window(&corner, &shape), *src], bytes, workers) }
}
