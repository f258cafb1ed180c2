//! What views and tensors have in common, for the code that works on any of them.

use super::{View, ViewMut};
use crate::layout::Layout;

/// An argument that only this crate can name. It keeps others from calling or writing a method.
#[derive(Clone, Copy, Debug)]
pub struct Seal;

/// An array that can be read: a [`View`], a [`ViewMut`] or a `Tensor`. This trait is sealed.
pub trait AsView<T> {
    /// The first element and the layout, which keep the invariants of a view.
    #[doc(hidden)]
    fn parts(&self, _: Seal) -> (*const T, &Layout);
}

/// An array that can be written: a [`ViewMut`] or a `Tensor`. This trait is sealed.
pub trait AsViewMut<T>: AsView<T> {
    /// The first element and the layout, which keep the invariants of a mutable view.
    #[doc(hidden)]
    fn parts_mut(&mut self, _: Seal) -> (*mut T, &Layout);
}

impl<T> AsView<T> for View<'_, T> {
    #[inline(always)]
    fn parts(&self, _: Seal) -> (*const T, &Layout) {
        (self.data, &self.layout)
    }
}

impl<T> AsView<T> for ViewMut<'_, T> {
    #[inline(always)]
    fn parts(&self, _: Seal) -> (*const T, &Layout) {
        (self.data, &self.layout)
    }
}

impl<T> AsViewMut<T> for ViewMut<'_, T> {
    #[inline(always)]
    fn parts_mut(&mut self, _: Seal) -> (*mut T, &Layout) {
        (self.data, &self.layout)
    }
}

impl<T, A: AsView<T>> AsView<T> for &A {
    #[inline(always)]
    fn parts(&self, _: Seal) -> (*const T, &Layout) {
        A::parts(self, Seal)
    }
}

impl<'a, T> View<'a, T> {
    /// A view of all of `array`.
    #[cfg(feature = "alloc")]
    pub(crate) fn of(array: &'a impl AsView<T>) -> Self {
        let (data, layout) = array.parts(Seal);
        // SAFETY: the parts keep a view's invariants for as long as `array` is borrowed.
        unsafe { Self::assemble(data, layout.clone()) }
    }
}
