//! Sums and inner products of integers, which are exact or an error.

use crate::element::{Integer, Real};
use crate::engine::reduce::{IntegerResult, IntegerSource, sum_integers};
use crate::error::Result;
use crate::layout::check_reduction;
use crate::view::{AnyNumber, AsView, AsViewMut, Input, Output};
use crate::workers::Workers;

operations! {
    on workers:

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
    pub fn sum_as<To: Real, T: Integer>(src: &impl AsView<T>) -> Result<To> {
        integer_total(&[Input::of(src).cast()], &IntegerSource::of::<T>(), workers)
    }

    /// The exact inner product of integers, as for [`sum_as`].
    pub fn dot_as<To: Real, T: Integer>(a: &impl AsView<T>, b: &impl AsView<T>) -> Result<To> {
        let sources = [Input::of(a).cast(), Input::of(b).cast()];
        integer_total(&sources, &IntegerSource::of::<T>(), workers)
    }

    /// Sums integers over each axis on which `dst` has length 1, as for [`sum_as`].
    pub fn reduce_sum_as<To: Real, T: Integer>(
        dst: &mut impl AsViewMut<To>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        let dst = (&mut Output::of(dst).cast(), &IntegerResult::of::<To>());
        integer_sums(dst, (Input::of(src).cast(), &IntegerSource::of::<T>()), workers)
    }
}

/// The sum of one array's integers, or the inner product of two.
pub fn integer_total<To: Real>(
    sources: &[Input<AnyNumber>],
    source: &IntegerSource,
    workers: &Workers,
) -> Result<To> {
    let mut total = To::default();
    sum_integers(
        (&mut Output::one(&mut total).cast(), &IntegerResult::of::<To>()),
        (sources, source),
        workers,
    )?;
    Ok(total)
}

/// [`reduce_sum_as`]. Works in place, where no axis is reduced.
pub fn integer_sums(
    dst: (&mut Output<AnyNumber>, &IntegerResult),
    (src, source): (Input<AnyNumber>, &IntegerSource),
    workers: &Workers,
) -> Result<()> {
    check_reduction(dst.0.shape(), src.shape())?;
    sum_integers(dst, (&[src], source), workers)
}
