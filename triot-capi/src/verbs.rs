//! The six verbs and the two folds: traversals that are checked and run in one call.

use crate::kernel::triot_kernel;
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{triot_options, with_options};
use crate::request::*;
use crate::status::{TRIOT_OK, triot_status};
use crate::traversal::Traversal;
use crate::view::triot_view;
use crate::work::{Work, triot_merge};
use core::ffi::c_void;
use core::mem::MaybeUninit;
use triot_core::__internal::{SMALL, in_own_frame};

/// Evaluates `$body` with `$N` as the width of the plan for `$count` operands.
macro_rules! with_width {
    ($count:expr, |$N:ident| $body:expr) => {
        with_width!($count, $N, $body; 1 2 3 4)
    };
    ($count:expr, $N:ident, $body:expr; $($narrow:literal)*) => {
        match $count {
            $($narrow if !SMALL => {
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

/// The arguments of a verb or a fold.
struct Arguments {
    work: Work,
    request: Request,
}

impl Arguments {
    /// # Safety
    ///
    /// As for the exports. A fold must have passed its check.
    #[inline(never)]
    unsafe fn traverse(&self, options: *const triot_options) -> triot_status {
        // SAFETY: the pointers are valid or NULL, and `N` is chosen for the count.
        unsafe { with_width!(self.request.count(), |N| self.check_and_run::<N>(options)) }
    }

    /// # Safety
    ///
    /// As for [`traverse`](Self::traverse). The request's count must suit `N`.
    unsafe fn check_and_run<const N: usize>(&self, options: *const triot_options) -> triot_status {
        let request = &self.request;
        // SAFETY: the pointers are valid or NULL, and only a request that passes a check is run.
        unsafe {
            if !in_own_frame(
                #[inline(always)]
                || request.passes_quickly::<N>(),
            ) {
                match with_options(options, |options| request.check(options).map(|()| TRIOT_OK)) {
                    TRIOT_OK => {}
                    error => return error,
                }
            }
            // As the last call, it takes over the stack that the checks have used.
            in_own_frame(
                #[inline(always)]
                move || self.run::<N>(options),
            )
        }
    }

    /// # Safety
    ///
    /// As for [`check_and_run`](Self::check_and_run). The request must have passed its check.
    #[inline(always)]
    unsafe fn run<const N: usize>(&self, options: *const triot_options) -> triot_status {
        let mut traversal = MaybeUninit::uninit();
        // SAFETY: the request has passed its check. `build` fills in the traversal.
        unsafe {
            with_options(
                options,
                #[inline(always)]
                |options| {
                    Traversal::<N>::build(traversal.as_mut_ptr(), &self.request, options);
                    traversal.assume_init_ref().run(&self.work, options)
                },
            )
        }
    }

    /// # Safety
    ///
    /// As for the exports.
    #[inline(always)]
    unsafe fn fold(&self, merge: triot_merge, options: *const triot_options) -> triot_status {
        // SAFETY: `fold` checks the states before it traverses.
        unsafe { self.work.fold(merge, options, || self.traverse(options)) }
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
    let request = Request::new(TRIOT_VERB_FOR_EACH, (rank, shape), (count, views));
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work: Work::plain(kernel, context), request }.traverse(options) }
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
    let request = Request::new(TRIOT_VERB_APPLY, (rank, shape), (count, views));
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work: Work::plain(kernel, context), request }.traverse(options) }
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
    let request = Request::new(TRIOT_VERB_MODIFY, (rank, shape), (count, views));
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work: Work::plain(kernel, context), request }.traverse(options) }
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
    let request = Request::new(TRIOT_VERB_ENUMERATE_FOR_EACH, (rank, shape), (count, views));
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work: Work::plain(kernel, context), request }.traverse(options) }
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
    let request = Request::new(TRIOT_VERB_ENUMERATE_APPLY, (rank, shape), (count, views));
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work: Work::plain(kernel, context), request }.traverse(options) }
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
    let request = Request::new(TRIOT_VERB_ENUMERATE_MODIFY, (rank, shape), (count, views));
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work: Work::plain(kernel, context), request }.traverse(options) }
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
    let request = Request::new(TRIOT_VERB_FOR_EACH, (rank, shape), (count, views));
    let work = Work { kernel, context: states, state_size, state_count };
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work, request }.fold(merge, options) }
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
    let request = Request::new(TRIOT_VERB_ENUMERATE_FOR_EACH, (rank, shape), (count, views));
    let work = Work { kernel, context: states, state_size, state_count };
    // SAFETY: the pointers are valid.
    unsafe { Arguments { work, request }.fold(merge, options) }
}
