//! Reductions that name their axes.

use super::reduce::{reduce, reduce_norm, triot_reduction};
use super::{Access, Call, admit};
use crate::options::{Options, triot_options, with_options};
use crate::pointer::list;
use crate::status::*;
use crate::view::{Checked, store, triot_view};
use core::mem::MaybeUninit;
use triot_core::__internal::Layout;

/// As `operate`, with a view of `dst` that has length 1 on each of `axes`.
///
/// # Safety
///
/// As for the exports.
unsafe fn operate_with_unit_axes(
    views: [*const triot_view; 2],
    axes: (usize, *const usize),
    access: Access,
    options: *const triot_options,
    operation: &dyn Fn(&Call<2>) -> Result<()>,
) -> triot_status {
    let body = |options: Options| {
        let schedule = &options.schedule();
        let layout = &mut Layout::scalar();
        // SAFETY: the pointers are valid or NULL. The layout has the elements of `dst`.
        let call = unsafe {
            admit_with_unit_axes(layout, views, axes, access, options)?;
            let mut call = Call::new(views, access, options, schedule);
            call.lay_out_output(layout);
            call
        };
        operation(&call).map(|()| TRIOT_OK)
    };
    // SAFETY: the options are valid or NULL.
    unsafe { with_options(options, body) }
}

/// Sets `layout` to that of this view. The view itself is large, and gone before the operation starts.
///
/// # Safety
///
/// As for the exports.
#[inline(never)]
unsafe fn admit_with_unit_axes(
    layout: &mut Layout,
    [dst, src]: [*const triot_view; 2],
    (axis_count, axes): (usize, *const usize),
    access: Access,
    options: Options,
) -> Result<()> {
    let mut wide = MaybeUninit::uninit();
    // SAFETY: the pointers are valid.
    unsafe {
        let load = |view, k| Checked::load(view).map_err(|failure| failure.in_operand(k));
        let (dst, shape) = (load(dst, 0)?, load(src, 1)?.raw().shape());
        ensure(axis_count <= shape.len(), TRIOT_ERROR_INVALID_AXIS)?;
        layout.set_with_unit_axes((&dst.raw().geometry, 0), shape, list(axes, axis_count)?)?;
        let lists = (layout.shape().as_ptr(), layout.strides().as_ptr());
        store(wide.as_mut_ptr(), &(dst.data, dst.dtype, dst.flags), layout.rank(), lists);
        admit(2, |k| if k == 0 { wide.as_ptr() } else { src }, access, options)
    }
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
        operate_with_unit_axes([dst, src], (axis_count, axes), Access::Converts, options, &|call| {
            reduce(call, how)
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
        operate_with_unit_axes([dst, src], (axis_count, axes), Access::Writes, options, &|call| {
            reduce_norm(call, p)
        })
    }
}
