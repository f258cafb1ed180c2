//! One result from one dense run of terms, as in the sum of a whole array. There is nothing to plan.
//!
//! A long run is cut into segments that threads can take. Each segment is read in pieces side by
//! side, one for each slot of a strip, as memory delivers several streams faster than one.

use super::accumulators::Accumulators;
use super::batch::{Batch, Layout, Panel, STRIP, Table};
use super::kernels::{Kernels, MAX_STEPS, Outcome};
use super::loops::{DST, Loops, SECOND_DST};
use super::operands::Adapters;
use super::room::{MAX_SEGMENTS, MIN_TERMS_OF_A_SEGMENT};
use crate::cpu::Vectors;
use crate::element::Partial;
use crate::engine::cascade::{Cascade, levels};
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
    let line = Line { loops, rows: Accumulators { kernels, vectors, pitch: STRIP * lanes } };
    // SAFETY: passed on to the caller.
    let [first, second] = unsafe {
        match (len / MIN_TERMS_OF_A_SEGMENT).min(MAX_SEGMENTS) {
            0 | 1 => line.combine(0..len),
            segments => line.combine_in(segments, workers),
        }
    };
    let mut result = [first];
    kernels.finish(vectors.within::<T>(1), [&mut result, &mut [second]]);
    // SAFETY: passed on to the caller.
    unsafe { adapters.write([result[0], second], [loops.data[DST], loops.data[SECOND_DST]]) };
}

struct Line<'a, T> {
    loops: &'a Loops,
    /// A row has a vector for each slot of a strip.
    rows: Accumulators<'a, T>,
}

impl<T: Copy + Default> Line<'_, T> {
    /// # Safety
    ///
    /// As for [`run`].
    #[inline(never)]
    unsafe fn combine_in(&self, segments: usize, workers: &Workers) -> Partial<T> {
        let (len, unit) = (self.loops.axes[0].len, self.rows.pitch);
        let mut planes = [[T::default(); MAX_SEGMENTS]; 2];
        let all = planes.each_mut().map(|plane| plane.as_mut_ptr());
        let part = |numbers: Range<usize>| {
            for number in numbers {
                let units = part_of(&(0..len / unit), number, segments);
                let end = if number + 1 == segments { len } else { units.end * unit };
                // SAFETY: the terms are the line's, and each segment has its own entries.
                unsafe {
                    let partial = self.combine(units.start * unit..end);
                    (*all[0].add(number), *all[1].add(number)) = partial.into();
                }
            }
        };
        // SAFETY: see above.
        unsafe { workers.share(segments, len, &part) };
        let results = Accumulators { pitch: MAX_SEGMENTS, ..self.rows };
        results.fold(&mut planes.as_flattened_mut()[..results.row_len()], segments, 1);
        planes.map(|plane| plane[0])
    }

    /// # Safety
    ///
    /// As for [`run`]. The terms must be the line's.
    #[inline(never)]
    unsafe fn combine(&self, terms: Range<usize>) -> Partial<T> {
        let (how, lanes, size) = (&self.rows, self.rows.pitch / STRIP, size_of::<T>());
        let (steps, rest, row_len) =
            (terms.len() / how.pitch, terms.len() % how.pitch, how.row_len());
        let mut room = Scratch::<CASCADE_BYTES>::new();
        let rows = room.filled(levels(steps.div_ceil(MAX_STEPS) + 1) * row_len, T::default());
        let mut cascade = Cascade::new(rows, row_len, how);

        let [pieces, slots]: [[isize; STRIP]; 2] =
            [steps, 1].map(|vectors| from_fn(|i| (i * vectors * lanes * size) as isize));
        for done in (0..steps).step_by(MAX_STEPS) {
            let (first, steps) = (terms.start + done * lanes, MAX_STEPS.min(steps - done));
            // SAFETY: each piece has these steps, and the row these slots.
            unsafe { self.absorb(cascade.step(how), first, [&pieces, &slots], lanes, (1, steps)) };
        }
        if rest > 0 {
            // The last vector is pulled back to end with the terms, and fills its strip.
            let lanes = how.vectors.fitting(size, rest).1;
            let slots: [isize; MAX_SLOTS] =
                from_fn(|i| ((i * lanes).min(rest - lanes) * size) as isize);
            let (table, strips) = (slots.as_ptr().cast(), rest.div_ceil(lanes * STRIP));
            assert!(strips * STRIP <= MAX_SLOTS);
            // SAFETY: the slots lie within the last terms, which are fewer than a row has.
            unsafe {
                self.absorb(cascade.step(how), terms.end - rest, [table; 2], lanes, (strips, 1))
            };
        }
        cascade.finish(how);

        let row = &mut rows[..row_len];
        how.fold(row, STRIP, lanes);
        how.kernels.merge_lanes(how.vectors, how.planes(row), 1);
        [row[0], row[row_len - how.pitch]]
    }

    /// Merges a batch into `row`. The tables place its slots from term `first` on, and in the row.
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
        how.kernels.absorb(how.vectors.within::<T>(lanes), &batch, Outcome::Merged);
    }
}
