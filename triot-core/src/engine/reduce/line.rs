//! One result from one dense run of terms, as in the sum of a whole array. There is nothing to plan.
//!
//! The run is read in pieces side by side, one for each slot of a strip, as memory delivers several
//! streams faster than one. A long one is also cut into segments that threads can take.

use super::MIN_SHARED_TERMS;
use super::accumulators::Accumulators;
use super::batch::{Batch, Layout, Panel, STRIP, Table};
use super::kernels::{Kernels, MAX_STEPS, Outcome};
use super::loops::{DST, Loops, SECOND_DST};
use super::operands::Adapters;
use super::room::{MAX_SEGMENTS, SEGMENT_BYTES};
use crate::cpu::Vectors;
use crate::engine::cascade::{Cascade, Rows, levels};
use crate::engine::scratch::Scratch;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::plan::part_of;
use crate::workers::Workers;
use core::array::from_fn;
use core::ops::Range;

/// Two planes of a strip of the widest vectors, for each level of the longest cascade.
const CASCADE_BYTES: usize = 2 * STRIP * CACHE_LINE * levels(usize::MAX);

/// What is left after whole strips takes the most slots if it is bytes that fill no vector.
const MAX_SLOTS: usize = 16;

/// Whether loops that follow memory are one such run, of elements that need no conversion.
#[inline(always)]
pub fn suits<T>(loops: &Loops, adapters: &Adapters<T>) -> bool {
    let [axis] = &loops.axes[..] else { return false };
    let strides = &axis.strides[..loops.sources];
    let is_even =
        |&stride: &isize| stride == size_of::<T>() as isize || stride == 0 && strides.len() > 1;
    axis.is_reduced() && adapters.readers.is_none() && strides.iter().all(is_even)
}

/// # Safety
///
/// As for [`reduce`](super::reduce). The loops must [suit](suits).
#[inline(never)]
pub unsafe fn run<T: Copy + Default>(
    loops: &Loops,
    kernels: &dyn Kernels<T>,
    adapters: Adapters<T>,
    workers: &Workers,
) {
    let (vectors, len) = (Vectors::widest(), loops.axes[0].len);
    let lanes = vectors.fitting(size_of::<T>(), usize::MAX).1;
    let how = Accumulators { kernels, vectors, pitch: STRIP * lanes };
    let (steps, row_len) = (len / how.pitch, how.row_len());
    let line = Line { loops, rows: how, steps };
    // A segment ends as a row of accumulators, so it costs no more than a batch.
    let segments = (steps.div_ceil(MAX_STEPS))
        .max(1 + usize::from(len >= MIN_SHARED_TERMS))
        .min(MAX_SEGMENTS.min(SEGMENT_BYTES / (row_len * size_of::<T>())));
    let mut room = Scratch::<SEGMENT_BYTES>::new();
    let rows = room.filled(segments * row_len, T::default());
    let start = rows.as_mut_ptr();
    // SAFETY: the steps are the line's, and each segment has a row of its own.
    unsafe {
        workers.share(segments, len, &|numbers| {
            for number in numbers {
                let row = core::slice::from_raw_parts_mut(start.add(number * row_len), row_len);
                line.combine(row, part_of(&(0..steps), number, segments));
            }
        });
    }
    let row = how.merge_rows(rows);
    // SAFETY: the terms are the line's.
    unsafe { line.take_rest(row) };
    how.fold(row, STRIP, lanes);
    kernels.merge_lanes(vectors, how.planes(row), 1);
    let [first, second] = [row[0], row[row_len - how.pitch]];
    let mut result = [first];
    kernels.finish(vectors.within::<T>(1), [&mut result, &mut [second]]);
    // SAFETY: passed on to the caller.
    unsafe { adapters.write([result[0], second], [loops.data[DST], loops.data[SECOND_DST]]) };
}

struct Line<'a, T> {
    loops: &'a Loops,
    /// A row has a vector for each slot of a strip.
    rows: Accumulators<'a, T>,
    /// The vectors in each piece.
    steps: usize,
}

impl<T: Copy + Default> Line<'_, T> {
    /// Sets `row` from some steps of each piece.
    ///
    /// # Safety
    ///
    /// As for [`run`]. The steps must be the line's.
    #[inline(never)]
    unsafe fn combine(&self, row: &mut [T], steps: Range<usize>) {
        let (how, lanes, size) = (&self.rows, self.rows.pitch / STRIP, size_of::<T>());
        let [pieces, slots]: [[isize; STRIP]; 2] =
            [self.steps, 1].map(|vectors| from_fn(|i| (i * vectors * lanes * size) as isize));
        // SAFETY: each piece has these steps, and the row these slots.
        let absorb = |row: &mut [T], first: usize, outcome| unsafe {
            let steps = MAX_STEPS.min(steps.end - first);
            self.absorb(row, first * lanes, [&pieces, &slots], lanes, (1, steps), outcome);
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
    ///
    /// # Safety
    ///
    /// As for [`run`].
    #[inline(always)]
    unsafe fn take_rest(&self, row: &mut [T]) {
        let (how, size, first) = (&self.rows, size_of::<T>(), self.steps * self.rows.pitch);
        let rest @ 1.. = self.loops.axes[0].len - first else { return };
        // The last vector is pulled back to end with the terms, and fills its strip.
        let lanes = how.vectors.fitting(size, rest).1;
        let slots: [isize; MAX_SLOTS] =
            from_fn(|i| ((i * lanes).min(rest - lanes) * size) as isize);
        let (table, strips) = (slots.as_ptr().cast(), rest.div_ceil(lanes * STRIP));
        assert!(strips * STRIP <= MAX_SLOTS);
        // SAFETY: the slots lie within the last terms, which are fewer than a row has.
        unsafe { self.absorb(row, first, [table; 2], lanes, (strips, 1), Outcome::Merged) };
    }

    /// Takes a batch into `row`. The tables place its slots from term `first` on, and in the row.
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
        (strips, steps): (usize, usize),
        outcome: Outcome,
    ) {
        let Self { loops, rows: how, .. } = self;
        let mut panels = [Panel::NONE; MAX_OPERANDS];
        for (k, panel) in panels[..loops.sources].iter_mut().enumerate() {
            let pitch = loops.axes[0].strides[k];
            let slots = if pitch == 0 {
                const { &[0_isize; MAX_SLOTS] }.as_ptr().cast()
            } else {
                in_sources
            };
            let start = loops.data[k].wrapping_offset(pitch * first as isize);
            *panel = Panel { start, slots, pitch, repeats: pitch == 0 };
        }
        let (sources, results) = (&panels[..loops.sources], (how.starts(row, row.len()), in_row));
        // SAFETY: passed on to the caller.
        let batch = unsafe {
            Batch::new(Layout { sources, results, strips, lanes, steps, stride: lanes, tail: 0 })
        };
        how.kernels.absorb(how.vectors.within::<T>(lanes), &batch, outcome);
    }
}
