//! The view operations that work axis by axis.
//!
//! Each keeps a subset of the elements, and only `broadcast` names one twice. Arithmetic wraps
//! because the strides of empty layouts and of unit axes may be anything; no wrapped value is used.

use super::{Layout, append, element_count, entry, known, set_entry};
use crate::error::{ErrorKind, Result, ensure};
use crate::limits::MAX_RANK;
use core::mem::replace;

impl Layout {
    /// Keeps `shape` elements from the tuple `start` on.
    #[inline(always)]
    pub fn window(&mut self, start: &[usize], shape: &[usize]) -> Result<isize> {
        let offset = self.check_window(start, shape)?;
        self.shape.iter_mut().zip(shape).for_each(|(len, &new)| *len = new);
        Ok(offset)
    }

    /// What [`window`](Self::window) would return.
    #[inline(always)]
    pub(crate) fn check_window(&self, start: &[usize], shape: &[usize]) -> Result<isize> {
        let rank = self.rank();
        ensure(start.len() == rank && shape.len() == rank, ErrorKind::RankMismatch)?;
        let (mut offset, mut empty) = (0_isize, false);
        for (axis, (&len, &stride)) in self.shape.iter().zip(&self.strides).enumerate() {
            let (first, kept) = (entry(start, axis), entry(shape, axis));
            let inside = first <= len && kept <= len - first;
            ensure(inside, ErrorKind::OutOfBounds.on_axis(axis))?;
            empty |= kept == 0;
            offset = offset.wrapping_add(stride.wrapping_mul(first as isize));
        }
        Ok(if empty { 0 } else { offset })
    }

    /// Keeps `len` elements along `axis`: those at `start`, `start + step` and so on.
    pub fn slice(&mut self, axis: usize, start: usize, len: usize, step: isize) -> Result<isize> {
        let old_len = self.len_of(axis)?;
        ensure(step != 0, ErrorKind::InvalidArgument.on_axis(axis))?;
        let inside = match len.checked_sub(1) {
            None => start <= old_len,
            Some(steps) => {
                let span = steps.saturating_mul(step.unsigned_abs());
                start < old_len
                    && if step.is_negative() { span <= start } else { span < old_len - start }
            }
        };
        ensure(inside, ErrorKind::OutOfBounds.on_axis(axis))?;
        let stride = entry(&self.strides, axis);
        let offset = stride.wrapping_mul(start as isize);
        set_entry(&mut self.shape, axis, len);
        if len > 1 {
            set_entry(&mut self.strides, axis, stride.wrapping_mul(step));
        }
        Ok(if self.shape.contains(&0) { 0 } else { offset })
    }

    /// Fixes `axis` at `index`, and removes it.
    pub fn select(&mut self, axis: usize, index: usize) -> Result<isize> {
        let offset = self.slice(axis, index, 1, 1)?;
        self.remove_axis(axis)?;
        Ok(offset)
    }

    /// Reverses `axis`.
    pub fn flip(&mut self, axis: usize) -> Result<isize> {
        let len = self.len_of(axis)?;
        self.slice(axis, len.saturating_sub(1), len, -1)
    }

    /// Keeps what lies before `index` along `axis`.
    pub fn before(&mut self, axis: usize, index: usize) -> Result<isize> {
        self.slice(axis, 0, index, 1)
    }

    /// Keeps what lies from `index` on along `axis`.
    pub fn onwards(&mut self, axis: usize, index: usize) -> Result<isize> {
        self.slice(axis, index, self.len_of(axis)?.saturating_sub(index), 1)
    }

    /// Makes the old axis `axes[k]` the new axis `k`.
    pub fn permute(&mut self, axes: &[usize]) -> Result<isize> {
        ensure(axes.len() == self.rank(), ErrorKind::RankMismatch)?;
        axis_set(self.rank(), axes)?;
        let old = self.clone();
        self.assign(axes.iter().map(|&axis| old.axis(axis)));
        Ok(0)
    }

    /// Reverses the order of the axes.
    pub fn transpose(&mut self) {
        self.shape.reverse();
        self.strides.reverse();
    }

    /// Repeats unit axes, and new leading axes, to fill `shape`.
    pub fn broadcast(&mut self, shape: &[usize], element_size: usize) -> Result<isize> {
        element_count(shape, element_size)?;
        let added = shape.len().checked_sub(self.rank()).ok_or(ErrorKind::RankMismatch)?;
        let old = replace(self, Self::scalar());
        for (axis, &len) in shape.iter().enumerate() {
            let stride = match axis.checked_sub(added).map(|k| old.axis(k)) {
                Some((old_len, stride)) if old_len == len => stride,
                Some((old_len @ (0 | 2..), _)) => {
                    return Err(ErrorKind::ShapeMismatch.on_axis(axis).with_lengths(old_len, len));
                }
                _ => 0,
            };
            append(&mut self.shape, len);
            append(&mut self.strides, stride);
        }
        Ok(0)
    }

    /// Adds an axis of length 1, which becomes `axis`.
    pub fn insert_axis(&mut self, axis: usize) -> Result<isize> {
        ensure(axis <= self.rank(), ErrorKind::InvalidAxis.on_axis(axis))?;
        ensure(self.rank() < MAX_RANK, ErrorKind::RankLimit)?;
        let mut moved = (1, 0);
        for (len, stride) in self.shape.iter_mut().zip(&mut self.strides).skip(axis) {
            moved = (replace(len, moved.0), replace(stride, moved.1));
        }
        append(&mut self.shape, moved.0);
        append(&mut self.strides, moved.1);
        Ok(0)
    }

    /// Removes `axis`, which must have length 1.
    pub fn remove_axis(&mut self, axis: usize) -> Result<isize> {
        ensure(self.len_of(axis)? == 1, ErrorKind::ShapeMismatch.on_axis(axis))?;
        let mut moved = (known(self.shape.pop()), known(self.strides.pop()));
        for (len, stride) in self.shape.iter_mut().zip(&mut self.strides).skip(axis).rev() {
            moved = (replace(len, moved.0), replace(stride, moved.1));
        }
        Ok(0)
    }

    /// Removes every axis of length 1.
    pub fn squeeze(&mut self) {
        let mut lengths = self.shape.iter();
        self.strides.retain(|_| lengths.next() != Some(&1));
        self.shape.retain(|&len| len != 1);
    }

    /// The length and the stride of an axis that exists.
    #[inline]
    fn axis(&self, axis: usize) -> (usize, isize) {
        (entry(&self.shape, axis), entry(&self.strides, axis))
    }

    fn len_of(&self, axis: usize) -> Result<usize> {
        self.shape.get(axis).copied().ok_or(ErrorKind::InvalidAxis.on_axis(axis))
    }
}

/// One bit for each of `axes`, which must be distinct axes of an array of `rank`.
pub(crate) fn axis_set(rank: usize, axes: &[usize]) -> Result<u32> {
    axes.iter().try_fold(0_u32, |set, &axis| {
        ensure(axis < rank && set & (1 << axis) == 0, ErrorKind::InvalidAxis.on_axis(axis))?;
        Ok(set | (1 << axis))
    })
}
