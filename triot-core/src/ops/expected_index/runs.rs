//! The expected index from short runs of weights along one axis, which needs next to no stack.

use super::Moments;
use crate::element::Float;
use crate::engine::reduce::Reader;
use crate::layout::index::{advance, to_tuple};
use crate::layout::{List, Shape, append, entry, known, set_entry};
use crate::limits::MAX_OPERANDS;
use crate::view::RawView;
use core::ops::Range;

pub(super) struct Runs<'a, F> {
    shape: &'a [usize],
    weights: &'a [RawView<'a>],
    reader: &'a dyn Reader<F>,
    /// The longest axis, and the weights in a full run along it.
    along: usize,
    len: usize,
    /// The number of runs along each axis.
    counts: Shape,
}

impl<'a, F: Float> Runs<'a, F> {
    #[inline(never)]
    pub fn new(
        shape: &'a [usize],
        weights: &'a [RawView<'a>],
        reader: &'a dyn Reader<F>,
        len: usize,
    ) -> Self {
        let along = (0..shape.len()).max_by_key(|&axis| entry(shape, axis)).unwrap_or(0);
        let counts = Shape::from_fn(shape.len(), |axis| {
            entry(shape, axis).div_ceil(if axis == along { len.max(1) } else { 1 })
        });
        Self { shape, weights, reader, along, len, counts }
    }

    pub fn count(&self) -> usize {
        self.counts.iter().product()
    }

    /// Adds up some runs, which are numbered in row-major order. The rank is not 0.
    ///
    /// # Safety
    ///
    /// As for [`expect`](super::expect).
    #[inline(never)]
    pub unsafe fn add_up(&self, moments: &mut Moments<F>, runs: Range<usize>) {
        let mut run = known(to_tuple(runs.start, &self.counts));
        for _ in runs {
            let (mut start, first) = (run.clone(), entry(&run, self.along) * self.len);
            set_entry(&mut start, self.along, first);
            let mut rows = List::<_, MAX_OPERANDS>::new();
            for weight in self.weights {
                append(&mut rows, (weight.at(&start), weight.geometry.byte_stride(self.along)));
            }
            // From the end, each weight joins the moment once for each step back to the start.
            let (mut mass, mut moment) = (F::ZERO, F::ZERO);
            for step in (0..self.len.min(entry(self.shape, self.along) - first)).rev() {
                // SAFETY: the run is inside the weights.
                let factors = rows.iter().map(|&(row, stride)| unsafe {
                    self.reader.one(row.wrapping_offset(stride * step as isize))
                });
                let product = factors.reduce(|product, factor| product * factor);
                (mass, moment) = (mass + product.unwrap_or(F::UNITY), moment + mass);
            }
            for (axis, &start) in start.iter().enumerate() {
                let own = if axis == self.along { moment } else { F::ZERO };
                moments.add(axis, F::from_unsigned(start as u64) * mass + own);
            }
            advance(&mut run, &self.counts);
        }
    }
}
