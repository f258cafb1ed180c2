//! What a traversal runs: a kernel with its context, or with the states of a fold.

use crate::kernel::triot_kernel;
use crate::options::{triot_options, with_options};
use crate::status::*;
use core::ffi::c_void;

/// Merges the state of a later part of a fold into that of an earlier one.
pub type triot_merge = Option<unsafe extern "C" fn(into: *mut c_void, from: *const c_void)>;

/// The arguments as they come from C.
pub(crate) struct Work {
    pub kernel: triot_kernel,
    /// For a fold, the first of its states.
    pub context: *mut c_void,
    /// Both are 0, except in a fold.
    pub state_size: usize,
    pub state_count: usize,
}

impl Work {
    /// A kernel whose parts share their context.
    #[inline(always)]
    pub fn plain(kernel: triot_kernel, context: *mut c_void) -> Self {
        Self { kernel, context, state_size: 0, state_count: 0 }
    }

    #[inline(always)]
    pub fn is_fold(&self) -> bool {
        self.state_count > 0
    }

    #[inline(always)]
    pub fn context_of(&self, part: usize) -> *mut c_void {
        self.context.wrapping_byte_add(part * self.state_size)
    }

    /// Checks the states of a fold, calls `run`, and merges them unless that fails.
    ///
    /// # Safety
    ///
    /// As for the exports.
    #[inline(always)]
    pub unsafe fn fold(
        &self,
        merge: triot_merge,
        options: *const triot_options,
        run: impl FnOnce() -> triot_status,
    ) -> triot_status {
        // SAFETY: the options are valid or NULL, and states are merged only if they pass the check.
        unsafe {
            match self.check_fold(merge, options) {
                TRIOT_OK => self.merge(merge, run()),
                error => error,
            }
        }
    }

    /// # Safety
    ///
    /// The options must be valid or NULL.
    #[inline(never)]
    unsafe fn check_fold(&self, merge: triot_merge, options: *const triot_options) -> triot_status {
        let &Self { context, state_size, state_count, .. } = self;
        let check = || {
            ensure(merge.is_some() && !context.is_null(), TRIOT_ERROR_NULL_POINTER)?;
            ensure(state_count > 0 && state_size > 0, TRIOT_ERROR_INVALID_ARGUMENT)?;
            let bytes = state_count.saturating_mul(state_size);
            ensure(bytes <= isize::MAX as usize, TRIOT_ERROR_SIZE_OVERFLOW).map(|()| TRIOT_OK)
        };
        // SAFETY: the options are valid or NULL.
        unsafe { with_options(options, |_| check()) }
    }

    /// # Safety
    ///
    /// `merge` must accept the states.
    #[inline(never)]
    unsafe fn merge(&self, merge: triot_merge, status: triot_status) -> triot_status {
        if let (Some(merge), TRIOT_OK..) = (merge, status) {
            for part in 1..self.state_count {
                // SAFETY: both are states of this fold.
                unsafe { merge(self.context, self.context_of(part)) };
            }
        }
        status
    }
}
