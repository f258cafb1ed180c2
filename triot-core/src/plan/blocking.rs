//! How much of a plan a kernel gets in one call.
//!
//! A block is every axis inside some depth, and a chunk of the axis at that depth. It should be
//! large, so that one indirect call pays for many elements. Where the hardware cannot guess the
//! next addresses it should be small, so that the next block can be prefetched during this one.

use super::{Order, Plan};
use crate::limits::{BARE_METAL, CACHE_LINE};

/// The most planes, of two axes each, in a block. Their offsets are kept in a table.
pub(crate) const MAX_PLANES: usize = if BARE_METAL { 1 } else { 64 };

/// Traversals that touch fewer bytes are likely to be cached, and prefetching only costs time.
const MIN_PREFETCHED_TRAFFIC: usize = 1 << 20;

/// The bytes per operand in a prefetched block. On longer rows the hardware does as well.
const PREFETCHED_BYTES: usize = 2 << 10;

/// The bytes along each side of a tile.
const TILE_SIDE: usize = 4 * CACHE_LINE;

/// The size of a plan's blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocking {
    /// The outermost axis in a block.
    pub(crate) depth: usize,
    /// The most steps along that axis.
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
    /// Blocks of at most `limit` elements, for a plan that is part of a job of `traffic` bytes.
    #[inline(always)]
    pub fn new<const N: usize>(plan: &Plan<N>, traffic: usize, mut limit: usize) -> Self {
        let (len, rows) = (plan.axis(0).len, plan.axis(1).len);
        let plane = len * rows;
        let mut blocking =
            Self { depth: 1, chunk: rows, volume: len, planes: 1, columns: 0, prefetch: false };
        if BARE_METAL {
            // There the walker goes plane by plane, and reads none of this.
            return blocking;
        }
        let cached = traffic < MIN_PREFETCHED_TRAFFIC;
        if plan.tiled || !cached {
            let size = plan.sizes.iter().fold(1, |widest, &size| size.max(widest));
            if plan.tiled {
                let side = (TILE_SIDE / size).clamp(1, 64);
                return Self { chunk: side, columns: side, prefetch: !cached, ..blocking };
            }
            let prefetched = PREFETCHED_BYTES / size;
            if len <= prefetched && plane >= 2 * CACHE_LINE / size {
                blocking.prefetch = true;
                limit = limit.min(prefetched);
            }
        }
        if len > limit {
            return Self { depth: 0, chunk: limit, volume: 1, ..blocking };
        }
        if plane > limit {
            return Self { chunk: limit / len, ..blocking };
        }
        // An index tuple describes one plane only.
        let max_planes = if plan.order == Order::Enumerated { 1 } else { MAX_PLANES };
        (blocking.depth, blocking.volume) = (2, plane);
        loop {
            let steps = plan.axis(blocking.depth).len;
            if steps * blocking.planes > max_planes || steps * blocking.volume > limit {
                blocking.chunk = (max_planes / blocking.planes).min(limit / blocking.volume);
                return blocking;
            }
            if blocking.depth + 1 >= plan.axes.len() {
                return Self { chunk: steps, ..blocking };
            }
            blocking.depth += 1;
            blocking.planes *= steps;
            blocking.volume *= steps;
        }
    }
}
