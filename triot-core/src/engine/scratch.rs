//! Working memory on the stack.

#![forbid(unsafe_code)]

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
}
