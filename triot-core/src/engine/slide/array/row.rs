//! Single rows of a box, with any stride.

use super::{Array, ArrayMut, Extent, Raw};
use crate::engine::slide::border::Border;
use crate::engine::slide::spans::{Positions, Region};
use core::marker::PhantomData;

/// Evenly spaced numbers.
pub struct Values<'a, T> {
    data: *const u8,
    stride: isize,
    left: usize,
    elements: PhantomData<&'a [T]>,
}

impl<T: Copy> Iterator for Values<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.left = self.left.checked_sub(1)?;
        // SAFETY: so many were inside a borrowed box.
        let value = unsafe { self.data.cast::<T>().read() };
        self.data = self.data.wrapping_offset(self.stride);
        Some(value)
    }
}

/// One row, which a border continues.
pub struct Row<'a, T> {
    data: *const u8,
    along: Extent,
    border: Border,
    elements: PhantomData<&'a [T]>,
}

impl<'a, T> Row<'a, T> {
    /// The first run of some positions: its length, and its values if it has any.
    #[inline]
    pub fn run(&self, positions: Positions) -> (usize, Values<'a, T>) {
        let (run, stride) = (self.along.run(self.border, positions), self.along.stride);
        let data = self.data.wrapping_offset(run.first.unwrap_or(0) * stride);
        let len = run.len.max(0) as usize;
        let left = if run.first.is_some() { len } else { 0 };
        (len, Values { data, stride: run.step * stride, left, elements: PhantomData })
    }
}

impl Raw {
    /// The row at which `region` starts, if `border` has one there.
    fn row(&self, border: Border, region: Region) -> Option<(*mut u8, Extent)> {
        let ([along, others @ ..], mut data) = (&self.axes[..], self.data) else { return None };
        for (number, axis) in others.iter().enumerate() {
            let start = region(number + 1).start;
            data = data.wrapping_offset(axis.run(border, start..start + 1).first? * axis.stride);
        }
        Some((data, *along))
    }
}

impl<T> Array<'_, T> {
    /// The row at which `region` starts, if `border` has one there.
    #[inline]
    pub fn row(&self, border: Border, region: Region) -> Option<Row<'_, T>> {
        let (data, along) = self.0.row(border, region)?;
        Some(Row { data, along, border, elements: PhantomData })
    }
}

impl<T: Copy> ArrayMut<'_, T> {
    /// Sets the first row of `region`.
    #[inline]
    pub fn set_row(&mut self, region: Region, values: &[T]) -> Option<()> {
        let ((data, along), columns) = (self.0.0.row(Border::None, region)?, region(0));
        let first = data.wrapping_offset(along.offset(&columns)?);
        for (i, &value) in values.get(..columns.len())?.iter().enumerate() {
            // SAFETY: the row and its columns are inside a box that is borrowed for writing.
            unsafe { first.offset(i as isize * along.stride).cast::<T>().write(value) };
        }
        Some(())
    }
}
