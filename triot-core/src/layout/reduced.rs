//! Destinations that lack the axes which a reduction names.

use super::{Geometry, Layout, append, axis_set};
use crate::error::{Result, check_len, check_rank};

impl Layout {
    /// The layout of `dst`, with length 1 on each of `axes` of `src`. It must lack just those axes,
    /// or have them with length 1 already. An error in its shape blames it as `operand`.
    pub fn with_unit_axes(
        (dst, operand): (&Geometry, usize),
        src: &[usize],
        axes: &[usize],
    ) -> Result<Self> {
        let reduced = axis_set(src.len(), axes)?;
        let has_them = dst.shape.len() == src.len();
        if !has_them {
            check_rank(operand, dst.shape.len(), src.len() - axes.len())?;
        }
        let (mut layout, mut own) = (Self::scalar(), 0);
        for (axis, &len) in src.iter().enumerate() {
            let is_kept = reduced >> axis & 1 == 0;
            let needed = if is_kept { len } else { 1 };
            append(&mut layout.shape, needed);
            append(&mut layout.strides, if is_kept { dst.strides[own] } else { 0 });
            if is_kept || has_them {
                check_len((operand, own), dst.shape[own], needed)?;
                own += 1;
            }
        }
        Ok(layout)
    }
}
