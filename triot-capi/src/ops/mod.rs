//! The built-in operations, and the checks that they share.

mod arithmetic;
mod call;
mod contract;
mod convolve;
mod copy;
mod reduce;
mod reduce_axes;
mod search;

pub use arithmetic::*;
pub use contract::*;
pub use convolve::*;
pub use copy::*;
pub use reduce::*;
pub use reduce_axes::*;
pub use search::*;

use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{Options, triot_options, with_options};
use crate::overlap::Rule;
use crate::pointer::list;
use crate::quick;
use crate::status::*;
use crate::view::{Checked, triot_view};
use call::{Call, ListCall};
use core::mem::MaybeUninit;
use core::ptr::null;
use core::slice::from_raw_parts;
use triot_core::__internal::SMALL;

/// What an operation does with its views.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Reads,
    /// Writes the first, which may be the very same elements as another.
    Writes,
    /// Writes the first, which is disjoint from the others.
    WritesApart,
    /// As `Writes`, and the element types may differ.
    Converts,
}

impl Access {
    /// The number of views that are written.
    #[inline(always)]
    fn written(self) -> usize {
        usize::from(self != Self::Reads)
    }

    #[inline(always)]
    fn rule(self, options: Options) -> Rule {
        let mut rule = Rule::new(options);
        rule.in_place = matches!(self, Self::Writes | Self::Converts);
        rule
    }
}

/// Checks an operation's views and options, and then runs it.
///
/// # Safety
///
/// The pointers must be valid or NULL.
#[inline]
unsafe fn operate<const N: usize>(
    views: [*const triot_view; N],
    access: Access,
    options: *const triot_options,
    operation: &dyn Fn(&Call<N>) -> Result<()>,
) -> triot_status {
    let body = |options: Options| {
        let schedule = &options.schedule();
        // SAFETY: the pointers are valid or NULL, and the call is made only of views that are admitted.
        let call = unsafe {
            admit(N, |k| views.get(k).copied().unwrap_or(null()), access, options)?;
            Call::new(views, access, options, schedule)
        };
        operation(&call).map(|()| TRIOT_OK)
    };
    // SAFETY: the options are valid or NULL.
    unsafe { with_options(options, body) }
}

/// As [`operate`], for 1 to 8 sources and a destination apart from them, if any, of one element type.
///
/// # Safety
///
/// The pointers must be valid or NULL.
#[inline(never)]
unsafe fn operate_on_list<const WRITTEN: usize>(
    dst: [*const triot_view; WRITTEN],
    count: usize,
    sources: *const triot_view,
    options: *const triot_options,
    operation: &dyn Fn(&ListCall<WRITTEN>) -> Result<()>,
) -> triot_status {
    const { assert!(WRITTEN <= 1) };
    let body = |options: Options| {
        ensure(count <= TRIOT_MAX_OPERANDS, TRIOT_ERROR_OPERAND_LIMIT)?;
        let (mut raw, schedule) =
            ([const { MaybeUninit::uninit() }; 1 + TRIOT_MAX_OPERANDS], options.schedule());
        // SAFETY: the pointers are valid or NULL. The views are admitted before they are used, and each
        // entry is written before it is lent.
        let call = unsafe {
            let sources = list(sources, count)?;
            let first = sources.first().ok_or(failure(TRIOT_ERROR_INVALID_ARGUMENT))?;
            let view = move |k: usize| {
                dst.get(k).copied().unwrap_or_else(|| sources.as_ptr().add(k - WRITTEN))
            };
            let access = if WRITTEN > 0 { Access::WritesApart } else { Access::Reads };
            admit(WRITTEN + count, view, access, options)?;
            for (k, raw) in raw.iter_mut().enumerate().take(WRITTEN + count) {
                raw.write((*view(k)).raw());
            }
            ListCall::new(
                from_raw_parts(raw.as_ptr().cast(), WRITTEN + count),
                first.dtype,
                schedule.workers(),
            )
        };
        operation(&call).map(|()| TRIOT_OK)
    };
    // SAFETY: the options are valid or NULL.
    unsafe { with_options(options, body) }
}

/// Checks the `count` views that `view` gives, of which there is at least one.
///
/// # Safety
///
/// The pointers must be valid or NULL.
#[inline(always)]
unsafe fn admit(
    count: usize,
    view: impl Fn(usize) -> *const triot_view,
    access: Access,
    options: Options,
) -> Result<()> {
    // SAFETY: the pointers are valid or NULL.
    unsafe {
        if !SMALL && are_usual(count, &view, access, options) {
            return Ok(());
        }
        check(count, &view, access, options)
    }
}

/// Whether the views have types that agree and pass the quick test, so that they need no other check.
///
/// # Safety
///
/// As for [`admit`].
#[inline(always)]
unsafe fn are_usual(
    count: usize,
    view: impl Fn(usize) -> *const triot_view,
    access: Access,
    options: Options,
) -> bool {
    // SAFETY: the pointers are valid or NULL. Views that pass the quick test are valid.
    unsafe {
        quick::passes::<1>(count, &view, (access.written(), access.rule(options).in_place), None)
            && options.get().parts <= 1
            && (access == Access::Converts
                || (1..count).all(|k| (*view(k)).dtype == (*view(0)).dtype))
    }
}

/// Makes every check on the `count` views that `view` gives, and names the first fault.
///
/// # Safety
///
/// The pointers must be valid or NULL.
#[inline(never)]
unsafe fn check(
    count: usize,
    view: &dyn Fn(usize) -> *const triot_view,
    access: Access,
    options: Options,
) -> Result<()> {
    // SAFETY: the pointers are valid or NULL. One copy of this test serves all of a small build's operations.
    if SMALL && unsafe { are_usual(count, view, access, options) } {
        return Ok(());
    }
    let mut room = [const { MaybeUninit::uninit() }; 1 + TRIOT_MAX_OPERANDS];
    // SAFETY: the pointers are valid or NULL.
    let views = unsafe { Checked::load_all(&mut room, count, view) }?;
    ensure(options.get().parts <= 1, TRIOT_ERROR_INVALID_OPTIONS)?;
    if access != Access::Converts
        && let Some(operand) = views.iter().position(|view| view.dtype != views[0].dtype)
    {
        return Err(failure(TRIOT_ERROR_DTYPE_MISMATCH).in_operand(operand));
    }
    access.rule(options).check_all(views, access.written(), None)
}
