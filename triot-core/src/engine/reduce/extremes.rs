//! The algebra for each end of each type's order.

#![forbid(unsafe_code)]

use super::nest::ReductionNest;
use super::terms::Terms;
use crate::element::{Float, GreatestWord, MaxProduct, MinPlus, Number, Real};
use crate::view::Input;
use crate::workers::Workers;

/// Which end of the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Extreme {
    Min,
    Max,
}

impl Extreme {
    /// The bits to flip in a number's key, so that the greatest key is at this end.
    #[inline(always)]
    pub(super) fn flip(self) -> i64 {
        if self == Self::Min { -1 } else { 0 }
    }
}

impl<T: Real> Terms<'_, T> {
    /// Sets each result to the extreme of one source.
    #[inline(always)]
    pub fn extremes(self, which: Extreme, workers: &Workers) {
        match which {
            _ if const { !T::IS_FLOAT } => {
                let unsigned =
                    if T::LEAST == T::default() { T::Word::LEAST.order_key() } else { 0 };
                let [keep, flip] = [-1, unsigned ^ which.flip()].map(T::Word::from_order_key);
                self.cast().sum::<_, 1>(GreatestWord { keep, flip }, workers);
            }
            Extreme::Min => self.cast().sum::<_, 1>(MinPlus::<T::AsFloat>::default(), workers),
            Extreme::Max => self.cast().sum::<_, 1>(MaxProduct::<T::AsFloat>::default(), workers),
        }
    }
}

impl<T: Float> Terms<'_, T> {
    /// Sets each result to the greatest magnitude of one source. NaN is greater than any.
    #[inline(always)]
    pub fn largest_magnitudes(self, workers: &Workers) {
        // Without its sign, a float has the order of its bits.
        let magnitudes = GreatestWord { keep: T::Word::GREATEST, flip: T::Word::default() };
        self.cast().sum::<_, 1>(magnitudes, workers);
    }
}

/// The greatest magnitude in all of `src`, or 0 if it is empty.
#[inline(never)]
pub fn largest_magnitude<T: Float>(src: Input<T>, workers: &Workers) -> T {
    let mut largest = T::ZERO;
    if let Ok(Some(terms)) = Terms::over_all(&mut ReductionNest::new(), &mut largest, &[src]) {
        terms.largest_magnitudes(workers);
    }
    largest
}
