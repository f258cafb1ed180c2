//! Copies between boxes, which continue the source beyond its ends.

use super::{Array, ArrayMut, Raw};
use crate::engine::slide::border::Border;
use crate::engine::slide::spans::{Region, for_each_plane};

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
                    let loops = [
                        (along.len, to_0.stride, along.step * from_0.stride),
                        (down.len, to_1.stride, down.step * from_1.stride),
                    ];
                    // SAFETY: the region is inside `to`, and the elements of runs inside `from`.
                    unsafe {
                        let source =
                            source.offset(first * from_0.stride + first_row * from_1.stride);
                        copy_rectangle(target.offset(at), source, loops, to.bytes);
                    }
                }
                column += along.len;
            }
            row += down.len;
        }
        Some(())
    })
}

/// A number of steps, and their bytes in the destination and in the source.
type Loop = (isize, isize, isize);

/// # Safety
///
/// Both loops must stay among disjoint elements of `bytes`.
#[inline]
unsafe fn copy_rectangle(to: *mut u8, from: *const u8, loops: [Loop; 2], mut bytes: usize) {
    #[inline(always)]
    unsafe fn each(to: *mut u8, from: *const u8, [inner, outer]: [Loop; 2], bytes: usize) {
        for j in 0..outer.0 {
            for i in 0..inner.0 {
                // SAFETY: passed on to the caller.
                unsafe {
                    let from = from.offset(i * inner.2 + j * outer.2);
                    to.offset(i * inner.1 + j * outer.1).copy_from_nonoverlapping(from, bytes);
                }
            }
        }
    }
    let [mut inner, mut outer] = loops;
    if (inner.1, inner.2) == (bytes as isize, bytes as isize) {
        (bytes, inner.0) = (bytes * inner.0 as usize, 1);
    }
    // Short rows cost more in loops than in cache misses.
    if inner.0 < outer.0.min(8) {
        (inner, outer) = (outer, inner);
    }
    // SAFETY: passed on to the caller.
    unsafe {
        match bytes {
            4 => each(to, from, [inner, outer], 4),
            8 => each(to, from, [inner, outer], 8),
            _ => each(to, from, [inner, outer], bytes),
        }
    }
}
