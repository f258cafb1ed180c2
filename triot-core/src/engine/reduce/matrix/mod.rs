//! Contractions that use each factor many times, as blocked matrix products.
//!
//! A block of the right group's products is packed, and stays in the cache while bands of the
//! left's go past it. Rows of left factors and of results are used in place if they are dense.

mod kernel;
mod offsets;
mod split;

pub use kernel::Kernels;
pub use split::divide;

use super::loops::{Addresses, DST, Loops, Odometer, volume};
use super::pattern::Pattern;
use crate::engine::permute::PlaneCopy;
use crate::engine::scratch::Scratch;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::plan::Axis;
use crate::workers::Workers;
use core::ops::Range;
use core::slice;
use kernel::{Band, MAX_DEPTH, ROW_BYTES, ROWS, WIDEST_PATCH_BYTES};
use offsets::Offsets;
use split::Split;

/// The rows of one task. They repay the packing of the right block.
const TASK_ROWS: usize = 40 * ROWS;
/// Tasks have fewer rows where that is the only way to have so many.
const FEW_TASKS: usize = 4;
const MAX_COLUMNS: usize = ROW_BYTES / size_of::<f32>();

struct Job<'a, T> {
    split: Split<'a>,
    data: Addresses,
    sources: usize,
    kernels: &'a dyn Kernels<T>,
    task_rows: usize,
}

/// What one thread works in.
struct Blocks<'a, T> {
    depth: Offsets<MAX_DEPTH>,
    columns: Offsets<MAX_COLUMNS>,
    left: &'a mut [T],
    right: &'a mut [T],
    results: &'a mut [T],
    /// One row on its way into one of those.
    spare: &'a mut [T],
}

/// Works out a contraction that [`divide`] has divided.
///
/// # Safety
///
/// As for [`reduce`](super::reduce), with no adapters, for `f32` or `f64`.
#[inline(never)]
pub unsafe fn run<T: Copy + Default>(
    loops: &mut Loops,
    left: u32,
    kernels: &dyn Kernels<T>,
    workers: &Workers,
) {
    let (data, sources, count) = (loops.data, loops.sources, loops.count());
    let split @ Split { columns, rows, batch, .. } = Split::new(loops, left);
    let blocks = volume(batch) * volume(columns).div_ceil(Job::<T>::PITCH);
    // No result depends on how the rows are divided.
    let bands = workers.parts(count / ROWS).min(FEW_TASKS).div_ceil(blocks);
    let task_rows = volume(rows).div_ceil(bands).next_multiple_of(ROWS).min(TASK_ROWS);
    let job = Job { split, data, sources, kernels, task_rows };
    let tasks = volume(rows).div_ceil(task_rows) * blocks;
    // SAFETY: tasks write disjoint elements of the destination.
    unsafe { workers.share(tasks, count / ROWS, &|tasks| job.run_tasks(tasks)) }
}

impl<T: Copy + Default> Job<'_, T> {
    const PITCH: usize = ROW_BYTES / size_of::<T>();

    /// # Safety
    ///
    /// As for [`run`]; so for the methods below.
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
        let mut blocks =
            Blocks { depth: Offsets::new(), columns: Offsets::new(), left, right, results, spare };

        let (per_matrix, mut task) = (height.div_ceil(self.task_rows), tasks.start);
        while task < tasks.end {
            // The tasks of one block of columns share its packing. No result depends on that.
            let (matrix, first) = (task / per_matrix, task % per_matrix);
            let taken = (per_matrix - first).min(tasks.end - task);
            let band = first * self.task_rows..((first + taken) * self.task_rows).min(height);
            let column = matrix / matrices * Self::PITCH;
            let data = Odometer::at(batch, &self.data, matrix % matrices).data;
            blocks.columns.cover(columns, self.sources, column..(column + Self::PITCH).min(width));
            for term in (0..terms).step_by(block_depth) {
                blocks.depth.cover(depth, self.sources, term..(term + block_depth).min(terms));
                // SAFETY: the offsets lead from a matrix's first elements to others of its own.
                unsafe { self.multiply(&mut blocks, &data, band.clone()) };
            }
            task += taken;
        }
    }

    /// Combines the current block's terms into some rows of the matrix at `data`.
    #[inline(always)]
    unsafe fn multiply(&self, blocks: &mut Blocks<T>, data: &Addresses, rows: Range<usize>) {
        // SAFETY: passed on to the caller.
        unsafe { self.pack_right(blocks, data) };
        let Blocks { depth, columns, left, right, results, spare } = blocks;
        let (steps, dst, size) = (depth.visits.len(), columns.pattern(DST), size_of::<T>());
        let (right, merges) = (&right[..steps * Self::PITCH], depth.visits.start > 0);
        let right_is_tame = self.kernels.is_tame(right);
        let (group, leader) = (self.split.left, self.split.left.trailing_zeros() as usize);
        let left_in_place = group.is_power_of_two() && depth.stride(leader) == Some(size as isize);
        let results_in_place = columns.stride(DST) == Some(size as isize);
        let (offset, ahead) =
            (depth.at(leader, 0), self.split.rows[0].strides[leader].wrapping_mul(ROWS as isize));

        let mut place = Odometer::at(self.split.rows, data, rows.start);
        for first in rows.clone().step_by(ROWS) {
            let (mut targets, count) = ([place.data[DST]; ROWS], ROWS.min(rows.end - first));
            let mut band = Band {
                results: Default::default(),
                left: Default::default(),
                right,
                next_left: [core::ptr::null(); ROWS],
                merges,
                right_is_tame,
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
                        self.pack(factors, spare, group, |k| (place.data[k], depth.pattern(k)));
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
                place.advance(self.split.rows);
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
    unsafe fn pack_right(&self, blocks: &mut Blocks<T>, data: &Addresses) {
        let Blocks { depth, columns, right, spare, .. } = blocks;
        let (group, size) = (!self.split.left & ((1 << self.sources) - 1), size_of::<T>());
        let (k, lens) =
            (group.trailing_zeros() as usize, [columns.visits.len(), depth.visits.len()]);
        let right = &mut right[..lens[1] * Self::PITCH];
        if let Some(apart) = columns.stride(k)
            && group.is_power_of_two()
            && depth.stride(k) == Some(size as isize)
        {
            let strides = [[size as isize, apart], [ROW_BYTES as isize, size as isize]];
            let turn =
                PlaneCopy::new(size, [0, 1].map(|i| Axis { len: lens[i], strides: strides[i] }));
            let first = data[k].wrapping_offset(depth.at(k, 0) + columns.at(k, 0));
            // SAFETY: these are the source's factors, and the block has room for them.
            unsafe { turn.copy([right.as_mut_ptr().cast(), first], lens) };
        } else {
            for (step, row) in right.chunks_exact_mut(Self::PITCH).enumerate() {
                let source =
                    |k: usize| (data[k].wrapping_offset(depth.at(k, step)), columns.pattern(k));
                // SAFETY: passed on to the caller.
                unsafe { self.pack(row, spare, group, source) };
            }
        }
        right
            .chunks_exact_mut(Self::PITCH)
            .for_each(|row| _ = pad(row, lens[0], WIDEST_PATCH_BYTES));
    }

    /// Sets the start of `row` to the products of the sources in `group`.
    #[inline(always)]
    unsafe fn pack<'p>(
        &self,
        row: &mut [T],
        spare: &mut [T],
        group: u32,
        source: impl Fn(usize) -> (*mut u8, Pattern<'p>),
    ) {
        for (number, k) in
            (0..self.sources.min(MAX_OPERANDS)).filter(|k| group >> k & 1 == 1).enumerate()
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
