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
use triot_core::ops::{Real, Reduction, reduce_shape};

/// How `triot_reduce` combines elements: one of these, or `TRIOT_LOG_SUM_EXP`.
pub type triot_reduction = i32;
/// Their sum, which is 0 for none.
pub const TRIOT_SUM: triot_reduction = 0;
/// The least. There must be some.
pub const TRIOT_MIN: triot_reduction = 1;
/// The greatest. There must be some.
pub const TRIOT_MAX: triot_reduction = 2;

/// The views may differ in type.
pub(super) fn reduce(call: &Call<2>, how: triot_reduction) -> Result<()> {
    let ([to, from], workers) = ([call.dtype(0), call.dtype(1)], &call.workers);
    if how == TRIOT_SUM && !matches!(from, TRIOT_F32 | TRIOT_F64) {
        let (result, source) =
            (with_type!(reals, to, 0, |T| IntegerResult::of::<T>()), integer_source(call, 1)?);
        return Ok(integer_sums((&mut call.output(), &result), (call.input(1), &source), workers)?);
    }
    ensure(to == from, TRIOT_ERROR_DTYPE_MISMATCH).map_err(|failure| failure.in_operand(1))?;
    match how {
        TRIOT_SUM => with_type!(floats, to, 0, |T| reduce_as::<T>(call, Reduction::Sum)),
        TRIOT_MIN => with_type!(reals, to, 0, |T| reduce_as::<T>(call, Reduction::Min)),
        TRIOT_MAX => with_type!(reals, to, 0, |T| reduce_as::<T>(call, Reduction::Max)),
        TRIOT_LOG_SUM_EXP => {
            with_type!(floats, to, 0, |T| reduce_as::<T>(call, Reduction::LogSumExp))
        }
        _ => Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
    }
}

pub(super) fn reduce_norm(call: &Call<2>, p: f64) -> Result<()> {
    with_type!(floats, call.dtype(0), 0, |T| reduce_as::<T>(call, Reduction::Norm(p)))
}

#[inline(always)]
fn reduce_as<T: Real>(call: &Call<2>, how: Reduction) -> Result<()> {
    Ok(reduce_by::<T>(&mut call.output(), call.input(1), how, &call.workers)?)
}

/// A build without integers can see that this fails, and so links none of their sums.
#[inline(always)]
fn integer_source<const N: usize>(call: &Call<N>, operand: usize) -> Result<IntegerSource> {
    ensure(any_is_built(TRIOT_I8, TRIOT_U64), TRIOT_ERROR_UNSUPPORTED_DTYPE)
        .map_err(|failure| failure.in_operand(operand))?;
    source_of(call.dtype(operand), operand)
}

fn source_of(dtype: triot_dtype, operand: usize) -> Result<IntegerSource> {
    Ok(with_type!(integers, dtype, operand, |T| IntegerSource::of::<T>()))
}

#[inline(always)]
fn exact_total<To: Real, const N: usize>(call: &Call<N>) -> Result<To> {
    let source = integer_source(call, 0)?;
    Ok(integer_total(&call.inputs::<_, N>(), &source, &call.workers)?)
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
            let (out, workers) = (Out::new(out)?, &call.workers);
            out.set(match call.dtype(0) {
                TRIOT_F32 if is_built(TRIOT_F32) => sum_of::<f32>(call.input(0), workers).into(),
                TRIOT_F64 if is_built(TRIOT_F64) => sum_of(call.input(0), workers),
                _ => exact_total(call)?,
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
            let (out, workers) = (Out::new(out)?, &call.workers);
            out.set(match call.dtype(0) {
                TRIOT_F32 if is_built(TRIOT_F32) => dot_of::<f32>(&call.inputs(), workers)?.into(),
                TRIOT_F64 if is_built(TRIOT_F64) => dot_of(&call.inputs(), workers)?,
                _ => exact_total(call)?,
            });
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
    unsafe {
        operate([src], Access::Reads, options, &|call| {
            Out::new(out)?.set(exact_total(call)?);
            Ok(())
        })
    }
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
    unsafe {
        operate([a, b], Access::Reads, options, &|call| {
            Out::new(out)?.set(exact_total(call)?);
            Ok(())
        })
    }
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
            let sums = call.second_output()?;
            with_type!(floats, call.dtype(0), 0, |T| {
                let (dst, src) = (&mut call.output(), Some(call.input(2)));
                Ok(divide_by_sums::<T>(dst, &mut sums.of_type(), src, &call.workers)?)
            })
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
        operate_on_list([], count, weights, options, &|call| {
            let (rank, mut sums) =
                (call.views().first().map_or(0, |first| first.shape().len()), [0.0; MAX_RANK]);
            let (out, sums) = (Out::list(out, rank)?, &mut sums[..rank.min(MAX_RANK)]);
            match call.dtype() {
                TRIOT_F32 if const { is_built(TRIOT_F32) && !is_built(TRIOT_F64) } => {
                    moments::<f32, f32>(sums, call.inputs(), &call.workers)
                }
                dtype => with_type!(reals, dtype, 0, |T| moments::<T, f64>(
                    sums,
                    call.inputs(),
                    &call.workers
                )),
            }?;
            out.set_all(sums);
            Ok(())
        })
    }
}
