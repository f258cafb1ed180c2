//! Sums and other reductions.

use super::{Access, check, operate};
use crate::dtype::with_type;
use crate::job::load_views;
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{triot_options, with_options};
use crate::pointer::{Out, list, per_axis};
use crate::status::*;
use crate::view::triot_view;
use core::mem::MaybeUninit;
use triot_core::__internal::ops::{dot_raw, expected_index_raw, reduce_raw, sum_raw};
use triot_core::MAX_RANK;
use triot_core::ops::{Reduction, reduce_shape};

/// How `triot_reduce` combines elements.
pub type triot_reduction = i32;
/// Their sum, which is 0 for none.
pub const TRIOT_SUM: triot_reduction = 0;
/// The least. There must be some.
pub const TRIOT_MIN: triot_reduction = 1;
/// The greatest. There must be some.
pub const TRIOT_MAX: triot_reduction = 2;

/// # Safety
///
/// As for the exports.
unsafe fn reduce(
    views: [*const triot_view; 2],
    how: Option<Reduction>,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views. They can be the very
    // same elements only if no axis is reduced.
    unsafe {
        operate(views, Access::Writes, options, &|call| {
            let how = how.ok_or(failure(TRIOT_ERROR_INVALID_ARGUMENT))?;
            with_type!(floats, call.dtypes[0], 0, |T| Ok(reduce_raw::<T>(
                &call.views,
                how,
                &call.workers
            )?))
        })
    }
}

/// The sum of all elements, for `float` or `double`, computed in that type.
///
/// The rounding error of every built-in sum grows with the logarithm of its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_sum(
    out: *mut f64,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            let out = Out::new(out)?;
            out.set(with_type!(floats, call.dtypes[0], 0, |T| widen(sum_raw::<T>(
                &call.views[0],
                &call.workers
            ))));
            Ok(())
        })
    }
}

/// The inner product: the sum of `a * b` over all positions, as `triot_sum` would compute it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_dot(
    out: *mut f64,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([a, b], Access::Reads, options, &|call| {
            let out = Out::new(out)?;
            out.set(with_type!(floats, call.dtypes[0], 0, |T| widen(dot_raw::<T>(
                &call.views,
                &call.workers
            )?)));
            Ok(())
        })
    }
}

/// Reduces `src`, of `float` or `double`, over each axis on which `dst` has length 1. On the others
/// their lengths agree. NaN propagates. The two must be disjoint if any axis is reduced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce(
    dst: *const triot_view,
    src: *const triot_view,
    how: triot_reduction,
    options: *const triot_options,
) -> triot_status {
    let how = match how {
        TRIOT_SUM => Some(Reduction::Sum),
        TRIOT_MIN => Some(Reduction::Min),
        TRIOT_MAX => Some(Reduction::Max),
        _ => None,
    };
    // SAFETY: the pointers are valid.
    unsafe { reduce([dst, src], how, options) }
}

/// As `triot_reduce`, by the p-norm, for `p` from 1 to infinity. Nothing overflows or underflows on
/// the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_norm(
    dst: *const triot_view,
    src: *const triot_view,
    p: f64,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { reduce([dst, src], Some(Reduction::Norm(p)), options) }
}

/// The shape of the destination that reduces `count` `axes` of an array: `shape`, with 1 on each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_shape(
    out: *mut usize,
    rank: usize,
    shape: *const usize,
    count: usize,
    axes: *const usize,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe {
        status_of(|| {
            let shape = per_axis(shape, rank)?;
            ensure(count <= rank, TRIOT_ERROR_INVALID_AXIS)?;
            Out::list(out, rank)?.set_all(&reduce_shape(shape, list(axes, count)?)?);
            Ok(())
        })
    }
}

/// Sets `out[k]`, for each axis `k`, to the sum over all tuples `t` of `t[k]` times the product of
/// the weights at `t`. If that product sums to 1, this is the mean tuple.
///
/// There are 1 to 8 weights, of `float` or `double`. The arithmetic is in `double`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_expected_index(
    out: *mut f64,
    count: usize,
    weights: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let mut room = [const { MaybeUninit::uninit() }; TRIOT_MAX_OPERANDS];
    // SAFETY: the pointers are valid, and the views are checked here.
    unsafe {
        with_options(options, |options| {
            let weights = load_views(&mut room, count, weights)?;
            let first = weights.first().ok_or(failure(TRIOT_ERROR_INVALID_ARGUMENT))?;
            check(weights, Access::Reads, options)?;
            let views: [_; TRIOT_MAX_OPERANDS] =
                core::array::from_fn(|k| weights.get(k).unwrap_or(first).raw);
            let (rank, mut sums) = (first.raw.shape().len(), [0.0; MAX_RANK]);
            let out = Out::list(out, rank)?;
            with_type!(floats, first.dtype, 0, |T| expected_index_raw::<T>(
                &mut sums[..rank],
                &views[..count],
                &options.workers()
            ))?;
            out.set_all(&sums[..rank]);
            Ok(TRIOT_OK)
        })
    }
}

fn widen(value: impl Into<f64>) -> f64 {
    value.into()
}
