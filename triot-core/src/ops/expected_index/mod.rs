//! The expected index tuple under a product of weights (Heyl and Serang's algorithm 11).

mod runs;
mod windows;

use crate::element::{Float, Real};
use crate::engine::cascade::RADIX;
use crate::engine::reduce::{Converted, Reader};
use crate::error::{ErrorKind, Result, ensure};
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::plan::{check_same_shapes, part_of};
use crate::profile::{MAX_MOMENT_PARTS, TILES_REDUCTIONS};
use crate::view::{AsView, RawView};
use crate::workers::{Workers, quietly};
use core::ops::Range;
use runs::Runs;
use windows::Windows;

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

/// A compensated sum for each axis.
#[derive(Clone, Copy)]
struct Moments<F> {
    sums: [F; MAX_RANK],
    lost: [F; MAX_RANK],
}

impl<F: Float> Moments<F> {
    const ZERO: Self = Self { sums: [F::ZERO; MAX_RANK], lost: [F::ZERO; MAX_RANK] };

    #[inline]
    fn add(&mut self, axis: usize, term: F) {
        if let (Some(sum), Some(lost)) = (self.sums.get_mut(axis), self.lost.get_mut(axis)) {
            let (term, old) = (term + *lost, *sum);
            *sum = old + term;
            *lost = if is_finite(*sum) { term - (*sum - old) } else { F::ZERO };
        }
    }
}

#[inline]
fn is_finite<F: Float>(number: F) -> bool {
    number.magnitude() < F::GREATEST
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
    if out.is_empty() || first.geometry.is_empty() {
        return Ok(());
    }
    let (shape, elements) = (first.shape(), first.geometry.count());
    let mut totals = Moments::ZERO;
    // SAFETY: passed on to the caller.
    quietly(|| unsafe {
        if const { TILES_REDUCTIONS } {
            let windows = Windows::new(first, weights, (!are_native).then_some(reader));
            let add_up = |moments: &mut _, some| windows.add_up(moments, some);
            share(&mut totals.sums, (windows.count(), elements), &add_up, workers);
        } else {
            let runs = Runs::new(shape, weights, reader, RADIX);
            let add_up = |moments: &mut _, some| runs.add_up(moments, some);
            share(&mut totals.sums, (runs.count(), elements), &add_up, workers);
        }
        // Both ways split each index into parts, and make NaN of an infinite weight wherever one
        // part is 0. Runs of one weight are the definition itself.
        if !totals.sums.iter().all(|&total| is_finite(total)) {
            totals = Moments::ZERO;
            Runs::new(shape, weights, reader, 1).add_up(&mut totals, 0..elements);
        }
    });
    out.iter_mut().zip(totals.sums).for_each(|(out, total)| *out = total.into());
    Ok(())
}

/// Adds `count` pieces, which are `elements` of work, to `totals`, in parts that do not depend on
/// the workers.
///
/// # Safety
///
/// It must be sound to call `add_up` from several threads at once.
#[inline(always)]
unsafe fn share<F: Float>(
    totals: &mut [F; MAX_RANK],
    (count, elements): (usize, usize),
    add_up: &impl Fn(&mut Moments<F>, Range<usize>),
    workers: &Workers,
) {
    let (mut sums, parts) = ([[F::ZERO; MAX_RANK]; MAX_MOMENT_PARTS], count.min(MAX_MOMENT_PARTS));
    let slots = sums.as_mut_ptr();
    // SAFETY: each part has its own slot, and the caller vouches for `add_up`.
    unsafe {
        workers.share(parts, elements, &|numbers| {
            for part in numbers {
                let mut moments = Moments::ZERO;
                add_up(&mut moments, part_of(&(0..count), part, parts));
                *slots.add(part) = moments.sums;
            }
        });
    }
    for sums in sums.iter().take(parts) {
        totals.iter_mut().zip(sums).for_each(|(total, sum)| *total = *total + *sum);
    }
}
