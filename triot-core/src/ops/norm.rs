//! Picks the quickest algebra that gives a p-norm without overflow or underflow.

use crate::element::{Float, Magnitudes, Norm, Squares};
use crate::engine::find::{Test, first};
use crate::engine::reduce::{largest_magnitudes, reduce_views};
use crate::profile::HAS_SHORTCUTS;
use crate::view::RawView;
use crate::workers::Workers;

/// Sets `dst` to the norms of `src`, for a `p` of at least 1.
///
/// # Safety
///
/// As for `reduce_raw`, whose checks have passed. The source is not empty.
pub(super) unsafe fn norms<T: Float>(dst: &RawView, src: &RawView, p: f64, workers: &Workers) {
    let (sources, p) = (core::slice::from_ref(src), T::from_double(p));
    // SAFETY: passed on to the caller. Only where no axis is reduced can `dst` be `src`, and there
    // it is written once.
    unsafe {
        if p == T::GREATEST || dst.shape() == src.shape() {
            return largest_magnitudes::<T>(dst, src, workers);
        }
        if HAS_SHORTCUTS && p == T::UNITY {
            return reduce_views::<_, 1>(Magnitudes::<T>::default(), dst, sources, workers);
        }
        let scaled = Norm::new(p);
        if HAS_SHORTCUTS && let Some(powers) = scaled.unscaled() {
            if p == T::UNITY + T::UNITY {
                reduce_views::<_, 1>(Squares::<T>::default(), dst, sources, workers);
            } else {
                reduce_views::<_, 1>(powers, dst, sources, workers);
            }
            // From the least sum up, all powers that have underflowed come to less than a rounding.
            // Up to the greatest, nothing overflows in taking the root.
            let terms = (src.geometry.count() / dst.geometry.count()) as f64;
            let least = (T::LEAST_NORMAL * T::LEAST_WITHOUT_FRACTION).into() * 2.0 * terms;
            let root = |sum: f64| T::from_double(libm::pow(sum, 1.0 / p.into()));
            let doubtful = Test::outside(root(least), root(0.5 / T::LEAST_NORMAL.into()));
            if first(dst, &|block| doubtful.scan(block), workers).is_none() {
                return;
            }
        }
        reduce_views::<_, 1>(scaled, dst, sources, workers);
    }
}
