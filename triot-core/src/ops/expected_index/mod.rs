//! The expected index tuple under a product of weights (Heyl and Serang's algorithm 11).

mod engine;
mod products;
mod rows;

use crate::element::Float;
use crate::engine::map::run;
use crate::error::{ErrorKind, Result, ensure};
use crate::layout::{Geometry, List};
use crate::limits::{BARE_METAL, MAX_OPERANDS};
use crate::plan::{Order, Plan, check_same_shapes};
use crate::view::{AsView, RawView};
use crate::walk::{Block, Flow, walk};
use crate::workers::Workers;
use products::{Multiply, Products};

/// Sets `out[k]` to the sum, over all tuples `t`, of `t[k]` times the product of the weights
/// at `t`. If that product sums to 1, this is the mean tuple.
///
/// There are 1 to 8 weights, of one shape, and `out` has an entry per axis. The arithmetic is
/// in `f64`.
///
/// ```
/// let weights = triot_core::View::new(&[0.125, 0.125, 0.25, 0.5], &[2, 2])?;
/// let mut mean = [0.0; 2];
/// triot_core::ops::expected_index(&mut mean, &[weights])?;
/// assert_eq!(mean, [0.75, 0.625]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn expected_index<T: Float>(out: &mut [f64], weights: &[impl AsView<T>]) -> Result<()> {
    Workers::SERIAL.expected_index(out, weights)
}

impl Workers<'_> {
    /// [`ops::expected_index`](super::expected_index()) on these workers.
    #[inline]
    pub fn expected_index<T: Float>(
        &self,
        out: &mut [f64],
        weights: &[impl AsView<T>],
    ) -> Result<()> {
        let mut views = List::<_, MAX_OPERANDS>::new();
        for weight in weights {
            views.push(RawView::of(weight)).map_err(|_| ErrorKind::OperandLimit)?;
        }
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { expected_index_raw::<T>(out, &views, self) }
    }
}

/// The expected index.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn expected_index_raw<T: Float>(
    out: &mut [f64],
    weights: &[RawView],
    workers: &Workers,
) -> Result<()> {
    let count = weights.len();
    // SAFETY: the engine passes blocks of the weights, and room for their products.
    unsafe {
        expect(out, weights, &|block, out| run(Products::<T>::new(count, out), block), workers)
    }
}

/// # Safety
///
/// See `ops::raw`. `multiply` must be made for the weights.
unsafe fn expect(
    out: &mut [f64],
    weights: &[RawView],
    multiply: Multiply,
    workers: &Workers,
) -> Result<()> {
    ensure(!weights.is_empty(), ErrorKind::InvalidArgument)?;
    ensure(weights.len() <= MAX_OPERANDS, ErrorKind::OperandLimit)?;
    let weight = |k: usize| weights[k.min(weights.len() - 1)];
    let geometries: [Geometry; MAX_OPERANDS] = core::array::from_fn(|k| weight(k).geometry);
    let (geometries, data) =
        (&geometries[..weights.len()], core::array::from_fn(|k| weight(k).data));
    check_same_shapes(geometries)?;
    ensure(out.len() == geometries[0].shape.len(), ErrorKind::RankMismatch)?;
    out.fill(0.0);
    // SAFETY: passed on to the caller.
    let finite = unsafe {
        match geometries[0].is_empty() {
            true => true,
            false if BARE_METAL => rows::expect(out, geometries, &data, multiply),
            false => engine::expect(out, geometries, data, multiply, workers),
        }
    };
    if !finite {
        out.fill(0.0);
        expect_term_by_term(out, geometries, &data, multiply);
    }
    Ok(())
}

/// The definition itself, for sums that are not finite. The engine splits each index in two, and
/// would make NaN of an infinite weight wherever one half is 0.
#[cold]
#[inline(never)]
fn expect_term_by_term(
    out: &mut [f64],
    weights: &[Geometry],
    data: &[*mut u8; MAX_OPERANDS],
    multiply: Multiply,
) {
    let mut plan = Plan::new();
    plan.build(weights[0].shape, weights, Order::Enumerated);
    let _ = walk(&plan, data, 0..plan.count(), 1, &mut |element: &Block<MAX_OPERANDS>| {
        let mut product = 0.0;
        multiply(element, &raw mut product);
        out.iter_mut().zip(element.index).for_each(|(sum, &i)| *sum += i as f64 * product);
        Flow::Continue(())
    });
}
