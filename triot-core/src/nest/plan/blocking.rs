//! How much of a plan a kernel gets in one call.
//!
//! A block is every loop inside some depth, and a chunk of the loop at that depth. It should be
//! large, so that one indirect call pays for many elements. Where the hardware cannot guess the
//! next addresses it should be small, so that the next block can be prefetched during this one.

use super::prefetching::is_cached;
use super::{Order, Plan};
use crate::limits::CACHE_LINE;

/// The most planes in a block that spans more than three loops. A table holds their steps.
pub const MAX_LISTED_PLANES: usize = 64;

/// The bytes of all operands in a prefetched block: enough to hide the wait for memory and the
/// cost of a call.
const PREFETCHED_BYTES: usize = 12 << 10;

/// A tile is about one cache line wide, since each of its columns may need a way of the same
/// first-level set. It is this many bytes tall.
const TILE_HEIGHT: usize = 8 * CACHE_LINE;

/// The size of a plan's blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocking {
    /// The outermost loop in a block.
    pub(crate) depth: usize,
    /// The most steps along that loop.
    pub(crate) chunk: usize,
    /// The elements in one such step.
    pub(crate) volume: usize,
    /// The planes in one such step.
    pub(crate) planes: usize,
    /// The width of the tiles that a block's rows are cut into, or 0 for none.
    pub(crate) columns: usize,
    pub(crate) prefetch: bool,
}

impl Blocking {
    /// Blocks of at most `limit` elements, which are prefetched if that is asked for.
    #[inline(always)]
    pub fn new<const N: usize>(plan: &Plan<N>, prefetch: bool, mut limit: usize) -> Self {
        let (len, rows) = (plan.at(0).len, plan.at(1).len);
        let plane = len * rows;
        let mut blocking =
            Self { depth: 1, chunk: rows, volume: len, planes: 1, columns: 0, prefetch: false };
        if plan.tiled {
            let size = plan.sizes.iter().fold(1, |widest, &size| size.max(widest));
            let (chunk, columns) =
                ((TILE_HEIGHT / size).clamp(8, 128), (CACHE_LINE / size).clamp(8, 32));
            return Self { chunk, columns, prefetch, ..blocking };
        }
        if prefetch {
            blocking.prefetch = true;
            let elements = PREFETCHED_BYTES.div_ceil(plan.bytes_per_visit().max(1));
            // To cut a plane into a few parts would cost more calls than it is worth.
            limit = limit.min(if plane <= 3 * elements { elements.max(plane) } else { elements });
        }
        if len > limit {
            return Self { depth: 0, chunk: limit, volume: 1, ..blocking };
        }
        if plane > limit {
            return Self { chunk: limit / len, ..blocking };
        }
        if plan.order == Order::Enumerated {
            return blocking;
        }
        (blocking.depth, blocking.volume) = (2, plane);
        loop {
            let steps = plan.at(blocking.depth).len;
            // Planes along one loop need no table.
            let listed = |planes: usize| blocking.depth == 2 || planes <= MAX_LISTED_PLANES;
            if steps * blocking.volume > limit || !listed(steps * blocking.planes) {
                let most = if blocking.depth == 2 { steps } else { MAX_LISTED_PLANES };
                blocking.chunk = (most / blocking.planes).min(limit / blocking.volume);
                return blocking;
            }
            let has_room = steps * blocking.planes <= MAX_LISTED_PLANES / 2;
            if blocking.depth + 1 >= plan.loops.len() || !has_room {
                return Self { chunk: steps, ..blocking };
            }
            blocking.depth += 1;
            blocking.planes *= steps;
            blocking.volume *= steps;
        }
    }

    /// The length and the number of the rows in one plane of a full block, or in a full tile.
    pub(crate) fn plane<const N: usize>(&self, plan: &Plan<N>) -> (usize, usize) {
        let (len, rows) = (plan.at(0).len, plan.at(1).len);
        match self.depth {
            0 => (self.chunk, 1),
            1 if self.columns > 0 => (self.columns.min(len), self.chunk.min(rows)),
            1 => (len, self.chunk),
            _ => (len, rows),
        }
    }

    /// Whether one block is all of the plan that this was made for.
    #[inline(always)]
    pub(crate) fn covers<const N: usize>(&self, plan: &Plan<N>) -> bool {
        self.columns == 0 && self.chunk * self.volume == plan.count
    }
}

impl<const N: usize> Plan<N> {
    /// Whether all the plan is one block of at most `limit` elements, with no table of planes, no
    /// tiles and no prefetching.
    #[inline(always)]
    pub(crate) fn is_one_plain_block(&self, limit: usize) -> bool {
        let max_axes = if self.order == Order::Enumerated { 2 } else { 3 };
        self.loops.len() <= max_axes
            && !self.tiled
            && self.count <= limit
            && is_cached(self.traffic())
    }
}
