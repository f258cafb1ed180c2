//! The expected index tuple under a product of weights (Heyl and Serang's algorithm 11).
//!
//! The array is cut into windows that fit a cache. Each has two groups of axes, and the marginals
//! of those two tell all that is needed.

use crate::element::{Real, SumProduct};
use crate::engine::reduce::{
    ANY, Adapters, Converted, DST, Loop, Loops, Reader, reduce, reduce_loops,
};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::index::{advance, to_tuple};
use crate::layout::{List, Shape, append};
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::plan::{check_same_shapes, memory_order, part_of};
use crate::profile::{MAX_MARGINAL, MAX_MOMENT_PARTS};
use crate::view::{AsView, RawView};
use crate::workers::Workers;
use core::ops::Range;

/// Sets `out[k]` to the sum, over all tuples `t`, of `t[k]` times the product of the weights at `t`.
/// If that product sums to 1, this is the mean tuple. Divided by the sum, it is the centre of mass.
///
/// There are 1 to 8 weights, of one shape, and `out` has an entry per axis. The arithmetic is in
/// `f64`.
///
/// ```
/// let weights = triot_core::View::new(&[0.125, 0.125, 0.25, 0.5], &[2, 2])?;
/// let mut mean = [0.0; 2];
/// triot_core::ops::expected_index(&mut mean, &[weights])?;
/// assert_eq!(mean, [0.75, 0.625]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn expected_index<T: Real>(out: &mut [f64], weights: &[impl AsView<T>]) -> Result<()> {
    Workers::SERIAL.expected_index(out, weights)
}

impl Workers<'_> {
    /// [`ops::expected_index`](super::expected_index()) on these workers.
    #[inline]
    pub fn expected_index<T: Real>(
        &self,
        out: &mut [f64],
        weights: &[impl AsView<T>],
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { expected_index_raw::<T>(out, &RawView::of_each(weights)?, self) }
    }
}

/// The expected index.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn expected_index_raw<T: Real>(
    out: &mut [f64],
    weights: &[RawView],
    workers: &Workers,
) -> Result<()> {
    let doubles = const { &Converted::new(T::saturate::<f64>) };
    // SAFETY: passed on to the caller.
    unsafe { expect(out, weights, doubles, T::IS_FLOAT && size_of::<T>() == 8, workers) }
}

struct Windows<'a> {
    weights: &'a [RawView<'a>],
    /// Unless the weights are doubles.
    reader: Option<&'a dyn Reader<f64>>,
    /// The shape of a full window, and the number of windows along each axis.
    extents: Shape,
    counts: Shape,
    /// The axes of each group, innermost first.
    groups: [List<u8, 10>; 2],
}

/// # Safety
///
/// See `ops::raw`. The reader must be made for the weights.
#[inline(never)]
unsafe fn expect(
    out: &mut [f64],
    weights: &[RawView],
    reader: &dyn Reader<f64>,
    are_doubles: bool,
    workers: &Workers,
) -> Result<()> {
    let first = weights.first().ok_or(ErrorKind::InvalidArgument)?;
    ensure(weights.len() <= MAX_OPERANDS, ErrorKind::OperandLimit)?;
    for (operand, other) in weights.iter().enumerate() {
        check_same_shapes(&[first.geometry, other.geometry])
            .map_err(|error| error.in_operand(operand))?;
    }
    ensure(out.len() == first.shape().len(), ErrorKind::RankMismatch)?;
    out.fill(0.0);
    if first.geometry.is_empty() {
        return Ok(());
    }
    let windows = Windows::new(weights, (!are_doubles).then_some(reader));
    let count = windows.counts.iter().product::<usize>();
    let (mut sums, parts) = ([[0.0; MAX_RANK]; MAX_MOMENT_PARTS], count.min(MAX_MOMENT_PARTS));
    let slots = sums.as_mut_ptr();
    // SAFETY: each part has its own slot, and the caller vouches for the weights.
    unsafe {
        workers.share(parts, first.geometry.count(), &|numbers| {
            numbers.for_each(|part| {
                windows.add_up(&mut *slots.add(part), part_of(&(0..count), part, parts))
            });
        });
        sums.iter().for_each(|sums| out.iter_mut().zip(sums).for_each(|(out, sum)| *out += sum));
        if !out.iter().all(|sum| sum.is_finite()) {
            expect_term_by_term(out, weights, reader);
        }
    }
    Ok(())
}

impl<'a> Windows<'a> {
    fn new(weights: &'a [RawView<'a>], reader: Option<&'a dyn Reader<f64>>) -> Self {
        let shape = weights[0].shape();
        let (mut extents, mut groups) =
            (Shape::from_fn(shape.len(), |_| 1), [List::new(), List::new()]);
        let order = memory_order(&weights[0].geometry);
        let (mut axes, mut len) = (order.iter().peekable(), 1);
        for group in &mut groups {
            let mut room = MAX_MARGINAL.min(MAX_MARGINAL * MAX_MARGINAL.min(64) / len);
            // An axis is cut only where that leaves pieces of some length.
            while let Some(&axis) = axes.next_if(|&&axis| shape[usize::from(axis)].min(8) <= room) {
                let extent = shape[usize::from(axis)].min(room);
                (extents[usize::from(axis)], room, len) = (extent, room / extent, len * extent);
                append(group, axis);
            }
        }
        let counts = Shape::from_fn(shape.len(), |axis| shape[axis].div_ceil(extents[axis]));
        Self { weights, reader, extents, counts, groups }
    }

    /// Adds up some windows, which are numbered in row-major order. The sums are compensated.
    ///
    /// # Safety
    ///
    /// As for [`expect`].
    #[inline(never)]
    unsafe fn add_up(&self, sums: &mut [f64; MAX_RANK], windows: Range<usize>) {
        let (shape, mut lost) = (self.weights[0].shape(), [0.0; MAX_RANK]);
        let Some(mut window) = to_tuple(windows.start, &self.counts) else { return };
        let mut marginal = [0.0; MAX_MARGINAL];
        for _ in windows {
            let start = Shape::from_fn(shape.len(), |axis| window[axis] * self.extents[axis]);
            let extents = Shape::from_fn(shape.len(), |axis| {
                self.extents[axis].min(shape[axis] - start[axis])
            });
            let mut add = |axis: usize, term: f64| {
                let (term, old) = (term + lost[axis], sums[axis]);
                sums[axis] += term;
                lost[axis] = term - (sums[axis] - old);
            };
            for group in &self.groups[..1 + usize::from(!self.groups[1].is_empty())] {
                // SAFETY: the window is inside the weights, and the group's marginal fits.
                let mut len = unsafe { self.marginal(&mut marginal, &start, &extents, group) };
                for axis in group.iter().rev().map(|&axis| usize::from(axis)) {
                    add(axis, fold_outermost(&mut marginal[..len], extents[axis]));
                    len /= extents[axis];
                }
            }
            start
                .iter()
                .enumerate()
                .for_each(|(axis, &start)| add(axis, start as f64 * marginal[0]));
            advance(&mut window, &self.counts);
        }
    }

    /// Sums a window over all axes but those of `group`, and gives the number of results.
    unsafe fn marginal(
        &self,
        out: &mut [f64; MAX_MARGINAL],
        start: &[usize],
        extents: &[usize],
        group: &[u8],
    ) -> usize {
        let (mut loops, mut len) = (Loops::new(self.weights.len()), 1);
        loops.data[DST] = out.as_mut_ptr().cast();
        loops.data.iter_mut().zip(self.weights).for_each(|(data, weight)| *data = weight.at(start));
        for &number in self.groups.iter().flatten() {
            let mut axis = Loop { len: extents[usize::from(number)], ..Loop::UNIT };
            for (stride, weight) in axis.strides.iter_mut().zip(self.weights) {
                *stride = weight.geometry.byte_stride(number.into());
            }
            if group.contains(&number) {
                axis.strides[DST] = (len * size_of::<f64>()) as isize;
                len *= axis.len;
            }
            loops.add(axis);
        }
        let (sum, serial) = (SumProduct::<f64>::default(), &Workers::SERIAL);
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
fn fold_outermost(table: &mut [f64], mut len: usize) -> f64 {
    fn add_rest_to_start(values: &mut [f64], at: usize) {
        let (start, rest) = values.split_at_mut(at);
        start.iter_mut().zip(rest).for_each(|(a, b)| *a += *b);
    }
    let (inner, mut moment) = (table.len() / len, 0.0);
    while len > 1 {
        let bit = len.next_power_of_two() / 2;
        add_rest_to_start(&mut table[..len * inner], bit * inner);
        let mut upper = &mut table[bit * inner..len * inner];
        while upper.len() > 1 {
            let half = upper.len().div_ceil(2);
            add_rest_to_start(upper, half);
            upper = &mut upper[..half];
        }
        (moment, len) = (moment + bit as f64 * upper[0], bit);
    }
    moment
}

/// The definition itself, for sums that are not finite. Windows split each index into parts, and
/// would make NaN of an infinite weight wherever one part is 0.
///
/// # Safety
///
/// As for [`expect`].
#[cold]
#[inline(never)]
unsafe fn expect_term_by_term(out: &mut [f64], weights: &[RawView], reader: &dyn Reader<f64>) {
    let mut tuple = Shape::from_fn(out.len(), |_| 0);
    out.fill(0.0);
    loop {
        // SAFETY: the tuple is inside the weights.
        let product: f64 =
            weights.iter().map(|weight| unsafe { reader.one(weight.at(&tuple)) }).product();
        out.iter_mut().zip(tuple.iter()).for_each(|(sum, &i)| *sum += i as f64 * product);
        if !advance(&mut tuple, weights[0].shape()) {
            return;
        }
    }
}
