//! The expected index row by row, for bare metal: the engine's tiles take too much stack and flash.

use super::products::Multiply;
use crate::engine::scratch::Scratch;
use crate::engine::slide::cascade::{Cascade, Sum};
use crate::layout::Geometry;
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::plan::{Order, Plan};
use crate::walk::{Flow, walk};
use core::slice;

/// The most elements in a block. Their products are summed in plain order.
const BLOCK: usize = 16;

/// The rows in a cascade of any length.
const LEVELS: usize = usize::BITS as usize / 4;

/// Sets `out`, and says whether all sums were finite.
///
/// # Safety
///
/// The weights have one shape, with an axis for each entry of `out`, and start at `data`.
/// `multiply` must be made for them.
#[inline(never)]
pub(super) unsafe fn expect(
    out: &mut [f64],
    weights: &[Geometry],
    data: &[*mut u8; MAX_OPERANDS],
    multiply: Multiply,
) -> bool {
    let mut plan = Plan::new();
    plan.build(weights[0].shape, weights, Order::Enumerated);
    let mut rows = Scratch::<{ 8 * LEVELS * MAX_RANK }>::new();
    let (sum, rows, rank) = (Sum::<f64>::default(), rows.start::<f64>(), out.len());
    // SAFETY: `rows` has room for a cascade with a value per axis, and `products` for a block.
    unsafe {
        let mut cascade = Cascade::new(&sum, rows.cast(), rank);
        let _ = walk(&plan, data, 0..plan.count(), BLOCK, &mut |block| {
            let mut products = [0.0; BLOCK];
            multiply(block, products.as_mut_ptr());
            for (r, row) in products.chunks(block.len.max(1)).take(block.rows).enumerate() {
                cascade.step();
                let total: f64 = row.iter().sum();
                let moments = slice::from_raw_parts_mut(rows, rank).iter_mut().zip(block.index);
                for (depth, (moment, &first)) in moments.rev().enumerate() {
                    *moment += match depth {
                        0 => (first..).zip(row).map(|(i, weight)| i as f64 * weight).sum(),
                        1 => (first + r) as f64 * total,
                        _ => first as f64 * total,
                    };
                }
            }
            Flow::Continue(())
        });
        cascade.finish();
        out.as_mut_ptr().copy_from_nonoverlapping(rows, rank);
    }
    out.iter().all(|moment| moment.is_finite())
}
