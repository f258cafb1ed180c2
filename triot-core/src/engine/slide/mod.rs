//! Direct N-dimensional convolution, correlation and max-product convolution.
//!
//! `spans` restates any of them as a correlation, puts the best axis in the vector lanes, and
//! sizes the tiles. `tiles` packs the operands piece by piece. `strips` does the arithmetic of an
//! `algebra`, while `ahead` prefetches the next tile.

mod ahead;
mod algebra;
pub mod cascade;
mod shape;
mod spans;
mod strips;
mod tiles;

pub use shape::{ConvolveMode, convolve_shape};

use crate::element::Float;
use crate::engine::map::run;
use crate::engine::permute::fill_raw;
use crate::engine::slide::cascade::{Max, Sum};
use crate::error::{ErrorKind, Result};
use crate::view::RawView;
use crate::workers::Workers;
use algebra::{Greatest, Total};
use spans::Spans;
use strips::{Lanes, Piece, Strips};
use tiles::Job;

/// Which of the three operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Product {
    Convolution,
    Correlation,
    MaxProduct,
}

/// Convolves the second and third views into the first.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn convolve_raw<T: Float>(
    views: &[RawView; 3],
    mode: ConvolveMode,
    product: Product,
    workers: &Workers,
) -> Result<()> {
    let [dst, a, b] = views;
    shape::check(dst.shape(), a.shape(), b.shape(), mode)?;
    if dst.geometry.is_empty() {
        return Ok(());
    }
    if b.geometry.is_empty() {
        if product == Product::MaxProduct {
            return Err(ErrorKind::Empty.in_operand(2));
        }
        // SAFETY: passed on to the caller.
        unsafe { fill_raw(dst, core::ptr::from_ref(&T::ZERO).cast(), workers) };
        return Ok(());
    }
    let mut spans = Spans::new();
    // SAFETY: the routine touches no memory.
    let lanes = unsafe { run(Lanes(T::ZERO), &()) };
    spans.lay_out(views, mode, product == Product::Correlation, lanes);
    // SAFETY: the job passes pieces of `T`, padded for vectors of `lanes`. If the level has
    // changed since, the routine notices and takes its scalar path.
    unsafe {
        let (total, greatest) = (
            |piece: &Piece| run(Strips(Total, T::ZERO), piece),
            |piece: &Piece| run(Strips(Greatest, T::ZERO), piece),
        );
        let job = match product {
            Product::MaxProduct => {
                Job { spans: &spans, accumulator: &Max::<T>::default(), multiply: &greatest }
            }
            _ => Job { spans: &spans, accumulator: &Sum::<T>::default(), multiply: &total },
        };
        job.run(workers);
    }
    Ok(())
}
