//! Cursors: blocks on request, for callers who would rather own the loop.

use crate::kernel::{PUBLIC_BYTES, triot_block};
use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{Options, triot_options, with_options};
use crate::plan::{Planned, Stored, triot_plan};
use crate::request::{Request, check_verb, triot_verb};
use crate::status::{Result, triot_status};
use crate::traversal::Traversal;
use crate::view::triot_view;
use core::mem::MaybeUninit;
use triot_core::__internal::Cursor;

/// A place in a traversal. It is a plain value: copy it, and never free it. A cursor computes
/// addresses and never reads through one.
#[repr(C)]
pub struct triot_cursor {
    /// For the library alone.
    pub opaque: [MaybeUninit<usize>; 464],
}

struct State {
    traversal: Traversal,
    cursor: Cursor<TRIOT_MAX_OPERANDS>,
}

/// # Safety
///
/// As for the exports. If `traversal` succeeds, it must have filled in its argument.
#[inline(always)]
unsafe fn init(
    out: *mut triot_cursor,
    options: *const triot_options,
    traversal: impl FnOnce(*mut Traversal, Options) -> Result<()>,
) -> triot_status {
    // SAFETY: the pointers are valid or NULL. Both fields of the state are written.
    unsafe {
        with_options(options, |options| {
            Stored::init(out, |state: *mut State| {
                traversal(&raw mut (*state).traversal, options)?;
                (&raw mut (*state).cursor).write(Cursor::new());
                let State { traversal: Traversal { plan, .. }, cursor } = &mut *state;
                cursor.place(plan, options.range(plan.count()));
                Ok(())
            })
        })
    }
}

/// Checks a traversal as `verb` would, and stands before its first block, or before that of the
/// part which the options name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_cursor_init(
    out: *mut triot_cursor,
    verb: triot_verb,
    rank: usize,
    shape: *const usize,
    count: usize,
    views: *const triot_view,
    options: *const triot_options,
) -> triot_status {
    let request = Request::new(verb, (rank, shape), (count, views));
    // SAFETY: the pointers are valid, and `prepare` fills in the traversal.
    unsafe {
        init(out, options, |traversal, options| {
            check_verb(verb).and_then(|()| Traversal::prepare(traversal, &request, options))
        })
    }
}

/// As `triot_cursor_init`, from a plan, which the cursor copies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_cursor_init_plan(
    out: *mut triot_cursor,
    plan: *const triot_plan,
    options: *const triot_options,
) -> triot_status {
    // SAFETY: the pointers are valid, and a traversal owns nothing, so its bytes are a copy.
    unsafe {
        init(out, options, |traversal, _| {
            Stored::<Planned>::get(plan)
                .map(|from| traversal.copy_from(&raw const (*from).traversal, 1))
        })
    }
}

/// Gives the next block and returns true, or returns false at the end. It also returns false for
/// NULL, and for a cursor that was never initialised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn triot_cursor_next(
    out: *mut triot_block,
    cursor: *mut triot_cursor,
) -> bool {
    // SAFETY: the pointers are valid or NULL.
    let Ok(State { traversal, cursor }) =
        (unsafe { Stored::<State>::get(cursor).map(|state| &mut *state) })
    else {
        return false;
    };
    if out.is_null() {
        return false;
    }
    cursor.next(&traversal.plan, false, usize::MAX).is_some_and(|block| {
        let mut next = triot_block::blank();
        next.set(&traversal.plan, &block);
        // SAFETY: as above. The caller's block may end before the private fields.
        unsafe {
            out.cast::<u8>().copy_from_nonoverlapping((&raw const next).cast(), PUBLIC_BYTES)
        };
        true
    })
}
