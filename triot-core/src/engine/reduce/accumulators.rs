//! Rows of partial results, whose fields lie one after the other.

#![forbid(unsafe_code)]

use super::kernels::{Fields, Kernels};
use crate::cpu::Vectors;
use crate::engine::cascade::RowAlgebra;

/// How rows with `pitch` values in each field are worked on.
#[derive(Clone, Copy)]
pub struct Accumulators<'a, T> {
    pub kernels: &'a dyn Kernels<T>,
    pub vectors: Vectors,
    pub pitch: usize,
}

impl<T: Copy> Accumulators<'_, T> {
    pub fn row_len(&self) -> usize {
        self.pitch * self.kernels.fields()
    }

    #[inline]
    pub fn fields<'r>(&self, row: &'r mut [T]) -> Fields<'r, T> {
        row.split_at_mut(self.pitch).into()
    }

    /// Where each field of the first row starts, as a batch takes them: a lone field is given twice.
    #[inline(always)]
    pub fn starts(&self, rows: &mut [T], row_len: usize) -> [*mut u8; 2] {
        let start = rows[..row_len].as_mut_ptr();
        [start, start.wrapping_add(row_len - self.pitch)].map(<*mut T>::cast)
    }

    /// Merges `count` runs of `len` values into the first. Halving keeps the error low.
    pub fn fold(&self, row: &mut [T], mut count: usize, len: usize) {
        while count > 1 {
            let (kept, moved) = (count.div_ceil(2), count / 2);
            let [first, second] =
                self.fields(row).map(|field| field.split_at_mut((kept * len).min(field.len())));
            self.merge_first(moved * len, [first.0, second.0], [first.1, second.1]);
            count = kept;
        }
    }

    /// Merges all these rows into the first, by halving too.
    pub fn merge_rows<'r>(&self, mut rows: &'r mut [T]) -> &'r mut [T] {
        let len = self.row_len();
        while rows.len() > len {
            let (kept, moved) = rows.split_at_mut((rows.len() / len).div_ceil(2) * len);
            kept.chunks_mut(len)
                .zip(moved.chunks(len))
                .for_each(|(into, from)| self.merge_row(into, from));
            rows = kept;
        }
        rows
    }

    /// In the widest vectors that fit, and then in narrower ones.
    fn merge_first(&self, len: usize, mut into: Fields<T>, from: [&[T]; 2]) {
        let mut done = 0;
        while done < len {
            let into = into.each_mut().map(|field| field.get_mut(done..len).unwrap_or_default());
            let from = from.map(|field| field.get(done..len).unwrap_or_default());
            done += self.kernels.merge(self.vectors.within::<T>(len - done), into, from);
        }
    }
}

impl<T: Copy> RowAlgebra<T> for Accumulators<'_, T> {
    fn reset(&self, row: &mut [T]) {
        for (field, identity) in self.fields(row).into_iter().zip(self.kernels.identity()) {
            field.fill(identity);
        }
    }

    fn merge_row(&self, into: &mut [T], from: &[T]) {
        self.merge_first(self.pitch, self.fields(into), from.split_at(self.pitch).into());
    }
}
