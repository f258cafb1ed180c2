//! Copying, filling, embedding and converting.

use super::{Access, Call, operate};
use crate::dtype::{TRIOT_OPAQUE_BASE, triot_dtype, with_type};
use crate::options::triot_options;
use crate::overlap::footprint;
use crate::pointer::list;
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use triot_core::__internal::Footprint;
use triot_core::__internal::ops::{Bytes, Converter, convert_raw, copy_raw, embed_raw, fill_raw};
use triot_core::Shape;

/// An opaque element may be a struct with padding, unless it is a single byte.
#[inline(always)]
fn bytes_of(dtype: triot_dtype) -> Bytes {
    if dtype > TRIOT_OPAQUE_BASE + 1 { Bytes::Any } else { Bytes::Plain }
}

/// Calls `write` with an address of `value` that writing the call's destination cannot change.
///
/// # Safety
///
/// `value` must be NULL, or an element of the destination's type.
unsafe fn with_value<const N: usize>(
    call: &Call<N>,
    value: *const c_void,
    write: impl FnOnce(*const u8) -> Result<()>,
) -> Result<()> {
    ensure(!value.is_null(), TRIOT_ERROR_NULL_POINTER)?;
    let (dst, mut copy) = (&call.views[0], MaybeUninit::<[u8; 16]>::uninit());
    let size = dst.geometry.size;
    if size <= size_of_val(&copy) {
        // SAFETY: both have `size` bytes.
        unsafe { copy.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(value.cast(), size) };
        return write(copy.as_ptr().cast());
    }
    let mut rule = call.rule;
    rule.in_place = false;
    rule.check_pair(
        &footprint(dst, dst.shape()),
        &Footprint { address: value.addr(), size, shape: &[], strides: &[] },
    )?;
    write(value.cast())
}

/// Copies `src` into `dst`, for any element type. From a permuted view, this reorders axes.
///
/// In every built-in operation, shapes must fit exactly and element types must agree: crop with
/// `triot_view_window`, and repeat with `triot_view_broadcast`. Unless it says otherwise, a source
/// may be the very same elements as the destination.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_copy(
    dst: *const triot_view,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([dst, src], Access::Writes, options, &|call| {
            Ok(copy_raw(&call.views, bytes_of(call.dtypes[0]), &call.workers)?)
        })
    }
}

/// Sets every element of `dst` to the one at `value`, which has its type. A value of more than 16
/// bytes must lie outside `dst`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_fill(
    dst: *const triot_view,
    value: *const c_void,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([dst], Access::Writes, options, &|call| {
            with_value(call, value, |value| {
                fill_raw(&call.views[0], value, &call.workers);
                Ok(())
            })
        })
    }
}

/// Copies `src` into `dst` at the tuple `start`, and sets all the rest of `dst` to `padding`, which
/// is as the value of `triot_fill`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_embed(
    dst: *const triot_view,
    src: *const triot_view,
    start: *const usize,
    padding: *const c_void,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([dst, src], Access::Writes, options, &|call| {
            let start = Shape::new(list(start, call.views[0].shape().len())?)?;
            with_value(call, padding, |padding| {
                Ok(embed_raw(
                    &call.views,
                    &start,
                    padding,
                    bytes_of(call.dtypes[0]),
                    &call.workers,
                )?)
            })
        })
    }
}

/// Copies `src` into `dst`, each of any real type. Conversion to an integer rounds towards zero and
/// saturates, and NaN becomes 0. Conversion to a float rounds to nearest, and overflows to infinity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_convert(
    dst: *const triot_view,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([dst, src], Access::Converts, options, &|call| {
            let converter = with_type!(reals, call.dtypes[0], 0, |To| with_type!(
                reals,
                call.dtypes[1],
                1,
                |From| Converter::new::<To, From>()
            ));
            Ok(convert_raw(&call.views, converter, &call.workers)?)
        })
    }
}
