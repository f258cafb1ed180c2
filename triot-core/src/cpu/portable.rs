//! Vectors as plain arrays, which the compiler maps to whatever the target has.

use super::vector::Vector;
use core::ops::{Add, Div, Mul, Sub};

/// `N` lanes of `T`. With one lane it is a scalar.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Portable<T, const N: usize>([T; N]);

impl<T: Copy, const N: usize> Portable<T, N> {
    #[inline(always)]
    fn zip_with(mut self, other: Self, operation: impl Fn(T, T) -> T) -> Self {
        for i in 0..N {
            self.0[i] = operation(self.0[i], other.0[i]);
        }
        self
    }
}

impl<T, const N: usize> Vector for Portable<T, N>
where
    T: Copy + PartialOrd + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    type Element = T;
    const LANES: usize = N;

    #[inline(always)]
    unsafe fn splat(value: T) -> Self {
        Self([value; N])
    }
    #[inline(always)]
    unsafe fn load(from: *const T) -> Self {
        // SAFETY: the caller provides `N` elements.
        unsafe { from.cast::<Self>().read() }
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut T) {
        // SAFETY: the caller provides `N` elements.
        unsafe { to.cast::<Self>().write(self) }
    }
    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        self.zip_with(other, T::add)
    }
    #[inline(always)]
    unsafe fn subtract(self, other: Self) -> Self {
        self.zip_with(other, T::sub)
    }
    #[inline(always)]
    unsafe fn multiply(self, other: Self) -> Self {
        self.zip_with(other, T::mul)
    }
    #[inline(always)]
    unsafe fn divide(self, other: Self) -> Self {
        self.zip_with(other, T::div)
    }
    #[inline(always)]
    unsafe fn add_product(self, a: Self, b: Self) -> Self {
        self.zip_with(a.zip_with(b, T::mul), T::add)
    }
    #[inline(always)]
    unsafe fn raise_to(self, other: Self) -> Self {
        self.zip_with(other, |old, new| if new > old { new } else { old })
    }
}
