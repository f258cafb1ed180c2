//! Views with their element type erased, which the engine and the C interface work on.

use super::{AsView, AsViewMut, Seal};
use crate::error::{ErrorKind, Result};
use crate::layout::{Geometry, List};
use crate::limits::MAX_OPERANDS;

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

    #[inline(always)]
    pub(crate) fn of<T>(array: &'a impl AsView<T>) -> Self {
        let (data, layout) = array.parts(Seal);
        Self { data: data.cast_mut().cast(), geometry: layout.geometry::<T>() }
    }

    /// The views of up to [`MAX_OPERANDS`] arrays.
    #[inline(always)]
    pub(crate) fn of_each<T>(arrays: &'a [impl AsView<T>]) -> Result<List<Self, MAX_OPERANDS>> {
        let mut views = List::new();
        for array in arrays {
            views.push(Self::of(array)).map_err(|_| ErrorKind::OperandLimit)?;
        }
        Ok(views)
    }

    #[inline(always)]
    pub(crate) fn of_mut<T>(array: &'a mut impl AsViewMut<T>) -> Self {
        let (data, layout) = array.parts_mut(Seal);
        Self { data: data.cast(), geometry: layout.geometry::<T>() }
    }
}

impl<'a> AsRef<Geometry<'a>> for RawView<'a> {
    #[inline(always)]
    fn as_ref(&self) -> &Geometry<'a> {
        &self.geometry
    }
}
