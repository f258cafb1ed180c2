//! Extrema and bounding boxes.

use super::{Access, Call, operate};
use crate::dtype::{TRIOT_I8, TRIOT_I64, TRIOT_U8, TRIOT_U64, with_type};
use crate::options::triot_options;
use crate::overlap::footprint;
use crate::pointer::{Out, list};
use crate::status::*;
use crate::view::triot_view;
use core::ffi::c_void;
use core::mem::MaybeUninit;
use triot_core::__internal::ops::*;

/// # Safety
///
/// As for the exports.
unsafe fn extreme_value(
    out: *mut c_void,
    src: *const triot_view,
    which: Extreme,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the view.
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            let out = Out::new(out)?.address();
            with_type!(reals, call.dtype(0), 0, |T| {
                out.cast::<T>().write_unaligned(extreme(call.input(0), which, &call.workers)?);
            });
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
            let out = Out::list(out, call.view(0).shape().len())?;
            let ranking = with_type!(reals, call.dtype(0), 0, |T| Ranking::of::<T>(which));
            out.set_all(&first_extreme(call.input(0), ranking, &call.workers)?);
            Ok(())
        })
    }
}

/// # Safety
///
/// As for the exports.
unsafe fn extreme_indices(
    [indices, values, src]: [*const triot_view; 3],
    (count, axes): (usize, *const usize),
    which: Extreme,
    options: *const triot_options,
) -> triot_status {
    let find = |call: &Call<3>| {
        let (tuples, elements, [index, value, element]) =
            (&call.view(0), &call.view(2), [call.dtype(0), call.dtype(1), call.dtype(2)]);
        ensure(value == element || values.is_null(), TRIOT_ERROR_DTYPE_MISMATCH)
            .map_err(|failure| failure.in_operand(2))?;
        // Indices need no code of their own, so every build has all their types.
        ensure((TRIOT_I8..=TRIOT_U64).contains(&index), TRIOT_ERROR_UNSUPPORTED_DTYPE)
            .map_err(|failure| failure.in_operand(0))?;
        let bits = 8 * tuples.geometry.size as u32 - u32::from(index <= TRIOT_I64);
        let greatest = usize::MAX >> usize::BITS.saturating_sub(bits);
        let ranking = with_type!(reals, element, 2, |T| Ranking::of::<T>(which));
        ensure(count <= elements.shape().len(), TRIOT_ERROR_INVALID_AXIS)?;
        let mut rule = call.rule;
        rule.in_place = false;
        let apart = rule
            .check_pair(&footprint(tuples, tuples.shape()), &footprint(elements, elements.shape()));
        apart.map_err(|failure| failure.in_operand(2))?;
        let mut values =
            if values.is_null() { None } else { Some(call.second_output()?.of_type()) };
        // SAFETY: the pointer is valid or NULL.
        let axes = unsafe { list(axes, count) }?;
        let indices = (&mut call.output(), greatest);
        Ok(first_extremes(indices, values.as_mut(), call.input(2), axes, ranking, &call.workers)?)
    };
    // An empty view stands in for values that are not wanted, so that the source stays operand 2.
    const NONE: &triot_view = &triot_view {
        data: core::ptr::null_mut(),
        dtype: TRIOT_U8,
        flags: 0,
        rank: 1,
        shape: [MaybeUninit::new(0); _],
        strides: [MaybeUninit::new(0); _],
    };
    let values = if values.is_null() { NONE } else { values };
    // SAFETY: the pointers are valid or NULL.
    unsafe { operate([indices, values, src], Access::Converts, options, &find) }
}

/// The least element of a view of any real type, or NaN if there is one. `out` has that same type.
/// -0 is less than +0. An empty view is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_min(
    out: *mut c_void,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme_value(out, src, Extreme::Min, options) }
}

/// The greatest element of a view of any real type, or NaN if there is one. `out` has that same type.
/// -0 is less than +0. An empty view is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_max(
    out: *mut c_void,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme_value(out, src, Extreme::Max, options) }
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

/// As `triot_reduce_argmax`, for the least elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_argmin(
    indices: *const triot_view,
    values: *const triot_view,
    src: *const triot_view,
    count: usize,
    axes: *const usize,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme_indices([indices, values, src], (count, axes), Extreme::Min, options) }
}

/// `triot_argmax` over `count` `axes` of `src`, at each position on the other axes.
///
/// `values`, which may be NULL, has just those other axes and the type of `src`, and gets the greatest
/// elements. `indices` has them too, and then one more, along which it gets an index for each of
/// `axes`. It is of any integer type that holds them all. The three views are disjoint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_argmax(
    indices: *const triot_view,
    values: *const triot_view,
    src: *const triot_view,
    count: usize,
    axes: *const usize,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { extreme_indices([indices, values, src], (count, axes), Extreme::Max, options) }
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
            let rank = call.view(0).shape().len();
            let (found, start, shape) =
                (Out::new(found)?, Out::list(start, rank)?, Out::list(shape, rank)?);
            let window = with_type!(reals, call.dtype(0), 0, |T| box_above::<T>(
                call.input(0),
                threshold,
                &call.workers
            ))?;
            let zeros = &[0; triot_core::MAX_RANK][..rank.min(triot_core::MAX_RANK)];
            found.set(window.is_some());
            start.set_all(window.as_ref().map_or(zeros, |window| &window.start));
            shape.set_all(window.as_ref().map_or(zeros, |window| &window.shape));
            Ok(())
        })
    }
}
