//! Working memory on the stack.

use crate::profile::ScratchAlignment;
use core::mem::MaybeUninit;

/// `BYTES` uninitialised bytes, aligned for any number.
#[repr(C)]
pub(crate) struct Scratch<const BYTES: usize>(MaybeUninit<[u8; BYTES]>, [ScratchAlignment; 0]);

impl<const BYTES: usize> Scratch<BYTES> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self(MaybeUninit::uninit(), [])
    }

    #[inline(always)]
    pub fn start<T>(&mut self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }

    /// `len` copies of `value`, which must fit.
    #[inline]
    pub fn filled<T: Copy>(&mut self, len: usize, value: T) -> &mut [T] {
        assert!(len <= BYTES / size_of::<T>() && align_of::<T>() <= align_of::<Self>());
        // SAFETY: the room is large enough and aligned, and is lent only once it is initialised.
        unsafe {
            let start = self.start::<MaybeUninit<T>>();
            core::slice::from_raw_parts_mut(start, len).fill(MaybeUninit::new(value));
            core::slice::from_raw_parts_mut(start.cast(), len)
        }
    }
}
