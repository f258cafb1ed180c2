//! Reductions that name their axes.

use super::reduce::{triot_reduce, triot_reduce_norm, triot_reduction};
use crate::options::{triot_options, with_options};
use crate::pointer::list;
use crate::status::*;
use crate::view::{Checked, store, triot_view};
use core::mem::MaybeUninit;
use triot_core::__internal::Layout;

/// Calls `reduce` with a view of `dst` that has length 1 on each of `axes`.
///
/// # Safety
///
/// As for the exports.
unsafe fn with_unit_axes(
    [dst, src]: [*const triot_view; 2],
    (axis_count, axes): (usize, *const usize),
    options: *const triot_options,
    reduce: &dyn Fn(*const triot_view) -> triot_status,
) -> triot_status {
    let mut wide = MaybeUninit::uninit();
    // SAFETY: the pointers are valid.
    let status = unsafe {
        with_options(options, |_| {
            let load = |view, k| Checked::load(view).map_err(|failure| failure.in_operand(k));
            let (dst, shape) = (load(dst, 0)?, load(src, 1)?.raw().shape());
            ensure(axis_count <= shape.len(), TRIOT_ERROR_INVALID_AXIS)?;
            let layout =
                Layout::with_unit_axes((&dst.raw().geometry, 0), shape, list(axes, axis_count)?)?;
            let lists = (layout.shape().as_ptr(), layout.strides().as_ptr());
            store(wide.as_mut_ptr(), &(dst.data, dst.dtype, dst.flags), layout.rank(), lists);
            Ok(TRIOT_OK)
        })
    };
    if status == TRIOT_OK { reduce(wide.as_ptr()) } else { status }
}

/// As `triot_reduce`, over the `axis_count` `axes` of `src`. `dst` lacks those, or has them all with
/// length 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_axes(
    dst: *const triot_view,
    src: *const triot_view,
    axis_count: usize,
    axes: *const usize,
    how: triot_reduction,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        with_unit_axes([dst, src], (axis_count, axes), options, &|dst| {
            triot_reduce(dst, src, how, options)
        })
    }
}

/// As `triot_reduce_norm`, with the axes named as for `triot_reduce_axes`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_norm_axes(
    dst: *const triot_view,
    src: *const triot_view,
    axis_count: usize,
    axes: *const usize,
    p: f64,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        with_unit_axes([dst, src], (axis_count, axes), options, &|dst| {
            triot_reduce_norm(dst, src, p, options)
        })
    }
}
