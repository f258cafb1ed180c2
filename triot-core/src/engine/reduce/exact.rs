//! The entry for sums of integers, which are exact or an error.

use super::adapters::{Adapters, Converted, Reader};
use super::nest::ReductionNest;
use super::{ANY, CheckedNest, IS_TILED};
use crate::cpu::I128;
use crate::element::{ExactSum, Partial, Real, WordSum};
use crate::error::{ErrorKind, Result, ensure};
use crate::fault::broken;
use crate::layout::{check_reduction, check_same_shapes};
use crate::view::{AnyNumber, Input, Output};
use crate::workers::Workers;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// An integer type that is summed. Choosing it apart from the call keeps eighty pairs small.
#[derive(Clone, Copy)]
pub struct IntegerSource {
    /// For types of up to 32 bits.
    narrow: Option<&'static dyn Reader<i64>>,
    wide: &'static dyn Reader<I128>,
    range: [i128; 2],
    size: usize,
}

impl IntegerSource {
    /// That of `T`, which is an integer.
    pub fn of<T: Real>() -> Self {
        Self {
            narrow: if const { IS_TILED && size_of::<T>() <= 4 } {
                Some(const { &Converted::new(T::order_key) })
            } else {
                None
            },
            wide: const { &Converted::new(|x: T| I128(x.to_widest())) },
            range: [T::LEAST.to_widest(), T::GREATEST.to_widest()],
            size: size_of::<T>(),
        }
    }

    /// Whether any sum of so many `terms`, of 1 or 2 `factors` each, lies from `low` to `high`.
    #[inline]
    fn sums_fit(&self, factors: usize, terms: usize, &[low, high]: &[i128; 2]) -> bool {
        let [least, greatest] = match self.range {
            range if factors == 1 => range,
            [least, greatest] => [least * greatest, greatest.max(-least).saturating_pow(2)],
        };
        low <= least.saturating_mul(terms as i128) && greatest.saturating_mul(terms as i128) <= high
    }
}

/// Writes a sum as some type, unless the address is NULL. Tells whether the type has that value.
#[derive(Clone, Copy)]
pub struct IntegerResult {
    write: unsafe fn(i128, *mut u8) -> bool,
    /// It has all values between these.
    range: [i128; 2],
    size: usize,
}

impl IntegerResult {
    /// That of `T`.
    pub fn of<T: Real>() -> Self {
        unsafe fn write<T: Real>(sum: i128, to: *mut u8) -> bool {
            let value = T::from_widest(sum);
            if let Some(value) = value.filter(|_| !to.is_null()) {
                // SAFETY: the address is that of a result of this type.
                unsafe { to.cast::<T>().write(value) }
            }
            value.is_some()
        }
        let whole = const { 2 << <T::AsFloat as crate::element::Fraction>::FRACTION_BITS };
        let range = if T::IS_FLOAT {
            [-whole, whole]
        } else {
            [T::LEAST.to_widest(), T::GREATEST.to_widest()]
        };
        Self { write: write::<T>, range, size: size_of::<T>() }
    }
}

/// Sums one source, or the products of two, over each axis on which `dst` has length 1. A `dst` of
/// rank 0 takes all of them. Works in place, where no axis is reduced.
pub fn sum_integers(
    (dst, result): (&mut Output<AnyNumber>, &IntegerResult),
    (sources, source): (&[Input<AnyNumber>], &IntegerSource),
    workers: &Workers,
) -> Result<()> {
    let ([first @ last] | [first, last]) = sources else { broken() };
    check_same_shapes(&[first.geometry, last.geometry])?;
    if !dst.shape().is_empty() {
        check_reduction(dst.shape(), first.shape())?;
    }
    if [dst.geometry.size, first.geometry.size, last.geometry.size]
        != [result.size, source.size, source.size]
    {
        broken();
    }
    let (nest, results, count) =
        (&mut ReductionNest::new(), dst.geometry.count(), first.geometry.count());
    if count == 0 {
        // SAFETY: it is an output, and 0 has the same bits in every type.
        unsafe { nest.fill(dst, core::ptr::from_ref(&0_u64).cast()) };
        return Ok(());
    }
    nest.set_views(dst, [first, last]);
    nest.sources = sources.len();
    let fits = |range: &[i128; 2]| {
        source.sums_fit(sources.len(), count.checked_div(results).unwrap_or(0), range)
    };

    let overflowed = AtomicBool::new(false);
    let mut run = |for_real: bool| {
        let write = |sum: i128, to: *mut u8| {
            // SAFETY: the engine passes the addresses of results, which have that size.
            if !unsafe { (result.write)(sum, if for_real { to } else { core::ptr::null_mut() }) } {
                overflowed.store(true, Relaxed);
            }
        };
        // Lanes that are masked out take a term twice, so half the range is kept free.
        let narrow = source
            .narrow
            .filter(|_| IS_TILED && fits(&[i64::MIN, i64::MAX].map(|end| i128::from(end / 2))));
        // SAFETY: the shapes fit, and the adapters are made for the views' sizes and share only an atomic.
        unsafe {
            if let Some(reader) = narrow {
                let writer = |[sum, _]: Partial<i64>, [to, _]: [*mut u8; 2]| write(sum.into(), to);
                CheckedNest::new(nest, Adapters::new([reader; 2], &writer))
                    .sum::<_, ANY, true>(WordSum, workers);
            } else {
                let writer = |[sum, _]: Partial<I128>, [to, _]: [*mut u8; 2]| write(sum.0, to);
                CheckedNest::new(nest, Adapters::new([source.wide; 2], &writer))
                    .sum::<_, ANY, true>(ExactSum, workers);
            }
        }
        ensure(!overflowed.load(Relaxed), ErrorKind::IntegerOverflow)
    };
    // After an error nothing may have been written, so sums that could overflow are tried first.
    if results > 1 && !fits(&result.range) {
        run(false)?;
    }
    run(true)
}
