//! Transposing one small matrix, whose rows may lie anywhere.

use super::Bytes;
use super::interleave::{deinterleave, interleave};
use super::runs::with_mover;
use crate::cpu::vector::{Isa, Shuffle};
use crate::cpu::{Baseline, Routine};

/// Element `j` of source row `i` goes to element `i` of destination row `j`. Rows are dense.
#[derive(Clone, Copy)]
pub(super) struct Matrix<'a> {
    pub to: *mut u8,
    pub from: *mut u8,
    /// The offset of each destination row from `to`.
    pub to_rows: &'a [isize],
    /// The offset of each source row from `from`.
    pub from_rows: &'a [isize],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// One element at a time, for any size and content.
    Elements,
    /// Squares of elements, shuffled in registers.
    Squares,
    /// The source is one run of groups of two to four elements.
    Deinterleave,
    /// The destination is such a run.
    Interleave,
}

impl Method {
    /// The method for all the tiles of a grid, given the rows of a full one.
    pub fn choose(size: usize, bytes: Bytes, from_rows: &[isize], to_rows: &[isize]) -> Self {
        let is_run_of_groups = |rows: &[isize], group: usize| {
            (2..=4).contains(&group)
                && (0..).zip(rows).all(|(i, &row)| row == i * (group * size) as isize)
        };
        if bytes == Bytes::Any || !matches!(size, 1 | 2 | 4 | 8) {
            Self::Elements
        } else if is_run_of_groups(from_rows, to_rows.len()) {
            Self::Deinterleave
        } else if is_run_of_groups(to_rows, from_rows.len()) {
            Self::Interleave
        } else {
            Self::Squares
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Transpose {
    pub size: usize,
    pub method: Method,
}

impl Routine<Matrix<'_>> for Transpose {
    type Output = ();

    /// Needs a tile, or a band of one, of the grid that the method was chosen for.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, matrix: &Matrix) {
        let size = self.size;
        // SAFETY: passed on to the caller.
        unsafe {
            let done = match size {
                _ if self.method == Method::Elements => false,
                1 => self.by_vectors::<I, u8, 1, 16>(matrix),
                2 => self.by_vectors::<I, u16, 2, 8>(matrix),
                4 => self.by_vectors::<I, u32, 4, 4>(matrix),
                _ => self.by_vectors::<I, u64, 8, 2>(matrix),
            };
            if !done {
                with_mover!(size, |mover| for (j, &to_row) in matrix.to_rows.iter().enumerate() {
                    let (to, from) = (matrix.to.offset(to_row), matrix.from.add(j * size));
                    for (i, &from_row) in matrix.from_rows.iter().enumerate() {
                        mover(to.add(i * size), from.offset(from_row), size);
                    }
                });
            }
        }
    }
}

impl Transpose {
    /// Transposes plain elements of `SIZE` bytes, `K` to a lane, unless the matrix is too small.
    ///
    /// # Safety
    ///
    /// As for the routine.
    #[inline(always)]
    unsafe fn by_vectors<I: Isa, T: Copy, const SIZE: usize, const K: usize>(
        &self,
        matrix: &Matrix,
    ) -> bool {
        let (rows, columns) = (matrix.from_rows.len(), matrix.to_rows.len());
        // Only a matrix that has all the elements of each group is one run.
        let is_run = |rows: &[isize], group: usize| rows.get(1) == Some(&((group * SIZE) as isize));
        // SAFETY: each arm is taken only for a matrix of the form that it needs.
        unsafe {
            match (self.method, rows, columns) {
                (Method::Deinterleave, _, 2) if is_run(matrix.from_rows, 2) => {
                    deinterleave::<T, 2>(matrix)
                }
                (Method::Deinterleave, _, 3) if is_run(matrix.from_rows, 3) => {
                    deinterleave::<T, 3>(matrix)
                }
                (Method::Deinterleave, _, 4) if is_run(matrix.from_rows, 4) => {
                    deinterleave::<T, 4>(matrix)
                }
                (Method::Interleave, 2, _) if is_run(matrix.to_rows, 2) => {
                    interleave::<T, 2>(matrix)
                }
                (Method::Interleave, 3, _) if is_run(matrix.to_rows, 3) => {
                    interleave::<T, 3>(matrix)
                }
                (Method::Interleave, 4, _) if is_run(matrix.to_rows, 4) => {
                    interleave::<T, 4>(matrix)
                }
                _ if columns < K || rows < K => return false,
                _ if rows >= K * I::Bytes::LANES => squares::<I::Bytes, SIZE, K>(matrix),
                _ => squares::<<Baseline as Isa>::Bytes, SIZE, K>(matrix),
            }
        }
        true
    }
}

/// Each lane of `K` vectors holds a square of `K` by `K` elements, which repeated perfect shuffles
/// transpose. The last squares on each side are pulled back to end with the matrix.
///
/// # Safety
///
/// The matrix must have plain elements of `SIZE` bytes, `K` columns and `K` rows per lane at least.
#[inline(always)]
unsafe fn squares<V: Shuffle, const SIZE: usize, const K: usize>(matrix: &Matrix) {
    let Matrix { to, from, to_rows, from_rows } = *matrix;
    let height = K * V::LANES;
    for i in 0..from_rows.len().div_ceil(height) {
        let i = (i * height).min(from_rows.len() - height);
        for j in 0..to_rows.len().div_ceil(K) {
            let j = (j * K).min(to_rows.len() - K);
            // SAFETY: rows `i..i + height` and columns `j..j + K` are inside the matrix.
            unsafe {
                let row = |r: usize| {
                    from.offset(*from_rows.get_unchecked(i + r)).add(j * SIZE).cast_const()
                };
                let mut square = [V::gather(|lane| row(lane * K)); K];
                for (r, vector) in square.iter_mut().enumerate().skip(1) {
                    *vector = V::gather(|lane| row(lane * K + r));
                }
                for _ in 0..K.ilog2() {
                    let old = square;
                    for r in 0..K / 2 {
                        (square[2 * r], square[2 * r + 1]) = old[r].zip::<SIZE>(old[r + K / 2]);
                    }
                }
                for (r, vector) in square.into_iter().enumerate() {
                    vector.store(to.offset(*to_rows.get_unchecked(j + r)).add(i * SIZE));
                }
            }
        }
    }
}
