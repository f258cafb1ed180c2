//! The order of summation, which every built-in sum shares.
//!
//! Terms are added into an accumulator. After `RADIX` steps that is added into a second and starts
//! afresh; after `RADIX` of those, the second goes into a third, and so on. No accumulator takes
//! more than `RADIX` terms, so the error grows with the logarithm of the count, as in pairwise
//! summation, while the hot loop stays a plain addition.

#![forbid(unsafe_code)]

use crate::layout::{List, append, known};

pub const RADIX: usize = 16;

/// The accumulators that a cascade of `steps` steps needs.
pub const fn levels(steps: usize) -> usize {
    match steps.saturating_sub(1).checked_ilog2() {
        Some(bits) => (bits / RADIX.ilog2()) as usize + 1,
        None => 1,
    }
}

/// How rows of partial results are combined.
pub trait RowAlgebra<T> {
    fn reset(&self, row: &mut [T]);
    fn merge_row(&self, into: &mut [T], from: &[T]);
}

/// A cascade of rows, for many sums side by side.
pub struct Cascade<'a, T> {
    rows: &'a mut [T],
    row_len: usize,
    /// The rows that hold something.
    used: usize,
    steps: usize,
}

impl<'a, T> Cascade<'a, T> {
    /// `rows` has room for as many rows as [`levels`] gives for the steps that will be taken.
    pub fn new(rows: &'a mut [T], row_len: usize, how: &(impl RowAlgebra<T> + ?Sized)) -> Self {
        how.reset(known(rows.get_mut(..row_len)));
        Self { rows, row_len, used: 1, steps: 0 }
    }

    /// The row to add one more term to, for each sum.
    #[inline]
    pub fn step(&mut self, how: &(impl RowAlgebra<T> + ?Sized)) -> &mut [T] {
        if self.steps.is_multiple_of(RADIX) {
            self.carry(how);
        }
        self.steps += 1;
        known(self.rows.get_mut(..self.row_len))
    }

    /// Merges each row that is full into the next.
    #[inline(never)]
    fn carry(&mut self, how: &(impl RowAlgebra<T> + ?Sized)) {
        let (mut level, mut steps) = (1, self.steps);
        while steps > 0 && steps.is_multiple_of(RADIX) {
            let rows = self.rows.get_mut((level - 1) * self.row_len..(level + 1) * self.row_len);
            let (lower, higher) = known(known(rows).split_at_mut_checked(self.row_len));
            if level == self.used {
                how.reset(higher);
                self.used += 1;
            }
            how.merge_row(higher, lower);
            how.reset(lower);
            (level, steps) = (level + 1, steps / RADIX);
        }
    }

    /// Leaves the whole sums in the first row.
    pub fn finish(self, how: &(impl RowAlgebra<T> + ?Sized)) {
        let rows = known(self.rows.get_mut(..self.used * self.row_len));
        let (first, others) = known(rows.split_at_mut_checked(self.row_len));
        others.chunks_exact(self.row_len.max(1)).for_each(|row| how.merge_row(first, row));
    }
}

/// A cascade of single values, which costs nothing until one is added. Values whose order does not
/// matter may make do with 1 level.
pub struct Pile<T, const LEVELS: usize> {
    levels: List<T, LEVELS>,
    count: usize,
}

impl<T: Copy, const LEVELS: usize> Pile<T, LEVELS> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { levels: List::new(), count: 0 }
    }

    /// The lowest level is the last in the list, and an empty level has no entry.
    #[inline(always)]
    pub fn add(&mut self, value: &mut T, merge: impl Fn(&T, &mut T)) {
        let mut count = self.count;
        self.count = if LEVELS == 1 { 1 } else { count + 1 };
        loop {
            if !count.is_multiple_of(RADIX) {
                self.merge_lowest(value, &merge);
            }
            if count % RADIX < RADIX - 1 {
                return append(&mut self.levels, *value);
            }
            count /= RADIX;
        }
    }

    /// Merges all values into `last`.
    #[inline(always)]
    pub fn total(&mut self, last: &mut T, merge: impl Fn(&T, &mut T)) {
        while !self.levels.is_empty() {
            self.merge_lowest(last, &merge);
        }
    }

    #[inline(always)]
    fn merge_lowest(&mut self, value: &mut T, merge: &impl Fn(&T, &mut T)) {
        if let Some(earlier) = self.levels.last() {
            merge(earlier, value);
            self.levels.pop();
        }
    }
}
