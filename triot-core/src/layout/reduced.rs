//! Destinations that lack the axes which a reduction names.

use super::{Geometry, Layout, append, axis_set};
use crate::error::{Result, check_len, check_rank};

impl Layout {
    /// Becomes the layout of `dst`, with length 1 on each of `axes` of `src`. It must lack just
    /// those axes, or have them with length 1 already. An error in its shape blames it as
    /// `operand`.
    pub fn set_with_unit_axes(
        &mut self,
        (dst, operand): (&Geometry, usize),
        src: &[usize],
        axes: &[usize],
    ) -> Result<()> {
        let reduced = axis_set(src.len(), axes)?;
        let has_them = dst.shape.len() == src.len();
        if !has_them {
            check_rank(operand, dst.shape.len(), src.len() - axes.len())?;
        }
        self.assign(core::iter::empty());
        let mut own_axes = dst.shape.iter().zip(dst.strides).enumerate();
        for (axis, &len) in src.iter().enumerate() {
            let is_kept = reduced >> axis & 1 == 0;
            let (needed, mut stride) = (if is_kept { len } else { 1 }, 0);
            if (is_kept || has_them)
                && let Some((own, (&own_len, &own_stride))) = own_axes.next()
            {
                check_len((operand, own), own_len, needed)?;
                stride = own_stride;
            }
            append(&mut self.shape, needed);
            append(&mut self.strides, stride);
        }
        Ok(())
    }
}
