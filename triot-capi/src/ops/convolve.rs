//! Convolution and its relatives.

use super::{Access, Call, operate};
use crate::dtype::with_type;
use crate::options::triot_options;
use crate::pointer::{Out, per_axis};
use crate::semiring::{core_semiring, triot_semiring};
use crate::status::*;
use crate::view::triot_view;
use triot_core::__internal::ops::Convolution;
use triot_core::ops::{Border, ConvolveMode, Semiring, convolve_shape};

/// The part of a convolution to compute. Shapes and centring are those of `scipy.signal.convolve`.
pub type triot_convolve_mode = i32;
/// Wherever the operands meet: `a + b - 1` on each axis.
pub const TRIOT_FULL: triot_convolve_mode = 0;
/// The middle of the full result, with the shape of `a`.
pub const TRIOT_SAME: triot_convolve_mode = 1;
/// Wherever one operand lies wholly inside the other, which must be at least as large on every
/// axis: `|a - b| + 1`.
pub const TRIOT_VALID: triot_convolve_mode = 2;

/// What lies beyond the ends of `a b c d`, on every axis and as far as needed.
pub type triot_border = i32;
/// Nothing, as in `triot_convolve`.
pub const TRIOT_BORDER_NONE: triot_border = 0;
/// `c d | a b c d | a b`
pub const TRIOT_BORDER_WRAP: triot_border = 1;
/// `a a | a b c d | d d`
pub const TRIOT_BORDER_NEAREST: triot_border = 2;
/// `b a | a b c d | d c`
pub const TRIOT_BORDER_REFLECT: triot_border = 3;
/// `c b | a b c d | c b`
pub const TRIOT_BORDER_MIRROR: triot_border = 4;

fn core_border(border: triot_border) -> Result<Border> {
    match border {
        TRIOT_BORDER_NONE => Ok(Border::None),
        TRIOT_BORDER_WRAP => Ok(Border::Wrap),
        TRIOT_BORDER_NEAREST => Ok(Border::Nearest),
        TRIOT_BORDER_REFLECT => Ok(Border::Reflect),
        TRIOT_BORDER_MIRROR => Ok(Border::Mirror),
        _ => Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
    }
}

fn core_mode(mode: triot_convolve_mode) -> Result<ConvolveMode> {
    match mode {
        TRIOT_FULL => Ok(ConvolveMode::Full),
        TRIOT_SAME => Ok(ConvolveMode::Same),
        TRIOT_VALID => Ok(ConvolveMode::Valid),
        _ => Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
    }
}

/// It is inlined, so that a program links only the semirings that it names.
#[inline(always)]
fn convolve(call: &Call<3>, how: Convolution, semiring: Semiring) -> Result<()> {
    with_type!(floats, call.dtype(0), 0, |T| Ok(how.run::<T>(
        semiring,
        &mut call.output(),
        &call.inputs(),
        &call.workers
    )?))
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
    unsafe {
        operate([dst, a, b], Access::WritesApart, options, &|call| {
            convolve(call, Convolution::new(core_mode(mode)?), Semiring::SumProduct)
        })
    }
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
    unsafe {
        operate([dst, a, b], Access::WritesApart, options, &|call| {
            let how = Convolution { reverses_b: true, ..Convolution::new(core_mode(mode)?) };
            convolve(call, how, Semiring::SumProduct)
        })
    }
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
    unsafe {
        operate([dst, a, b], Access::WritesApart, options, &|call| {
            convolve(call, Convolution::new(core_mode(mode)?), Semiring::MaxProduct)
        })
    }
}

/// As `triot_convolve`, in any semiring, with `a` continued as far as needed by `border`. With an
/// empty `b`, a sum is 0 and a log-sum-exp is minus infinity, while a maximum or minimum is
/// `TRIOT_ERROR_EMPTY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_convolve_with(
    dst: *const triot_view,
    a: *const triot_view,
    b: *const triot_view,
    mode: triot_convolve_mode,
    semiring: triot_semiring,
    border: triot_border,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        operate([dst, a, b], Access::WritesApart, options, &|call| {
            let how =
                Convolution { border: core_border(border)?, ..Convolution::new(core_mode(mode)?) };
            convolve(call, how, core_semiring(semiring)?)
        })
    }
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
