//! A new shape for the same elements, in the same row-major order.

use super::Layout;
use crate::error::{Error, ErrorKind, Result, ensure};

impl Layout {
    /// Takes `shape`, where strides can express it.
    ///
    /// The old axes form runs of evenly spaced elements. Each new axis must divide what is left
    /// of the current run, which grows by the next old axis only if that continues the spacing.
    pub fn reshape(&mut self, shape: &[usize]) -> Result<isize> {
        let old = self.clone();
        let count = self.set_row_major(shape, 1)?;
        let needed = old.geometry::<u8>().count();
        ensure(count == needed, Error::from(ErrorKind::ShapeMismatch).with_lengths(count, needed))?;
        if count == 0 {
            self.strides.fill(0);
            return Ok(0);
        }
        let mut old_axes = old.shape.iter().zip(&old.strides).rev().filter(|axis| *axis.0 != 1);
        let (mut run_len, mut run_stride) = (1_usize, 0_isize);
        for (axis, (stride, &len)) in self.strides.iter_mut().zip(shape).enumerate().rev() {
            // No length is 0, as there are elements.
            let len = len.max(1);
            while run_len % len != 0 {
                let needs_copy = ErrorKind::NeedsCopy.on_axis(axis);
                let (&next_len, &next_stride) = old_axes.next().ok_or(needs_copy)?;
                if run_len == 1 {
                    run_stride = next_stride;
                }
                ensure(run_stride.checked_mul(run_len as isize) == Some(next_stride), needs_copy)?;
                run_len *= next_len;
            }
            *stride = run_stride;
            run_len /= len;
            run_stride = if run_len == 1 { 0 } else { run_stride * len as isize };
        }
        Ok(0)
    }
}
