//! Working memory on the stack.

#![forbid(unsafe_code)]

use core::mem::MaybeUninit;

/// `BYTES` uninitialised bytes, aligned for any number, and to a cache line where there are caches.
#[cfg_attr(target_os = "none", repr(align(8)))]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
pub(crate) struct Scratch<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> Scratch<BYTES> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    #[inline(always)]
    pub fn start<T>(&mut self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }
}
