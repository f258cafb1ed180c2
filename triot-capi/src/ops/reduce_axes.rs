//! Reductions that name their axes.

use super::reduce::{reduce, reduce_norm, triot_reduction};
use super::{Access, Call, operate};
use crate::options::{triot_options, with_options};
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
    [dst, src]: [*const triot_view; 2],
    axes: (usize, *const usize),
    access: Access,
    options: *const triot_options,
    operation: &dyn Fn(&Call<2>) -> Result<()>,
) -> triot_status {
    let mut wide = MaybeUninit::uninit();
    // SAFETY: the pointers are valid or NULL, and `wide` is used only once it has been set.
    unsafe {
        match with_options(options, |_| {
            add_unit_axes(&mut wide, [dst, src], axes).map(|()| TRIOT_OK)
        }) {
            TRIOT_OK => operate([wide.as_ptr(), src], access, options, operation),
            error => error,
        }
    }
}

/// Sets `wide` to that view.
///
/// # Safety
///
/// As for the exports.
#[inline(never)]
unsafe fn add_unit_axes(
    wide: &mut MaybeUninit<triot_view>,
    [dst, src]: [*const triot_view; 2],
    (axis_count, axes): (usize, *const usize),
) -> Result<()> {
    let mut layout = Layout::scalar();
    // SAFETY: the pointers are valid or NULL, and the layout has the elements of `dst`.
    unsafe {
        let load = |view, k| Checked::load(view).map_err(|failure| failure.in_operand(k));
        let (dst, shape) = (load(dst, 0)?, load(src, 1)?.raw().shape());
        ensure(axis_count <= shape.len(), TRIOT_ERROR_INVALID_AXIS)?;
        layout.set_with_unit_axes((&dst.raw().geometry, 0), shape, list(axes, axis_count)?)?;
        let lists = (layout.shape().as_ptr(), layout.strides().as_ptr());
        store(wide.as_mut_ptr(), &(dst.data, dst.dtype, dst.flags), layout.rank(), lists);
    }
    Ok(())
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
