//! The entry for the expected index, which comes from marginals.
//!
//! The array is cut into windows that fit a cache. Each has two groups of axes, and the marginals
//! of those two tell all that is needed.

use super::adapters::{Adapters, Converted, Reader};
use super::nest::{DST, Loop, ReductionNest};
use super::terms::Terms;
use super::{ANY, CheckedNest, IS_TILED};
use crate::element::{Float, Real, SumProduct};
use crate::engine::cascade::RADIX;
use crate::engine::small::moments::Moments;
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::index::to_tuple;
use crate::layout::{List, RawView, Shape, append, check_same_shapes, entry, known, set_entry};
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::nest::part_of;
use crate::view::Input;
use crate::workers::{Workers, quietly};
use core::ops::Range;

/// The entries of a marginal, and the parts that threads can take.
const MAX_MARGINAL: usize = 512;
const MAX_PARTS: usize = if IS_TILED { 8 } else { 2 };

/// Sets `out[k]` to the sum of index `k` times the product of the weights. The arithmetic is in `F`.
#[inline]
pub fn moments<T: Real, F: Float>(
    out: &mut [f64],
    weights: &[Input<T>],
    workers: &Workers,
) -> Result<()> {
    let is_native = T::IS_FLOAT && size_of::<T>() == size_of::<F>();
    let reader: &dyn Reader<F> = const { &Converted::new(T::saturate::<F>) };
    // SAFETY: they are inputs of `T`.
    unsafe { check_and_add_up(out, Input::views(weights), (reader, is_native), workers) }
}

/// # Safety
///
/// The weights must be the views of inputs, of the type that the reader takes. If they are native, that
/// must be `F`.
#[inline(never)]
unsafe fn check_and_add_up<F: Float>(
    out: &mut [f64],
    weights: &[RawView],
    (reader, is_native): (&dyn Reader<F>, bool),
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
    if out.is_empty() || first.geometry.is_empty() {
        return Ok(());
    }
    let (count, mut sums) = (first.geometry.count(), [[F::ZERO; MAX_RANK]; MAX_PARTS]);
    // SAFETY: the weights have one shape, and each way only reads them.
    quietly(|| unsafe {
        if const { IS_TILED } {
            let windows = Windows::new(first, weights, (!is_native).then_some(reader));
            let pieces = windows.counts.iter().product();
            share(
                &mut sums,
                (pieces, count),
                &|moments, some| windows.add_up(moments, some),
                workers,
            );
        } else {
            share(
                &mut sums,
                (count, count),
                &|moments, some| moments.add_weights(weights, reader, some, RADIX),
                workers,
            );
        }
        // Both ways split each index into parts, and make NaN of an infinite weight wherever one part
        // is 0. Runs of one weight are the definition itself.
        if !sums.as_flattened().iter().all(|sum| sum.magnitude() < F::GREATEST) {
            share(
                &mut sums,
                (count, count),
                &|moments, some| moments.add_weights(weights, reader, some, 1),
                workers,
            );
        }
        for (axis, out) in out.iter_mut().enumerate() {
            *out = sums.iter().fold(F::ZERO, |total, sums| total + entry(sums, axis)).into();
        }
    });
    Ok(())
}

/// Adds up `pieces`, which are `elements` of work, in parts that do not depend on the workers.
///
/// # Safety
///
/// It must be sound to call `add_up` from several threads at once.
unsafe fn share<F: Float>(
    sums: &mut [[F; MAX_RANK]; MAX_PARTS],
    (pieces, elements): (usize, usize),
    add_up: &dyn Fn(&mut Moments<F>, Range<usize>),
    workers: &Workers,
) {
    let (places, parts) = (sums.as_mut_ptr(), pieces.min(MAX_PARTS));
    // SAFETY: each part has a place of its own.
    unsafe {
        workers.share(parts, elements, &|numbers| {
            for part in numbers {
                let mut moments = Moments::ZERO;
                add_up(&mut moments, part_of(&(0..pieces), part, parts));
                *places.add(part) = moments.sums;
            }
        });
    }
}

/// Only [`check_and_add_up`] makes one, of weights that have one shape and are not empty.
struct Windows<'a, F> {
    shape: &'a [usize],
    weights: &'a [RawView<'a>],
    reader: Option<&'a dyn Reader<F>>,
    /// The shape of a full window, and the number of windows along each axis.
    extents: Shape,
    counts: Shape,
    /// The axes of each group, innermost first.
    groups: [List<u8, 10>; 2],
}

impl<'a, F: Float> Windows<'a, F> {
    #[inline(never)]
    fn new(
        first: &'a RawView,
        weights: &'a [RawView<'a>],
        reader: Option<&'a dyn Reader<F>>,
    ) -> Self {
        let shape = first.shape();
        let (mut extents, mut groups) =
            (Shape::from_fn(shape.len(), |_| 1), [List::new(), List::new()]);
        let order = first.geometry.memory_order();
        let (mut axes, mut len) =
            (order.iter().filter(|&&axis| entry(shape, axis.into()) > 1).peekable(), 1);
        // Threads take whole windows, so all but small arrays have two at least.
        let most = (first.geometry.count() / 2).clamp(8 * MAX_MARGINAL, 128 * MAX_MARGINAL);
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

    /// Adds up some windows, which are numbered in row-major order.
    #[inline(never)]
    fn add_up(&self, moments: &mut Moments<F>, windows: Range<usize>) {
        let mut marginal = [F::ZERO; MAX_MARGINAL];
        for window in windows {
            let mut start = known(to_tuple(window, &self.counts));
            start.iter_mut().zip(&*self.extents).for_each(|(i, extent)| *i *= extent);
            let extent = |axis| {
                entry(&self.extents, axis).min(entry(self.shape, axis) - entry(&start, axis))
            };
            self.add_window(moments, &mut marginal, &start, &Shape::from_fn(start.len(), extent));
        }
    }

    /// The window must be inside the weights, and no larger than a full one.
    fn add_window(
        &self,
        moments: &mut Moments<F>,
        marginal: &mut [F; MAX_MARGINAL],
        start: &[usize],
        extents: &[usize],
    ) {
        let is_used =
            |group: &List<u8, 10>| group.iter().any(|&axis| entry(extents, axis.into()) > 1);
        for group in self.groups.iter().take(1 + usize::from(is_used(&self.groups[1]))) {
            let mut len = self.marginal(marginal, start, extents, group);
            for axis in group.iter().rev().map(|&axis| usize::from(axis)) {
                let extent = entry(extents, axis).max(1);
                moments.add(axis, known(fold_outermost(known(marginal.get_mut(..len)), extent)));
                len /= extent;
            }
        }
        for (axis, &start) in start.iter().enumerate() {
            moments.add(axis, F::from_signed(start as i64) * marginal[0]);
        }
    }

    /// Sums a window over all axes but those of `group`, and gives the number of results.
    fn marginal(
        &self,
        out: &mut [F; MAX_MARGINAL],
        start: &[usize],
        extents: &[usize],
        group: &[u8],
    ) -> usize {
        let (nest, mut len) = (&mut ReductionNest::new(), 1);
        (nest.start[DST], nest.sources) = (out.as_mut_ptr().cast(), self.weights.len());
        nest.start.iter_mut().zip(self.weights).for_each(|(data, weight)| *data = weight.at(start));
        for &number in self.groups.iter().flatten() {
            let mut axis = Loop { len: entry(extents, number.into()), ..Loop::UNIT };
            for (stride, weight) in axis.strides.iter_mut().zip(self.weights) {
                *stride = weight.geometry.byte_stride(number.into());
            }
            if group.contains(&number) {
                axis.strides[DST] = (len * size_of::<F>()) as isize;
                len *= axis.len;
            }
            nest.wrap(&axis);
        }
        let (sum, serial) = (SumProduct::<F>::default(), &Workers::SERIAL);
        // SAFETY: the window is inside the weights, and a group's marginal fits `out`.
        unsafe {
            match self.reader {
                None if nest.sources == 1 => Terms::new(nest).sum::<_, 1>(sum, serial),
                None => Terms::new(nest).sum::<_, ANY>(sum, serial),
                Some(reader) => {
                    let adapters = Adapters { readers: Some([reader; 2]), writer: None };
                    CheckedNest::new(nest, adapters).sum::<_, ANY, true>(sum, serial);
                }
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
