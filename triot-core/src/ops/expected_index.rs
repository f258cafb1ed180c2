//! The expected index tuple under a product of weights (Heyl and Serang's algorithm 11).

use crate::element::Real;
use crate::engine::reduce::moments;
use crate::error::Result;
use crate::view::{AsView, Input};

operations! {
    on workers:

    /// Sets `out[k]` to the sum, over all tuples `t`, of `t[k]` times the product of the weights at `t`.
    /// If that product sums to 1, this is the mean tuple. Divided by the sum, it is the centre of mass.
    ///
    /// There are 1 to 8 weights, of one shape, and `out` has an entry per axis. The arithmetic is in
    /// `f64`.
    ///
    /// ```
    /// let weights = triot_core::View::new(&[0.125, 0.125, 0.25, 0.5], &[2, 2])?;
    /// let mut mean = [0.0; 2];
    /// triot_core::ops::expected_index(&mut mean, &[weights])?;
    /// assert_eq!(mean, [0.75, 0.625]);
    /// # Ok::<(), triot_core::Error>(())
    /// ```
    pub fn expected_index<T: Real>(out: &mut [f64], weights: &[impl AsView<T>]) -> Result<()> {
        moments::<T, f64>(out, &Input::of_each(weights)?, workers)
    }
}
