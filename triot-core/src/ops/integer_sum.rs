//! Sums and inner products of integers, which are exact or an error.

use crate::cpu::I128;
use crate::element::{ExactSum, Integer, Partial, Real, WordSum};
use crate::engine::reduce::{ANY, Adapters, Converted, Loops, Reader, check_reduction, reduce};
use crate::error::{ErrorKind, Result, ensure};
use crate::plan::check_same_shapes;
use crate::profile::HAS_SHORTCUTS;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::Workers;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The exact sum of all integers, as any type. It is an error if that type does not have the value.
///
/// ```
/// use triot_core::{ErrorKind, View, ops};
///
/// let pixels = View::new(&[255_u8; 300], &[10, 30])?;
/// assert_eq!(ops::sum_as::<u32, _>(&pixels)?, 76500);
/// assert_eq!(ops::sum_as::<u16, _>(&pixels).unwrap_err().kind(), ErrorKind::IntegerOverflow);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn sum_as<To: Real, T: Integer>(src: &impl AsView<T>) -> Result<To> {
    Workers::SERIAL.sum_as(src)
}

/// The exact inner product of integers, as for [`sum_as`].
#[inline]
pub fn dot_as<To: Real, T: Integer>(a: &impl AsView<T>, b: &impl AsView<T>) -> Result<To> {
    Workers::SERIAL.dot_as(a, b)
}

/// Sums integers over each axis on which `dst` has length 1, as for [`sum_as`].
#[inline]
pub fn reduce_sum_as<To: Real, T: Integer>(
    dst: &mut impl AsViewMut<To>,
    src: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.reduce_sum_as(dst, src)
}

impl Workers<'_> {
    /// [`ops::sum_as`](super::sum_as()) on these workers.
    #[inline]
    pub fn sum_as<To: Real, T: Integer>(&self, src: &impl AsView<T>) -> Result<To> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { integer_total_raw(&[RawView::of(src)], IntegerSource::of::<T>(), self) }
    }

    /// [`ops::dot_as`](super::dot_as()) on these workers.
    #[inline]
    pub fn dot_as<To: Real, T: Integer>(
        &self,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
    ) -> Result<To> {
        // SAFETY: as above.
        unsafe {
            integer_total_raw(&[RawView::of(a), RawView::of(b)], IntegerSource::of::<T>(), self)
        }
    }

    /// [`ops::reduce_sum_as`](super::reduce_sum_as()) on these workers.
    #[inline]
    pub fn reduce_sum_as<To: Real, T: Integer>(
        &self,
        dst: &mut impl AsViewMut<To>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        let views = [RawView::of_mut(dst), RawView::of(src)];
        // SAFETY: as above.
        unsafe {
            integer_sums_raw(&views, IntegerSource::of::<T>(), IntegerResult::of::<To>(), self)
        }
    }
}

/// An integer type that is summed. Choosing it apart from the call keeps eighty pairs small.
#[derive(Clone, Copy)]
pub struct IntegerSource {
    /// For types of up to 32 bits.
    narrow: Option<&'static dyn Reader<i64>>,
    wide: &'static dyn Reader<I128>,
    range: [i128; 2],
}

impl IntegerSource {
    /// That of `T`, which is an integer.
    pub fn of<T: Real>() -> Self {
        Self {
            narrow: if const { HAS_SHORTCUTS && size_of::<T>() <= 4 } {
                Some(const { &Converted::new(T::order_key) })
            } else {
                None
            },
            wide: const { &Converted::new(|x: T| I128(x.to_widest())) },
            range: [T::LEAST.to_widest(), T::GREATEST.to_widest()],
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
        Self { write: write::<T>, range }
    }
}

/// The sum of one view's integers, or the inner product of two.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn integer_total_raw<To: Real, const N: usize>(
    sources: &[RawView; N],
    source: IntegerSource,
    workers: &Workers,
) -> Result<To> {
    const { assert!(N == 1 || N == 2) };
    check_same_shapes(&sources.map(|view| view.geometry))?;
    let mut total = To::default();
    // SAFETY: a repeated destination reduces every axis.
    unsafe {
        sum_integers(
            &RawView::repeated(&raw mut total),
            sources,
            source,
            IntegerResult::of::<To>(),
            workers,
        )
    }?;
    Ok(total)
}

/// Sums the second view's integers into the first. Works in place, where no axis is reduced.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn integer_sums_raw(
    [dst, src]: &[RawView; 2],
    source: IntegerSource,
    result: IntegerResult,
    workers: &Workers,
) -> Result<()> {
    check_reduction(dst.shape(), src.shape())?;
    // SAFETY: passed on to the caller.
    unsafe { sum_integers(dst, core::slice::from_ref(src), source, result, workers) }
}

/// # Safety
///
/// See `ops::raw`. The shapes must fit, and there are one or two sources.
pub(super) unsafe fn sum_integers(
    dst: &RawView,
    sources: &[RawView],
    source: IntegerSource,
    result: IntegerResult,
    workers: &Workers,
) -> Result<()> {
    let (results, count) =
        (dst.geometry.count(), sources.first().map_or(0, |src| src.geometry.count()));
    if count == 0 {
        // SAFETY: 0 has the same bits in every type.
        unsafe {
            crate::engine::permute::fill_rarely(dst, core::ptr::from_ref(&0_u64).cast(), workers)
        };
        return Ok(());
    }
    let fits = |range: &[i128; 2]| {
        source.sums_fit(sources.len(), count.checked_div(results).unwrap_or(0), range)
    };

    let overflowed = AtomicBool::new(false);
    let run = |for_real: bool| {
        let write = |sum: i128, to: *mut u8| {
            // SAFETY: the engine passes the addresses of results.
            if !unsafe { (result.write)(sum, if for_real { to } else { core::ptr::null_mut() }) } {
                overflowed.store(true, Relaxed);
            }
        };
        let mut loops = Loops::new(sources.len());
        loops.add_views(dst, sources);
        // SAFETY: the adapters are made for the views' types, and share only an atomic.
        unsafe {
            // Lanes that are masked out take a term twice, so half the range is kept free.
            match source.narrow.filter(|_| {
                HAS_SHORTCUTS && fits(&[i64::MIN, i64::MAX].map(|end| i128::from(end / 2)))
            }) {
                Some(reader) => {
                    let writer =
                        |[sum, _]: Partial<i64>, [to, _]: [*mut u8; 2]| write(sum.into(), to);
                    reduce::<_, ANY>(
                        WordSum,
                        &mut loops,
                        Adapters::new([reader; 2], &writer),
                        workers,
                    );
                }
                None => {
                    let writer = |[sum, _]: Partial<I128>, [to, _]: [*mut u8; 2]| write(sum.0, to);
                    reduce::<_, ANY>(
                        ExactSum,
                        &mut loops,
                        Adapters::new([source.wide; 2], &writer),
                        workers,
                    );
                }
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
