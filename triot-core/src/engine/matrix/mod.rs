//! Contractions that use each factor many times, as blocked matrix products.
//!
//! The sources are divided into a *left* and a *right* side. A *block* of the right side's products is
//! packed, and stays in the cache while *bands* of six left rows go past it. A *patch* is those rows
//! of results, a few vectors wide, in registers.
//!
//! ```text
//!                        r r r r r r r r
//!                        r r r r r r r r    a block
//!                        r r r r r r r r
//!            l l l       p p p p . . . .
//! a band     l l l       p p p p . . . .    a patch
//! ```
//!
//! Rows of left factors and of results are used in place if they are dense.

mod kernel;
mod patterns;
mod split;

use super::copy::transpose_numbers;
use super::reduce::nest::{Addresses, DST, Position, ReductionNest, volume};
use super::reduce::{IS_TILED, Terms};
use super::scratch::Scratch;
use crate::element::{Float, Quick};
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::nest::{Loop, Pattern};
use crate::workers::Workers;
use core::ops::Range;
use core::slice;
use kernel::{Band, MAX_DEPTH, MatrixKernels, ROW_BYTES, ROWS, WIDEST_PATCH_BYTES};
use patterns::Patterns;
use split::{Split, divide};

/// Fewer terms do not repay the packing.
const MIN_TERMS: usize = 4096;

/// The rows of one task. They repay the packing of the right block.
const TASK_ROWS: usize = 40 * ROWS;
/// Tasks have fewer rows where that is the only way to have so many.
const FEW_TASKS: usize = 4;
const MAX_COLUMNS: usize = ROW_BYTES / size_of::<f32>();

/// Only [`run`] makes one.
struct Product<'a, T> {
    split: Split<'a>,
    data: Addresses,
    sources: usize,
    kernels: &'a dyn MatrixKernels<T>,
    task_rows: usize,
}

/// What one thread works in.
struct Packed<'a, T> {
    depth: Patterns<MAX_DEPTH>,
    columns: Patterns<MAX_COLUMNS>,
    left: &'a mut [T],
    right: &'a mut [T],
    results: &'a mut [T],
    /// One row on its way into one of those.
    spare: &'a mut [T],
}

/// Works a reduction of several sources out as matrix products, if that is faster. Tells whether it
/// has.
#[inline(always)]
pub fn multiply<T: Float>(
    algebra: impl Quick<Element = T>,
    terms: &mut Terms<T>,
    workers: &Workers,
) -> bool {
    let nest = terms.checked().nest;
    if IS_TILED
        && nest.count() >= MIN_TERMS
        && algebra.suits_the_rounding()
        && let Some(left) = divide(nest)
    {
        // SAFETY: the nest is checked, and has no adapters.
        unsafe { run(nest, left, &algebra, workers) };
        return true;
    }
    false
}

/// # Safety
///
/// The nest must be checked, for `f32` or `f64` without adapters, and [`divide`] have given `left`.
#[inline(never)]
unsafe fn run<T: Copy + Default>(
    nest: &mut ReductionNest,
    left: u32,
    kernels: &dyn MatrixKernels<T>,
    workers: &Workers,
) {
    nest.follow_memory();
    let (data, sources, count) = (nest.start, nest.sources, nest.count());
    let split @ Split { columns, rows, batch, .. } = Split::new(nest, left);
    let blocks = volume(batch) * volume(columns).div_ceil(Product::<T>::PITCH);
    // No result depends on how the rows are divided.
    let bands = workers.parts(count / ROWS).min(FEW_TASKS).div_ceil(blocks);
    let task_rows = volume(rows).div_ceil(bands).next_multiple_of(ROWS).min(TASK_ROWS);
    let job = Product { split, data, sources, kernels, task_rows };
    let tasks = volume(rows).div_ceil(task_rows) * blocks;
    // SAFETY: tasks write disjoint elements of the destination.
    unsafe { workers.share(tasks, count / ROWS, &|tasks| job.run_tasks(tasks)) }
}

impl<T: Copy + Default> Product<'_, T> {
    const PITCH: usize = ROW_BYTES / size_of::<T>();

    /// # Safety
    ///
    /// Nothing else may run these tasks. So for the methods below, whose addresses must be those of
    /// one matrix.
    #[inline(never)]
    unsafe fn run_tasks(&self, tasks: Range<usize>) {
        let Split { depth, columns, rows, batch, .. } = self.split;
        let [terms, width, height, matrices] = [depth, columns, rows, batch].map(volume);
        let block_depth = terms.div_ceil(terms.div_ceil(MAX_DEPTH));
        let mut room =
            Scratch::<{ (MAX_DEPTH + ROWS + 2) * ROW_BYTES + ROWS * MAX_DEPTH * 8 }>::new();
        let room =
            room.filled(ROWS * MAX_DEPTH + (ROWS + 2 + block_depth) * Self::PITCH, T::default());
        let (left, room) = room.split_at_mut(ROWS * MAX_DEPTH);
        let (results, room) = room.split_at_mut(ROWS * Self::PITCH);
        let (spare, right) = room.split_at_mut(2 * Self::PITCH);
        let mut blocks = Packed {
            depth: Patterns::new(),
            columns: Patterns::new(),
            left,
            right,
            results,
            spare,
        };

        let all = (1 << self.sources) - 1;
        let (per_matrix, mut task) = (height.div_ceil(self.task_rows), tasks.start);
        while task < tasks.end {
            // The tasks of one block of columns share its packing. No result depends on that.
            let (matrix, first) = (task / per_matrix, task % per_matrix);
            let taken = (per_matrix - first).min(tasks.end - task);
            let band = first * self.task_rows..((first + taken) * self.task_rows).min(height);
            let column = matrix / matrices * Self::PITCH;
            let data = Position::at(batch, &self.data, matrix % matrices).data;
            blocks.columns.cover(
                columns,
                all & !self.split.left | 1 << DST,
                column..(column + Self::PITCH).min(width),
            );
            for term in (0..terms).step_by(block_depth) {
                blocks.depth.cover(depth, all, term..(term + block_depth).min(terms));
                // SAFETY: the offsets lead from a matrix's first elements to others of its own.
                unsafe { self.multiply(&mut blocks, &data, band.clone()) };
            }
            task += taken;
        }
    }

    /// Combines the current block's terms into some rows of the matrix at `data`.
    #[inline(always)]
    unsafe fn multiply(&self, blocks: &mut Packed<T>, data: &Addresses, rows: Range<usize>) {
        // SAFETY: the patterns are those of this matrix's current block.
        unsafe { self.pack_right(blocks, data) };
        let Packed { depth, columns, left, right, results, spare } = blocks;
        let (steps, dst, size) = (depth.visits.len(), columns.of(DST), size_of::<T>());
        let (right, merges) = (&right[..steps * Self::PITCH], depth.visits.start > 0);
        let right_is_ordinary = self.kernels.is_ordinary(right);
        let (side, leader) = (self.split.left, self.split.left.trailing_zeros() as usize);
        let left_in_place =
            side.is_power_of_two() && depth.of(leader).even_stride() == Some(size as isize);
        let results_in_place = columns.of(DST).even_stride() == Some(size as isize);
        let (offset, ahead) = (
            depth.of(leader).offset_of(0),
            self.split.rows[0].strides[leader].wrapping_mul(ROWS as isize),
        );

        let mut place = Position::at(self.split.rows, data, rows.start);
        for first in rows.clone().step_by(ROWS) {
            let (mut targets, count) = ([place.data[DST]; ROWS], ROWS.min(rows.end - first));
            let mut band = Band {
                results: Default::default(),
                left: Default::default(),
                right,
                next_left: [core::ptr::null(); ROWS],
                merges,
                right_is_ordinary,
            };
            let own_rows =
                left.chunks_exact_mut(MAX_DEPTH).zip(results.chunks_exact_mut(Self::PITCH));
            for (i, (factors, results)) in own_rows.enumerate() {
                let (start, results) =
                    (place.data[leader].wrapping_offset(offset), &mut results[..dst.len()]);
                band.next_left[i] = start.wrapping_offset(ahead);
                if i >= count {
                    band.left[i] = band.left[0];
                    continue;
                }
                targets[i] = place.data[DST];
                // SAFETY: these are the row's factors, and its results, which no other row has. They
                // are read only after an earlier block has written them.
                unsafe {
                    band.left[i] = if left_in_place {
                        slice::from_raw_parts(start.cast(), steps)
                    } else {
                        self.pack(factors, spare, side, |k| (place.data[k], depth.of(k)));
                        &factors[..steps]
                    };
                    band.results[i] = if results_in_place {
                        slice::from_raw_parts_mut(
                            targets[i].offset(dst.offsets[0]).cast(),
                            dst.len(),
                        )
                    } else {
                        if merges {
                            dst.gather(results.as_mut_ptr().cast(), targets[i], size);
                        }
                        results
                    };
                }
                place.next(self.split.rows);
            }
            self.kernels.multiply(band);
            if !results_in_place {
                for (row, &target) in results.chunks_exact(Self::PITCH).zip(&targets[..count]) {
                    // SAFETY: as above.
                    unsafe { dst.scatter(target, row.as_ptr().cast(), size) };
                }
            }
        }
    }

    #[inline(never)]
    unsafe fn pack_right(&self, blocks: &mut Packed<T>, data: &Addresses) {
        let Packed { depth, columns, right, spare, .. } = blocks;
        let (side, size) = (!self.split.left & ((1 << self.sources) - 1), size_of::<T>());
        let (k, lens) =
            (side.trailing_zeros() as usize, [columns.visits.len(), depth.visits.len()]);
        let right = &mut right[..lens[1] * Self::PITCH];
        if let Some(apart) = columns.of(k).even_stride()
            && side.is_power_of_two()
            && depth.of(k).even_stride() == Some(size as isize)
        {
            let strides = [[size as isize, apart], [ROW_BYTES as isize, size as isize]];
            let plane = [0, 1].map(|i| Loop { len: lens[i], strides: strides[i] });
            let first =
                data[k].wrapping_offset(depth.of(k).offset_of(0) + columns.of(k).offset_of(0));
            // SAFETY: these are the source's factors, and the block has room for them.
            unsafe { transpose_numbers::<T>([right.as_mut_ptr().cast(), first], plane) };
        } else {
            for (step, row) in right.chunks_exact_mut(Self::PITCH).enumerate() {
                let source = |k: usize| {
                    (data[k].wrapping_offset(depth.of(k).offset_of(step)), columns.of(k))
                };
                // SAFETY: each source has its columns at this step.
                unsafe { self.pack(row, spare, side, source) };
            }
        }
        right
            .chunks_exact_mut(Self::PITCH)
            .for_each(|row| _ = pad(row, lens[0], WIDEST_PATCH_BYTES));
    }

    /// Sets the start of `row` to the products of the sources in `side`.
    #[inline(always)]
    unsafe fn pack<'p>(
        &self,
        row: &mut [T],
        spare: &mut [T],
        side: u32,
        source: impl Fn(usize) -> (*mut u8, Pattern<'p>),
    ) {
        for (number, k) in
            (0..self.sources.min(MAX_OPERANDS)).filter(|k| side >> k & 1 == 1).enumerate()
        {
            let (start, pattern) = source(k);
            let to = if number == 0 { &mut *row } else { &mut *spare };
            let (len, elements) = (pattern.len(), to[..pattern.len()].as_mut_ptr());
            // SAFETY: the pattern's elements are the source's, and the row has room for them.
            unsafe { pattern.gather(elements.cast(), start, size_of::<T>()) };
            if number > 0 {
                self.kernels.times(pad(row, len, CACHE_LINE), pad(spare, len, CACHE_LINE));
            }
        }
    }
}

/// Repeats the last of the first `len` factors, up to a multiple of so many `bytes`. Lanes that are
/// not needed then raise only the exception flags that others do.
#[inline]
fn pad<T: Copy>(row: &mut [T], len: usize, bytes: usize) -> &mut [T] {
    let (last, row) = (row[len - 1], &mut row[..len.next_multiple_of(bytes / size_of::<T>())]);
    row[len..].fill(last);
    row
}
