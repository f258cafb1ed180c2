//! Arithmetic, position by position.

use super::{Access, operate};
use crate::dtype::with_type;
use crate::options::triot_options;
use crate::status::*;
use crate::view::triot_view;
use triot_core::__internal::ops::{Arithmetic, add_multiple, scale_into};

/// # Safety
///
/// As for the exports.
unsafe fn arithmetic(
    views: [*const triot_view; 3],
    how: Arithmetic,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate(views, Access::Writes, options, &|call| {
            with_type!(floats, call.dtype(0), 0, |T| Ok(how.run::<T>(
                &mut call.output(),
                call.inputs(),
                &call.workers
            )?))
        })
    }
}

/// `dst = a + b` at each position, for `float` or `double`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_add(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { arithmetic([dst, a, b], Arithmetic::Add, options) }
}

/// `dst = a - b` at each position, for `float` or `double`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_subtract(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { arithmetic([dst, a, b], Arithmetic::Subtract, options) }
}

/// `dst = a * b` at each position, for `float` or `double`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_multiply(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { arithmetic([dst, a, b], Arithmetic::Multiply, options) }
}

/// `dst = a / b` at each position, for `float` or `double`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_divide(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { arithmetic([dst, a, b], Arithmetic::Divide, options) }
}

/// As `triot_divide`, except that 0/0 is 0, as tables of probabilities need. Any other number over 0 is
/// infinite, and NaN propagates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_divide_or_zero(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { arithmetic([dst, a, b], Arithmetic::DivideOrZero, options) }
}

/// `dst = src * factor` at each position, for `float` or `double`. The factor is first rounded to that type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_scale(
    dst: *const triot_view,
    src: *const triot_view,
    factor: f64,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([dst, src], Access::Writes, options, &|call| {
            with_type!(floats, call.dtype(0), 0, |T| Ok(scale_into(
                &mut call.output(),
                call.input(1),
                factor as T,
                &call.workers
            )?))
        })
    }
}

/// `y += alpha * x` at each position, for `float` or `double`. `alpha` is first rounded to that type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_axpy(
    y: *const triot_view,
    alpha: f64,
    x: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([y, x], Access::Writes, options, &|call| {
            with_type!(floats, call.dtype(0), 0, |T| Ok(add_multiple(
                &mut call.output(),
                alpha as T,
                call.input(1),
                &call.workers
            )?))
        })
    }
}
