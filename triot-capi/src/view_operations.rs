//! The operations that make a view from a view. In all of them `out` may be `in`.

use crate::library::TRIOT_MAX_OPERANDS;
use crate::pointer::{Out, list, per_axis};
use crate::status::*;
use crate::view::{Checked, Header, store, triot_view};
use core::ffi::c_void;
use core::mem::MaybeUninit;
use triot_core::__internal::{Layout, intersect, start_in_other};

/// A copy of a view that is being changed, so that the original can be overwritten.
struct Draft {
    layout: Layout,
    header: Header,
    size: usize,
}

impl Draft {
    /// # Safety
    ///
    /// As for [`Checked::load`].
    #[inline(always)]
    unsafe fn with<R>(
        view: *const triot_view,
        then: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        // SAFETY: the view is valid or NULL.
        let view = unsafe { Checked::load(view) }?;
        let (header, geometry) = ((view.data, view.dtype, view.flags), view.raw().geometry);
        let mut draft = Self { layout: Layout::scalar(), header, size: geometry.size };
        draft.layout.set_strided(geometry.shape, geometry.strides)?;
        then(&mut draft)
    }

    #[inline]
    fn store(&self, offset: isize, out: Out<triot_view>) {
        let (Self { layout, .. }, (data, dtype, flags)) = (self, self.header);
        let lists = (layout.shape().as_ptr(), layout.strides().as_ptr());
        let header = (data.wrapping_byte_offset(offset), dtype, flags);
        // SAFETY: `out` is a place for a view, and a layout's rank is allowed.
        unsafe { store(out.address(), &header, layout.rank(), lists) }
    }
}

/// # Safety
///
/// The pointers must be valid or NULL.
unsafe fn derive(
    out: *mut triot_view,
    view: *const triot_view,
    change: &dyn Fn(&mut Layout, usize) -> Result<isize>,
) -> triot_status {
    // SAFETY: the pointers are valid or NULL.
    status_of(|| unsafe {
        let out = Out::new(out)?;
        Draft::with(view, |draft| {
            let offset = change(&mut draft.layout, draft.size)?;
            draft.store(offset, out);
            Ok(())
        })
    })
}

/// The box of `shape` elements from the tuple `start` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_window(
    out: *mut triot_view,
    r#in: *const triot_view,
    start: *const usize,
    shape: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        derive(out, r#in, &|layout, _| {
            Ok(layout.window(list(start, layout.rank())?, list(shape, layout.rank())?)?)
        })
    }
}

/// The `len` elements at `start`, `start + step` and so on along `axis`. The step may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_slice(
    out: *mut triot_view,
    r#in: *const triot_view,
    axis: usize,
    start: usize,
    len: usize,
    step: isize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.slice(axis, start, len, step)?)) }
}

/// The elements at `index` along `axis`, without that axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_select(
    out: *mut triot_view,
    r#in: *const triot_view,
    axis: usize,
    index: usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.select(axis, index)?)) }
}

/// The view whose axis `k` is the old axis `axes[k]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_permute(
    out: *mut triot_view,
    r#in: *const triot_view,
    axes: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.permute(list(axes, layout.rank())?)?)) }
}

/// The view with its axes in reverse order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_transpose(
    out: *mut triot_view,
    r#in: *const triot_view,
) -> triot_status {
    let transpose = |layout: &mut Layout, _| {
        layout.transpose();
        Ok(0)
    };
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &transpose) }
}

/// The view with `axis` running backwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_flip(
    out: *mut triot_view,
    r#in: *const triot_view,
    axis: usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.flip(axis)?)) }
}

/// The view repeated to fill `shape`, for reading. Axes are matched from the last; each has its
/// length in `shape` already, or has length 1, or is missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_broadcast(
    out: *mut triot_view,
    r#in: *const triot_view,
    rank: usize,
    shape: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        derive(out, r#in, &|layout, size| Ok(layout.broadcast(per_axis(shape, rank)?, size)?))
    }
}

/// The view with a new axis of length 1 at `axis`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_insert_axis(
    out: *mut triot_view,
    r#in: *const triot_view,
    axis: usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.insert_axis(axis)?)) }
}

/// The view without `axis`, which must have length 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_remove_axis(
    out: *mut triot_view,
    r#in: *const triot_view,
    axis: usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.remove_axis(axis)?)) }
}

/// The view without any of its axes of length 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_squeeze(
    out: *mut triot_view,
    r#in: *const triot_view,
) -> triot_status {
    let squeeze = |layout: &mut Layout, _| {
        layout.squeeze();
        Ok(0)
    };
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &squeeze) }
}

/// The same elements in the same row-major order, with another shape, where strides can express that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_reshape(
    out: *mut triot_view,
    r#in: *const triot_view,
    rank: usize,
    shape: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { derive(out, r#in, &|layout, _| Ok(layout.reshape(per_axis(shape, rank)?)?)) }
}

/// The elements before `index` along `axis`, and those from it on. Either result may be `in`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_split_at(
    before: *mut triot_view,
    onwards: *mut triot_view,
    r#in: *const triot_view,
    axis: usize,
    index: usize,
) -> triot_status {
    // SAFETY: the pointers are valid, and `in` is not read after an output is written.
    unsafe {
        let mut second = MaybeUninit::uninit();
        let second = if onwards.is_null() { onwards } else { second.as_mut_ptr() };
        match derive(second, r#in, &|layout, _| Ok(layout.onwards(axis, index)?)) {
            TRIOT_OK => {}
            error => return error,
        }
        match derive(before, r#in, &|layout, _| Ok(layout.before(axis, index)?)) {
            TRIOT_OK => derive(onwards, second, &|_, _| Ok(0)),
            error => error,
        }
    }
}

/// The address of the element at `index`. Do not write through it if the view is read-only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_get(
    out: *mut *mut c_void,
    view: *const triot_view,
    index: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        let out = Out::new(out)?;
        Draft::with(view, |draft| {
            let offset = draft.layout.offset_of(list(index, draft.layout.rank())?)?;
            out.set(draft.header.0.wrapping_byte_offset(offset));
            Ok(())
        })
    })
}

/// The largest shape that fits inside each of `count` views, from 1 to 8, which have one rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_common_shape(
    out: *mut usize,
    count: usize,
    views: *const triot_view,
) -> triot_status {
    // SAFETY: the pointers are valid.
    status_of(|| unsafe {
        let common =
            triot_core::common_shape(shapes_of(count, views)?.get(..count).unwrap_or_default())?;
        Out::list(out, common.len())?.set_all(&common);
        Ok(())
    })
}

/// Crops `count` views with different origins, from 1 to 8, to the part that all of them cover, as
/// a product of distributions needs. `origins` has one tuple per view, one after another: the
/// coordinates of that view's first element.
///
/// The results have one shape, which is empty if the views do not meet. Their origin is the
/// largest of the origins on each axis. `out` may be `views`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_view_intersect(
    out: *mut triot_view,
    count: usize,
    views: *const triot_view,
    origins: *const isize,
) -> triot_status {
    // SAFETY: the pointers are valid. Every view is checked, and its shape is read for the last
    // time, before the first is written.
    status_of(|| unsafe {
        let (out, shapes) = (Out::new(out)?.address(), shapes_of(count, views)?);
        let rank = shapes[0].len();
        let origins = list(origins, count * rank)?;
        let origin = |k: usize| origins.get(k * rank..(k + 1) * rank).unwrap_or_default();
        let common = intersect(count, |k| (shapes.get(k).copied().unwrap_or_default(), origin(k)))?;
        for k in 0..count {
            let start = start_in_other(&common, origin(0), origin(k));
            triot_view_window(out.add(k), views.add(k), start.as_ptr(), common.shape.as_ptr());
        }
        Ok(())
    })
}

/// The shapes of 1 to 8 checked views.
///
/// # Safety
///
/// As for [`Checked::load`], for each.
unsafe fn shapes_of<'a>(
    count: usize,
    views: *const triot_view,
) -> Result<[&'a [usize]; TRIOT_MAX_OPERANDS]> {
    ensure(count > 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
    ensure(count <= TRIOT_MAX_OPERANDS, TRIOT_ERROR_OPERAND_LIMIT)?;
    let mut shapes = [&[][..]; TRIOT_MAX_OPERANDS];
    // SAFETY: there are so many views, or the pointer is NULL.
    for (shape, view) in shapes.iter_mut().zip(unsafe { list(views, count) }?) {
        // SAFETY: as above.
        *shape = unsafe { Checked::load(view) }?.raw().shape();
    }
    Ok(shapes)
}
