//! Reaching elements by square brackets, and as a slice.

#[cfg(feature = "alloc")]
use super::Tensor;
use super::{View, ViewMut};
use crate::layout::Layout;
use core::ops::{Index, IndexMut};

#[cold]
#[track_caller]
fn outside(index: &[usize], shape: &[usize]) -> ! {
    panic!("the index {index:?} is outside the shape {shape:?}")
}

/// Square brackets take an array or a slice of indices, and panic where `get` gives `None`.
macro_rules! indexing {
    ($array:ty $(, $writable:ident)?) => {
        indexing!(@with $array, [const N: usize] [usize; N] $(, $writable)?);
        indexing!(@with $array, [] &[usize] $(, $writable)?);
    };
    (@with $array:ty, [$($parameter:tt)*] $index:ty) => {
        impl<T, $($parameter)*> Index<$index> for $array {
            type Output = T;

            #[inline]
            #[track_caller]
            fn index(&self, index: $index) -> &T {
                let Some(element) = self.get(&index[..]) else { outside(&index[..], self.shape()) };
                element
            }
        }
    };
    (@with $array:ty, [$($parameter:tt)*] $index:ty, writable) => {
        indexing!(@with $array, [$($parameter)*] $index);

        impl<T, $($parameter)*> IndexMut<$index> for $array {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, index: $index) -> &mut T {
                let _ = &self[index];
                self.get_mut(&index[..]).expect("the index has just been checked")
            }
        }
    };
}

indexing!(View<'_, T>);
indexing!(ViewMut<'_, T>, writable);
#[cfg(feature = "alloc")]
indexing!(Tensor<T>, writable);

/// The elements of a view, if they are adjacent and in row-major order.
fn dense<T>(data: *const T, layout: &Layout) -> Option<*mut [T]> {
    if layout.shape().contains(&0) {
        return Some(&mut []);
    }
    let mut axes = layout.shape().iter().zip(layout.strides()).rev();
    let len = axes.try_fold(1, |inner, (&len, &stride)| {
        (len == 1 || stride == inner as isize).then_some(inner * len)
    })?;
    Some(core::ptr::slice_from_raw_parts_mut(data.cast_mut(), len))
}

impl<'a, T> View<'a, T> {
    /// The elements, if they are adjacent and in row-major order.
    pub fn as_slice(&self) -> Option<&'a [T]> {
        // SAFETY: these are the view's elements, so its invariant 2 applies.
        dense(self.data, &self.layout).map(|elements| unsafe { &*elements })
    }
}

impl<T> ViewMut<'_, T> {
    /// The elements, if they are adjacent and in row-major order.
    pub fn as_slice(&self) -> Option<&[T]> {
        self.view().as_slice()
    }

    /// The elements, if they are adjacent and in row-major order.
    pub fn as_mut_slice(&mut self) -> Option<&mut [T]> {
        // SAFETY: these are the view's elements, so its invariants 2 and 3 apply.
        dense(self.data, &self.layout).map(|elements| unsafe { &mut *elements })
    }
}
