//! An address and a geometry: an array as the planner sees it.

use super::{Geometry, entry};
use crate::fault::broken;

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

    /// The address of the element at `index`.
    pub(crate) fn at(&self, index: &[usize]) -> *mut u8 {
        index.iter().enumerate().fold(self.data, |data, (axis, &i)| {
            data.wrapping_offset(self.geometry.byte_stride(axis).wrapping_mul(i as isize))
        })
    }

    /// The window of `shape` elements from `start` on, which must be inside the view.
    pub(crate) fn window(&self, start: &[usize], shape: &'a [usize]) -> Self {
        let is_inside = |(axis, &whole): (usize, &usize)| {
            whole.checked_sub(entry(start, axis)).is_some_and(|rest| entry(shape, axis) <= rest)
        };
        if shape.len() != self.shape().len() || !self.shape().iter().enumerate().all(is_inside) {
            broken();
        }
        Self { data: self.at(start), geometry: Geometry { shape, ..self.geometry } }
    }
}
