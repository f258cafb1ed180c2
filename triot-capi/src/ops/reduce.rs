//! Sums and other reductions.

use super::{Access, Call, operate, operate_on_list};
use crate::dtype::{
    TRIOT_F32, TRIOT_F64, TRIOT_I8, TRIOT_U64, any_is_built, is_built, triot_dtype, with_type,
};
use crate::options::triot_options;
use crate::pointer::{Out, list, per_axis};
use crate::semiring::TRIOT_LOG_SUM_EXP;
use crate::status::*;
use crate::view::triot_view;
use triot_core::__internal::ops::*;
use triot_core::MAX_RANK;
use triot_core::ops::{Reduction, reduce_shape};

/// How `triot_reduce` combines elements: one of these, or `TRIOT_LOG_SUM_EXP`.
pub type triot_reduction = i32;
/// Their sum, which is 0 for none.
pub const TRIOT_SUM: triot_reduction = 0;
/// The least. There must be some.
pub const TRIOT_MIN: triot_reduction = 1;
/// The greatest. There must be some.
pub const TRIOT_MAX: triot_reduction = 2;

/// # Safety
///
/// The views must have been admitted, with `Access::Converts`. They can be the very same elements
/// only if no axis is reduced.
pub(super) unsafe fn reduce(call: &Call<2>, how: triot_reduction) -> Result<()> {
    let ([to, from], workers) = (call.dtypes, &call.workers);
    if how == TRIOT_SUM && !matches!(from, TRIOT_F32 | TRIOT_F64) {
        let (result, source) =
            (with_type!(reals, to, 0, |T| IntegerResult::of::<T>()), integer_source(call, 1)?);
        // SAFETY: passed on to the caller.
        return Ok(unsafe { integer_sums_raw(&call.views, source, result, workers) }?);
    }
    ensure(to == from, TRIOT_ERROR_DTYPE_MISMATCH).map_err(|failure| failure.in_operand(1))?;
    let how = match how {
        TRIOT_SUM => Reduction::Sum,
        TRIOT_MIN => Reduction::Min,
        TRIOT_MAX => Reduction::Max,
        TRIOT_LOG_SUM_EXP => Reduction::LogSumExp,
        _ => return Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
    };
    let reduce = match how {
        Reduction::Min | Reduction::Max => with_type!(reals, to, 0, |T| reduce_raw::<T>),
        _ => with_type!(floats, to, 0, |T| reduce_raw::<T>),
    };
    // SAFETY: passed on to the caller.
    Ok(unsafe { reduce(&call.views, how, workers) }?)
}

/// # Safety
///
/// As for [`reduce`], with `Access::Writes`.
pub(super) unsafe fn reduce_norm(call: &Call<2>, p: f64) -> Result<()> {
    let norms = with_type!(floats, call.dtypes[0], 0, |T| norm_raw::<T>);
    // SAFETY: passed on to the caller.
    Ok(unsafe { norms(&call.views, p, &call.workers) }?)
}

/// A build without integers can see that this fails, and so links none of their sums.
#[inline(always)]
fn integer_source<const N: usize>(call: &Call<N>, operand: usize) -> Result<IntegerSource> {
    ensure(any_is_built(TRIOT_I8, TRIOT_U64), TRIOT_ERROR_UNSUPPORTED_DTYPE)
        .map_err(|failure| failure.in_operand(operand))?;
    source_of(call.dtypes[operand], operand)
}

fn source_of(dtype: triot_dtype, operand: usize) -> Result<IntegerSource> {
    Ok(with_type!(integers, dtype, operand, |T| IntegerSource::of::<T>()))
}

/// The sum of all elements. For `float` or `double` it is computed in that type, and its rounding
/// error, like that of every built-in sum, grows with the logarithm of its length. For integers it is
/// exact, or `TRIOT_ERROR_INTEGER_OVERFLOW` if `double` does not have that value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_sum(
    out: *mut f64,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            let (out, Call { views, workers, .. }) = (Out::new(out)?, call);
            out.set(match call.dtypes[0] {
                TRIOT_F32 if is_built(TRIOT_F32) => sum_raw::<f32>(&views[0], workers).into(),
                TRIOT_F64 if is_built(TRIOT_F64) => sum_raw(&views[0], workers),
                _ => integer_total_raw(views, integer_source(call, 0)?, workers)?,
            });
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
            let (out, Call { views, workers, .. }) = (Out::new(out)?, call);
            out.set(match call.dtypes[0] {
                TRIOT_F32 if is_built(TRIOT_F32) => dot_raw::<f32>(views, workers)?.into(),
                TRIOT_F64 if is_built(TRIOT_F64) => dot_raw(views, workers)?,
                _ => integer_total_raw(views, integer_source(call, 0)?, workers)?,
            });
            Ok(())
        })
    }
}

/// # Safety
///
/// As for the exports.
unsafe fn integer_total<const N: usize>(
    out: *mut i64,
    views: [*const triot_view; N],
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe {
        operate(views, Access::Reads, options, &|call| {
            Out::new(out)?.set(integer_total_raw(
                &call.views,
                integer_source(call, 0)?,
                &call.workers,
            )?);
            Ok(())
        })
    }
}

/// The exact sum of a view of any integer type, or `TRIOT_ERROR_INTEGER_OVERFLOW`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_integer_sum(
    out: *mut i64,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { integer_total(out, [src], options) }
}

/// The exact inner product of two views of one integer type, or `TRIOT_ERROR_INTEGER_OVERFLOW`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_integer_dot(
    out: *mut i64,
    a: *const triot_view,
    b: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid.
    unsafe { integer_total(out, [a, b], options) }
}

/// Reduces `src` over each axis on which `dst` has length 1. On the others their lengths agree. NaN
/// propagates. The two must be disjoint if any axis is reduced.
///
/// Both have one real type, which for `TRIOT_LOG_SUM_EXP` is `float` or `double`. A sum of integers
/// may go into any real type, and is exact or `TRIOT_ERROR_INTEGER_OVERFLOW`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce(
    dst: *const triot_view,
    src: *const triot_view,
    how: triot_reduction,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe { operate([dst, src], Access::Converts, options, &|call| reduce(call, how)) }
}

/// As `triot_reduce`, by the p-norm of `float` or `double`, for `p` from 1 to infinity. Nothing
/// overflows or underflows on the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_reduce_norm(
    dst: *const triot_view,
    src: *const triot_view,
    p: f64,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate` has checked the views.
    unsafe { operate([dst, src], Access::Writes, options, &|call| reduce_norm(call, p)) }
}

/// Sums `src`, of `float` or `double`, over each axis on which `sums` has length 1, and sets `dst` to
/// `src` divided by those sums. Weights that are all 0 stay so, and finite ones are normalised
/// even if their sum is infinite. `dst` may be the very elements of `src`, and `sums` is disjoint from both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_normalize(
    dst: *const triot_view,
    sums: *const triot_view,
    src: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and the views are checked here.
    unsafe {
        operate([dst, sums, src], Access::Writes, options, &|call| {
            call.check_second_destination((*sums).flags)?;
            with_type!(floats, call.dtypes[0], 0, |T| Ok(normalize_raw::<T>(
                &call.views,
                &call.workers
            )?))
        })
    }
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
/// the weights at `t`. If that product sums to 1, this is the mean tuple. Divided by the sum, it is
/// the centre of mass.
///
/// There are 1 to 8 weights, of one real type. The arithmetic is in `double`, or for `float`
/// weights in `float` if the build has left `double` out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_expected_index(
    out: *mut f64,
    count: usize,
    weights: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and `operate_on_list` has checked the views.
    unsafe {
        operate_on_list([], count, weights, options, &|weights, dtype, workers| {
            let (rank, mut sums) =
                (weights.first().map_or(0, |first| first.shape().len()), [0.0; MAX_RANK]);
            let (out, sums) = (Out::list(out, rank)?, &mut sums[..rank.min(MAX_RANK)]);
            let expect = with_type!(reals, dtype, 0, |T| match dtype {
                TRIOT_F32 if const { !is_built(TRIOT_F64) } => expected_index_raw::<f32, f32>,
                _ => expected_index_raw::<T, f64>,
            });
            expect(sums, weights, workers)?;
            out.set_all(sums);
            Ok(())
        })
    }
}
