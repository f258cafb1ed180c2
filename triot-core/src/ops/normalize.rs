//! Scaling weights so that they sum to 1 over some axes.

use super::reduce::{sum_of, sums as sum_into};
use crate::element::Float;
use crate::element::operator::{DivideOrZero, DivideWithin};
use crate::engine::map::{Argument, Pairs};
use crate::engine::reduce::largest_magnitude;
use crate::error::Result;
use crate::fault::known;
use crate::layout::index::to_tuple;
use crate::layout::{Layout, Shape, check_same_shapes, entry};
use crate::view::{AsView, AsViewMut, Input, Output};
use crate::workers::{Workers, quietly};

operations! {
    on workers:

    /// Sums `src` over each axis on which `sums` has length 1, and sets `dst` to `src` divided by those
    /// sums. Weights that are all 0 stay so, and subnormal ones are no different from others. Finite
    /// weights are normalised even if their sum is too large for their type, and so infinite.
    ///
    /// ```
    /// use triot_core::{View, ViewMut, ops};
    ///
    /// let counts = View::new(&[1.0, 3.0, 0.0, 0.0], &[2, 2])?;
    /// let (mut rows, mut sums) = ([0.0; 4], [0.0; 2]);
    /// ops::normalize(&mut ViewMut::new(&mut rows, &[2, 2])?, &mut ViewMut::new(&mut sums, &[2, 1])?, &counts)?;
    /// assert_eq!((rows, sums), ([0.25, 0.75, 0.0, 0.0], [4.0, 0.0]));
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn normalize<T: Float>(
        dst: &mut impl AsViewMut<T>,
        sums: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        divide_by_sums(&mut Output::of(dst), &mut Output::of(sums), Some(Input::of(src)), workers)
    }

    /// [`normalize`] in place.
    pub fn normalize_assign<T: Float>(
        dst: &mut impl AsViewMut<T>,
        sums: &mut impl AsViewMut<T>,
    ) -> Result<()> {
        divide_by_sums(&mut Output::of(dst), &mut Output::of(sums), None, workers)
    }
}

/// [`normalize`]. Without a source, the weights are those in `dst`.
pub fn divide_by_sums<T: Float>(
    dst: &mut Output<T>,
    sums: &mut Output<T>,
    src: Option<Input<T>>,
    workers: &Workers,
) -> Result<()> {
    let weights = src.unwrap_or(dst.read());
    check_same_shapes(&[dst.geometry, weights.geometry]).map_err(|error| error.in_operand(2))?;
    sum_into(sums, weights, workers).map_err(|error| error.in_operand(1))?;
    if dst.geometry.is_empty() {
        return Ok(());
    }
    let limit = T::UNITY / T::LEAST_NORMAL;
    let largest = match sums.geometry.count() {
        1 => *sums.element(&Shape::from_fn(sums.shape().len(), |_| 0)),
        _ => largest_magnitude(sums.read(), &Workers::SERIAL),
    };
    let (room, whole, summed) = (&mut Layout::scalar(), dst.geometry, sums.read());
    let divisors = Argument::Array(summed.broadcast(whole.shape, room));
    let mut pairs = Pairs::new(dst, src.map_or(Argument::Itself, Argument::Array), divisors)?;
    if is_within(largest, limit) {
        // The inverse of a subnormal sum would be infinite, so this has to be a division.
        pairs.combine(DivideOrZero, workers);
        return Ok(());
    }
    // A sum beyond the limit may have overflowed. Its weights are first made smaller, and summed again.
    let terms = known(whole.count().checked_div(summed.geometry.count()));
    let otherwise = T::from_unsigned(terms.next_power_of_two() as u64) * T::from_signed(4);
    quietly(|| pairs.combine(DivideWithin { limit, otherwise }, workers));
    quietly(|| finish_huge_sums(dst, sums, limit, otherwise, workers))
}

/// It compares bits, which raises no flag for NaN.
#[inline(always)]
fn is_within<T: Float>(sum: T, limit: T) -> bool {
    sum.magnitude().order_key() <= limit.order_key()
}

/// Normalises the weights of each sum beyond `limit`, which have been divided by `divisor`.
#[cold]
fn finish_huge_sums<T: Float>(
    dst: &mut Output<T>,
    sums: &mut Output<T>,
    limit: T,
    divisor: T,
    workers: &Workers,
) -> Result<()> {
    let lens = sums.shape();
    let shape =
        Shape::from_fn(lens.len(), |k| if entry(lens, k) == 1 { entry(dst.shape(), k) } else { 1 });
    for flat in 0..sums.geometry.count() {
        let start = known(to_tuple(flat, lens));
        let (mut weights, sum) = (dst.window(&start, &shape), sums.element(&start));
        if !is_within(*sum, limit) {
            let total = sum_of(weights.read(), workers);
            Pairs::new(&mut weights, Argument::Itself, Argument::Value(&total))?
                .combine(DivideOrZero, workers);
            *sum = total * divisor;
        }
    }
    Ok(())
}
