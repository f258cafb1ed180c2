//! Rows of partial results, whose planes lie one after the other.

#![forbid(unsafe_code)]

use super::kernels::{Kernels, Planes};
use crate::cpu::Vectors;
use crate::engine::cascade::Rows;

/// How rows with `pitch` values in each plane are worked on.
#[derive(Clone, Copy)]
pub struct Accumulators<'a, T> {
    pub kernels: &'a dyn Kernels<T>,
    pub vectors: Vectors,
    pub pitch: usize,
}

impl<T: Copy> Accumulators<'_, T> {
    pub fn row_len(&self) -> usize {
        self.pitch * self.kernels.planes()
    }

    #[inline]
    pub fn planes<'r>(&self, row: &'r mut [T]) -> Planes<'r, T> {
        row.split_at_mut(self.pitch).into()
    }

    /// Where each plane of the first row starts, as a batch takes them: a lone plane is given twice.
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
                self.planes(row).map(|plane| plane.split_at_mut((kept * len).min(plane.len())));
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
                .for_each(|(into, from)| self.merge(into, from));
            rows = kept;
        }
        rows
    }

    /// In the widest vectors that fit, and then in narrower ones.
    fn merge_first(&self, len: usize, mut into: Planes<T>, from: [&[T]; 2]) {
        let mut done = 0;
        while done < len {
            let into = into.each_mut().map(|plane| plane.get_mut(done..len).unwrap_or_default());
            let from = from.map(|plane| plane.get(done..len).unwrap_or_default());
            done += self.kernels.merge(self.vectors.within::<T>(len - done), into, from);
        }
    }
}

impl<T: Copy> Rows<T> for Accumulators<'_, T> {
    fn reset(&self, row: &mut [T]) {
        for (plane, identity) in self.planes(row).into_iter().zip(self.kernels.identity()) {
            plane.fill(identity);
        }
    }

    fn merge(&self, into: &mut [T], from: &[T]) {
        self.merge_first(self.pitch, self.planes(into), from.split_at(self.pitch).into());
    }
}
