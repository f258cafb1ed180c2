//! Convolution and its relatives.

use super::{Access, operate};
use crate::dtype::with_type;
use crate::options::triot_options;
use crate::pointer::{Out, per_axis};
use crate::status::*;
use crate::view::triot_view;
use triot_core::__internal::ops::{Product, convolve_raw};
use triot_core::ops::{ConvolveMode, convolve_shape};

/// The part of a convolution to compute. Shapes and centring are those of `scipy.signal.convolve`.
pub type triot_convolve_mode = i32;
/// Wherever the operands meet: `a + b - 1` on each axis.
pub const TRIOT_FULL: triot_convolve_mode = 0;
/// The middle of the full result, with the shape of `a`.
pub const TRIOT_SAME: triot_convolve_mode = 1;
/// Wherever one operand lies wholly inside the other, which must be at least as large on every
/// axis: `|a - b| + 1`.
pub const TRIOT_VALID: triot_convolve_mode = 2;

fn core_mode(mode: triot_convolve_mode) -> Result<ConvolveMode> {
    match mode {
        TRIOT_FULL => Ok(ConvolveMode::Full),
        TRIOT_SAME => Ok(ConvolveMode::Same),
        TRIOT_VALID => Ok(ConvolveMode::Valid),
        _ => Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
    }
}

/// # Safety
///
/// As for the exports.
unsafe fn convolve(
    views: [*const triot_view; 3],
    mode: triot_convolve_mode,
    product: Product,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate(views, Access::WritesApart, options, &|call| {
            let mode = core_mode(mode)?;
            with_type!(floats, call.dtypes[0], 0, |T| Ok(convolve_raw::<T>(
                &call.views,
                mode,
                product,
                &call.workers
            )?))
        })
    }
}

/// The convolution of `a` and `b`, of `float` or `double`: at each tuple `t` of the full result, the
/// sum of `a[i] * b[j]` over all `i + j = t`. Only products of real elements count, so an infinity
/// makes no NaN at the edges. `dst` has the shape that `triot_convolve_shape` gives, and must be
/// disjoint from both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_convolve(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    mode: triot_convolve_mode,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { convolve([dst, a, b], mode, Product::Convolution, options) }
}

/// As `triot_convolve`, with `b` reversed on every axis, like `scipy.signal.correlate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_correlate(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    mode: triot_convolve_mode,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { convolve([dst, a, b], mode, Product::Correlation, options) }
}

/// As `triot_convolve`, with the greatest product in place of the sum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_max_convolve(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    mode: triot_convolve_mode,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { convolve([dst, a, b], mode, Product::MaxProduct, options) }
}

/// The shape of the convolution of arrays with shapes `a` and `b`. An empty axis in either gives an
/// empty axis, except that `TRIOT_SAME` always gives `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_convolve_shape(
    out: *mut usize,
    rank: usize,
    a: *const usize,
    b: *const usize,
    mode: triot_convolve_mode,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        status_of(|| {
            let shape = convolve_shape(per_axis(a, rank)?, per_axis(b, rank)?, core_mode(mode)?)?;
            Out::list(out, rank)?.set_all(&shape);
            Ok(())
        })
    }
}
