//! The caller's pointers, checked for NULL and for length before anything is read.

use crate::status::{Result, TRIOT_ERROR_NULL_POINTER, TRIOT_ERROR_RANK_LIMIT, ensure, failure};
use core::ffi::c_char;
use core::ptr::NonNull;
use triot_core::MAX_RANK;

/// The `len` values at `values`, which may be NULL if there are none.
///
/// # Safety
///
/// Otherwise they must be valid, and unchanged while the slice is in use.
#[inline(always)]
pub(crate) unsafe fn list<'a, T>(values: *const T, len: usize) -> Result<&'a [T]> {
    if values.is_null() {
        return ensure(len == 0, TRIOT_ERROR_NULL_POINTER).map(|()| &[][..]);
    }
    // SAFETY: it is not NULL, and so points to `len` values.
    Ok(unsafe { core::slice::from_raw_parts(values, len) })
}

/// A list with an entry for each of `rank` axes.
///
/// # Safety
///
/// As for [`list`], if the rank is allowed.
#[inline(always)]
pub(crate) unsafe fn per_axis<'a, T>(values: *const T, rank: usize) -> Result<&'a [T]> {
    ensure(rank <= MAX_RANK, TRIOT_ERROR_RANK_LIMIT)?;
    // SAFETY: there are `rank` values, or the pointer is NULL.
    unsafe { list(values, rank) }
}

/// The bytes of a C string.
///
/// # Safety
///
/// It must be NULL or end in a zero, and be unchanged while the slice is in use.
#[inline(always)]
pub(crate) unsafe fn string<'a>(text: *const c_char) -> Result<&'a [u8]> {
    ensure(!text.is_null(), TRIOT_ERROR_NULL_POINTER)?;
    // SAFETY: nothing after the zero is read. Volatile, or this would become a call of `strlen`,
    // which firmware need not have.
    unsafe { list(text.cast(), (0..).take_while(|&i| text.add(i).read_volatile() != 0).count()) }
}

/// A place for results. It is checked before the work, and written once nothing can fail.
pub(crate) struct Out<T>(NonNull<T>);

impl<T> Out<T> {
    /// # Safety
    ///
    /// `place` must be NULL, or valid for the write that follows.
    #[inline(always)]
    pub unsafe fn new(place: *mut T) -> Result<Self> {
        NonNull::new(place).map(Self).ok_or(failure(TRIOT_ERROR_NULL_POINTER))
    }

    /// A place for `len` values, which may be NULL if there are none.
    ///
    /// # Safety
    ///
    /// As for [`new`](Self::new).
    #[inline(always)]
    pub unsafe fn list(place: *mut T, len: usize) -> Result<Self> {
        // SAFETY: it has room for `len` values, or is NULL.
        if len == 0 { Ok(Self(NonNull::dangling())) } else { unsafe { Self::new(place) } }
    }

    #[inline(always)]
    pub fn set(self, value: T) {
        // SAFETY: promised to the constructor.
        unsafe { self.0.write(value) }
    }

    #[inline]
    pub fn set_all(self, values: &[T])
    where
        T: Copy,
    {
        // SAFETY: promised to the constructor.
        unsafe { self.0.as_ptr().copy_from(values.as_ptr(), values.len()) }
    }

    /// The address, for a large value that is built in place.
    #[inline(always)]
    pub fn address(self) -> *mut T {
        self.0.as_ptr()
    }
}
