//! The expected index as it is defined: weight by weight, in short runs along the last axis.

use crate::element::Float;
use crate::engine::reduce::adapters::Reader;
use crate::layout::RawView;
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::nest::{Order, Plan, Position};
use core::ops::Range;

/// A compensated sum for each axis.
#[derive(Clone, Copy)]
pub struct Moments<F> {
    pub sums: [F; MAX_RANK],
    lost: [F; MAX_RANK],
}

impl<F: Float> Moments<F> {
    pub const ZERO: Self = Self { sums: [F::ZERO; MAX_RANK], lost: [F::ZERO; MAX_RANK] };

    pub fn add(&mut self, axis: usize, term: F) {
        if let (Some(sum), Some(lost)) = (self.sums.get_mut(axis), self.lost.get_mut(axis)) {
            let (term, old) = (term + *lost, *sum);
            *sum = old + term;
            *lost = if sum.magnitude() < F::GREATEST { term - (*sum - old) } else { F::ZERO };
        }
    }

    /// Adds the weights of some visits, which are numbered in row-major order, at most `run` at a time.
    ///
    /// # Safety
    ///
    /// The weights must be the views of inputs that have one shape, of rank 1 or more, and suit the reader.
    #[inline(never)]
    pub unsafe fn add_weights(
        &mut self,
        weights: &[RawView],
        reader: &dyn Reader<F>,
        visits: Range<usize>,
        run: usize,
    ) {
        let mut plan = Plan::<MAX_OPERANDS>::new();
        plan.build(weights.first().map_or(&[], RawView::shape), weights, Order::Enumerated);
        let (loops, row, mut left) = (plan.loops(), plan.at(0), visits.len());
        let mut position = Position::new(plan.start);
        position.seek(loops, visits.start);
        while left > 0 {
            let (first, mut at) = (position.counter(0), position.data);
            let (len, mut sum, mut moment) = (run.min(row.len - first).min(left), F::ZERO, F::ZERO);
            for index in first..first + len {
                // SAFETY: each address is that of an element of its weight.
                let factors = at.iter().take(weights.len()).map(|&at| unsafe { reader.one(at) });
                let weight = factors.reduce(|product, factor| product * factor).unwrap_or(F::ZERO);
                (sum, moment) = (sum + weight, moment + F::from_signed(index as i64) * weight);
                row.shift(&mut at, 1);
            }
            for (depth, axis) in (0..loops.len()).rev().enumerate() {
                self.add(
                    axis,
                    if depth == 0 {
                        moment
                    } else {
                        F::from_signed(position.counter(depth) as i64) * sum
                    },
                );
            }
            position.carry(loops, 0, len);
            left -= len;
        }
    }
}
