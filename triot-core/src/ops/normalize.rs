//! Scaling weights so that they sum to 1 over some axes.

use crate::element::operator::{DivideOrZero, DivideWithin};
use crate::element::{Float, SumProduct};
use crate::engine::map::combine;
use crate::engine::permute::fill_rarely;
use crate::engine::reduce::{check_reduction, largest_magnitudes, reduce_views};
use crate::error::{Error, Result};
use crate::layout::index::advance;
use crate::layout::{Geometry, PerAxis, Shape, append, entry};
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::{Workers, quietly};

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
#[inline]
pub fn normalize<T: Float>(
    dst: &mut impl AsViewMut<T>,
    sums: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.normalize(dst, sums, src)
}

/// [`normalize`] in place.
#[inline]
pub fn normalize_assign<T: Float>(
    dst: &mut impl AsViewMut<T>,
    sums: &mut impl AsViewMut<T>,
) -> Result<()> {
    Workers::SERIAL.normalize_assign(dst, sums)
}

impl Workers<'_> {
    /// [`ops::normalize`](super::normalize()) on these workers.
    #[inline]
    pub fn normalize<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        sums: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        let views = [RawView::of_mut(dst), RawView::of_mut(sums), RawView::of(src)];
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { normalize_raw::<T>(&views, self) }
    }

    /// [`ops::normalize_assign`](super::normalize_assign()) on these workers.
    #[inline]
    pub fn normalize_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        sums: &mut impl AsViewMut<T>,
    ) -> Result<()> {
        let dst = RawView::of_mut(dst);
        // SAFETY: as above, in place.
        unsafe { normalize_raw::<T>(&[dst, RawView::of_mut(sums), dst], self) }
    }
}

/// Normalises the third view into the first, with the sums in the second. The first may be the
/// third's very elements.
///
/// # Safety
///
/// See `ops::raw`; there are two destinations.
pub unsafe fn normalize_raw<T: Float>(
    &[dst, sums, src]: &[RawView; 3],
    workers: &Workers,
) -> Result<()> {
    let blame = |operand| move |error: Error| error.in_operand(operand);
    check_same_shapes(&[dst.geometry, src.geometry]).map_err(blame(2))?;
    check_reduction(sums.shape(), src.shape()).map_err(blame(1))?;
    let mut strides = PerAxis::new();
    (0..src.shape().len()).for_each(|axis| append(&mut strides, sums.geometry.byte_stride(axis)));
    let geometry = Geometry { shape: src.shape(), strides: &strides, unit: 1, ..sums.geometry };
    // SAFETY: the divisors are the sums, repeated along the reduced axes.
    unsafe {
        if src.geometry.is_empty() {
            fill_rarely(&sums, core::ptr::from_ref(&T::ZERO).cast(), workers);
            return Ok(());
        }
        reduce_views::<_, 1>(SumProduct::<T>::default(), &sums, &[src], workers);
        let (views, limit) =
            (&[dst, src, RawView { geometry, ..sums }], T::UNITY / T::LEAST_NORMAL);
        if are_within(&sums, limit) {
            // The inverse of a subnormal sum would be infinite, so this has to be a division.
            combine::<T>(views, DivideOrZero, workers);
        } else {
            quietly(|| divide_by_huge_sums(views, &sums, limit, workers));
        }
    }
    Ok(())
}

/// # Safety
///
/// See `ops::raw`.
unsafe fn are_within<T: Float>(sums: &RawView, limit: T) -> bool {
    let mut largest = T::ZERO;
    // SAFETY: a repeated destination reduces every axis.
    unsafe {
        match sums.geometry.count() {
            1 => largest = sums.data.cast::<T>().read(),
            _ => largest_magnitudes::<T>(
                &RawView::repeated(&raw mut largest),
                sums,
                &Workers::SERIAL,
            ),
        }
    }
    is_within(largest, limit)
}

/// It compares bits, which raises no flag for NaN.
#[inline(always)]
fn is_within<T: Float>(sum: T, limit: T) -> bool {
    sum.magnitude().order_key() <= limit.order_key()
}

/// Weights whose sum is beyond `limit` may have overflowed it. Those are first made smaller, and
/// summed again.
///
/// # Safety
///
/// As for [`normalize_raw`], given its destination, its source and its sums in their shape.
#[cold]
unsafe fn divide_by_huge_sums<T: Float>(
    views: &[RawView; 3],
    sums: &RawView,
    limit: T,
    workers: &Workers,
) {
    let (dst, lens) = (&views[0], sums.shape());
    let shape =
        Shape::from_fn(lens.len(), |k| if entry(lens, k) == 1 { entry(dst.shape(), k) } else { 1 });
    let terms = shape.iter().product::<usize>();
    let otherwise = T::from_unsigned(terms.next_power_of_two() as u64) * T::from_signed(4);
    // SAFETY: each window is inside the destination, and has the weights of one sum.
    unsafe {
        combine::<T>(views, DivideWithin { limit, otherwise }, workers);
        let mut start = Shape::from_fn(lens.len(), |_| 0);
        for _ in 0..sums.geometry.count() {
            let (weights, sum) = (dst.window(&start, &shape), sums.at(&start).cast::<T>());
            if !is_within(*sum, limit) {
                let total = RawView::repeated(sum);
                reduce_views::<_, 1>(SumProduct::<T>::default(), &total, &[weights], workers);
                combine::<T>(&[weights, weights, total], DivideOrZero, workers);
                *sum = *sum * otherwise;
            }
            advance(&mut start, lens);
        }
    }
}
