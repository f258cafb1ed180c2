//! One result from one dense run of terms, as in the sum of a whole array. There is nothing to plan.
//!
//! The run is read in pieces side by side, one for each vector of a group, as memory delivers several
//! streams faster than one. A long one is also cut into segments that threads can take.

use super::accumulators::Accumulators;
use super::batch::{Batch, BatchPlan, GROUP, Source, Table};
use super::kernels::{Kernels, MAX_STEPS, Outcome};
use super::nest::{DST, ReductionNest, SECOND_DST};
use super::room::{MAX_SEGMENTS, SEGMENT_BYTES};
use super::{CheckedNest, MIN_SHARED_TERMS};
use crate::cpu::Vectors;
use crate::engine::cascade::{Cascade, RowAlgebra, levels};
use crate::engine::scratch::Scratch;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::nest::part_of;
use crate::workers::Workers;
use core::array::from_fn;
use core::ops::Range;

/// Two fields of a group of the widest vectors, for each level of the longest cascade.
const CASCADE_BYTES: usize = 2 * GROUP * CACHE_LINE * levels(usize::MAX);

/// What is left after whole groups takes the most vectors if it is bytes that fill no vector.
const MAX_VECTORS: usize = 16;

/// Whether loops that follow memory are one such run, of elements that need no conversion.
#[inline(always)]
pub fn suits<T>(CheckedNest { nest, adapters, .. }: &CheckedNest<T>) -> bool {
    let [axis] = &nest.loops[..] else { return false };
    let strides = &axis.strides[..nest.sources];
    let is_even =
        |&stride: &isize| stride == size_of::<T>() as isize || stride == 0 && strides.len() > 1;
    axis.is_reduced() && adapters.readers.is_none() && strides.iter().all(is_even)
}

/// The nest must [suit](suits).
#[inline(never)]
pub fn run<T: Copy + Default>(
    checked: &CheckedNest<T>,
    kernels: &dyn Kernels<T>,
    workers: &Workers,
) {
    assert!(suits(checked));
    let (nest, adapters) = (&*checked.nest, checked.adapters);
    let (vectors, len) = (Vectors::widest(), nest.loops[0].len);
    let lanes = vectors.fitting(size_of::<T>(), usize::MAX).1;
    let how = Accumulators { kernels, vectors, pitch: GROUP * lanes };
    let (steps, row_len) = (len / how.pitch, how.row_len());
    let line = Line { nest, rows: how, steps };
    // A segment ends as a row of accumulators, so it costs no more than a batch.
    let segments = (steps.div_ceil(MAX_STEPS))
        .max(1 + usize::from(len >= MIN_SHARED_TERMS))
        .min(MAX_SEGMENTS.min(SEGMENT_BYTES / (row_len * size_of::<T>())));
    let mut room = Scratch::<SEGMENT_BYTES>::new();
    let rows = room.filled(segments * row_len, T::default());
    let start = rows.as_mut_ptr();
    // SAFETY: the segments only read, and each has a row of its own.
    unsafe {
        workers.share(segments, len, &|numbers| {
            for number in numbers {
                let row = core::slice::from_raw_parts_mut(start.add(number * row_len), row_len);
                line.combine(row, part_of(&(0..steps), number, segments));
            }
        });
    }
    let row = how.merge_rows(rows);
    line.take_rest(row);
    how.fold(row, GROUP, lanes);
    kernels.merge_lanes(vectors, how.fields(row), 1);
    let [first, second] = [row[0], row[row_len - how.pitch]];
    let mut result = [first];
    kernels.finish(vectors.within::<T>(1), [&mut result, &mut [second]]);
    // SAFETY: these are the addresses of the one result.
    unsafe { adapters.write([result[0], second], [nest.start[DST], nest.start[SECOND_DST]]) };
}

/// Only [`run`] makes one.
struct Line<'a, T> {
    nest: &'a ReductionNest,
    /// A row has the vectors of one group.
    rows: Accumulators<'a, T>,
    /// The vectors in each piece.
    steps: usize,
}

impl<T: Copy + Default> Line<'_, T> {
    /// Sets `row` from some steps of each piece.
    #[inline(never)]
    fn combine(&self, row: &mut [T], steps: Range<usize>) {
        assert!(steps.end <= self.steps);
        let (how, lanes, size) = (&self.rows, self.rows.pitch / GROUP, size_of::<T>());
        let [pieces, vectors]: [[isize; GROUP]; 2] =
            [self.steps, 1].map(|vectors| from_fn(|i| (i * vectors * lanes * size) as isize));
        // SAFETY: each piece has these steps, and the row these vectors.
        let absorb = |row: &mut [T], first: usize, outcome| unsafe {
            let steps = MAX_STEPS.min(steps.end - first);
            self.absorb(row, first * lanes, [&pieces, &vectors], lanes, (1, steps), outcome);
        };
        match steps.len().div_ceil(MAX_STEPS) {
            0 => how.reset(row),
            1 => absorb(row, steps.start, Outcome::Stored),
            batches => {
                let mut room = Scratch::<CASCADE_BYTES>::new();
                let rows = room.filled(levels(batches) * row.len(), T::default());
                let mut cascade = Cascade::new(rows, row.len(), how);
                for first in steps.clone().step_by(MAX_STEPS) {
                    absorb(cascade.step(how), first, Outcome::Merged);
                }
                cascade.finish(how);
                row.copy_from_slice(&rows[..row.len()]);
            }
        }
    }

    /// Merges the terms after the pieces into `row`.
    #[inline(always)]
    fn take_rest(&self, row: &mut [T]) {
        let (how, size, first) = (&self.rows, size_of::<T>(), self.steps * self.rows.pitch);
        let rest @ 1.. = self.nest.loops[0].len - first else { return };
        // The last vector is pulled back to end with the terms, and fills its group.
        let lanes = how.vectors.fitting(size, rest).1;
        let vectors: [isize; MAX_VECTORS] =
            from_fn(|i| ((i * lanes).min(rest - lanes) * size) as isize);
        let (table, groups) = (vectors.as_ptr().cast(), rest.div_ceil(lanes * GROUP));
        assert!(groups * GROUP <= MAX_VECTORS);
        // SAFETY: the vectors lie within the last terms, which are fewer than a row has.
        unsafe { self.absorb(row, first, [table; 2], lanes, (groups, 1), Outcome::Merged) };
    }

    /// Takes a batch into `row`. The tables place its vectors from term `first` on, and in the row.
    ///
    /// # Safety
    ///
    /// As for [`Batch::new`].
    #[inline(always)]
    unsafe fn absorb(
        &self,
        row: &mut [T],
        first: usize,
        [in_sources, in_row]: [Table; 2],
        lanes: usize,
        (groups, steps): (usize, usize),
        outcome: Outcome,
    ) {
        let Self { nest, rows: how, .. } = self;
        let mut inputs = [Source::NONE; MAX_OPERANDS];
        for (k, source) in inputs[..nest.sources].iter_mut().enumerate() {
            let pitch = nest.loops[0].strides[k];
            let offsets = if pitch == 0 {
                const { &[0_isize; MAX_VECTORS] }.as_ptr().cast()
            } else {
                in_sources
            };
            let start = nest.start[k].wrapping_offset(pitch * first as isize);
            *source = Source { start, offsets, pitch, repeats: pitch == 0 };
        }
        let (sources, results) = (&inputs[..nest.sources], (how.starts(row, row.len()), in_row));
        // SAFETY: each source is dense or one value, so its vectors lie as the first table says.
        let batch = unsafe {
            Batch::new(BatchPlan { sources, results, groups, lanes, steps, stride: lanes, tail: 0 })
        };
        how.kernels.absorb(how.vectors.within::<T>(lanes), &batch, outcome);
    }
}
