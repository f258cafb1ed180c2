//! The arithmetic of one packed piece: strips of outputs, held in registers across all its taps.
//!
//! Rows of the signal are padded so that strips need no edge cases. Padding must change nothing:
//! for a sum it is 0, and for a maximum it is NaN, which the vector maximum skips. Where the data
//! holds values that would defeat that, the piece takes an exact path that never reads padding.

use super::ahead::Ahead;
use super::algebra::Algebra;
use super::spans::{MAX_TAPS, STRIP, Spans};
use super::tiles::Place;
use crate::cpu::Routine;
use crate::cpu::vector::{Isa, Vector};
use crate::element::Float;
use crate::layout::{List, PerAxis, append};
use crate::limits::BARE_METAL;
use core::cell::RefCell;
use core::ops::Range;
use core::slice;

/// Taps that lie a whole vector apart read the same vectors, so this many are taken together.
const GROUP: usize = 4;

/// Packed boxes of the signal, the kernel and the output. Rows run along the lane axis.
pub(super) struct Piece<'a> {
    pub spans: &'a Spans,
    pub places: &'a [Place],
    pub signal: *mut u8,
    pub kernel: *mut u8,
    pub sums: *mut u8,
    pub signal_pitch: usize,
    pub sum_pitch: usize,
    /// The columns of the signal's rows that hold elements. The others are not initialised.
    pub present: Range<usize>,
    /// Each takes a step with each row of the tile.
    pub ahead: &'a [RefCell<Ahead>],
}

/// A row of the signal and a row of the kernel that meet, as offsets in elements.
type Pair = [u16; 2];

/// Gives the lanes in a vector of the value's type.
pub(super) struct Lanes<T>(pub T);

impl<T: Float> Routine<()> for Lanes<T> {
    type Output = usize;

    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, (): &()) -> usize {
        <T::Vector<I>>::LANES
    }
}

/// Combines a piece into its tile, by an algebra, for the value's type.
pub(super) struct Strips<A, T>(pub A, pub T);

impl<T: Float, A: Algebra<T>> Routine<Piece<'_>> for Strips<A, T> {
    type Output = ();

    /// Needs a piece of `T` that `tiles` has packed.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, piece: &Piece) {
        let lanes = <T::Vector<I>>::LANES;
        let (mut rows, mut pairs) = (PerAxis::new(), List::new());
        let [signal_len, kernel_len] = piece.first_row(&mut rows);
        let (signal, kernel) = (piece.signal.cast::<T>(), piece.kernel.cast::<T>());
        let (present, taps) = (piece.present.clone(), piece.places[0].taps.len());
        // SAFETY: the pitches leave room for whole vectors at every tap, and the pairs name rows
        // of the packed boxes.
        unsafe {
            let mut padded =
                lanes == piece.spans.lanes && all_finite(slice::from_raw_parts(kernel, kernel_len));
            for row in (0..signal_len).step_by(piece.signal_pitch).map(|start| signal.add(start)) {
                (0..present.start).for_each(|i| row.add(i).write(A::PADDING));
                (present.end..piece.sum_pitch + taps - 1)
                    .for_each(|i| row.add(i).write(A::PADDING));
                if A::NEEDS_FINITE_SIGNAL {
                    padded &=
                        all_finite(slice::from_raw_parts(row.add(present.start), present.len()));
                }
            }
            let mut sums = piece.sums.cast::<T>();
            loop {
                if !BARE_METAL {
                    piece.ahead.iter().for_each(|ahead| ahead.borrow_mut().step());
                }
                piece.list_pairs(&rows, &mut pairs);
                let row = Row { signal, kernel, sums, pairs: &pairs, taps, present: &present };
                if pairs.is_empty() {
                } else if padded {
                    row.by_strips::<A, T::Vector<I>>(piece.sum_pitch / lanes);
                } else {
                    row.exactly::<A>(piece.sum_pitch);
                }
                if !piece.next_row(&mut rows) {
                    return;
                }
                sums = sums.add(piece.sum_pitch);
            }
        }
    }
}

#[inline(always)]
fn all_finite<T: Float>(values: &[T]) -> bool {
    let mut finite = true;
    for value in values {
        finite &= value.magnitude() < T::GREATEST;
    }
    finite
}

/// The current row of the tile, on one axis besides the lane axis.
struct RowAxis {
    row: u16,
    /// How far one step moves in the packed signal and kernel.
    steps: Pair,
    /// The packed signal row that the tile's first row meets at the piece's first tap.
    origin: i16,
    signal_rows: u16,
}

impl Piece<'_> {
    /// Starts at the tile's first row, and gives the elements in the packed signal and kernel.
    #[inline(never)]
    fn first_row(&self, rows: &mut PerAxis<RowAxis>) -> [usize; 2] {
        let mut steps = [self.signal_pitch, self.places[0].taps.len()];
        for (span, Place { outputs, taps }) in self.spans.axes.iter().zip(self.places).skip(1) {
            let signal = span.signal_for(outputs, taps);
            let origin =
                outputs.start as isize + span.shift + taps.start as isize - signal.start as isize;
            let (origin, signal_rows) = (origin as i16, signal.len() as u16);
            append(
                rows,
                RowAxis { row: 0, steps: steps.map(|step| step as u16), origin, signal_rows },
            );
            steps = [steps[0] * signal.len(), steps[1] * taps.len()];
        }
        steps
    }

    #[inline]
    fn next_row(&self, rows: &mut [RowAxis]) -> bool {
        rows.iter_mut().zip(&self.places[1..]).any(|(axis, place)| {
            axis.row =
                if usize::from(axis.row) + 1 < place.outputs.len() { axis.row + 1 } else { 0 };
            axis.row > 0
        })
    }

    /// Lists the rows that meet for the current row of the tile: the product of a range per axis.
    #[inline(never)]
    fn list_pairs(&self, rows: &[RowAxis], pairs: &mut List<Pair, MAX_TAPS>) {
        let range = |axis: &RowAxis, place: &Place| {
            let at = isize::from(axis.origin) + axis.row as isize;
            (at, (-at).max(0), (axis.signal_rows as isize - at).min(place.taps.len() as isize))
        };
        pairs.clear();
        let mut start = [0; 2];
        for (axis, place) in rows.iter().zip(&self.places[1..]) {
            let (at, first, end) = range(axis, place);
            if first >= end {
                return;
            }
            start = [
                start[0] + (at + first) as u16 * axis.steps[0],
                start[1] + first as u16 * axis.steps[1],
            ];
        }
        append(pairs, start);
        for (axis, place) in rows.iter().zip(&self.places[1..]) {
            let (_, first, end) = range(axis, place);
            for earlier in 0..pairs.len() * (end - first - 1) as usize {
                let [signal, kernel] = pairs[earlier];
                append(pairs, [signal + axis.steps[0], kernel + axis.steps[1]]);
            }
        }
    }
}

/// One row of a tile, and all that goes into it. Its methods need what the routine does.
struct Row<'a, T> {
    signal: *const T,
    kernel: *const T,
    sums: *mut T,
    pairs: &'a [Pair],
    taps: usize,
    present: &'a Range<usize>,
}

impl<T: Float> Row<'_, T> {
    #[inline(always)]
    unsafe fn exactly<A: Algebra<T>>(&self, len: usize) {
        for &[signal, kernel] in self.pairs {
            for tap in 0..self.taps {
                for i in self.present.start.saturating_sub(tap)
                    ..len.min(self.present.end.saturating_sub(tap))
                {
                    // SAFETY: column `i + tap` of the signal's row is present.
                    unsafe {
                        let product = *self.kernel.add(usize::from(kernel) + tap)
                            * *self.signal.add(usize::from(signal) + i + tap);
                        *self.sums.add(i) = A::exact(*self.sums.add(i), product);
                    }
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn by_strips<A: Algebra<T>, V: Vector<Element = T>>(&self, mut vectors: usize) {
        let mut column = 0;
        while vectors > 0 {
            // Two middling strips hide latency better than a full one and a narrow one.
            let width = match vectors {
                ..STRIP if BARE_METAL => 1,
                _ if BARE_METAL || vectors >= STRIP + STRIP / 2 => STRIP,
                ..=STRIP => vectors,
                _ => vectors / 2,
            };
            macro_rules! by_width {
                ($($width:literal)*) => {
                    match width {
                        $($width if !BARE_METAL => self.strip::<A, V, $width>(column),)*
                        1 => self.strip::<A, V, 1>(column),
                        _ => self.strip::<A, V, STRIP>(column),
                    }
                };
            }
            // SAFETY: the strip is inside the row.
            unsafe { by_width!(2 3 4 5 6 7) }
            (column, vectors) = (column + width * V::LANES, vectors - width);
        }
    }

    /// Combines `W` vectors of outputs, from `column` on.
    #[inline(always)]
    unsafe fn strip<A: Algebra<T>, V: Vector<Element = T>, const W: usize>(&self, column: usize) {
        // Taps that meet only padding are skipped, in whole groups.
        let group = if BARE_METAL { 1 } else { GROUP * V::LANES };
        let first = self.present.start.saturating_sub(column + W * V::LANES - 1) / group * group;
        let end = self.present.end.saturating_sub(column).next_multiple_of(group).min(self.taps);
        // SAFETY: a strip's last vector ends inside the row at the last tap.
        unsafe {
            let mut sums = [V::splat(A::IDENTITY); W];
            for &[signal, kernel] in self.pairs {
                let (signal, kernel) =
                    (self.signal.add(usize::from(signal) + column), self.kernel.add(kernel.into()));
                let mut tap = first;
                while !BARE_METAL && W >= GROUP && tap + group <= end {
                    for tap in tap..tap + V::LANES {
                        take_taps::<T, A, V, W, GROUP>(&mut sums, signal.add(tap), kernel.add(tap));
                    }
                    tap += group;
                }
                for tap in tap..end {
                    take_taps::<T, A, V, W, 1>(&mut sums, signal.add(tap), kernel.add(tap));
                }
            }
            for (k, &sum) in sums.iter().enumerate() {
                let at = self.sums.add(column + k * V::LANES);
                A::merge(V::load(at), sum).store(at);
            }
        }
    }
}

/// Takes `G` taps that lie a vector apart, and loads each vector of the signal once for all.
///
/// # Safety
///
/// The taps must exist, and so must `W + G - 1` vectors of the signal.
#[inline(always)]
unsafe fn take_taps<
    T: Float,
    A: Algebra<T>,
    V: Vector<Element = T>,
    const W: usize,
    const G: usize,
>(
    sums: &mut [V; W],
    signal: *const T,
    kernel: *const T,
) {
    // SAFETY: passed on to the caller.
    unsafe {
        for g in 0..G {
            let weight = V::splat(*kernel.add(g * V::LANES));
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum = A::step(*sum, weight, V::load(signal.add((k + g) * V::LANES)));
            }
        }
    }
}
