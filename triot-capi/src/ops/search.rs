//! Extrema and bounding boxes.

use super::{Access, operate};
use crate::dtype::with_type;
use crate::options::triot_options;
use crate::pointer::Out;
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_void;
use triot_core::__internal::ops::{Extreme, bounding_box_raw, extreme_index_raw, extreme_raw};

/// # Safety
///
/// As for the exports.
unsafe fn extreme(
    out: *mut c_void,
    src: *const triot_view,
    which: Extreme,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the view.
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            let out = Out::new(out)?.address();
            with_type!(reals, call.dtypes[0], 0, |T| out.cast::<T>().write_unaligned(extreme_raw(
                &call.views[0],
                which,
                &call.workers
            )?));
            Ok(())
        })
    }
}

/// # Safety
///
/// As for the exports.
unsafe fn extreme_index(
    out: *mut usize,
    src: *const triot_view,
    which: Extreme,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the view.
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            let out = Out::list(out, call.views[0].shape().len())?;
            let find = with_type!(reals, call.dtypes[0], 0, |T| extreme_index_raw::<T>);
            out.set_all(&find(&call.views[0], which, &call.workers)?);
            Ok(())
        })
    }
}

/// The least element of a view of any real type, or NaN if there is one. `out` has that same type.
/// An empty view is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_min(
    out: *mut c_void,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme(out, src, Extreme::Min, options) }
}

/// The greatest element of a view of any real type, or NaN if there is one. `out` has that same type.
/// An empty view is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_max(
    out: *mut c_void,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme(out, src, Extreme::Max, options) }
}

/// The index tuple of the first element, in row-major order, that `triot_min` could give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_argmin(
    out: *mut usize,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme_index(out, src, Extreme::Min, options) }
}

/// The index tuple of the first element, in row-major order, that `triot_max` could give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_argmax(
    out: *mut usize,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme_index(out, src, Extreme::Max, options) }
}

/// The smallest window that holds every element that is NaN or has a magnitude above `threshold`,
/// for any real type. If there is none, `found` is false, and `start` and `shape` are all zeros. A
/// threshold of NaN is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_bounding_box(
    found: *mut bool,
    start: *mut usize,
    shape: *mut usize,
    src: *const triot_view,
    threshold: f64,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            let rank = call.views[0].shape().len();
            let (found, start, shape) =
                (Out::new(found)?, Out::list(start, rank)?, Out::list(shape, rank)?);
            let enclose = with_type!(reals, call.dtypes[0], 0, |T| bounding_box_raw::<T>);
            let window = enclose(&call.views[0], threshold, &call.workers)?;
            let zeros = &[0; triot_core::MAX_RANK][..rank];
            found.set(window.is_some());
            start.set_all(window.as_ref().map_or(zeros, |window| &window.start));
            shape.set_all(window.as_ref().map_or(zeros, |window| &window.shape));
            Ok(())
        })
    }
}
