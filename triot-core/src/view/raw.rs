//! What views and tensors have in common, for the code that works on any of them.

use super::{View, ViewMut};
use crate::layout::{Geometry, Layout};

/// A view with its element type erased. It promises nothing: functions that take one are unsafe.
#[derive(Clone, Copy, Debug)]
pub struct RawView<'a> {
    /// The first element.
    pub data: *mut u8,
    /// Where the others lie.
    pub geometry: Geometry<'a>,
}

impl<'a> RawView<'a> {
    /// The length of each axis.
    #[inline]
    pub fn shape(&self) -> &'a [usize] {
        self.geometry.shape
    }

    /// The view of the element at `value`, repeated to fill any shape.
    #[inline]
    pub(crate) fn repeated<T>(value: *const T) -> Self {
        Self { data: value.cast_mut().cast(), geometry: Geometry::repeated(size_of::<T>()) }
    }

    /// The address of the element at `index`.
    pub(crate) fn at(&self, index: &[usize]) -> *mut u8 {
        index.iter().enumerate().fold(self.data, |data, (axis, &i)| {
            data.wrapping_offset(self.geometry.byte_stride(axis).wrapping_mul(i as isize))
        })
    }

    /// The window of `shape` elements from `start` on, which must be inside the view.
    pub(crate) fn window(&self, start: &[usize], shape: &'a [usize]) -> Self {
        Self { data: self.at(start), geometry: Geometry { shape, ..self.geometry } }
    }
}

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

impl<'a> RawView<'a> {
    #[inline(always)]
    pub(crate) fn of<T>(array: &'a impl AsView<T>) -> Self {
        let (data, layout) = array.parts(Seal);
        Self { data: data.cast_mut().cast(), geometry: layout.geometry::<T>() }
    }

    #[inline(always)]
    pub(crate) fn of_mut<T>(array: &'a mut impl AsViewMut<T>) -> Self {
        let (data, layout) = array.parts_mut(Seal);
        Self { data: data.cast(), geometry: layout.geometry::<T>() }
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

impl<'a, T> View<'a, T> {
    /// A view of all of `array`.
    #[cfg(feature = "alloc")]
    pub(crate) fn of(array: &'a impl AsView<T>) -> Self {
        let (data, layout) = array.parts(Seal);
        // SAFETY: the parts keep a view's invariants for as long as `array` is borrowed.
        unsafe { Self::assemble(data, layout.clone()) }
    }
}
