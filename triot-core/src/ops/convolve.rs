//! Convolution in any semiring, and correlation.

use super::convolve_mode::{ConvolveMode, check};
use crate::element::{Float, LogSumExp, MaxProduct, Morphology, Semiring, SumProduct};
use crate::engine::reduce::largest_magnitudes;
use crate::engine::slide::{self, Arithmetic, Border, Carefully, Quickly, Spans};
use crate::error::{ErrorKind, Result, ensure};
use crate::view::{AsView, AsViewMut, RawView};
use crate::workers::{Raised, Workers, quietly};

/// The convolution of `a` and `b`, which have one rank: at each tuple `t` of the full result,
/// the sum of `a[i] * b[j]` over all `i + j = t`.
/// [`convolve_shape`](super::convolve_shape()) gives the shape of `dst`.
///
/// Only products of real elements count, so an infinity makes no NaN at the edges. The method is
/// direct, unless it runs on workers that [`allow_fft`](Workers::allow_fft).
///
/// ```
/// use triot_core::{View, ViewMut, ops, ops::ConvolveMode};
///
/// let coin = View::new(&[0.5, 0.5], &[2])?;
/// let mut heads = [0.0; 3];
/// ops::convolve(&mut ViewMut::new(&mut heads, &[3])?, &coin, &coin, ConvolveMode::Full)?;
/// assert_eq!(heads, [0.25, 0.5, 0.25]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn convolve<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
) -> Result<()> {
    Workers::SERIAL.convolve(dst, a, b, mode)
}

/// As [`convolve`], with `b` reversed on every axis, like `scipy.signal.correlate`.
#[inline]
pub fn correlate<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
) -> Result<()> {
    Workers::SERIAL.correlate(dst, a, b, mode)
}

/// As [`convolve`], with the greatest product in place of the sum.
#[inline]
pub fn max_convolve<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
) -> Result<()> {
    Workers::SERIAL.max_convolve(dst, a, b, mode)
}

/// As [`convolve`], in any semiring, with `a` continued as far as needed by `border`.
///
/// In a dilation, by [`Semiring::MaxPlus`], a weight in `b` of minus infinity leaves its place out,
/// whatever `a` has there. So does infinity in an erosion, by [`Semiring::MinPlus`].
///
/// With an empty `b`, a sum is 0 and a log-sum-exp is minus infinity, while a maximum or minimum
/// is [`ErrorKind::Empty`].
///
/// ```
/// use triot_core::ops::{self, Border, ConvolveMode::Same, Semiring};
/// use triot_core::{View, ViewMut};
///
/// let (heights, flat) = (View::new(&[1.0, 0.0, 0.0, 0.0, 4.0], &[5])?, View::new(&[0.0; 3], &[3])?);
/// let mut dilated = [0.0; 5];
/// let dst = &mut ViewMut::new(&mut dilated, &[5])?;
/// ops::convolve_with(dst, &heights, &flat, Same, Semiring::MaxPlus, Border::Wrap)?;
/// assert_eq!(dilated, [4.0, 1.0, 0.0, 4.0, 4.0]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn convolve_with<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    mode: ConvolveMode,
    semiring: Semiring,
    border: Border,
) -> Result<()> {
    Workers::SERIAL.convolve_with(dst, a, b, mode, semiring, border)
}

impl Workers<'_> {
    /// [`ops::convolve`](super::convolve()) on these workers.
    #[inline]
    pub fn convolve<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        on_views(dst, a, b, Convolution::new(mode), convolve_raw::<T>, self)
    }

    /// [`ops::correlate`](super::correlate()) on these workers.
    #[inline]
    pub fn correlate<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        let how = Convolution { reverses_b: true, ..Convolution::new(mode) };
        on_views(dst, a, b, how, convolve_raw::<T>, self)
    }

    /// [`ops::max_convolve`](super::max_convolve()) on these workers.
    #[inline]
    pub fn max_convolve<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        on_views(dst, a, b, Convolution::new(mode), max_convolve_raw::<T>, self)
    }

    /// [`ops::convolve_with`](super::convolve_with()) on these workers.
    #[inline]
    pub fn convolve_with<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
        semiring: Semiring,
        border: Border,
    ) -> Result<()> {
        let how = Convolution { border, ..Convolution::new(mode) };
        on_views(dst, a, b, how, convolver::<T>(semiring), self)
    }
}

#[inline]
fn on_views<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
    how: Convolution,
    convolver: Convolver,
    workers: &Workers,
) -> Result<()> {
    // SAFETY: borrowed views keep the contract of `ops::raw`, and the callers name their type.
    unsafe { convolver(&[RawView::of_mut(dst), RawView::of(a), RawView::of(b)], how, workers) }
}

/// Which terms make which result.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Convolution {
    pub mode: ConvolveMode,
    pub border: Border,
    pub reverses_b: bool,
}

impl Convolution {
    /// The plain one.
    #[inline]
    pub fn new(mode: ConvolveMode) -> Self {
        Self { mode, border: Border::None, reverses_b: false }
    }
}

/// Convolves the second and third views into the first, in one semiring and for one type, so that
/// a program links only those that it uses. It needs what all of `ops::raw` does.
pub type Convolver = unsafe fn(&[RawView; 3], Convolution, &Workers) -> Result<()>;

/// The convolver of a semiring.
#[inline]
pub fn convolver<T: Float>(semiring: Semiring) -> Convolver {
    // SAFETY: a convolver passes its contract on.
    unsafe {
        match semiring {
            Semiring::SumProduct => convolve_raw::<T>,
            Semiring::MaxProduct => max_convolve_raw::<T>,
            Semiring::MaxPlus => |views, how, workers| {
                let [a, b] = &Morphology::<T, true>::both_ways().map(Quickly::<_, false>);
                run(views, how, Semiring::MaxPlus, [a, b], workers)
            },
            Semiring::MinPlus => |views, how, workers| {
                let [a, b] = &Morphology::<T, false>::both_ways().map(Quickly::<_, false>);
                run(views, how, Semiring::MinPlus, [a, b], workers)
            },
            Semiring::LogSumExp => |views, how, workers| {
                run(
                    views,
                    how,
                    Semiring::LogSumExp,
                    [&Carefully(LogSumExp::<T>::default()); 2],
                    workers,
                )
            },
        }
    }
}

/// The convolver of sums of products.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn convolve_raw<T: Float>(
    views: &[RawView; 3],
    how: Convolution,
    workers: &Workers,
) -> Result<()> {
    let arithmetic = &Quickly::<_, true>(SumProduct::<T>::default());
    // SAFETY: passed on to the caller.
    unsafe { run(views, how, Semiring::SumProduct, [arithmetic; 2], workers) }
}

/// The convolver of greatest products.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn max_convolve_raw<T: Float>(
    views: &[RawView; 3],
    how: Convolution,
    workers: &Workers,
) -> Result<()> {
    let arithmetic = &Quickly::<_, false>(MaxProduct::<T>::default());
    // SAFETY: passed on to the caller.
    unsafe { run(views, how, Semiring::MaxProduct, [arithmetic; 2], workers) }
}

/// It is inlined, so that a semiring which the build lacks leaves no arithmetic behind.
///
/// # Safety
///
/// See `ops::raw`.
#[inline(always)]
unsafe fn run<T: Float>(
    views: &[RawView; 3],
    how: Convolution,
    semiring: Semiring,
    arithmetic: [&dyn Arithmetic<T>; 2],
    workers: &Workers,
) -> Result<()> {
    ensure(semiring.is_built(), ErrorKind::InvalidArgument)?;
    // SAFETY: passed on to the caller.
    unsafe { check_and_slide(views, how, semiring, arithmetic, workers) }
}

/// # Safety
///
/// See `ops::raw`.
#[inline(never)]
unsafe fn check_and_slide<T: Float>(
    views: &[RawView; 3],
    Convolution { mode, border, reverses_b }: Convolution,
    semiring: Semiring,
    arithmetic: [&dyn Arithmetic<T>; 2],
    workers: &Workers,
) -> Result<()> {
    let [dst, a, b] = views;
    check(dst.shape(), a.shape(), b.shape(), mode)?;
    if dst.geometry.is_empty() {
        return Ok(());
    }
    // Without terms only the destination's shape matters.
    let has_terms = !b.geometry.is_empty();
    if !has_terms && semiring.empty_sum::<T>().is_none() {
        return Err(ErrorKind::Empty.in_operand(2));
    }
    let views = if has_terms { [dst, a, b] } else { [dst; 3] };
    let mut spans = Spans::new(views, reverses_b, border);
    spans.list_axes(&|a, b| mode.start(a, b));
    let may_transform = has_terms && semiring == Semiring::SumProduct && workers.allows_fft();
    // SAFETY: passed on to the caller.
    unsafe {
        if may_transform && slide::by_transforms(&spans, workers) {
            return Ok(());
        }
        // Vectors also work out terms beyond the edges.
        let raised = quietly(|| slide::directly(&mut spans, arithmetic, has_terms, workers));
        if (raised.invalid || raised.overflow) && semiring != Semiring::LogSumExp {
            raise_what_shows::<T>(raised, dst, workers);
        }
    }
    Ok(())
}

/// Raises those exceptions that have left NaN or an infinity among the results.
///
/// # Safety
///
/// See `ops::raw`.
#[cold]
unsafe fn raise_what_shows<T: Float>(
    Raised { invalid, overflow }: Raised,
    dst: &RawView,
    workers: &Workers,
) {
    let mut largest = T::ZERO;
    // SAFETY: a repeated destination reduces every axis.
    unsafe { largest_magnitudes::<T>(&RawView::repeated(&raw mut largest), dst, workers) };
    let is_finite = largest.order_key() < T::GREATEST.order_key();
    Raised { invalid: invalid && largest.is_unordered(), overflow: overflow && !is_finite }.raise();
}
