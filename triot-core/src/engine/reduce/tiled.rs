//! Runs the tasks of a [`Tiling`].
//!
//! Where there are few tasks, each is also cut into segments that threads can take. Their number
//! depends on the layout alone, so the bits of the result do not depend on the threads.

use super::accumulators::Accumulators;
use super::adapters::Adapters;
use super::batch::{Batch, BatchPlan};
use super::kernels::{Kernels, Outcome};
use super::nest::{DST, Position, ReductionNest, SECOND_DST, volume};
use super::packing::Packer;
use super::placement::Placement;
use super::room::{
    Elements, MAX_SEGMENTS, MIN_TERMS_OF_A_SEGMENT, ROOM_BYTES, Room, SEGMENT_BYTES,
};
use super::tiling::Tiling;
use super::{CheckedNest, MIN_SHARED_TERMS};
use crate::cpu::Vectors;
use crate::engine::cascade::{Cascade, RowAlgebra, levels};
use crate::engine::scratch::{Scratch, fill};
use crate::limits::CACHE_LINE;
use crate::nest::part_of;
use crate::workers::Workers;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;

/// With this many tasks there is enough to share.
const ENOUGH_TASKS: usize = 32;

/// Only [`run`] makes one, of a checked nest and its tiling.
struct Tasks<'a, T> {
    nest: &'a ReductionNest,
    tiling: &'a Tiling,
    adapters: Adapters<'a, T>,
    rows: Accumulators<'a, T>,
    /// The batches of one task.
    batches: usize,
}

/// The loops must follow memory, for the sake of speed.
#[inline(never)]
pub fn run<T: Copy + Default>(
    checked: &CheckedNest<T>,
    kernels: &dyn Kernels<T>,
    workers: &Workers,
) {
    let (nest, adapters) = (&*checked.nest, checked.adapters);
    let (vectors, size, fields) = (Vectors::widest(), size_of::<T>(), kernels.fields());
    let (converted, written_apart) = (adapters.readers.is_some(), adapters.writer.is_some());
    let room = Room::new(nest, Elements { size, fields, vectors, converted, written_apart });
    let mut tiling = Tiling::new(nest, &room);
    tiling.lay_out(nest, &room);
    let rows = Accumulators { kernels, vectors, pitch: tiling.pitch };
    let job =
        Tasks { nest, tiling: &tiling, adapters, rows, batches: tiling.sweeps * tiling.batches() };

    let (tasks, count) = (volume(&tiling.outer) / tiling.sweeps, room.count);
    let results =
        Accumulators { pitch: tiling.results.next_multiple_of(CACHE_LINE / size), ..rows };
    let segments = (count / tasks / MIN_TERMS_OF_A_SEGMENT)
        .max(if tasks == 1 && count >= MIN_SHARED_TERMS { 2 } else { 1 })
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

impl<T: Copy + Default> Tasks<'_, T> {
    /// # Safety
    ///
    /// Nothing else may run these tasks. So for the methods below, whose places must be the tiling's.
    #[inline(never)]
    unsafe fn run_tasks(&self, tasks: Range<usize>) {
        let mut room = Scratch::new();
        let (mut packer, rows) = self.divide(&mut room);
        let mut place = self.place(tasks.start, 0);
        for _ in tasks {
            // SAFETY: the place is the start of a task.
            unsafe {
                if self.tiling.in_destination {
                    let results = [place.data[DST]; 2];
                    self.absorb(&mut packer, &mut place, &mut 0, results, Outcome::Finished);
                    continue;
                }
                let target = self.target(&place);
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
            let mut room = Scratch::new();
            let (mut packer, rows) = self.divide(&mut room);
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
        unsafe { workers.share(segments, self.nest.count(), &part) };
        // SAFETY: the row has the results of this task.
        unsafe { self.write(results, results.merge_rows(all), self.target(&self.place(task, 0))) };
    }

    /// The packer, and the rows of the cascade with one more to unfold the tile into.
    #[inline(always)]
    fn divide<'s>(&'s self, room: &'s mut Scratch<ROOM_BYTES>) -> (Packer<'s, T>, &'s mut [T]) {
        let rows = levels(self.batches).max(1 + usize::from(self.tiling.unfold().is_some()));
        let len = if self.tiling.in_destination { 0 } else { rows * self.rows.row_len() };
        let (rows, rest) = room.room().split_at_mut(len);
        (Packer::new(self.tiling, self.adapters, self.nest.sources, rest), fill(rows, T::default()))
    }

    fn place(&self, task: usize, batch: usize) -> Position {
        let sweep = task * self.tiling.sweeps + batch / self.tiling.batches();
        Position::at(&self.tiling.outer, &self.nest.start, sweep)
    }

    /// That of the tile at `place`.
    #[inline(always)]
    fn placement(&self, place: &Position) -> &Placement {
        let Tiling { full, short, short_tile, outer, .. } = self.tiling;
        if short_tile.is_some_and(|depth| place.counter(depth) + 1 == outer[depth].len) {
            short
        } else {
            full
        }
    }

    /// Where the task at `place` writes, and how many results.
    #[inline]
    fn target(&self, place: &Position) -> ([*mut u8; 2], usize) {
        let (Tiling { full, results, short_tile, outer, .. }, len) =
            (self.tiling, self.placement(place).len);
        let is_short = len < full.len && short_tile.is_some_and(|depth| !outer[depth].is_reduced());
        (
            [place.data[DST], place.data[SECOND_DST]],
            if is_short { len / (full.len / results) } else { *results },
        )
    }

    /// Takes the batch at `place` from step `first` on into `results`, and goes on to the next.
    #[inline(never)]
    unsafe fn absorb(
        &self,
        packer: &mut Packer<T>,
        place: &mut Position,
        first: &mut usize,
        results: [*mut u8; 2],
        outcome: Outcome,
    ) {
        let tiling @ &Tiling { ref steps, steps_per_batch, has_short_step, .. } = self.tiling;
        let (placement, taken) = match steps.len - *first {
            0 => (&tiling.short, 1),
            left => (self.placement(place), steps_per_batch.min(left)),
        };
        let (mut shifted, mut data) = (MaybeUninit::uninit(), &place.data);
        if *first > 0 {
            let shifted = shifted.write(place.data);
            steps.shift(shifted, *first as isize);
            data = shifted;
        }
        *first += taken;
        let stride = if tiling.row.along { placement.lanes } else { 1 };
        let tail = if *first == steps.len { tiling.tail } else { 0 };
        let table = placement.table(&tiling.offsets, self.nest.sources);
        // SAFETY: these are the steps and the tile of a batch, which the tables are made for.
        let batch = unsafe {
            Batch::new(BatchPlan {
                sources: packer.readable(data, placement, taken * stride + tail),
                results: (results, table),
                groups: placement.groups,
                lanes: placement.lanes,
                steps: taken,
                stride,
                tail,
            })
        };
        self.rows.kernels.absorb(placement.vectors, &batch, outcome);
        if *first >= steps.len + usize::from(has_short_step) {
            *first = 0;
            place.next(&tiling.outer);
        }
    }

    /// Combines some batches of a task from `place` on. Gives a row that starts with their results.
    #[inline(never)]
    unsafe fn accumulate<'r>(
        &self,
        packer: &mut Packer<T>,
        place: &mut Position,
        batches: Range<usize>,
        rows: &'r mut [T],
    ) -> &'r mut [T] {
        let (tiling, how, row_len) = (self.tiling, &self.rows, self.rows.row_len());
        let mut first = match batches.start {
            0 => 0,
            start => (start % tiling.batches() * tiling.steps_per_batch).min(tiling.steps.len),
        };
        let is_full = self.placement(place).len == tiling.full.len;
        let mut absorb = |row: &mut [T], outcome: Outcome| {
            let fields = how.starts(row, row_len);
            // SAFETY: the place is that of a batch, and the row has a tile's accumulators in each field.
            unsafe { self.absorb(packer, place, &mut first, fields, outcome) }
        };
        if self.batches == 1 {
            if !is_full {
                how.reset(&mut rows[..row_len]);
            }
            absorb(rows, Outcome::Stored);
        } else {
            let mut cascade = Cascade::new(rows, row_len, how);
            batches.for_each(|_| absorb(cascade.step(how), Outcome::Merged));
            cascade.finish(how);
        }

        let (mut row, spare) = rows.split_at_mut(row_len);
        let mut len = tiling.full.len;
        if tiling.row.along {
            len >>= tiling.full.lanes.trailing_zeros();
            how.kernels.merge_lanes(tiling.full.vectors, how.fields(row), len);
        }
        if let Some(pattern) = tiling.unfold() {
            for (to, from) in spare.chunks_mut(how.pitch).zip(row.chunks(how.pitch)) {
                pattern.for_each(|i, offset| to[i] = from[offset as usize / size_of::<T>()]);
            }
            row = &mut spare[..row_len];
        }
        if tiling.results < len {
            how.fold(row, len / tiling.results, tiling.results);
        }
        row
    }

    #[inline(always)]
    unsafe fn write(&self, how: &Accumulators<T>, row: &mut [T], (to, len): ([*mut u8; 2], usize)) {
        let padded = len.next_multiple_of(CACHE_LINE / size_of::<T>());
        let [first, second] = how.fields(row);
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
