//! Working memory on the stack.

use crate::layout::known;
use core::mem::MaybeUninit;

/// `BYTES` uninitialised bytes, aligned to a cache line.
#[repr(C, align(64))]
pub(crate) struct Scratch<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> Scratch<BYTES> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    #[inline(always)]
    pub fn start<T>(&mut self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }

    /// All the room, as elements.
    #[inline]
    pub fn room<T>(&mut self) -> &mut [MaybeUninit<T>] {
        assert!(align_of::<T>() <= align_of::<Self>());
        // SAFETY: the room is aligned and this large, and need not be initialised.
        unsafe { core::slice::from_raw_parts_mut(self.start(), BYTES / size_of::<T>()) }
    }

    /// `len` copies of `value`, which must fit.
    #[inline]
    pub fn filled<T: Copy>(&mut self, len: usize, value: T) -> &mut [T] {
        fill(known(self.room().get_mut(..len)), value)
    }
}

#[inline]
pub fn fill<T: Copy>(room: &mut [MaybeUninit<T>], value: T) -> &mut [T] {
    room.fill(MaybeUninit::new(value));
    // SAFETY: every element has just been written.
    unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), room.len()) }
}
