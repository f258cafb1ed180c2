//! The passes over memory that come between the short transforms, in vectors.

#![forbid(unsafe_code)]

use super::line::UNIT;
use super::roots::Roots;
use crate::cpu::Vectorised;
use crate::cpu::simd::{FloatVector, Vector, Width};
use crate::element::Float;
use rustfft::num_complex::Complex;

/// The columns that are transformed together fill this many bytes of each row.
pub(super) const BATCH_BYTES: usize = 64;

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
pub(super) struct ListTurns<'a, T> {
    pub turns: &'a mut [T],
    pub roots: &'a Roots,
    pub step: isize,
}

impl<T: Float> Vectorised for ListTurns<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, w: W) {
        let lanes = T::Floats::<W>::LANES;
        let (re, im) = self.turns.split_at_mut(self.turns.len() / 2);
        let mut first = [[T::ZERO; UNIT]; 2];
        let [first_re, first_im] = &mut first;
        for (column, (re, im)) in first_re.iter_mut().zip(first_im).enumerate() {
            [*re, *im] = self.roots.get(self.step * column as isize);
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
pub(super) struct Turn<'a, T, const FORWARD: bool> {
    pub re: &'a mut [T],
    pub im: &'a mut [T],
    pub line: &'a mut [T],
    pub turns: &'a [T],
    pub sign: T,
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
pub(super) struct Batch<'a, T> {
    pub block: &'a mut [T],
    pub batch: &'a mut [T],
    pub turns: &'a [Complex<T>],
    pub first: usize,
    pub columns: usize,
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
pub(super) struct Gather<'a, T, const FORWARD: bool>(pub Batch<'a, T>);

/// Empties a batch into the matrix. On the way back, it turns each row and conjugates.
pub(super) struct Scatter<'a, T, const FORWARD: bool>(pub Batch<'a, T>);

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

/// Multiplies numbers by a factor.
pub(super) struct Scale<'a, T>(pub &'a mut [T], pub T);

impl<T: Float> Vectorised for Scale<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<W: Width>(self, _: W) {
        self.0.iter_mut().for_each(|number| *number = *number * self.1);
    }
}
