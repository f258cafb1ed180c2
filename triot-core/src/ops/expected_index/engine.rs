//! The expected index at a cost per element that does not grow with the rank.
//!
//! The innermost axes make a tile, as in a reduction. Tiles are summed position by position, which
//! settles the axes inside; each tile's own total settles those outside.

use super::products::{AddInto, Multiply};
use crate::engine::map::run;
use crate::engine::scratch::Scratch;
use crate::engine::slide::cascade::{Accumulator, Cascade, SEGMENT_BYTES, Sum, levels, segments};
use crate::layout::{Geometry, PerAxis, append};
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::plan::{Axis, Order, Plan, Tile, is_cached, jumps, memory_order, part_of};
use crate::walk::{Flow, Position, Walker};
use crate::workers::Workers;
use core::ops::Range;
use core::slice;

const MAX_TILE: usize = 512;

/// The values in a cascade.
const CASCADE_VALUES: usize = 4 * (MAX_TILE + MAX_RANK + 1);

/// Room for the results of all segments, and in any case for one.
const RESULT_BYTES: usize = SEGMENT_BYTES + 8 * MAX_RANK;

struct Job<'a> {
    multiply: Multiply<'a>,
    tile: Tile,
    /// The loops inside a tile.
    inner: Plan<MAX_OPERANDS>,
    /// The axes longer than 1, in memory order. The cut one counts chunks.
    axes: PerAxis<Axis<MAX_OPERANDS>>,
    data: [*mut u8; MAX_OPERANDS],
    prefetch: bool,
}

/// Sets the entries of `out` for the axes longer than 1, and says whether all sums were finite.
///
/// # Safety
///
/// The weights have one shape, which is not empty, and start at `data`. It must be sound to call
/// `multiply` on their blocks, from several threads at once.
#[inline(never)]
pub(super) unsafe fn expect(
    out: &mut [f64],
    weights: &[Geometry],
    data: [*mut u8; MAX_OPERANDS],
    multiply: Multiply,
    workers: &Workers,
) -> bool {
    let order = memory_order(&weights[0]);
    let tile = Tile::new::<0>(&[], 1);
    let mut job =
        Job { multiply, tile, inner: Plan::new(), axes: PerAxis::new(), data, prefetch: false };
    job.lay_out(weights, &order);
    // A result has a moment for each axis, and then the total weight.
    let (steps, len) = (job.outer().iter().map(|axis| axis.len).product(), order.len() + 1);
    let segments = segments(steps, job.tile.len(), len * size_of::<f64>());
    let mut results = Scratch::<RESULT_BYTES>::new();
    let results = results.start::<f64>();
    // SAFETY: there is room for each segment's result, which only that segment writes.
    let result = unsafe {
        let part = |numbers: Range<usize>| {
            for segment in numbers {
                job.sum(part_of(&(0..steps), segment, segments), results.add(segment * len));
            }
        };
        workers.share(segments, weights[0].count(), &part);
        Sum::<f64>::default().fold(results.cast(), [1, segments, len]);
        slice::from_raw_parts(results, len)
    };
    order.iter().zip(result).for_each(|(&axis, &moment)| out[usize::from(axis)] = moment);
    result.iter().all(|sum| sum.is_finite())
}

impl Job<'_> {
    fn lay_out(&mut self, weights: &[Geometry], order: &[u8]) {
        for axis in order.iter().map(|&axis| usize::from(axis)) {
            let strides = core::array::from_fn(|k| {
                weights.get(k).map_or(0, |weight| weight.byte_stride(axis))
            });
            append(&mut self.axes, Axis { len: weights[0].shape[axis], strides });
        }
        for rows in 1.. {
            let room = (CASCADE_VALUES / rows).saturating_sub(order.len() + 1);
            self.tile = Tile::new(&self.axes, room.clamp(1, MAX_TILE));
            if levels(self.tile.outer(&self.axes).map(|axis| axis.len).product()) <= rows {
                break;
            }
        }
        self.inner.build(&[], weights, Order::RowMajor);
        self.tile.inner(&self.axes).for_each(|axis| self.inner.wrap(axis));
        let traffic = weights[0].count().saturating_mul(weights.len() * weights[0].size);
        self.prefetch = !is_cached(traffic) && jumps(self.inner.sizes(), self.axes.iter().copied());
        if let Some(cut_axis) = self.axes.get_mut(self.tile.whole_axes) {
            *cut_axis = self.tile.cut.outer(cut_axis);
        }
    }

    fn outer(&self) -> &[Axis<MAX_OPERANDS>] {
        &self.axes[self.tile.whole_axes..]
    }

    /// Writes the result for a range of tiles.
    ///
    /// # Safety
    ///
    /// As for [`expect`], and `result` must have room for one.
    #[inline(never)]
    unsafe fn sum(&self, steps: Range<usize>, result: *mut f64) {
        let (tile, outer, rank, sum) =
            (self.tile, self.outer(), self.axes.len(), Sum::<f64>::default());
        let (mut rows, mut products) =
            (Scratch::<{ 8 * CASCADE_VALUES }>::new(), Scratch::<{ 8 * MAX_TILE }>::new());
        let (rows, products) = (rows.start::<f64>(), products.start::<f64>());
        let mut walker = Walker::new(&self.inner, self.prefetch, usize::MAX);
        walker.prepare();
        let mut position = Position::new(self.data);
        position.seek(outer, steps.start);
        // SAFETY: a row is a tile of sums and then a result, and `lay_out` sized the tile so that
        // the rows fit. The walk fills in `len` products, which is at most a tile.
        unsafe {
            let mut cascade = Cascade::new(&sum, rows.cast(), tile.len() + rank + 1);
            for _ in steps {
                cascade.step();
                let (len, mut out) = (tile.len_of(position.counter(0)), products);
                let next = position.peek(outer, 0, 1);
                let _ = walker.run(&position.data, 0..len, next.as_ref(), &mut |block| {
                    (self.multiply)(block, out);
                    out = out.add(block.len * block.rows * block.planes.len());
                    Flow::Continue(())
                });
                let total = run(
                    AddInto(slice::from_raw_parts_mut(rows, len)),
                    slice::from_raw_parts(products, len),
                );
                let moments = slice::from_raw_parts_mut(rows.add(tile.len()), rank + 1);
                for (depth, moment) in moments[tile.whole_axes..rank].iter_mut().enumerate() {
                    let scale = if depth == 0 { tile.cut.chunk } else { 1 };
                    *moment += (position.counter(depth) * scale) as isize as f64 * total;
                }
                moments[rank] += total;
                position.carry(outer, 0, 1);
            }
            cascade.finish();
            result.copy_from_nonoverlapping(rows.add(tile.len()), rank + 1);

            // The tile's axes, from the outermost in: weigh the sums by the index, then fold it away.
            let mut size = tile.len();
            for depth in (0..rank.min(tile.whole_axes + 1)).rev() {
                let len =
                    if depth == tile.whole_axes { tile.cut.chunk } else { self.axes[depth].len };
                let inner = size / len.max(1);
                for i in 0..len {
                    for k in i * inner..(i + 1) * inner {
                        products.add(k).write(i as isize as f64 * *rows.add(k));
                    }
                }
                sum.fold(products.cast(), [1, size, 1]);
                *result.add(depth) += *products;
                sum.fold(rows.cast(), [1, len, inner]);
                size = inner;
            }
        }
    }
}
