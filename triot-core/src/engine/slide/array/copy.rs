//! Copies between boxes, which continue the source beyond its ends.

use super::{Array, ArrayMut, Raw};
use crate::engine::slide::border::Border;
use crate::engine::slide::spans::{Region, for_each_plane};
use crate::nest::{Block, copy_block};

impl<T> ArrayMut<'_, T> {
    /// Sets `region` from `source`, as `border` continues it. Where it has nothing, nothing changes.
    #[inline]
    pub fn copy_from(&mut self, source: &Array<T>, border: Border, region: Region) -> Option<()>
    where
        T: Copy,
    {
        // SAFETY: both are borrowed arrays of one type.
        unsafe { copy(&self.0.0, &source.0, border, region) }
    }
}

/// # Safety
///
/// `from` must be readable and `to` writable, and they must be disjoint.
#[inline(never)]
unsafe fn copy(to: &Raw, from: &Raw, border: Border, region: Region) -> Option<()> {
    let ([to_0, to_1, ..], [from_0, from_1, outer @ ..]) = (&to.axes[..], &from.axes[..]) else {
        return None;
    };
    let (columns, rows) = (region(0), region(1));
    let corner = to_0.offset(&columns)? + to_1.offset(&rows)?;
    (to.bytes == from.bytes).then_some(())?;
    for_each_plane(to.axes.len(), region, &mut |index| {
        let (target, mut source) = (to.plane(index)?.wrapping_offset(corner), from.data);
        for (axis, &i) in outer.iter().zip(index) {
            let Some(first) = axis.run(border, i..i + 1).first else { return Some(()) };
            source = source.wrapping_offset(first * axis.stride);
        }
        let mut row = rows.start;
        while row < rows.end {
            let (down, mut column) = (from_1.run(border, row..rows.end), columns.start);
            while let Some(first_row) = down.first
                && column < columns.end
            {
                let along = from_0.run(border, column..columns.end);
                if let Some(first) = along.first {
                    let at =
                        (column - columns.start) * to_0.stride + (row - rows.start) * to_1.stride;
                    let source =
                        source.wrapping_offset(first * from_0.stride + first_row * from_1.stride);
                    let (data, lens) = (
                        [target.wrapping_offset(at), source],
                        [along.len, down.len].map(|len| len as usize),
                    );
                    let strides = [
                        &[to_0.stride, along.step * from_0.stride],
                        &[to_1.stride, down.step * from_1.stride],
                    ];
                    // SAFETY: the region is inside `to`, and the elements of runs inside `from`.
                    unsafe { copy_block(&Block::plane(&data, lens, strides), to.bytes) };
                }
                column += along.len;
            }
            row += down.len;
        }
        Some(())
    })
}
