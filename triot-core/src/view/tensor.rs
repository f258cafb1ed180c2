//! An array that owns its elements.

use super::{AsView, AsViewMut, Seal, View, ViewMut};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::layout::{Layout, Shape, element_count, index};
use alloc::vec::Vec;
use core::slice;

/// A dense row-major array on the heap, with its rank chosen at run time.
///
/// Traversals and built-in operations take it wherever they take a view.
///
/// ```
/// use triot_core::{Tensor, over};
///
/// let mut table = Tensor::zeros(&[2, 3])?;
/// over(&[2, 3], (&mut table,))?.enumerate(|index, (x,)| *x = 10 * index[0] + index[1]);
/// assert_eq!(table.as_slice(), [0, 1, 2, 10, 11, 12]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Tensor<T> {
    /// Has exactly the elements that `layout` describes.
    data: Vec<T>,
    layout: Layout,
}

impl<T> Tensor<T> {
    /// Takes `data`, which must hold exactly the elements of `shape`, in row-major order.
    pub fn from_vec(data: Vec<T>, shape: &[usize]) -> Result<Self> {
        let mut layout = Layout::scalar();
        let count = layout.set_row_major(shape, size_of::<T>())?;
        check_count(data.len(), count)?;
        Ok(Self { data, layout })
    }

    /// A tensor with `value` in every element.
    pub fn filled(shape: &[usize], value: T) -> Result<Self>
    where
        T: Clone,
    {
        let mut layout = Layout::scalar();
        let count = layout.set_row_major(shape, size_of::<T>())?;
        let mut data = room_for(shape)?;
        data.resize(count, value);
        Ok(Self { data, layout })
    }

    /// A tensor with the result of `f` at each index tuple, which it gets in row-major order.
    pub fn from_fn(shape: &[usize], mut f: impl FnMut(&[usize]) -> T) -> Result<Self> {
        let (mut data, mut tuple) = (room_for(shape)?, Shape::from_fn(shape.len(), |_| 0));
        data.resize_with(element_count(shape, 1)?, || {
            let element = f(&tuple);
            index::advance(&mut tuple, shape);
            element
        });
        Self::from_vec(data, shape)
    }

    /// A tensor with `T::default()`, which is zero for numbers, in every element.
    pub fn zeros(shape: &[usize]) -> Result<Self>
    where
        T: Clone + Default,
    {
        Self::filled(shape, T::default())
    }

    /// The length of each axis.
    pub fn shape(&self) -> &[usize] {
        self.layout.shape()
    }

    /// The number of axes.
    pub fn rank(&self) -> usize {
        self.layout.rank()
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.data.len()
    }

    /// Whether some axis has length 0.
    pub fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    /// Lends the elements for reading.
    pub fn view(&self) -> View<'_, T> {
        // SAFETY: a checked row-major layout over exactly its elements, which `self` lends.
        unsafe { View::assemble(self.data.as_ptr(), self.layout.clone()) }
    }

    /// Lends the elements for writing.
    pub fn view_mut(&mut self) -> ViewMut<'_, T> {
        // SAFETY: as in `view`; a row-major layout names each element once.
        unsafe { ViewMut::assemble(self.data.as_mut_ptr(), self.layout.clone()) }
    }

    /// The element at `index`, or `None` if that is not a tuple inside the shape.
    pub fn get(&self, index: &[usize]) -> Option<&T> {
        self.data.get(self.layout.offset_of(index).ok()? as usize)
    }

    /// The element at `index`, or `None` if that is not a tuple inside the shape.
    pub fn get_mut(&mut self, index: &[usize]) -> Option<&mut T> {
        self.data.get_mut(self.layout.offset_of(index).ok()? as usize)
    }

    /// The elements in row-major order.
    pub fn as_slice(&self) -> &[T] {
        &self.data
    }

    /// The elements in row-major order.
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.data
    }

    /// The elements in row-major order.
    pub fn iter(&self) -> slice::Iter<'_, T> {
        self.data.iter()
    }

    /// The elements in row-major order.
    pub fn iter_mut(&mut self) -> slice::IterMut<'_, T> {
        self.data.iter_mut()
    }

    /// The elements in row-major order.
    pub fn into_vec(self) -> Vec<T> {
        self.data
    }

    /// Gives the same elements another shape.
    pub fn reshape(&mut self, shape: &[usize]) -> Result<()> {
        let mut layout = Layout::scalar();
        check_count(layout.set_row_major(shape, size_of::<T>())?, self.len())?;
        self.layout = layout;
        Ok(())
    }
}

impl<T> AsView<T> for Tensor<T> {
    #[inline]
    fn parts(&self, _: Seal) -> (*const T, &Layout) {
        (self.data.as_ptr(), &self.layout)
    }
}

impl<T> AsViewMut<T> for Tensor<T> {
    #[inline]
    fn parts_mut(&mut self, _: Seal) -> (*mut T, &Layout) {
        (self.data.as_mut_ptr(), &self.layout)
    }
}

impl<T: PartialEq> PartialEq for Tensor<T> {
    fn eq(&self, other: &Self) -> bool {
        self.shape() == other.shape() && self.data == other.data
    }
}

impl<T: Eq> Eq for Tensor<T> {}

impl<'a, T> IntoIterator for &'a Tensor<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut Tensor<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

fn check_count(count: usize, needed: usize) -> Result<()> {
    ensure(count == needed, Error::from(ErrorKind::ShapeMismatch).with_lengths(count, needed))
}

/// An empty vector with room for the elements of `shape`.
pub(crate) fn room_for<T>(shape: &[usize]) -> Result<Vec<T>> {
    let mut data = Vec::new();
    let count = element_count(shape, size_of::<T>())?;
    data.try_reserve_exact(count).map_err(|_| ErrorKind::OutOfMemory)?;
    Ok(data)
}
