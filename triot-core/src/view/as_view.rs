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

    /// A view of all of it, for a function that is generic over the kind of array.
    #[inline]
    fn as_view(&self) -> View<'_, T> {
        let (data, layout) = self.parts(Seal);
        // SAFETY: the parts keep a view's invariants for as long as `self` is borrowed.
        unsafe { View::assemble(data, layout.clone()) }
    }
}

/// An array that can be written: a [`ViewMut`] or a `Tensor`. This trait is sealed.
pub trait AsViewMut<T>: AsView<T> {
    /// The first element and the layout, which keep the invariants of a mutable view.
    #[doc(hidden)]
    fn parts_mut(&mut self, _: Seal) -> (*mut T, &Layout);

    /// A mutable view of all of it.
    #[inline]
    fn as_view_mut(&mut self) -> ViewMut<'_, T> {
        let (data, layout) = self.parts_mut(Seal);
        // SAFETY: as in `as_view`.
        unsafe { ViewMut::assemble(data, layout.clone()) }
    }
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
