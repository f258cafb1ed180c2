//! The operations that make a view from a view. None of them moves an element.

use super::borrowed::built;
use super::{View, ViewMut};
use crate::error::Result;
use crate::layout::Layout;

/// What both views offer. A `View` is borrowed by its operations, and a `ViewMut` is consumed.
macro_rules! view_operations {
    ($view:ident, $($by:tt)?) => {
        impl<'a, T> $view<'a, T> {
            /// The length of each axis.
            #[inline]
            pub fn shape(&self) -> &[usize] {
                self.layout.shape()
            }

            /// The distance between neighbours along each axis, in elements.
            #[inline]
            pub fn strides(&self) -> &[isize] {
                self.layout.strides()
            }

            /// The number of axes.
            #[inline]
            pub fn rank(&self) -> usize {
                self.layout.rank()
            }

            /// The number of elements.
            #[inline]
            pub fn len(&self) -> usize {
                self.layout.geometry::<T>().count()
            }

            /// Whether some axis has length 0.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.layout.geometry::<T>().is_empty()
            }

            /// The address of the element whose indices are all 0.
            pub fn as_ptr(&self) -> *const T {
                self.data
            }

            /// The box of `shape` elements from the tuple `start` on.
            #[inline(always)]
            pub fn window($($by)? self, start: &[usize], shape: &[usize]) -> Result<Self> {
                let data = self.data.wrapping_offset(self.layout.check_window(start, shape)?);
                let axes = shape.iter().copied().zip(self.strides().iter().copied());
                // SAFETY: as in `duplicate`; the window has just been checked.
                Ok(unsafe { Self::assemble(data, built(|layout| layout.assign(axes))) })
            }

            /// The `len` elements at `start`, `start + step` and so on along `axis`. The step may
            /// be negative.
            pub fn slice($($by)? self, axis: usize, start: usize, len: usize, step: isize) -> Result<Self> {
                self.derive(|layout| layout.slice(axis, start, len, step))
            }

            /// The elements at `index` along `axis`, without that axis.
            pub fn select($($by)? self, axis: usize, index: usize) -> Result<Self> {
                self.derive(|layout| layout.select(axis, index))
            }

            /// The view whose axis `k` is this one's axis `axes[k]`.
            pub fn permute($($by)? self, axes: &[usize]) -> Result<Self> {
                self.derive(|layout| layout.permute(axes))
            }

            /// The view with its axes in reverse order.
            pub fn transpose($($by)? self) -> Self {
                let mut view = self.duplicate();
                view.layout.transpose();
                view
            }

            /// The view with `axis` running backwards.
            pub fn flip($($by)? self, axis: usize) -> Result<Self> {
                self.derive(|layout| layout.flip(axis))
            }

            /// The view with a new axis of length 1 at `axis`.
            pub fn insert_axis($($by)? self, axis: usize) -> Result<Self> {
                self.derive(|layout| layout.insert_axis(axis))
            }

            /// The view without `axis`, which must have length 1.
            pub fn remove_axis($($by)? self, axis: usize) -> Result<Self> {
                self.derive(|layout| layout.remove_axis(axis))
            }

            /// The view without any of its axes of length 1.
            pub fn squeeze($($by)? self) -> Self {
                let mut view = self.duplicate();
                view.layout.squeeze();
                view
            }

            /// The same elements in the same row-major order, with another shape. Where strides
            /// cannot express that, the error is [`NeedsCopy`](crate::ErrorKind::NeedsCopy).
            pub fn reshape($($by)? self, shape: &[usize]) -> Result<Self> {
                self.derive(|layout| layout.reshape(shape))
            }

            /// The elements before `index` along `axis`, and those from it on.
            pub fn split_at($($by)? self, axis: usize, index: usize) -> Result<(Self, Self)> {
                let before = self.derive(|layout| layout.before(axis, index))?;
                Ok((before, self.derive(|layout| layout.onwards(axis, index))?))
            }

            /// A view of the elements that `change` keeps.
            #[inline(always)]
            fn derive(&self, change: impl FnOnce(&mut Layout) -> Result<isize>) -> Result<Self> {
                let mut view = self.duplicate();
                view.data = view.data.wrapping_offset(change(&mut view.layout)?);
                Ok(view)
            }

            #[inline(always)]
            fn duplicate(&self) -> Self {
                // SAFETY: the parts are those of a view. Each caller in this file keeps a subset
                // of the elements; for a `ViewMut` it consumes the original, names no element
                // twice, and returns only views that are disjoint.
                unsafe { Self::assemble(self.data, self.layout.clone()) }
            }
        }
    };
}

view_operations!(View, &);
view_operations!(ViewMut,);

impl<T> View<'_, T> {
    /// The view repeated to fill `shape`. Axes are matched from the last; each has its length in
    /// `shape` already, or has length 1, or is missing.
    pub fn broadcast(&self, shape: &[usize]) -> Result<Self> {
        self.derive(|layout| layout.broadcast(shape, size_of::<T>()))
    }
}
