//! Transposing a matrix that is only two to four elements wide, such as an image's channels.
//!
//! With the width a constant, the compiler turns these loops into loads and shuffles.

use super::transpose::Matrix;

/// Splits a run of groups of `K` elements into `K` rows.
///
/// # Safety
///
/// The matrix must have `K` destination rows, and source rows that follow each other.
#[inline(always)]
pub(super) unsafe fn deinterleave<T: Copy, const K: usize>(matrix: &Matrix) {
    let rows: [*mut T; K] =
        core::array::from_fn(|k| matrix.to.wrapping_offset(matrix.to_rows[k]).cast());
    let groups = matrix.from.wrapping_offset(matrix.from_rows[0]).cast::<T>();
    for i in 0..matrix.from_rows.len() {
        for (k, row) in rows.iter().enumerate() {
            // SAFETY: both are elements of the matrix.
            unsafe { row.add(i).write_unaligned(groups.add(i * K + k).read_unaligned()) }
        }
    }
}

/// Joins `K` rows into a run of groups of `K` elements.
///
/// # Safety
///
/// The matrix must have `K` source rows, and destination rows that follow each other.
#[inline(always)]
pub(super) unsafe fn interleave<T: Copy, const K: usize>(matrix: &Matrix) {
    let rows: [*mut T; K] =
        core::array::from_fn(|k| matrix.from.wrapping_offset(matrix.from_rows[k]).cast());
    let groups = matrix.to.wrapping_offset(matrix.to_rows[0]).cast::<T>();
    for i in 0..matrix.to_rows.len() {
        // SAFETY: all are elements of the matrix.
        unsafe {
            for (k, value) in rows.map(|row| row.add(i).read_unaligned()).into_iter().enumerate() {
                groups.add(i * K + k).write_unaligned(value);
            }
        }
    }
}
