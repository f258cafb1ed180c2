//! The six verbs and the two folds: traversals that are checked and run in one call.

use crate::job::{Fold, Job, triot_merge};
use crate::kernel::{Callback, triot_kernel};
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{triot_options, with_options};
use crate::request::*;
use crate::status::{Result, triot_status};
use crate::view::triot_view;
use core::ffi::c_void;
use triot_core::__internal::SHORTCUTS;

/// Evaluates `$body` with `$N` as the width of the plan for `$count` operands.
macro_rules! with_width {
    ($count:expr, |$N:ident| $body:expr) => {
        with_width!($count, $N, $body; 1 2 3 4)
    };
    ($count:expr, $N:ident, $body:expr; $($narrow:literal)*) => {
        match $count {
            $($narrow if SHORTCUTS => {
                const $N: usize = $narrow;
                $body
            })*
            _ => {
                const $N: usize = TRIOT_MAX_OPERANDS;
                $body
            }
        }
    };
}

/// # Safety
///
/// As for the exports. The request's count must suit `N`.
unsafe fn run_job<const N: usize>(
    kernel: Callback,
    context: *mut c_void,
    request: &Request,
    options: &triot_options,
) -> Result<triot_status> {
    // SAFETY: passed on to the caller.
    unsafe {
        Job::<N>::with(
            request,
            options,
            #[inline(always)]
            |job| job.run(kernel, context, options),
        )
    }
}

/// # Safety
///
/// As for [`run_job`].
unsafe fn fold_job<const N: usize>(
    fold: &Fold,
    request: &Request,
    options: &triot_options,
) -> Result<triot_status> {
    // SAFETY: passed on to the caller.
    unsafe { Job::<N>::with(request, options, |job| job.fold(fold, options)) }
}

/// # Safety
///
/// As for the exports.
unsafe fn traverse(
    kernel: triot_kernel,
    context: *mut c_void,
    request: &Request,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: passed on to the caller.
    unsafe {
        with_options(options, |options| {
            let kernel = Callback::new(kernel)?;
            with_width!(request.count, |N| run_job::<N>(kernel, context, request, options))
        })
    }
}

/// # Safety
///
/// As for the exports.
unsafe fn fold(fold: &Fold, request: &Request, options: *const triot_options) -> triot_status {
    // SAFETY: passed on to the caller.
    unsafe {
        with_options(options, |options| {
            with_width!(request.count, |N| fold_job::<N>(fold, request, options))
        })
    }
}

/// Hands `kernel` every index tuple of `shape`, in blocks, and writes no operand.
///
/// There are `count` views, from 0 to 8, of any element types. Each has the rank of `shape` and is
/// at least as large on every axis. The order is row-major, unless the options say otherwise. A
/// shape with an axis of length 0 has no tuples; rank 0 has one, and `shape` may then be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_for_each(
    kernel: triot_kernel,
    context: *mut c_void,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_FOR_EACH, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { traverse(kernel, context, &request, options) }
}

/// As `triot_for_each`, for a kernel that writes the first operand.
///
/// Inside `shape`, a written operand must not overlap itself. It must be disjoint from each other
/// operand, or be the very same elements, position by position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_apply(
    kernel: triot_kernel,
    context: *mut c_void,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_APPLY, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { traverse(kernel, context, &request, options) }
}

/// As `triot_apply`, for a kernel that writes every operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_modify(
    kernel: triot_kernel,
    context: *mut c_void,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_MODIFY, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { traverse(kernel, context, &request, options) }
}

/// As `triot_for_each`, with an index tuple in each block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_enumerate_for_each(
    kernel: triot_kernel,
    context: *mut c_void,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_ENUMERATE_FOR_EACH, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { traverse(kernel, context, &request, options) }
}

/// As `triot_apply`, with an index tuple in each block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_enumerate_apply(
    kernel: triot_kernel,
    context: *mut c_void,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_ENUMERATE_APPLY, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { traverse(kernel, context, &request, options) }
}

/// As `triot_modify`, with an index tuple in each block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_enumerate_modify(
    kernel: triot_kernel,
    context: *mut c_void,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_ENUMERATE_MODIFY, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { traverse(kernel, context, &request, options) }
}

/// As `triot_for_each`, in parts that each have their own state, so that threads can share a sum.
///
/// `states` is an array of `state_count` initial states of `state_size` bytes. The traversal is
/// cut into as many parts, and each part's kernel gets its state as the context. Then `merge`
/// folds the others into the first, in order, even after a stop. So the result depends on
/// `state_count`, and not on the threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_fold(
    kernel: triot_kernel,
    merge: triot_merge,
    states: *mut c_void,
    state_size: usize,
    state_count: usize,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_FOR_EACH, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { fold(&Fold { kernel, merge, states, state_size, state_count }, &request, options) }
}

/// As `triot_fold`, with an index tuple in each block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_enumerate_fold(
    kernel: triot_kernel,
    merge: triot_merge,
    states: *mut c_void,
    state_size: usize,
    state_count: usize,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request { verb: TRIOT_VERB_ENUMERATE_FOR_EACH, rank, shape, count, views };
    // SAFETY: the pointers are valid.
    unsafe { fold(&Fold { kernel, merge, states, state_size, state_count }, &request, options) }
}
