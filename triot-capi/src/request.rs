//! A traversal as it comes from C, and its checks.

use crate::library::TRIOT_MAX_OPERANDS;
use crate::options::{Options, TRIOT_ANY_ORDER};
use crate::overlap::Rule;
use crate::pointer::{list, per_axis};
use crate::quick;
use crate::status::*;
use crate::view::{Checked, triot_view};
use core::mem::MaybeUninit;
use triot_core::__internal::{Order, SMALL, check_operands};

/// Which operands a traversal writes, and whether it enumerates.
pub type triot_verb = i32;
/// As `triot_for_each`.
pub const TRIOT_VERB_FOR_EACH: triot_verb = 0;
/// As `triot_apply`.
pub const TRIOT_VERB_APPLY: triot_verb = 1;
/// As `triot_modify`.
pub const TRIOT_VERB_MODIFY: triot_verb = 2;
/// As `triot_enumerate_for_each`.
pub const TRIOT_VERB_ENUMERATE_FOR_EACH: triot_verb = 3;
/// As `triot_enumerate_apply`.
pub const TRIOT_VERB_ENUMERATE_APPLY: triot_verb = 4;
/// As `triot_enumerate_modify`.
pub const TRIOT_VERB_ENUMERATE_MODIFY: triot_verb = 5;

/// The arguments that describe a traversal, as they come from C. It is small, as it lies under
/// everything else on the stack.
pub(crate) struct Request {
    pub rank: usize,
    pub shape: *const usize,
    pub views: *const triot_view,
    /// Any that is too great stays so.
    count: u8,
    /// The most operands that the verb writes.
    writes: u8,
    enumerates: bool,
}

#[inline(always)]
pub(crate) fn check_verb(verb: triot_verb) -> Result<()> {
    ensure(
        (TRIOT_VERB_FOR_EACH..=TRIOT_VERB_ENUMERATE_MODIFY).contains(&verb),
        TRIOT_ERROR_INVALID_ARGUMENT,
    )
}

/// Checks a list of `count` views, and blames the first that fails.
///
/// # Safety
///
/// As for [`Checked::load`], for each.
#[inline(always)]
pub(crate) unsafe fn load_views<'a, 'v>(
    room: &'a mut [MaybeUninit<Checked<'v>>; TRIOT_MAX_OPERANDS],
    count: usize,
    views: *const triot_view,
) -> Result<&'a [Checked<'v>]> {
    ensure(count <= TRIOT_MAX_OPERANDS, TRIOT_ERROR_OPERAND_LIMIT)?;
    // SAFETY: there are so many views, or the pointer is NULL.
    unsafe {
        let views = list(views, count)?.as_ptr();
        Checked::load_all(room, count, |k| views.add(k))
    }
}

impl Request {
    /// The verb must pass [`check_verb`].
    #[inline(always)]
    pub fn new(
        verb: triot_verb,
        (rank, shape): (usize, *const usize),
        (count, views): (usize, *const triot_view),
    ) -> Self {
        let writes = match verb {
            TRIOT_VERB_APPLY | TRIOT_VERB_ENUMERATE_APPLY => 1,
            TRIOT_VERB_MODIFY | TRIOT_VERB_ENUMERATE_MODIFY => TRIOT_MAX_OPERANDS as u8,
            _ => 0,
        };
        let count = count.try_into().unwrap_or(u8::MAX);
        Self {
            rank,
            shape,
            views,
            count,
            writes,
            enumerates: verb >= TRIOT_VERB_ENUMERATE_FOR_EACH,
        }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count.into()
    }

    /// The operands that are written, which come first.
    #[inline(always)]
    pub fn written(&self) -> usize {
        self.count.min(self.writes).into()
    }

    #[inline(always)]
    pub fn order(&self, options: Options) -> Order {
        match self.enumerates {
            true if SMALL => Order::Enumerated,
            true => Order::Counted,
            false if options.has(TRIOT_ANY_ORDER) => Order::Any,
            false => Order::RowMajor,
        }
    }

    /// Whether a request has operands, which pass the [`quick`] test.
    ///
    /// # Safety
    ///
    /// As for [`check`](Self::check). Its count must suit a traversal of `N`.
    #[inline(always)]
    pub unsafe fn passes_quickly<const N: usize>(&self) -> bool {
        let count = if N == TRIOT_MAX_OPERANDS { self.count() } else { N };
        // SAFETY: the pointers are valid or NULL. A shape that some view covers needs no other check.
        unsafe {
            let Ok(shape) = per_axis(self.shape, self.rank) else { return false };
            let view = |k| self.views.add(k);
            (1..=N).contains(&count)
                && !self.views.is_null()
                && quick::passes::<N>(count, view, (self.writes.into(), !SMALL), Some(shape))
        }
    }

    /// # Safety
    ///
    /// The request's pointers must be valid or NULL.
    #[inline(never)]
    pub unsafe fn check(&self, options: Options) -> Result<()> {
        let &Self { rank, shape, views, .. } = self;
        let mut room = [const { MaybeUninit::uninit() }; TRIOT_MAX_OPERANDS];
        // SAFETY: the pointers are valid or NULL.
        let (shape, views) =
            unsafe { (per_axis(shape, rank)?, load_views(&mut room, self.count(), views)?) };
        check_operands(shape, views.iter().map(|view| view.raw().shape()))?;
        Rule::new(options).check_all(views, self.written(), Some(shape))
    }
}
