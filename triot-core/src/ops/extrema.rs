//! The least and the greatest element, and where they are.

use super::reduce::combine_all;
use crate::element::Real;
use crate::engine::find::{Scan, Test, first};
use crate::engine::map::for_each_element;
use crate::engine::slide::cascade::{Max, Min, Monoid};
use crate::error::{ErrorKind, Result};
use crate::layout::Shape;
use crate::layout::index::to_tuple;
use crate::limits::BARE_METAL;
use crate::view::{AsView, RawView};
use crate::workers::Workers;
use core::cell::Cell;

/// The least element, or NaN if there is one. An empty array is an error.
#[inline]
pub fn min<T: Real>(src: &impl AsView<T>) -> Result<T> {
    Workers::SERIAL.min(src)
}

/// The greatest element, or NaN if there is one. An empty array is an error.
#[inline]
pub fn max<T: Real>(src: &impl AsView<T>) -> Result<T> {
    Workers::SERIAL.max(src)
}

/// The index tuple of the first element, in row-major order, that [`min`] could be.
#[inline]
pub fn argmin<T: Real>(src: &impl AsView<T>) -> Result<Shape> {
    Workers::SERIAL.argmin(src)
}

/// The index tuple of the first element, in row-major order, that [`max`] could be.
///
/// ```
/// let view = triot_core::View::new(&[1, 7, 3, 7], &[2, 2])?;
/// assert_eq!(triot_core::ops::argmax(&view)?, [0, 1]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn argmax<T: Real>(src: &impl AsView<T>) -> Result<Shape> {
    Workers::SERIAL.argmax(src)
}

impl Workers<'_> {
    /// [`ops::min`](super::min()) on these workers.
    #[inline]
    pub fn min<T: Real>(&self, src: &impl AsView<T>) -> Result<T> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { extreme_raw(&RawView::of(src), Extreme::Min, self) }
    }

    /// [`ops::max`](super::max()) on these workers.
    #[inline]
    pub fn max<T: Real>(&self, src: &impl AsView<T>) -> Result<T> {
        // SAFETY: as above.
        unsafe { extreme_raw(&RawView::of(src), Extreme::Max, self) }
    }

    /// [`ops::argmin`](super::argmin()) on these workers.
    #[inline]
    pub fn argmin<T: Real>(&self, src: &impl AsView<T>) -> Result<Shape> {
        // SAFETY: as above.
        unsafe { extreme_index_raw::<T>(&RawView::of(src), Extreme::Min, self) }
    }

    /// [`ops::argmax`](super::argmax()) on these workers.
    #[inline]
    pub fn argmax<T: Real>(&self, src: &impl AsView<T>) -> Result<Shape> {
        // SAFETY: as above.
        unsafe { extreme_index_raw::<T>(&RawView::of(src), Extreme::Max, self) }
    }
}

/// Which end of the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Extreme {
    Min,
    Max,
}

/// The least or the greatest element.
///
/// # Safety
///
/// See `ops::raw`.
#[inline(never)]
pub unsafe fn extreme_raw<T: Real>(src: &RawView, which: Extreme, workers: &Workers) -> Result<T> {
    check_not_empty(src.shape())?;
    // SAFETY: passed on to the caller.
    Ok(unsafe {
        match which {
            _ if BARE_METAL => extreme_by_scan(src, which),
            Extreme::Min => combine_all(src, Min::default(), workers),
            Extreme::Max => combine_all(src, Max::default(), workers),
        }
    })
}

/// One plain pass. Twenty reductions, two for each type, would take too much flash.
///
/// # Safety
///
/// See `ops::raw`.
#[inline(always)]
unsafe fn extreme_by_scan<T: Real>(src: &RawView, which: Extreme) -> T {
    // SAFETY: the view is not empty, its elements are `T`, and the scan stays on this thread.
    unsafe {
        let best = Cell::new(src.data.cast::<T>().read());
        let scan: Scan = &|block| {
            for_each_element::<false, 1, (&T,)>(block, |(&x,)| match which {
                Extreme::Min => best.set(Min::default().combine(best.get(), x)),
                Extreme::Max => best.set(Max::default().combine(best.get(), x)),
            });
            None
        };
        first(src, scan, &Workers::SERIAL);
        best.get()
    }
}

#[inline(never)]
fn check_not_empty(shape: &[usize]) -> Result<()> {
    let empty_axis = shape.iter().position(|&len| len == 0);
    empty_axis.map_or(Ok(()), |axis| Err(ErrorKind::Empty.on_axis(axis).in_operand(0)))
}

/// The first tuple at which the least or the greatest element is. Two passes that both vectorise
/// take less time than one that tracks positions.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn extreme_index_raw<T: Real>(
    src: &RawView,
    which: Extreme,
    workers: &Workers,
) -> Result<Shape> {
    // SAFETY: passed on to the caller.
    let value = unsafe { extreme_raw::<T>(src, which, workers) }?;
    // NaN is outside any range, and if there is one it is the value.
    let test = if value.is_unordered() {
        Test::outside(T::LEAST, T::GREATEST)
    } else {
        Test::equal_to(value)
    };
    // SAFETY: as above; the scan only reads.
    unsafe { first_tuple(src, &|block| test.scan(block), workers) }
}

/// # Safety
///
/// As for [`first`].
#[inline(never)]
unsafe fn first_tuple(src: &RawView, scan: Scan, workers: &Workers) -> Result<Shape> {
    // SAFETY: passed on to the caller.
    let flat = unsafe { first(src, scan, workers) };
    flat.and_then(|flat| to_tuple(flat, src.shape())).ok_or(ErrorKind::Empty.into())
}
