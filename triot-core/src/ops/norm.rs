//! Picks the quickest algebra that gives a p-norm without overflow or underflow.

use crate::element::{Float, Magnitudes, Norm, Squares};
use crate::engine::find::{Test, first};
use crate::engine::reduce::{IS_TILED, reduce, with_terms};
use crate::error::{ErrorKind, Result, ensure};
use crate::view::{Input, Output};
use crate::workers::{Workers, quietly};

/// Sets `dst` to the norms of `src`. Works in place, where no axis is reduced.
#[inline(never)]
pub(super) fn norms<T: Float>(
    dst: &mut Output<T>,
    src: Input<T>,
    p: f64,
    workers: &Workers,
) -> Result<()> {
    ensure(p >= 1.0, ErrorKind::InvalidArgument)?;
    quietly(|| {
        let (p, zero) = (T::from_double(p), Some(T::ZERO));
        // This way writes each result once, as work in place needs.
        if p == T::GREATEST || dst.shape() == src.shape() || src.geometry.is_empty() {
            return with_terms(
                dst,
                src,
                zero,
                |terms, workers| terms.largest_magnitudes(workers),
                workers,
            );
        }
        if IS_TILED && p == T::UNITY {
            return reduce::<_, 1>(Magnitudes::<T>::default(), dst, src, zero, workers);
        }
        let scaled = Norm::new(p);
        if IS_TILED && let Some(powers) = scaled.unscaled() {
            if p == T::UNITY + T::UNITY {
                reduce::<_, 1>(Squares::<T>::default(), dst, src, zero, workers)?;
            } else {
                reduce::<_, 1>(powers, dst, src, zero, workers)?;
            }
            if are_trustworthy(dst.read(), src.geometry.count(), p.into(), workers) {
                return Ok(());
            }
        }
        reduce::<_, 1>(scaled, dst, src, zero, workers)
    })
}

/// Whether norms that were summed without scaling, from `count` elements in all, are right.
fn are_trustworthy<T: Float>(norms: Input<T>, count: usize, p: f64, workers: &Workers) -> bool {
    // From the least sum up, all powers that have underflowed come to less than a rounding. Up to the
    // greatest, nothing overflows in taking the root.
    let terms = count as f64 / norms.geometry.count() as f64;
    let least = (T::LEAST_NORMAL * T::LEAST_WITHOUT_FRACTION).into() * 2.0 * terms;
    let root = |sum: f64| T::from_double(libm::pow(sum, 1.0 / p));
    first(norms.cast(), &Test::outside(root(least), root(0.5 / T::LEAST_NORMAL.into())), workers)
        .is_none()
}
