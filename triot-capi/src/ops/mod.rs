//! The built-in operations, and the checks that they share.

mod arithmetic;
mod convolve;
mod copy;
mod reduce;
mod search;

pub use arithmetic::*;
pub use convolve::*;
pub use copy::*;
pub use reduce::*;
pub use search::*;

use crate::dtype::triot_dtype;
use crate::options::{triot_options, with_options};
use crate::overlap::Rule;
use crate::status::*;
use crate::view::{Checked, triot_view};
use core::mem::MaybeUninit;
use triot_core::__internal::RawView;
use triot_core::Workers;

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

/// Arguments that keep the contract of the core's untyped operations, for views of `dtypes`.
struct Call<'a, const N: usize> {
    views: [RawView<'a>; N],
    dtypes: [triot_dtype; N],
    workers: Workers<'a>,
    rule: Rule,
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
    let body = |options: &triot_options| {
        let mut room = [const { MaybeUninit::uninit() }; N];
        for (k, (slot, view)) in room.iter_mut().zip(views).enumerate() {
            // SAFETY: passed on to the caller.
            slot.write(unsafe { Checked::load(view) }.map_err(|failure| failure.in_operand(k))?);
        }
        // SAFETY: every entry has just been written.
        let views = unsafe { &*(&raw const room).cast::<[Checked; N]>() };
        let rule = check(views, access, options)?;
        let (dtypes, views) =
            (views.each_ref().map(|view| view.dtype), views.each_ref().map(|view| view.raw));
        operation(&Call { views, dtypes, workers: options.workers(), rule }).map(|()| TRIOT_OK)
    };
    // SAFETY: passed on to the caller.
    unsafe { with_options(options, body) }
}

/// Checks what concerns several views at once.
#[inline]
fn check(views: &[Checked], access: Access, options: &triot_options) -> Result<Rule> {
    ensure(options.parts <= 1, TRIOT_ERROR_INVALID_OPTIONS)?;
    if access != Access::Converts
        && let Some(operand) = views.iter().position(|view| view.dtype != views[0].dtype)
    {
        return Err(failure(TRIOT_ERROR_DTYPE_MISMATCH).in_operand(operand));
    }
    let mut rule = Rule::new(options);
    rule.in_place = access != Access::WritesApart;
    rule.check_all(views, usize::from(access != Access::Reads), None)?;
    Ok(rule)
}
