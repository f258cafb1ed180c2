//! Runs the tasks of a [`Tiling`].
//!
//! Where there are few tasks, each is also cut into segments that threads can take. Their number
//! depends on the layout alone, so the bits of the result do not depend on the threads.

use super::accumulators::Accumulators;
use super::kernels::Kernels;
use super::loops::{DST, Loops, Odometer, SECOND_DST, volume};
use super::operands::Adapters;
use super::packing::Packer;
use super::tiling::{ACCUMULATOR_BYTES, Elements, Tiling};
use crate::cpu::Vectors;
use crate::engine::cascade::{Cascade, Rows, levels};
use crate::engine::scratch::Scratch;
use crate::limits::CACHE_LINE;
use crate::plan::part_of;
use crate::workers::Workers;
use core::ops::Range;
use core::slice;

/// With this many tasks there is enough to share.
const ENOUGH_TASKS: usize = 32;
const MAX_SEGMENTS: usize = 64;
const MIN_TERMS_OF_A_SEGMENT: usize = 1 << 16;
/// The room for the results of all segments of a task.
const SEGMENT_BYTES: usize = 16 << 10;

struct Job<'a, T> {
    loops: &'a Loops,
    tiling: &'a Tiling,
    adapters: Adapters<'a, T>,
    rows: Accumulators<'a, T>,
    /// The batches of one task.
    batches: usize,
}

/// # Safety
///
/// As for [`reduce`](super::reduce). The loops must follow memory.
#[inline(never)]
pub unsafe fn run<T: Copy + Default>(
    loops: &Loops,
    kernels: &dyn Kernels<T>,
    adapters: Adapters<T>,
    workers: &Workers,
) {
    let (vectors, size, planes) = (Vectors::widest(), size_of::<T>(), kernels.planes());
    let mut tiling = Tiling::new();
    let elements =
        Elements { size, planes, lanes: vectors.lanes::<T>(), direct: adapters.readers.is_none() };
    tiling.lay_out(loops, elements);
    let rows = Accumulators { kernels, vectors, pitch: tiling.pitch };
    let job =
        Job { loops, tiling: &tiling, adapters, rows, batches: tiling.sweeps * tiling.batches() };

    let (tasks, count) = (volume(&tiling.outer) / tiling.sweeps, loops.count());
    let results =
        Accumulators { pitch: tiling.results.next_multiple_of(CACHE_LINE / size), ..rows };
    let segments = (count / tasks / MIN_TERMS_OF_A_SEGMENT)
        .min(job.batches.min(MAX_SEGMENTS))
        .min(SEGMENT_BYTES / (results.row_len() * size));
    // SAFETY: tasks write disjoint elements of the destinations.
    unsafe {
        if tasks >= ENOUGH_TASKS || segments < 2 {
            workers.share(tasks, count, &|tasks| job.run_tasks(tasks));
        } else {
            (0..tasks).for_each(|task| job.run_in_segments(task, segments, &results, workers));
        }
    }
}

impl<T: Copy + Default> Job<'_, T> {
    /// # Safety
    ///
    /// As for [`run`]; so for the methods below.
    #[inline(never)]
    unsafe fn run_tasks(&self, tasks: Range<usize>) {
        let (mut room, mut accumulators) = (Scratch::new(), Scratch::new());
        let mut packer = Packer::new(self.tiling, self.adapters, self.loops.sources, &mut room);
        let rows = self.rows_in(&mut accumulators);
        let mut place = self.place(tasks.start, 0);
        for _ in tasks {
            let target = self.target(&place);
            // SAFETY: the place is the start of a task.
            unsafe {
                let row = self.accumulate(&mut packer, &mut place, 0..self.batches, rows);
                self.write(&self.rows, row, target);
            }
        }
    }

    #[inline(never)]
    unsafe fn run_in_segments(
        &self,
        task: usize,
        segments: usize,
        results: &Accumulators<T>,
        workers: &Workers,
    ) {
        let (mut room, len) = (Scratch::<SEGMENT_BYTES>::new(), results.row_len());
        let all = room.filled(segments * len, T::default());
        let start = all.as_mut_ptr();
        let part = |numbers: Range<usize>| {
            let (mut room, mut accumulators) = (Scratch::new(), Scratch::new());
            let mut packer = Packer::new(self.tiling, self.adapters, self.loops.sources, &mut room);
            let rows = self.rows_in(&mut accumulators);
            for number in numbers {
                let batches = part_of(&(0..self.batches), number, segments);
                let mut place = self.place(task, batches.start);
                // SAFETY: the place is that of the first batch, and each segment has its own row.
                let (row, own) = unsafe {
                    (
                        self.accumulate(&mut packer, &mut place, batches, rows),
                        slice::from_raw_parts_mut(start.add(number * len), len),
                    )
                };
                for (to, from) in own.chunks_mut(results.pitch).zip(row.chunks(self.rows.pitch)) {
                    to[..self.tiling.results].copy_from_slice(&from[..self.tiling.results]);
                }
            }
        };
        // SAFETY: see above.
        unsafe { workers.share(segments, self.loops.count(), &part) };
        let mut left = segments;
        while left > 1 {
            let (kept, moved) = all[..left * len].split_at_mut(left.div_ceil(2) * len);
            kept.chunks_mut(len)
                .zip(moved.chunks(len))
                .for_each(|(into, from)| results.merge(into, from));
            left = left.div_ceil(2);
        }
        // SAFETY: passed on to the caller.
        unsafe { self.write(results, &mut all[..len], self.target(&self.place(task, 0))) };
    }

    /// The rows of the cascade, and one more to unfold the tile into.
    fn rows_in<'s>(&self, room: &'s mut Scratch<ACCUMULATOR_BYTES>) -> &'s mut [T] {
        let rows = levels(self.batches).max(1 + usize::from(self.tiling.unfold().is_some()));
        room.filled(rows * self.rows.row_len(), T::default())
    }

    fn place(&self, task: usize, batch: usize) -> Odometer {
        let sweep = task * self.tiling.sweeps + batch / self.tiling.batches();
        Odometer::at(&self.tiling.outer, &self.loops.data, sweep)
    }

    /// The elements of the tile at `place`.
    #[inline]
    fn tile_len(&self, place: &Odometer) -> usize {
        match self.tiling.short_tile {
            Some((depth, len)) if place.counters[depth] + 1 == self.tiling.outer[depth].len => len,
            _ => self.tiling.len,
        }
    }

    /// Where the task at `place` writes, and how many results.
    #[inline]
    fn target(&self, place: &Odometer) -> ([*mut u8; 2], usize) {
        let Tiling { len, results, short_tile, ref outer, .. } = *self.tiling;
        let is_short = short_tile.is_some_and(|(depth, _)| !outer[depth].is_reduced())
            && self.tile_len(place) < len;
        (
            [place.data[DST], place.data[SECOND_DST]],
            if is_short { self.tile_len(place) / (len / results) } else { results },
        )
    }

    /// Combines some batches of a task from `place` on. Gives a row that starts with their results.
    #[inline(always)]
    unsafe fn accumulate<'r>(
        &self,
        packer: &mut Packer<T>,
        place: &mut Odometer,
        batches: Range<usize>,
        rows: &'r mut [T],
    ) -> &'r mut [T] {
        let (tiling, how, row_len) = (self.tiling, &self.rows, self.rows.row_len());
        let Tiling { along, ref steps, steps_per_batch, short_step, .. } = *tiling;
        let mut first = if batches.start == 0 {
            0
        } else {
            (batches.start % tiling.batches() * steps_per_batch).min(steps.len)
        };
        let mut absorb = |row: &mut [T], fresh: bool| {
            let (mut data, is_short) = (place.data, first == steps.len);
            steps.shift(&mut data, first as isize);
            let (taken, len) = if is_short {
                (1, short_step)
            } else {
                (steps_per_batch.min(steps.len - first), self.tile_len(place))
            };
            // SAFETY: these are the steps and the tile of a batch.
            let panels = unsafe { packer.panels(&data, taken, len) };
            how.kernels.absorb(
                how.vectors.within::<T>(panels.len()),
                along,
                &panels,
                how.planes(row),
                fresh,
            );
            first += taken;
            if first >= steps.len + usize::from(short_step > 0) {
                first = 0;
                place.advance(&tiling.outer);
            }
        };
        if self.batches == 1 {
            absorb(&mut rows[..row_len], true);
        } else {
            let mut cascade = Cascade::new(rows, row_len, how);
            batches.for_each(|_| absorb(cascade.step(how), false));
            cascade.finish(how);
        }

        let (mut row, spare) = rows.split_at_mut(row_len);
        if let Some(pattern) = tiling.unfold() {
            for (to, from) in spare.chunks_mut(how.pitch).zip(row.chunks(how.pitch)) {
                pattern.for_each(|i, offset| to[i] = from[offset as usize / size_of::<T>()]);
            }
            row = &mut spare[..row_len];
        }
        if tiling.results < tiling.len {
            how.fold(row, tiling.len / tiling.results, tiling.results);
        }
        row
    }

    #[inline(always)]
    unsafe fn write(&self, how: &Accumulators<T>, row: &mut [T], (to, len): ([*mut u8; 2], usize)) {
        let padded = len.next_multiple_of(CACHE_LINE / size_of::<T>());
        let [first, second] = how.planes(row);
        how.kernels.finish(how.vectors, [&mut first[..padded], second]);
        let [pattern, second_pattern] = self.tiling.destinations();
        let Some(writer) = self.adapters.writer else {
            // SAFETY: the pattern is that of the task's results, which have this type.
            return unsafe {
                pattern.first(len).scatter(to[0], first.as_ptr().cast(), size_of::<T>())
            };
        };
        let (mut run, mut in_run) = (0, 0);
        pattern.first(len).for_each(|i, offset| {
            let second_offset =
                second_pattern.offsets[run] + in_run as isize * second_pattern.stride;
            (run, in_run) =
                if in_run + 1 == second_pattern.run { (run + 1, 0) } else { (run, in_run + 1) };
            let partial = [first[i], second.get(i).copied().unwrap_or_default()];
            writer(partial, [to[0].wrapping_offset(offset), to[1].wrapping_offset(second_offset)]);
        });
    }
}
