//! Convolution in any semiring, and correlation.

use super::convolve_mode::{ConvolveMode, check};
use crate::element::{Float, LogSumExp, MaxProduct, Morphology, Semiring, SumProduct};
use crate::engine::reduce::largest_magnitude;
use crate::engine::slide::{Border, Carefully, Correlation, Method, Quickly};
use crate::error::{ErrorKind, Result, ensure};
use crate::view::{AsView, AsViewMut, Input, Output};
use crate::workers::{Raised, Workers, held_back};

operations! {
    on workers:

    /// The convolution of `a` and `b`, which have one rank: at each tuple `t` of the full result,
    /// the sum of `a[i] * b[j]` over all `i + j = t`.
    /// [`convolve_shape`](super::convolve_shape()) gives the shape of `dst`.
    ///
    /// Only products of real elements count, so an infinity makes no NaN at the edges. The method is
    /// direct, unless it runs on workers that [`allow_fft`](crate::Workers::allow_fft).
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
    pub fn convolve<T: Float>(
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        let sources = [Input::of(a), Input::of(b)];
        Convolution::new(mode).run(Semiring::SumProduct, &mut Output::of(dst), &sources, workers)
    }

    /// As [`convolve`], with `b` reversed on every axis, like `scipy.signal.correlate`.
    pub fn correlate<T: Float>(
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        let how = Convolution { reverses_b: true, ..Convolution::new(mode) };
        how.run(Semiring::SumProduct, &mut Output::of(dst), &[Input::of(a), Input::of(b)], workers)
    }

    /// As [`convolve`], with the greatest product in place of the sum.
    pub fn max_convolve<T: Float>(
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
    ) -> Result<()> {
        let sources = [Input::of(a), Input::of(b)];
        Convolution::new(mode).run(Semiring::MaxProduct, &mut Output::of(dst), &sources, workers)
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
    pub fn convolve_with<T: Float>(
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        mode: ConvolveMode,
        semiring: Semiring,
        border: Border,
    ) -> Result<()> {
        let how = Convolution { border, ..Convolution::new(mode) };
        how.run(semiring, &mut Output::of(dst), &[Input::of(a), Input::of(b)], workers)
    }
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

    /// Convolves `sources` into `dst`, which is apart from them. It is inlined, so that a program links
    /// only the semirings that it names and that the build has.
    #[inline(always)]
    pub fn run<T: Float>(
        self,
        semiring: Semiring,
        dst: &mut Output<T>,
        sources: &[Input<T>; 2],
        workers: &Workers,
    ) -> Result<()> {
        use Semiring as S;
        let mut slide =
            |methods: [Method<T>; 2]| self.slide(semiring, &methods, dst, sources, workers);
        match semiring {
            S::SumProduct if S::SumProduct.is_built() => {
                slide([Quickly::<_, true>(SumProduct::default()).method(); 2])
            }
            S::MaxProduct if S::MaxProduct.is_built() => {
                slide([Quickly::<_, false>(MaxProduct::default()).method(); 2])
            }
            S::MaxPlus if S::MaxPlus.is_built() => {
                let [a, b] = &Morphology::<T, true>::both_ways().map(Quickly::<_, false>);
                slide([a.method(), b.method()])
            }
            S::MinPlus if S::MinPlus.is_built() => {
                let [a, b] = &Morphology::<T, false>::both_ways().map(Quickly::<_, false>);
                slide([a.method(), b.method()])
            }
            S::LogSumExp if S::LogSumExp.is_built() => {
                slide([Carefully(LogSumExp::default()).method(); 2])
            }
            _ => Err(ErrorKind::InvalidArgument.into()),
        }
    }

    #[inline(never)]
    fn slide<T: Float>(
        self,
        semiring: Semiring,
        methods: &[Method<T>; 2],
        dst: &mut Output<T>,
        sources @ [a, b]: &[Input<T>; 2],
        workers: &Workers,
    ) -> Result<()> {
        check(dst.shape(), a.shape(), b.shape(), self.mode)?;
        if dst.geometry.is_empty() {
            return Ok(());
        }
        ensure(
            !b.geometry.is_empty() || semiring.empty_sum::<T>().is_some(),
            ErrorKind::Empty.in_operand(2),
        )?;
        let start = &|a, b| self.mode.start(a, b);
        let raised =
            Correlation::lend(dst, sources, (self.reverses_b, self.border, start), |correlation| {
                if semiring == Semiring::SumProduct
                    && workers.allows_fft()
                    && correlation.by_transforms(workers)
                {
                    return Raised::default();
                }
                // Vectors also work out terms beyond the edges.
                held_back(|| correlation.directly(methods, workers))
            });
        if (raised.invalid || raised.overflow) && semiring != Semiring::LogSumExp {
            raise_what_shows(raised, dst.read(), workers);
        }
        Ok(())
    }
}

/// Raises those exceptions that have left NaN or an infinity among the results.
#[cold]
fn raise_what_shows<T: Float>(
    Raised { invalid, overflow }: Raised,
    results: Input<T>,
    workers: &Workers,
) {
    let largest = largest_magnitude(results, workers);
    let is_finite = largest.order_key() < T::GREATEST.order_key();
    Raised { invalid: invalid && largest.is_unordered(), overflow: overflow && !is_finite }.raise();
}
