//! The innermost loops: the terms of a group of outputs, which stays in registers.
//!
//! Nearly every load of the signal is unaligned, and costs more than the step that it feeds. So one
//! load serves two rows of outputs, or, in a long run of taps, several that lie a vector apart.

#![forbid(unsafe_code)]

use super::array::stencil::{Line, Tap};
use crate::cpu::simd::{Vector, Width};
use crate::element::Quick;

/// So many taps that lie a vector apart are taken together.
pub(in crate::engine) const TOGETHER: usize = 4;

/// `N` neighbouring vectors of results.
pub(in crate::engine) struct Sums<A: Quick, W: Width, const N: usize> {
    algebra: A,
    w: W,
    vectors: [A::Vector<W>; N],
}

impl<A: Quick, W: Width, const N: usize> Sums<A, W, N> {
    const LANES: usize = A::Vector::<W>::LANES;
    const LEN: usize = N * Self::LANES;

    #[inline(always)]
    pub fn new(algebra: A, w: W) -> Self {
        Self { algebra, w, vectors: [Vector::splat(w, algebra.identity()[0]); N] }
    }

    #[inline(always)]
    fn step(&mut self, weight: A::Element, values: &[A::Element]) {
        let (w, weight) = (self.w, Vector::splat(self.w, weight));
        for k in 0..N {
            let values = Vector::load(w, &values[k * Self::LANES..]);
            self.vectors[k] = self.algebra.quickly(w, self.vectors[k], weight, values);
        }
    }

    #[inline(always)]
    pub fn take(&mut self, line: &Line<A::Element>, column: usize) -> Option<()> {
        for (weight, values) in line.terms(column, Self::LEN)? {
            self.step(weight, values);
        }
        Some(())
    }

    /// Also gives the same values to the group below, with the weights of `taps`.
    #[inline(always)]
    pub fn take_with(
        &mut self,
        line: &Line<A::Element>,
        column: usize,
        (lower, taps): (&mut Self, &[Tap<A::Element>]),
    ) -> Option<()> {
        let (algebra, w) = (self.algebra, self.w);
        for ((above, values), below) in line.terms(column, Self::LEN)?.zip(taps) {
            let (above, below) = (Vector::splat(w, above), Vector::splat(w, below.weight));
            for k in 0..N {
                let values = Vector::load(w, &values[k * Self::LANES..]);
                self.vectors[k] = algebra.quickly(w, self.vectors[k], above, values);
                lower.vectors[k] = algebra.quickly(w, lower.vectors[k], below, values);
            }
        }
        Some(())
    }

    /// Takes taps that meet neighbouring numbers, from the first of `signal` on.
    #[inline(always)]
    pub fn take_run(
        &mut self,
        mut taps: &[Tap<A::Element>],
        mut signal: &[A::Element],
    ) -> Option<()> {
        let batch = TOGETHER * Self::LANES;
        while N >= TOGETHER && taps.len() >= batch {
            let values = signal.get(..Self::LEN + batch - 1)?;
            for lane in 0..Self::LANES {
                for g in 0..TOGETHER {
                    let tap = lane + g * Self::LANES;
                    self.step(taps[tap].weight, &values[tap..]);
                }
            }
            (taps, signal) = (&taps[batch..], &signal[batch..]);
        }
        for (tap, values) in taps.iter().zip(signal.windows(Self::LEN)) {
            self.step(tap.weight, values);
        }
        Some(())
    }

    /// Sets `out`, or merges into it. Gives `None` if a result needs care.
    #[inline(always)]
    pub fn store(mut self, out: &mut [A::Element], adds: bool) -> Option<()> {
        let out = out.get_mut(..Self::LEN)?;
        if adds {
            for k in 0..N {
                let earlier = Vector::load(self.w, &out[k * Self::LANES..]);
                [self.vectors[k], _] =
                    self.algebra.merge(self.w, [earlier; 2], [self.vectors[k]; 2]);
            }
        }
        for k in 0..N {
            if let Some(special) = self.algebra.needs_care(self.w, self.vectors[k])
                && A::Vector::<W>::any(special)
            {
                return None;
            }
            self.vectors[k].store(&mut out[k * Self::LANES..]);
        }
        Some(())
    }
}
