//! The order of summation, which every built-in sum shares.
//!
//! Terms are added into a row of accumulators. After `RADIX` steps that row is added into a
//! second and starts afresh; after `RADIX` of those, the second goes into a third, and so on. No
//! accumulator takes more than `RADIX` terms, so the error grows with the logarithm of the count,
//! as in pairwise summation, while the hot loop stays a plain vector addition.
//!
//! A long sum is also cut into segments that threads can take. Their number depends on the data's
//! layout alone, so the bits of the result do not depend on the threads.

use crate::element::Number;
use crate::limits::BARE_METAL;
use core::marker::PhantomData;
use core::slice;

const RADIX: usize = 16;

/// The bytes for the results of all segments of a sum.
pub(crate) const SEGMENT_BYTES: usize = if BARE_METAL { 256 } else { 16 << 10 };

/// The number of segments for a sum of `steps` steps of `step_len` terms, each with a result of
/// `result_bytes`. One segment needs no room for its result.
pub(crate) fn segments(steps: usize, step_len: usize, result_bytes: usize) -> usize {
    const MIN_TERMS: usize = 1 << 15;
    let worthwhile = (steps.saturating_mul(step_len) / MIN_TERMS).min(steps);
    worthwhile.min(SEGMENT_BYTES / result_bytes.max(1)).clamp(1, 64)
}

/// The rows that a cascade of `steps` steps needs.
pub(crate) fn levels(steps: usize) -> usize {
    steps.saturating_sub(1).checked_ilog2().map_or(1, |bits| (bits / RADIX.ilog2()) as usize + 1)
}

/// An associative way to combine partial results.
pub(crate) trait Monoid: Copy {
    type Value: Copy;
    const IDENTITY: Self::Value;

    fn combine(self, a: Self::Value, b: Self::Value) -> Self::Value;
}

macro_rules! monoids {
    ($($(#[$doc:meta])* $Name:ident<T: $bound:path> = $identity:ident, |$a:ident, $b:ident| $body:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        pub(crate) struct $Name<T>(PhantomData<T>);

        impl<T: $bound> Monoid for $Name<T> {
            type Value = T;
            const IDENTITY: T = T::$identity;

            #[inline(always)]
            fn combine(self, $a: T, $b: T) -> T {
                $body
            }
        }
    )*};
}

monoids! {
    Sum<T: crate::element::Float> = ZERO, |a, b| a + b;
    /// NaN wins.
    Min<T: Number> = GREATEST, |a, b| if (b < a) | b.is_unordered() { b } else { a };
    /// NaN wins.
    Max<T: Number> = LEAST, |a, b| if (b > a) | b.is_unordered() { b } else { a };
}

/// A monoid at work on rows in memory, with its type erased so that engines are compiled once.
/// The methods need aligned room for the values that they name, initialised unless reset.
pub(crate) trait Accumulator {
    /// The bytes in one value.
    fn size(&self) -> usize;
    /// Sets `len` values to the identity.
    unsafe fn reset(&self, row: *mut u8, len: usize);
    /// Combines `len` values into as many others.
    unsafe fn merge(&self, into: *mut u8, from: *const u8, len: usize);
    /// Combines a dense array of `shape` along its middle axis, and leaves the result at its start.
    unsafe fn fold(&self, array: *mut u8, shape: [usize; 3]);
}

impl<M: Monoid> Accumulator for M {
    fn size(&self) -> usize {
        size_of::<M::Value>()
    }

    unsafe fn reset(&self, row: *mut u8, len: usize) {
        // SAFETY: passed on to the caller.
        (0..len).for_each(|i| unsafe { row.cast::<M::Value>().add(i).write(M::IDENTITY) });
    }

    unsafe fn merge(&self, into: *mut u8, from: *const u8, len: usize) {
        // SAFETY: passed on to the caller.
        unsafe {
            merge(
                *self,
                slice::from_raw_parts_mut(into.cast(), len),
                slice::from_raw_parts(from.cast(), len),
            )
        }
    }

    unsafe fn fold(&self, array: *mut u8, [outer, len, inner]: [usize; 3]) {
        if BARE_METAL {
            // SAFETY: passed on to the caller.
            return unsafe { fold_by_merging(self, array, [outer, len, inner]) };
        }
        let array = array.cast::<M::Value>();
        let mut left = len;
        // SAFETY: every index is inside the array, and the halves that are merged are disjoint.
        // A result is written no later in the array than the first of its own terms.
        unsafe {
            // Halving keeps the error low, and runs in vectors.
            while left > RADIX || left > 1 && left / 2 * inner >= RADIX {
                let (kept, moved) = (left.div_ceil(2), left / 2);
                for group in (0..outer).map(|o| array.add(o * len * inner)) {
                    self.merge(group.cast(), group.add(kept * inner).cast(), moved * inner);
                }
                left = kept;
            }
            match (left, inner) {
                (2, 1) => fold_few(*self, array, [outer, 2, 1], len),
                (3, 1) => fold_few(*self, array, [outer, 3, 1], len),
                (4, 1) => fold_few(*self, array, [outer, 4, 1], len),
                _ => fold_few(*self, array, [outer, left, inner], len * inner),
            }
        }
    }
}

/// A fold that is compiled once for all monoids, which saves flash.
///
/// # Safety
///
/// As for [`Accumulator::fold`].
#[inline(never)]
unsafe fn fold_by_merging(of: &dyn Accumulator, array: *mut u8, [outer, len, inner]: [usize; 3]) {
    let row = inner * of.size();
    for o in 0..outer {
        // SAFETY: as in `fold`.
        unsafe {
            let (group, mut left) = (array.add(o * len * row), len);
            while left > 1 {
                of.merge(group, group.add(left.div_ceil(2) * row), left / 2 * inner);
                left = left.div_ceil(2);
            }
            array.add(o * row).copy_from(group, row);
        }
    }
}

#[inline]
fn merge<M: Monoid>(monoid: M, into: &mut [M::Value], from: &[M::Value]) {
    for (a, &b) in into.iter_mut().zip(from) {
        *a = monoid.combine(*a, b);
    }
}

/// # Safety
///
/// As for [`Accumulator::fold`], with the outer axis `pitch` values apart.
#[inline(always)]
unsafe fn fold_few<M: Monoid>(
    monoid: M,
    array: *mut M::Value,
    [outer, len, inner]: [usize; 3],
    pitch: usize,
) {
    for o in 0..outer {
        for i in 0..inner {
            // SAFETY: passed on to the caller.
            unsafe {
                let term = |k: usize| array.add(o * pitch + k * inner + i).read();
                array
                    .add(o * inner + i)
                    .write((1..len).fold(term(0), |sum, k| monoid.combine(sum, term(k))));
            }
        }
    }
}

/// The rows of one sum. The first is the one that terms are added into.
pub(crate) struct Cascade<'a> {
    accumulator: &'a dyn Accumulator,
    rows: *mut u8,
    len: usize,
    /// The rows that hold something.
    used: usize,
    steps: usize,
}

impl<'a> Cascade<'a> {
    /// Starts a sum with rows of `len` values.
    ///
    /// # Safety
    ///
    /// For as long as the cascade lives, `rows` must be aligned room for as many rows as
    /// [`levels`] gives for the steps that will be taken.
    pub unsafe fn new(accumulator: &'a dyn Accumulator, rows: *mut u8, len: usize) -> Self {
        // SAFETY: there is at least one row.
        unsafe { accumulator.reset(rows, len) };
        Self { accumulator, rows, len, used: 1, steps: 0 }
    }

    fn row(&self, level: usize) -> *mut u8 {
        self.rows.wrapping_add(level * self.len * self.accumulator.size())
    }

    /// Makes room in the first row for one more term per value.
    #[inline]
    pub fn step(&mut self) {
        let (mut level, mut steps) = (0, self.steps);
        self.steps += 1;
        while steps > 0 && steps % RADIX == 0 {
            // SAFETY: so many steps have been taken that `levels` counts the next row.
            unsafe {
                if level + 1 == self.used {
                    self.accumulator.reset(self.row(level + 1), self.len);
                    self.used += 1;
                }
                self.accumulator.merge(self.row(level + 1), self.row(level), self.len);
                self.accumulator.reset(self.row(level), self.len);
            }
            (level, steps) = (level + 1, steps / RADIX);
        }
    }

    /// Leaves the whole sum in the first row.
    pub fn finish(self) {
        for level in 1..self.used {
            // SAFETY: both rows are in use.
            unsafe { self.accumulator.merge(self.rows, self.row(level), self.len) };
        }
    }
}
