//! The spectrum of a long sequence of real numbers, from short complex transforms.
//!
//! A sequence of `2n` numbers is a polynomial modulo `x^2n + 1`. Its remainder modulo `x^n - i`
//! loses nothing, and has the two halves as its real and imaginary parts. Turning term `j` by `j / n`
//! of a right angle makes the product of two such remainders a cyclic one. So one complex transform
//! of length `n` serves, with nothing to untangle after it.
//!
//! Those `n` terms are a matrix. Its columns are transformed, then turned, then its rows. That keeps
//! plans short, and all work in the cache. The spectrum's order is scrambled, which a product does
//! not mind. The inverse is the conjugate of the same steps, in reverse, on the conjugate.

use super::line::{self, UNIT};
use super::passes::{BATCH_BYTES, Batch, Gather, ListTurns, Scatter, Turn};
use super::roots::Roots;
use crate::cpu::Vectors;
use crate::element::Float;
use alloc::sync::Arc;
use alloc::vec::Vec;
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftNum};

/// Complex numbers as their real and imaginary parts in turn.
pub(super) fn parts<T>(values: &mut [Complex<T>]) -> &mut [T] {
    // SAFETY: `Complex<T>` is `repr(C)`, with two fields of `T`.
    unsafe { core::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), 2 * values.len()) }
}

/// The plans for sequences of `2 * rows * columns` numbers.
pub(super) struct Transform<T> {
    pub rows: usize,
    pub columns: usize,
    /// Of a column, unless there is one row.
    down: Option<Arc<dyn Fft<T>>>,
    along: Arc<dyn Fft<T>>,
    roots: Roots,
    vectors: Vectors,
}

/// What one thread needs to run a transform.
pub(super) struct Workspace<'a, T> {
    /// A batch of columns, and the turn of each row.
    batch: &'a mut [Complex<T>],
    row_turns: &'a mut [Complex<T>],
    /// The turn of each column of the row `turned`: all real parts, and then all imaginary ones.
    turns: &'a mut [T],
    turned: Option<usize>,
    scratch: &'a mut [Complex<T>],
}

impl<T: Float + FftNum> Transform<T> {
    const BATCH: usize = BATCH_BYTES / size_of::<T>();

    /// Takes two of the quick lengths, or one row. Gives `None` if memory is short.
    pub fn new([rows, columns]: [usize; 2], vectors: Vectors) -> Option<Self> {
        let roots = Roots::new(4 * rows * columns)?;
        let mut trial = Vec::<u8>::new();
        trial.try_reserve_exact(line::bytes_to_plan(rows) + line::bytes_to_plan(columns)).ok()?;
        drop(core::hint::black_box(trial));
        let along = line::plan(columns, vectors);
        let down = (rows > 1)
            .then(|| if rows == columns { along.clone() } else { line::plan(rows, vectors) });
        Some(Self { rows, columns, down, along, roots, vectors })
    }

    /// The complex numbers in a workspace. They are whole cache lines.
    pub fn workspace_len(&self) -> usize {
        let plans = self.down.iter().chain([&self.along]);
        let scratch = plans.map(|plan| plan.get_inplace_scratch_len()).max().unwrap_or(0);
        (self.rows * (Self::BATCH + 1)).next_multiple_of(UNIT)
            + self.columns
            + scratch.next_multiple_of(UNIT)
    }

    pub fn workspace<'a>(&self, room: &'a mut [Complex<T>]) -> Workspace<'a, T> {
        let (batch, room) = room.split_at_mut(self.rows * Self::BATCH);
        let (turns, room) = room.split_at_mut(self.columns);
        let (scratch, row_turns) = room.split_at_mut(room.len() - self.rows);
        for (row, turn) in row_turns.iter_mut().enumerate() {
            [turn.re, turn.im] = self.roots.get((row * self.columns) as isize);
        }
        Workspace { batch, row_turns, turns: parts(turns), turned: None, scratch }
    }

    /// The first step to the spectrum of `block`, in place.
    pub fn transform_columns(&self, block: &mut [T], space: &mut Workspace<T>) {
        self.columns::<true>(block, space);
    }

    /// The last step from a spectrum.
    pub fn restore_columns(&self, block: &mut [T], space: &mut Workspace<T>) {
        self.columns::<false>(block, space);
    }

    fn columns<const FORWARD: bool>(&self, block: &mut [T], space: &mut Workspace<T>) {
        let Some(down) = &self.down else { return };
        for first in (0..self.columns).step_by(Self::BATCH) {
            let (turns, columns) = (&*space.row_turns, self.columns);
            let batch = parts(space.batch);
            self.vectors.run(Gather::<T, FORWARD>(Batch { block, batch, turns, first, columns }));
            down.process_with_scratch(space.batch, space.scratch);
            let batch = parts(space.batch);
            self.vectors.run(Scatter::<T, FORWARD>(Batch { block, batch, turns, first, columns }));
        }
    }

    /// Gives one row of the spectrum, after [`transform_columns`](Self::transform_columns).
    pub fn transform_row(
        &self,
        block: &mut [T],
        row: usize,
        spectrum: &mut [Complex<T>],
        space: &mut Workspace<T>,
    ) {
        self.vectors.run(self.turn::<true>(block, row, spectrum, space));
        self.along.process_with_scratch(spectrum, space.scratch);
    }

    /// Takes the conjugate of one row of a spectrum, and spoils it. The sequence comes out
    /// `rows * columns` times too large.
    pub fn restore_row(
        &self,
        block: &mut [T],
        row: usize,
        spectrum: &mut [Complex<T>],
        space: &mut Workspace<T>,
    ) {
        self.along.process_with_scratch(spectrum, space.scratch);
        self.vectors.run(self.turn::<false>(block, row, spectrum, space));
    }

    fn turn<'a, const FORWARD: bool>(
        &'a self,
        block: &'a mut [T],
        row: usize,
        spectrum: &'a mut [Complex<T>],
        space: &'a mut Workspace<T>,
    ) -> Turn<'a, T, FORWARD> {
        if space.turned.replace(row) != Some(row) {
            let (roots, step) = (&self.roots, 1 - 4 * row as isize);
            self.vectors.run(ListTurns { turns: space.turns, roots, step });
        }
        let (re, im) = block.split_at_mut(self.rows * self.columns);
        let [re, im] = [re, im].map(|half| &mut half[row * self.columns..][..self.columns]);
        // With one row this is also the last step, which conjugates.
        let sign = if self.down.is_some() { T::UNITY } else { -T::UNITY };
        Turn { re, im, line: parts(spectrum), turns: space.turns, sign }
    }
}
