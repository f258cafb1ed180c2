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
use crate::cpu::simd::{FloatVector, Vector, Width};
use crate::cpu::{Vectorised, Vectors};
use crate::element::Float;
use alloc::sync::Arc;
use alloc::vec::Vec;
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftNum};

/// The columns that are transformed together fill this many bytes of each row.
const BATCH_BYTES: usize = 64;

/// Complex numbers as their real and imaginary parts in turn.
pub(super) fn parts<T>(values: &mut [Complex<T>]) -> &mut [T] {
    // SAFETY: `Complex<T>` is `repr(C)`, with two fields of `T`.
    unsafe { core::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), 2 * values.len()) }
}

/// The powers of a root of unity, each as the product of two that are listed.
struct Roots {
    order: usize,
    low_bits: u32,
    /// The lowest powers, and then every so many.
    listed: Vec<Complex<f64>>,
}

impl Roots {
    fn new(order: usize) -> Option<Self> {
        let low_bits = order.ilog2().div_ceil(2);
        let powers = (0..1 << low_bits).chain((0..order).step_by(1 << low_bits));
        let mut listed = Vec::new();
        listed.try_reserve_exact(powers.size_hint().0).ok()?;
        let angle = core::f64::consts::TAU / order as f64;
        listed.extend(powers.map(|power| {
            // Small angles are rounded least.
            let nearest =
                if power > order / 2 { power as f64 - order as f64 } else { power as f64 };
            let (im, re) = libm::sincos(angle * nearest);
            Complex { re, im }
        }));
        Some(Self { order, low_bits, listed })
    }

    /// `power` is less than the order from 0.
    #[inline]
    fn get<T: Float>(&self, power: isize) -> [T; 2] {
        let (steps, low) = (power.unsigned_abs(), 1 << self.low_bits);
        debug_assert!(steps < self.order);
        let root = self.listed[steps % low] * self.listed[low + (steps >> self.low_bits)];
        [root.re, if power < 0 { -root.im } else { root.im }].map(T::from_double)
    }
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

/// Complex numbers as a vector of real parts and one of imaginary parts.
type Split<T, W> = [<T as crate::element::Fraction>::Floats<W>; 2];

#[inline(always)]
fn product<W, V: FloatVector<W>>([a, b]: [V; 2], [c, d]: [V; 2]) -> [V; 2] {
    [a * c - b * d, a.mul_add(d, b * c)]
}

#[inline(always)]
fn splat<T: Float, W: Width>(w: W, [re, im]: [T; 2]) -> Split<T, W> {
    [Vector::splat(w, re), Vector::splat(w, im)]
}

/// Lists the powers of a root that are multiples of `step`.
struct ListTurns<'a, T> {
    turns: &'a mut [T],
    roots: &'a Roots,
    step: isize,
}

impl<T: Float> Vectorised for ListTurns<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let lanes = T::Floats::<W>::LANES;
        let (re, im) = self.turns.split_at_mut(self.turns.len() / 2);
        let mut first = [[T::ZERO; UNIT]; 2];
        for column in 0..UNIT {
            [first[0][column], first[1][column]] = self.roots.get(self.step * column as isize);
        }
        for (i, (re, im)) in re.chunks_exact_mut(UNIT).zip(im.chunks_exact_mut(UNIT)).enumerate() {
            let factor = splat(w, self.roots.get::<T>(self.step * (i * UNIT) as isize));
            for k in 0..UNIT / lanes {
                let at = k * lanes;
                let turns = [Vector::load(w, &first[0][at..]), Vector::load(w, &first[1][at..])];
                let turns = product(turns, factor);
                turns[0].store(&mut re[at..]);
                turns[1].store(&mut im[at..]);
            }
        }
    }
}

/// Turns a row of the matrix into a line of complex numbers, or such a line back into the row.
struct Turn<'a, T, const FORWARD: bool> {
    re: &'a mut [T],
    im: &'a mut [T],
    line: &'a mut [T],
    turns: &'a [T],
    sign: T,
}

impl<T: Float, const FORWARD: bool> Vectorised for Turn<'_, T, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, _: W) {
        let (len, sign) = (self.re.len(), self.sign);
        let (im, (cos, sin)) = (&mut self.im[..len], self.turns[..2 * len].split_at(len));
        let line = &mut self.line.as_chunks_mut::<2>().0[..len];
        for k in 0..len {
            let [a, b] = if FORWARD { [self.re[k], im[k]] } else { line[k] };
            let turned = [a * cos[k] - b * sin[k], a * sin[k] + b * cos[k]];
            match FORWARD {
                true => line[k] = turned,
                false => [self.re[k], im[k]] = [turned[0], turned[1] * sign],
            }
        }
    }
}

/// Some columns of the matrix from `first` on, and room for them as lines of complex numbers.
struct Batch<'a, T> {
    block: &'a mut [T],
    batch: &'a mut [T],
    turns: &'a [Complex<T>],
    first: usize,
    columns: usize,
}

/// Transposes the first `LANES` vectors.
#[inline(always)]
fn transpose<W, V: Vector<W>>(mut square: [V; UNIT]) -> [V; UNIT] {
    for _ in 0..V::LANES.ilog2() {
        let before = square;
        for k in 0..V::LANES / 2 {
            (square[2 * k], square[2 * k + 1]) = before[k].interleave(before[k + V::LANES / 2]);
        }
    }
    square
}

/// Fills a batch from the matrix. On the way forward, it turns each row.
struct Gather<'a, T, const FORWARD: bool>(Batch<'a, T>);

/// Empties a batch into the matrix. On the way back, it turns each row and conjugates.
struct Scatter<'a, T, const FORWARD: bool>(Batch<'a, T>);

impl<T: Float, const FORWARD: bool> Vectorised for Gather<'_, T, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let (Batch { block, batch, turns, first, columns }, lanes) =
            (self.0, T::Floats::<W>::LANES);
        let (half, line) = (block.len() / 2, 2 * turns.len());
        for (i, turns) in turns.chunks_exact(lanes / 2).enumerate() {
            for column in (0..BATCH_BYTES / size_of::<T>()).step_by(lanes) {
                let mut square = [Vector::splat(w, T::ZERO); UNIT];
                for k in 0..lanes / 2 {
                    let at = (i * lanes / 2 + k) * columns + first + column;
                    let mut row: Split<T, W> =
                        [Vector::load(w, &block[at..]), Vector::load(w, &block[half + at..])];
                    if FORWARD {
                        row = product(row, splat(w, [turns[k].re, turns[k].im]));
                    }
                    [square[2 * k], square[2 * k + 1]] = row;
                }
                let square = transpose(square);
                for k in 0..lanes {
                    square[k].store(&mut batch[(column + k) * line + i * lanes..]);
                }
            }
        }
    }
}

impl<T: Float, const FORWARD: bool> Vectorised for Scatter<'_, T, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let (Batch { block, batch, turns, first, columns }, lanes) =
            (self.0, T::Floats::<W>::LANES);
        let (half, line) = (block.len() / 2, 2 * turns.len());
        for (i, turns) in turns.chunks_exact(lanes / 2).enumerate() {
            for column in (0..BATCH_BYTES / size_of::<T>()).step_by(lanes) {
                let mut square: [T::Floats<W>; UNIT] = [Vector::splat(w, T::ZERO); UNIT];
                for k in 0..lanes {
                    square[k] = Vector::load(w, &batch[(column + k) * line + i * lanes..]);
                }
                let square = transpose(square);
                for k in 0..lanes / 2 {
                    let mut row = [square[2 * k], square[2 * k + 1]];
                    if !FORWARD {
                        row = product(row, splat(w, [turns[k].re, turns[k].im]));
                        row[1] = row[1].xor(Vector::splat(w, -T::ZERO));
                    }
                    let at = (i * lanes / 2 + k) * columns + first + column;
                    row[0].store(&mut block[at..]);
                    row[1].store(&mut block[half + at..]);
                }
            }
        }
    }
}

/// Sets each of `line` to its conjugate times its twin in `factors`.
pub(super) struct Multiply<'a, T> {
    pub line: &'a mut [Complex<T>],
    pub factors: &'a [Complex<T>],
}

impl<T: Float> Vectorised for Multiply<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, _: W) {
        for (a, b) in self.line.iter_mut().zip(self.factors) {
            (a.re, a.im) = (a.re * b.re + a.im * b.im, a.re * b.im - a.im * b.re);
        }
    }
}

/// Multiplies numbers by a factor, and tells whether all are finite. They fill whole vectors.
pub(super) struct Scale<'a, T>(pub &'a mut [T], pub T);

impl<T: Float> Vectorised for Scale<'_, T> {
    type Output = bool;

    #[inline(always)]
    fn run<W: Width>(self, w: W) -> bool {
        let (zero, factor) = (T::Floats::<W>::splat(w, T::ZERO), Vector::splat(w, self.1));
        let mut wild = zero.unequal(zero);
        for values in self.0.chunks_exact_mut(T::Floats::<W>::LANES) {
            let scaled = T::Floats::<W>::load(w, values) * factor;
            wild = wild | (scaled * zero).unequal(zero);
            scaled.store(values);
        }
        !T::Floats::<W>::any(wild)
    }
}
