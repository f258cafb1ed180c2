//! The expected index from marginals, at the speed of the reduction engine.
//!
//! The array is cut into windows that fit a cache. Each has two groups of axes, and the marginals
//! of those two tell all that is needed.

use super::Moments;
use crate::element::{Float, SumProduct};
use crate::engine::reduce::{ANY, Adapters, DST, Loop, Loops, Reader, reduce, reduce_loops};
use crate::layout::index::{advance, to_tuple};
use crate::layout::{List, Shape, append, entry, known, set_entry};
use crate::plan::memory_order;
use crate::view::RawView;
use crate::workers::Workers;
use core::ops::Range;

/// The entries of a marginal.
const MAX_MARGINAL: usize = 1024;

pub(super) struct Windows<'a, F> {
    shape: &'a [usize],
    weights: &'a [RawView<'a>],
    /// Unless the weights are of type `F`.
    reader: Option<&'a dyn Reader<F>>,
    /// The shape of a full window, and the number of windows along each axis.
    extents: Shape,
    counts: Shape,
    /// The axes of each group, innermost first.
    groups: [List<u8, 10>; 2],
}

impl<'a, F: Float> Windows<'a, F> {
    pub fn new(
        first: &'a RawView,
        weights: &'a [RawView<'a>],
        reader: Option<&'a dyn Reader<F>>,
    ) -> Self {
        let shape = first.shape();
        let (mut extents, mut groups) =
            (Shape::from_fn(shape.len(), |_| 1), [List::new(), List::new()]);
        let order = memory_order(&first.geometry);
        let (mut axes, mut len) = (order.iter().peekable(), 1);
        // Threads take whole windows, so all but small arrays have two at least.
        let most = (first.geometry.count() / 2).clamp(4 * MAX_MARGINAL, 64 * MAX_MARGINAL);
        for group in &mut groups {
            let mut room = MAX_MARGINAL.min(most / usize::max(len, 1));
            // An axis is cut only where that leaves pieces of some length.
            while let Some(&axis) = axes.next_if(|&&axis| entry(shape, axis.into()).min(8) <= room)
            {
                let extent = entry(shape, axis.into()).min(room).max(1);
                set_entry(&mut extents, axis.into(), extent);
                (room, len) = (room / extent, len * extent);
                append(group, axis);
            }
        }
        let counts = Shape::from_fn(shape.len(), |axis| {
            entry(shape, axis).div_ceil(entry(&extents, axis).max(1))
        });
        Self { shape, weights, reader, extents, counts, groups }
    }

    pub fn count(&self) -> usize {
        self.counts.iter().product()
    }

    /// Adds up some windows, which are numbered in row-major order.
    ///
    /// # Safety
    ///
    /// As for [`expect`](super::expect).
    #[inline(never)]
    pub unsafe fn add_up(&self, moments: &mut Moments<F>, windows: Range<usize>) {
        let shape = self.shape;
        let mut window = known(to_tuple(windows.start, &self.counts));
        let mut marginal = [F::ZERO; MAX_MARGINAL];
        for _ in windows {
            let full = |axis| entry(&self.extents, axis);
            let start = Shape::from_fn(shape.len(), |axis| entry(&window, axis) * full(axis));
            let extents = Shape::from_fn(shape.len(), |axis| {
                full(axis).min(entry(shape, axis) - entry(&start, axis))
            });
            for group in &self.groups[..1 + usize::from(!self.groups[1].is_empty())] {
                // SAFETY: the window is inside the weights, and the group's marginal fits.
                let mut len = unsafe { self.marginal(&mut marginal, &start, &extents, group) };
                for axis in group.iter().rev().map(|&axis| usize::from(axis)) {
                    let extent = entry(&extents, axis).max(1);
                    moments
                        .add(axis, known(fold_outermost(known(marginal.get_mut(..len)), extent)));
                    len /= extent;
                }
            }
            for (axis, &start) in start.iter().enumerate() {
                moments.add(axis, F::from_unsigned(start as u64) * marginal[0]);
            }
            advance(&mut window, &self.counts);
        }
    }

    /// Sums a window over all axes but those of `group`, and gives the number of results.
    unsafe fn marginal(
        &self,
        out: &mut [F; MAX_MARGINAL],
        start: &[usize],
        extents: &[usize],
        group: &[u8],
    ) -> usize {
        let (mut loops, mut len) = (Loops::new(self.weights.len()), 1);
        loops.data[DST] = out.as_mut_ptr().cast();
        loops.data.iter_mut().zip(self.weights).for_each(|(data, weight)| *data = weight.at(start));
        for &number in self.groups.iter().flatten() {
            let mut axis = Loop { len: entry(extents, number.into()), ..Loop::UNIT };
            for (stride, weight) in axis.strides.iter_mut().zip(self.weights) {
                *stride = weight.geometry.byte_stride(number.into());
            }
            if group.contains(&number) {
                axis.strides[DST] = (len * size_of::<F>()) as isize;
                len *= axis.len;
            }
            loops.add(axis);
        }
        let (sum, serial) = (SumProduct::<F>::default(), &Workers::SERIAL);
        // SAFETY: passed on to the caller.
        unsafe {
            match self.reader {
                None if loops.sources == 1 => reduce_loops::<_, 1>(sum, &mut loops, serial),
                None => reduce_loops::<_, ANY>(sum, &mut loops, serial),
                Some(reader) => reduce::<_, ANY>(
                    sum,
                    &mut loops,
                    Adapters { readers: Some([reader; 2]), writer: None },
                    serial,
                ),
            }
        }
        len
    }
}

/// Sums `table` over its outermost axis into its start, and gives the sum of index times weight on
/// that axis. Each bit of the index is one halving, so all sums are pairwise.
fn fold_outermost<F: Float>(table: &mut [F], mut len: usize) -> Option<F> {
    /// Gives the start and the rest.
    fn add_rest_to_start<F: Float>(values: &mut [F], at: usize) -> Option<(&mut [F], &mut [F])> {
        let (start, rest) = values.split_at_mut_checked(at)?;
        start.iter_mut().zip(&*rest).for_each(|(a, b)| *a = *a + *b);
        Some((start, rest))
    }
    let (inner, mut moment) = (table.len().checked_div(len)?, F::ZERO);
    while len > 1 {
        let bit = len.next_power_of_two() / 2;
        let (_, mut upper) = add_rest_to_start(table.get_mut(..len * inner)?, bit * inner)?;
        while upper.len() > 1 {
            let half = upper.len().div_ceil(2);
            (upper, _) = add_rest_to_start(upper, half)?;
        }
        (moment, len) = (moment + F::from_unsigned(bit as u64) * *upper.first()?, bit);
    }
    Some(moment)
}
