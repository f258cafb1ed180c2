//! Contractions that use each factor many times, as blocked matrix products.
//!
//! A block of the right group's products is packed, and stays in the cache while bands of the
//! left's go past it. Each band of results is then combined into the destination.

mod kernel;
mod split;

pub use kernel::Kernels;
pub use split::divide;

use super::loops::{Addresses, DST, Loop, Loops, OPERANDS, Odometer, volume};
use super::pattern::Pattern;
use crate::cpu::prefetch;
use crate::engine::scratch::Scratch;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::workers::Workers;
use core::ops::Range;
use kernel::{Band, MAX_DEPTH, ROW_BYTES, ROWS};
use split::Split;

/// The rows of one task. They repay the packing of the right block.
const TASK_ROWS: usize = 40 * ROWS;
const MAX_COLUMNS: usize = ROW_BYTES / size_of::<f32>();

/// Each operand's offsets at up to `LEN` consecutive visits of some loops.
struct Offsets<const LEN: usize> {
    visits: Range<usize>,
    lists: [[isize; LEN]; OPERANDS],
    /// The stride of each list that has only one.
    strides: [Option<isize>; OPERANDS],
}

impl<const LEN: usize> Offsets<LEN> {
    fn new() -> Self {
        Self { visits: 0..0, lists: [[0; LEN]; OPERANDS], strides: [None; OPERANDS] }
    }

    fn cover(&mut self, loops: &[Loop], sources: usize, visits: Range<usize>) {
        if visits == self.visits {
            return;
        }
        let mut place = Odometer::at(loops, &[core::ptr::null_mut(); OPERANDS], visits.start);
        let even = loops.first().filter(|inner| place.counters[0] + visits.len() <= inner.len);
        for i in 0..visits.len() {
            for k in (0..sources).chain([DST]) {
                self.lists[k][i] = place.data[k].addr() as isize;
            }
            place.advance(loops);
        }
        for k in (0..sources).chain([DST]) {
            let list = &self.lists[k][..visits.len()];
            let first = list.get(1).map_or(0, |second| second - list[0]);
            let is_even = even.is_some() || list.windows(2).all(|pair| pair[1] - pair[0] == first);
            self.strides[k] = is_even.then_some(first);
        }
        self.visits = visits;
    }

    #[inline]
    fn pattern(&self, k: usize) -> Pattern<'_> {
        let list = &self.lists[k][..self.visits.len()];
        match self.strides[k] {
            Some(stride) => Pattern { run: list.len(), stride, offsets: &list[..1] },
            None => Pattern { run: 1, stride: 0, offsets: list },
        }
    }
}

struct Job<'a, T> {
    split: Split<'a>,
    data: Addresses,
    sources: usize,
    kernels: &'a dyn Kernels<T>,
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
    let job = Job { split: Split::new(loops, left), data, sources, kernels };
    let Split { columns, rows, batch, .. } = job.split;
    let tasks = volume(rows).div_ceil(TASK_ROWS)
        * volume(batch)
        * volume(columns).div_ceil(Job::<T>::PITCH);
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

        let (per_matrix, mut task) = (height.div_ceil(TASK_ROWS), tasks.start);
        while task < tasks.end {
            // The tasks of one block of columns share its packing. No result depends on that.
            let (matrix, first) = (task / per_matrix, task % per_matrix);
            let taken = (per_matrix - first).min(tasks.end - task);
            let band = first * TASK_ROWS..((first + taken) * TASK_ROWS).min(height);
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
        let Blocks { depth, columns, left, right, results, spare } = blocks;
        let (right, size) = (&mut right[..depth.visits.len() * Self::PITCH], size_of::<T>());
        for (step, row) in right.chunks_exact_mut(Self::PITCH).enumerate() {
            let source =
                |k: usize| (data[k].wrapping_offset(depth.lists[k][step]), columns.pattern(k));
            // SAFETY: passed on to the caller.
            unsafe { self.pack(row, spare, !self.split.left, source) };
        }
        let right_is_tame = self.kernels.is_tame(right);

        let (mut place, dst) =
            (Odometer::at(self.split.rows, data, rows.start), columns.pattern(DST));
        let leader = self.split.left.trailing_zeros() as usize;
        for first in rows.clone().step_by(ROWS) {
            let mut targets = [place.data[DST]; ROWS];
            let targets = &mut targets[..ROWS.min(rows.end - first)];
            for (row, target) in left.chunks_exact_mut(MAX_DEPTH).zip(targets.iter_mut()) {
                // SAFETY: passed on to the caller.
                unsafe {
                    self.pack(row, spare, self.split.left, |k| (place.data[k], depth.pattern(k)))
                };
                *target = place.data[DST];
                // These arrive while the band is multiplied.
                fetch(*target, &dst, size);
                let ahead = self.split.rows[0].strides[leader].wrapping_mul(ROWS as isize);
                fetch(place.data[leader].wrapping_offset(ahead), &depth.pattern(leader), size);
                place.advance(self.split.rows);
            }
            let tame = right_is_tame && self.kernels.is_tame(left);
            self.kernels.multiply(Band { results, left, right, columns: dst.len(), tame });
            for (row, &mut target) in results.chunks_exact_mut(Self::PITCH).zip(targets) {
                // SAFETY: these are the row's results, which an earlier block has written.
                unsafe {
                    if depth.visits.start > 0 {
                        dst.gather(spare.as_mut_ptr().cast(), target, size);
                        self.kernels.combine(&mut row[..padded::<T>(dst.len())], spare, true);
                    }
                    dst.scatter(target, row.as_ptr().cast(), size);
                }
            }
        }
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
            let to = &mut if number == 0 { &mut *row } else { &mut *spare }
                [..padded::<T>(pattern.len())];
            // Stale padding could grow wild with each product.
            if number > 0 {
                to[pattern.len()..].fill(T::default());
            }
            // SAFETY: the pattern's elements are the source's, and the row has room for them.
            unsafe { pattern.gather(to.as_mut_ptr().cast(), start, size_of::<T>()) };
            if number > 0 {
                self.kernels.combine(&mut row[..padded::<T>(pattern.len())], spare, false);
            }
        }
    }
}

#[inline]
fn padded<T>(len: usize) -> usize {
    len.next_multiple_of(CACHE_LINE / size_of::<T>())
}

/// Prefetches a row, if it is dense.
#[inline(always)]
fn fetch(start: *mut u8, row: &Pattern, size: usize) {
    if row.even_stride() == Some(size as isize) {
        let start = start.wrapping_offset(row.offsets[0]);
        (0..row.run * size)
            .step_by(CACHE_LINE)
            .for_each(|offset| prefetch(start.wrapping_add(offset)));
    }
}
