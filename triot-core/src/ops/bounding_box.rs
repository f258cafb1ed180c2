//! The smallest window around the elements that matter.
//!
//! One box is known to be needed, and one is known to suffice. Face by face, the outer half of
//! the gap between them is searched: a find grows the first, and none shrinks the second. So the
//! inside of the result is hardly read at all, and the outside about once.

use crate::element::Real;
use crate::engine::find::{Scan, Test, first};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::index::to_tuple;
use crate::layout::{Layout, Shape, Window, entry, set_entry};
use crate::view::{AnyNumber, AsView, Input};
use crate::workers::{Workers, quietly};

operations! {
    on workers:

    /// The smallest window that holds every element that is NaN or has a magnitude above
    /// `threshold`, or `None` if there is no such element. A threshold of NaN is an error.
    ///
    /// ```
    /// let image = triot_core::View::new(&[0, 0, 0, 0, 5, -5], &[2, 3])?;
    /// let window = triot_core::ops::bounding_box(&image, 0.0)?.unwrap();
    /// assert_eq!((&window.start[..], &window.shape[..]), (&[1, 1][..], &[1, 2][..]));
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn bounding_box<T: Real>(src: &impl AsView<T>, threshold: f64) -> Result<Option<Window>> {
        box_above(Input::of(src), threshold, workers)
    }
}

/// [`bounding_box`].
pub fn box_above<T: Real>(
    src: Input<T>,
    threshold: f64,
    workers: &Workers,
) -> Result<Option<Window>> {
    ensure(!threshold.is_nan(), ErrorKind::InvalidArgument)?;
    let (low, high) =
        quietly(|| if threshold >= 0.0 { T::within(threshold) } else { (T::GREATEST, T::LEAST) });
    Ok(enclose(src.cast(), &Test::outside(low, high), workers))
}

/// The part that is the same for all types, and so is compiled once.
#[inline(never)]
fn enclose(src: Input<AnyNumber>, test: &(dyn Scan + Sync), workers: &Workers) -> Option<Window> {
    if src.geometry.is_empty() {
        return None;
    }
    // From here on the axes are in memory order, outermost first, and unit axes are left out.
    let (mut order, room) = (src.geometry.memory_order(), &mut Layout::scalar());
    order.retain(|&axis| entry(src.shape(), axis.into()) > 1);
    order.reverse();
    let sorted = src.permute(&order, room);
    let (rank, lengths) = (order.len(), Shape::new(sorted.shape()).ok()?);
    let search = |window: &Window| {
        let flat = first(sorted.window(&window.start, &window.shape), test, workers)?;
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
