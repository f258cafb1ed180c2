//! Shapes, strides and index arithmetic. Nothing here touches memory.

#![forbid(unsafe_code)]

mod geometry;
pub mod index;
pub mod overlap;
mod reduced;
mod reshape;
mod shape;
mod transform;
mod window;

pub use geometry::{Geometry, Reach};
pub(crate) use shape::is_empty;
pub use shape::{Shape, common_shape, element_count};
pub(crate) use transform::axis_set;
pub use window::{Window, intersect, start_in_other};

use crate::error::{ErrorKind, Result, ensure};
pub(crate) use crate::fault::known;
use crate::limits::MAX_RANK;

/// A list of fixed capacity. With a length as wide as `usize`, LLVM would zero all of a new one.
pub(crate) type List<T, const N: usize> = heapless::Vec<T, N, u16>;

/// A list with at most one entry per axis.
pub(crate) type PerAxis<T> = List<T, MAX_RANK>;

/// Appends to a list whose capacity is known to suffice.
#[inline(always)]
pub(crate) fn append<T, const N: usize>(list: &mut List<T, N>, item: T) {
    known(list.push(item).ok());
}

/// An entry that a list is known to have.
#[inline(always)]
pub(crate) fn entry<T: Copy>(list: &[T], at: usize) -> T {
    known(list.get(at).copied())
}

/// Sets such an entry.
#[inline(always)]
pub(crate) fn set_entry<T>(list: &mut [T], at: usize, value: T) {
    known(list.get_mut(at).map(|entry| *entry = value));
}

/// A stable insertion sort: the lists are short, and the library's sorts cost kilobytes of flash.
#[inline]
pub(crate) fn sort_by_key<T>(list: &mut [T], key: impl Fn(&T) -> usize) {
    for mut k in 1..list.len() {
        while let Some([before, item]) = list.get_mut(k.wrapping_sub(1)..k + 1)
            && key(before) > key(item)
        {
            core::mem::swap(before, item);
            k -= 1;
        }
    }
}

/// A length and a stride for each axis. Strides count elements in Rust and bytes in C.
///
/// The methods that change a layout return how far its first element moves, in the strides' unit.
/// After an error the layout is unspecified, so callers work on a copy.
#[derive(Clone, Debug)]
pub struct Layout {
    shape: PerAxis<usize>,
    strides: PerAxis<isize>,
}

impl Layout {
    /// The layout of rank 0. The `set_` methods fill it in place, because it is costly to move.
    #[inline(always)]
    pub const fn scalar() -> Self {
        Self { shape: PerAxis::new(), strides: PerAxis::new() }
    }

    /// Becomes the dense row-major layout of `shape`, and returns the number of elements.
    #[inline(always)]
    pub fn set_row_major(&mut self, shape: &[usize], element_size: usize) -> Result<usize> {
        let count = element_count(shape, element_size)?;
        self.assign_row_major(shape);
        Ok(count)
    }

    /// As [`set_row_major`](Self::set_row_major), for a shape that has passed [`element_count`].
    #[inline(always)]
    pub(crate) fn assign_row_major(&mut self, shape: &[usize]) {
        self.assign(shape.iter().map(|&len| (len, 0)));
        let mut stride = 1_isize;
        for (slot, &len) in self.strides.iter_mut().zip(shape).rev() {
            *slot = stride;
            // Wraps only in an empty layout, whose strides are never used.
            stride = stride.wrapping_mul(len as isize);
        }
    }

    /// Takes the given shape and strides. [`Geometry::reach`] checks their size.
    #[inline]
    pub fn set_strided(&mut self, shape: &[usize], strides: &[isize]) -> Result<()> {
        ensure(shape.len() <= MAX_RANK, ErrorKind::RankLimit)?;
        ensure(shape.len() == strides.len(), ErrorKind::RankMismatch)?;
        self.assign(shape.iter().copied().zip(strides.iter().copied()));
        Ok(())
    }

    /// Takes the length and the stride of each axis, of which there are no more than the limit.
    #[inline(always)]
    pub(crate) fn assign(&mut self, axes: impl Iterator<Item = (usize, isize)>) {
        self.shape.clear();
        self.strides.clear();
        for (len, stride) in axes {
            append(&mut self.shape, len);
            append(&mut self.strides, stride);
        }
    }

    /// The length of each axis.
    #[inline]
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The stride of each axis.
    #[inline]
    pub fn strides(&self) -> &[isize] {
        &self.strides
    }

    /// The number of axes.
    #[inline]
    pub fn rank(&self) -> usize {
        self.shape.len()
    }

    /// The layout as that of an array of `T` whose strides count elements.
    #[inline]
    pub(crate) fn geometry<T>(&self) -> Geometry<'_> {
        self.geometry_of(size_of::<T>())
    }

    /// The layout as that of an array whose strides count elements of `size` bytes.
    #[inline]
    pub(crate) fn geometry_of(&self, size: usize) -> Geometry<'_> {
        Geometry { shape: &self.shape, strides: &self.strides, unit: size, size }
    }

    /// The distance from the first element to the one at `index`.
    #[inline]
    pub fn offset_of(&self, index: &[usize]) -> Result<isize> {
        ensure(index.len() == self.rank(), ErrorKind::RankMismatch)?;
        let mut offset = 0_isize;
        for (axis, ((&i, &len), &stride)) in
            index.iter().zip(&self.shape).zip(&self.strides).enumerate()
        {
            ensure(i < len, ErrorKind::OutOfBounds.on_axis(axis))?;
            offset = offset.wrapping_add(stride.wrapping_mul(i as isize));
        }
        Ok(offset)
    }
}
