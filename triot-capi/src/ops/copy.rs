//! Copying, filling, embedding and converting.

use super::{Access, Call, operate};
use crate::dtype::{TRIOT_OPAQUE_BASE, with_type};
use crate::options::triot_options;
use crate::overlap::footprint;
use crate::pointer::list;
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use triot_core::__internal::ops::{Converter, NoPadding, copy, fill, place};
use triot_core::__internal::{Footprint, Geometry, Input, Output, RawView};
use triot_core::Shape;

/// The call's two views, if none of their bytes is padding. An opaque element may be a struct with
/// some, unless it is a single byte.
#[inline(always)]
fn without_padding<'a>(
    call: &Call<'a, 2>,
) -> Option<(Output<'a, NoPadding>, Input<'a, NoPadding>)> {
    let ((dst, src), has_none) = (call.bytes(), |k| call.dtype(k) <= TRIOT_OPAQUE_BASE + 1);
    // SAFETY: they are an output and an input already, and every byte of theirs is a value's.
    (has_none(0) && has_none(1)).then(|| unsafe { (Output::new(*dst), Input::new(*src)) })
}

/// Gives `write` a view of `value` that writing the call's destination cannot change.
///
/// # Safety
///
/// `value` must be NULL, or an element of the destination's type, which `T` must suit.
unsafe fn with_value<T, const N: usize>(
    call: &Call<N>,
    value: *const c_void,
    write: impl FnOnce(Input<T>) -> Result<()>,
) -> Result<()> {
    ensure(!value.is_null(), TRIOT_ERROR_NULL_POINTER)?;
    let (dst, mut copy) = (&call.view(0), MaybeUninit::<[u8; 16]>::uninit());
    let (mut data, size) = (value.cast::<u8>().cast_mut(), dst.geometry.size);
    if size <= size_of_val(&copy) {
        // SAFETY: both have `size` bytes.
        unsafe { copy.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(data, size) };
        data = copy.as_mut_ptr().cast();
    } else {
        let mut rule = call.rule;
        rule.in_place = false;
        rule.check_pair(
            &footprint(dst, dst.shape()),
            &Footprint { address: value.addr(), size, shape: &[], strides: &[] },
        )?;
    }
    // SAFETY: it is one element, apart from the destination.
    write(unsafe { Input::new(RawView { data, geometry: Geometry::repeated(size) }) })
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
            let (mut dst, src) = call.bytes();
            Ok(match without_padding(call) {
                Some((mut dst, src)) => copy(&mut dst, src, &call.workers),
                None => copy(&mut dst, src, &call.workers),
            }?)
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
                fill(&mut call.bytes().0, value, &call.workers);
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
            let start = Shape::new(list(start, call.view(0).shape().len())?)?;
            let ((mut dst, src), workers) = (call.bytes(), &call.workers);
            match without_padding(call) {
                Some((mut dst, src)) => with_value(call, padding, |value| {
                    Ok(place(&mut dst, src, &start, value, workers)?)
                }),
                None => with_value(call, padding, |value| {
                    Ok(place(&mut dst, src, &start, value, workers)?)
                }),
            }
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
            let converter = with_type!(reals, call.dtype(0), 0, |To| with_type!(
                reals,
                call.dtype(1),
                1,
                |From| Converter::new::<To, From>()
            ));
            Ok(converter.run(&mut call.output(), call.input(1), &call.workers)?)
        })
    }
}
