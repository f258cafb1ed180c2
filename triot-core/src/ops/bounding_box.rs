//! The smallest window around the elements that matter.
//!
//! One box is known to be needed, and one is known to suffice. Face by face, the outer half of
//! the gap between them is searched: a find grows the first, and none shrinks the second. So the
//! inside of the result is hardly read at all, and the outside about once.

use crate::element::Real;
use crate::engine::find::{Scan, Test, first};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::index::to_tuple;
use crate::layout::{Geometry, PerAxis, Shape, Window, append, entry, set_entry};
use crate::plan::memory_order;
use crate::view::{AsView, RawView};
use crate::workers::{Workers, quietly};

/// The smallest window that holds every element that is NaN or has a magnitude above
/// `threshold`, or `None` if there is no such element. A threshold of NaN is an error.
///
/// ```
/// let image = triot_core::View::new(&[0, 0, 0, 0, 5, -5], &[2, 3])?;
/// let window = triot_core::ops::bounding_box(&image, 0.0)?.unwrap();
/// assert_eq!((&window.start[..], &window.shape[..]), (&[1, 1][..], &[1, 2][..]));
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn bounding_box<T: Real>(src: &impl AsView<T>, threshold: f64) -> Result<Option<Window>> {
    Workers::SERIAL.bounding_box(src, threshold)
}

impl Workers<'_> {
    /// [`ops::bounding_box`](super::bounding_box()) on these workers.
    #[inline]
    pub fn bounding_box<T: Real>(
        &self,
        src: &impl AsView<T>,
        threshold: f64,
    ) -> Result<Option<Window>> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { bounding_box_raw::<T>(&RawView::of(src), threshold, self) }
    }
}

/// The bounding box.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn bounding_box_raw<T: Real>(
    src: &RawView,
    threshold: f64,
    workers: &Workers,
) -> Result<Option<Window>> {
    let mut range = (T::GREATEST, T::LEAST);
    quietly(|| {
        if threshold >= 0.0 {
            range = T::within(threshold);
        }
    });
    let (low, high) = range;
    // SAFETY: the scan only reads, and gets blocks of `src`.
    unsafe {
        check_and_enclose(src, threshold, &|block| Test::outside(low, high).scan(block), workers)
    }
}

/// The part that is the same for all types, and so is compiled once.
///
/// # Safety
///
/// As for [`first`].
#[inline(never)]
unsafe fn check_and_enclose(
    src: &RawView,
    threshold: f64,
    scan: Scan,
    workers: &Workers,
) -> Result<Option<Window>> {
    ensure(!threshold.is_nan(), ErrorKind::InvalidArgument)?;
    // SAFETY: passed on to the caller.
    Ok(unsafe { enclose(src, scan, workers) })
}

/// # Safety
///
/// As for [`first`].
unsafe fn enclose(src: &RawView, scan: Scan, workers: &Workers) -> Option<Window> {
    if src.geometry.is_empty() {
        return None;
    }
    // From here on the axes are in memory order, outermost first, and unit axes are left out.
    let mut order = memory_order(&src.geometry);
    order.reverse();
    let (rank, mut strides) = (order.len(), PerAxis::new());
    order.iter().for_each(|&axis| append(&mut strides, src.geometry.byte_stride(axis.into())));
    let lengths = Shape::from_fn(rank, |k| entry(src.shape(), entry(&order, k).into()));
    let sorted = RawView {
        geometry: Geometry { shape: &lengths, strides: &strides, unit: 1, ..src.geometry },
        ..*src
    };
    let search = |window: &Window| {
        // SAFETY: each window is inside the view.
        let flat = unsafe { first(&sorted.window(&window.start, &window.shape), scan, workers) }?;
        let mut tuple = to_tuple(flat, &window.shape)?;
        tuple.iter_mut().zip(window.start.iter()).for_each(|(i, start)| *i += start);
        Some(tuple)
    };

    let mut enough = Window { start: Shape::from_fn(rank, |_| 0), shape: lengths.clone() };
    let mut lowest = search(&enough)?;
    let mut highest = lowest.clone();
    for (axis, mut end) in lengths.iter().copied().enumerate() {
        // That first search has been through everything before its find.
        let mut start = if axis == 0 { entry(&lowest, 0) } else { 0 };
        loop {
            let (before, after) = (entry(&lowest, axis) - start, end - entry(&highest, axis) - 1);
            let len = if before > 0 { before } else { after }.div_ceil(2);
            if len == 0 {
                break;
            }
            set_entry(&mut enough.start, axis, if before > 0 { start } else { end - len });
            set_entry(&mut enough.shape, axis, len);
            match search(&enough) {
                Some(tuple) => {
                    for ((low, high), &i) in lowest.iter_mut().zip(&mut *highest).zip(&*tuple) {
                        (*low, *high) = (i.min(*low), i.max(*high));
                    }
                }
                None if before > 0 => start += len,
                None => end -= len,
            }
        }
        set_entry(&mut enough.start, axis, start);
        set_entry(&mut enough.shape, axis, end - start);
    }

    let rank = src.shape().len();
    let mut window =
        Window { start: Shape::from_fn(rank, |_| 0), shape: Shape::from_fn(rank, |_| 1) };
    for (k, axis) in order.iter().map(|&axis| usize::from(axis)).enumerate() {
        set_entry(&mut window.start, axis, entry(&enough.start, k));
        set_entry(&mut window.shape, axis, entry(&enough.shape, k));
    }
    Some(window)
}
