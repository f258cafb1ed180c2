//! The least and the greatest element.

use crate::element::Real;
use crate::engine::reduce::{Extreme, ReductionNest, Terms};
use crate::error::Result;
use crate::layout::check_not_empty;
use crate::view::{AsView, Input};
use crate::workers::Workers;

operations! {
    on workers:

    /// The least element, or NaN if there is one. -0 is less than +0. An empty array is an error.
    pub fn min<T: Real>(src: &impl AsView<T>) -> Result<T> {
        extreme(Input::of(src), Extreme::Min, workers)
    }

    /// The greatest element, or NaN if there is one. +0 is greater than -0. An empty array is an error.
    pub fn max<T: Real>(src: &impl AsView<T>) -> Result<T> {
        extreme(Input::of(src), Extreme::Max, workers)
    }
}

/// The least or the greatest element. It is inlined, so that a program links only the end it uses.
#[inline(always)]
pub fn extreme<T: Real>(src: Input<T>, which: Extreme, workers: &Workers) -> Result<T> {
    check_not_empty(0, src.shape())?;
    let mut extreme = T::default();
    if let Some(terms) = Terms::over_all(&mut ReductionNest::new(), &mut extreme, &[src])? {
        terms.extremes(which, workers);
    }
    Ok(extreme)
}
