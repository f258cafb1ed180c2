//! The expected index tuple under a product of weights (Heyl and Serang's algorithm 11).
//!
//! The array is cut into windows that fit a cache. Each has two groups of axes, and the marginals
//! of those two tell all that is needed.

use crate::element::{Float, Real, SumProduct};
use crate::engine::reduce::{
    ANY, Adapters, Converted, DST, Loop, Loops, Reader, reduce, reduce_loops,
};
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::index::{advance, to_tuple};
use crate::layout::{List, Shape, append, entry, known, set_entry};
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
        unsafe { expected_index_raw::<T, f64>(out, &RawView::of_each(weights)?, self) }
    }
}

/// The expected index, with arithmetic in `F`.
///
/// # Safety
///
/// See `ops::raw`.
#[inline]
pub unsafe fn expected_index_raw<T: Real, F: Float>(
    out: &mut [f64],
    weights: &[RawView],
    workers: &Workers,
) -> Result<()> {
    let reader = const { &Converted::new(T::saturate::<F>) };
    // SAFETY: passed on to the caller.
    unsafe {
        expect(out, weights, reader, T::IS_FLOAT && size_of::<T>() == size_of::<F>(), workers)
    }
}

struct Windows<'a, F> {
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

/// # Safety
///
/// See `ops::raw`. The reader must be made for the weights.
#[inline(never)]
unsafe fn expect<F: Float>(
    out: &mut [f64],
    weights: &[RawView],
    reader: &dyn Reader<F>,
    are_native: bool,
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
    let windows = Windows::new(first, weights, (!are_native).then_some(reader));
    let count = windows.counts.iter().product::<usize>();
    let (mut sums, parts) = ([[F::ZERO; MAX_RANK]; MAX_MOMENT_PARTS], count.min(MAX_MOMENT_PARTS));
    let slots = sums.as_mut_ptr();
    // SAFETY: each part has its own slot, and the caller vouches for the weights.
    unsafe {
        workers.share(parts, first.geometry.count(), &|numbers| {
            numbers.for_each(|part| {
                windows.add_up(&mut *slots.add(part), part_of(&(0..count), part, parts))
            });
        });
    }
    let [totals, others @ ..] = &mut sums;
    for sums in others {
        totals.iter_mut().zip(sums).for_each(|(total, sum)| *total = *total + *sum);
    }
    if !totals.iter().all(|total| total.magnitude() < F::GREATEST) {
        // SAFETY: passed on to the caller.
        unsafe { expect_term_by_term(totals, first.shape(), weights, reader) };
    }
    out.iter_mut().zip(totals).for_each(|(out, total)| *out = (*total).into());
    Ok(())
}

impl<'a, F: Float> Windows<'a, F> {
    fn new(
        first: &'a RawView,
        weights: &'a [RawView<'a>],
        reader: Option<&'a dyn Reader<F>>,
    ) -> Self {
        let shape = first.shape();
        let (mut extents, mut groups) =
            (Shape::from_fn(shape.len(), |_| 1), [List::new(), List::new()]);
        let order = memory_order(&first.geometry);
        let (mut axes, mut len) = (order.iter().peekable(), 1);
        for group in &mut groups {
            let mut room =
                MAX_MARGINAL.min(MAX_MARGINAL * MAX_MARGINAL.min(64) / usize::max(len, 1));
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

    /// Adds up some windows, which are numbered in row-major order. The sums are compensated.
    ///
    /// # Safety
    ///
    /// As for [`expect`].
    #[inline(never)]
    unsafe fn add_up(&self, sums: &mut [F; MAX_RANK], windows: Range<usize>) {
        let (shape, mut lost) = (self.shape, [F::ZERO; MAX_RANK]);
        let Some(mut window) = to_tuple(windows.start, &self.counts) else { return };
        let mut marginal = [F::ZERO; MAX_MARGINAL];
        for _ in windows {
            let full = |axis| entry(&self.extents, axis);
            let start = Shape::from_fn(shape.len(), |axis| entry(&window, axis) * full(axis));
            let extents = Shape::from_fn(shape.len(), |axis| {
                full(axis).min(entry(shape, axis) - entry(&start, axis))
            });
            let mut add = |axis: usize, term: F| {
                let (term, old) = (term + entry(&lost, axis), entry(sums, axis));
                set_entry(sums, axis, old + term);
                set_entry(&mut lost, axis, term - (old + term - old));
            };
            for group in &self.groups[..1 + usize::from(!self.groups[1].is_empty())] {
                // SAFETY: the window is inside the weights, and the group's marginal fits.
                let mut len = unsafe { self.marginal(&mut marginal, &start, &extents, group) };
                for axis in group.iter().rev().map(|&axis| usize::from(axis)) {
                    let extent = entry(&extents, axis).max(1);
                    add(axis, known(fold_outermost(known(marginal.get_mut(..len)), extent)));
                    len /= extent;
                }
            }
            for (axis, &start) in start.iter().enumerate() {
                add(axis, F::from_unsigned(start as u64) * marginal[0]);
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

/// The definition itself, for sums that are not finite. Windows split each index into parts, and
/// would make NaN of an infinite weight wherever one part is 0.
///
/// # Safety
///
/// As for [`expect`].
#[cold]
#[inline(never)]
unsafe fn expect_term_by_term<F: Float>(
    out: &mut [F],
    shape: &[usize],
    weights: &[RawView],
    reader: &dyn Reader<F>,
) {
    let mut tuple = Shape::from_fn(shape.len(), |_| 0);
    out.fill(F::ZERO);
    loop {
        // SAFETY: the tuple is inside the weights.
        let factors = weights.iter().map(|weight| unsafe { reader.one(weight.at(&tuple)) });
        let product = factors.fold(F::UNITY, |product, factor| product * factor);
        for (sum, &i) in out.iter_mut().zip(&*tuple) {
            *sum = *sum + F::from_unsigned(i as u64) * product;
        }
        if !advance(&mut tuple, shape) {
            return;
        }
    }
}
