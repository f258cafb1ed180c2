//! Each result from many positions: an algebra's sum, over some axes, of the product of some sources.
//!
//! A *tile* is a few axes, with an accumulator for each of its elements. Its *row* is those that
//! vectors run along. A *batch* gives every accumulator of a tile the terms of some *steps* along one
//! more axis. It takes the vectors a *group* of four at a time, which stay in registers.
//!
//! ```text
//!                  one vector
//!                 /-------\
//! step 0          x x x x | x x x x | x x x x | x x x x     the terms, in a source
//! step 1          x x x x | x x x x | x x x x | x x x x
//!                    +         +         +         +
//! a group         a a a a | a a a a | a a a a | a a a a     the accumulators
//! ```
//!
//! A table tells where each vector of a tile lies in each operand, so one kernel serves all layouts.
//! A source that vectors cannot read in place is first *packed* on the stack. An accumulator has one
//! number, or two *fields*, such as the largest term and the sum relative to it.
//!
//! | Way | For | Files |
//! |---|---|---|
//! | Term by term | A few terms, and small builds | `small::reduce` |
//! | Line | One result from one dense run of unconverted elements | `line` |
//! | Tiled | Everything else | `row`, `tile`, `placement` and `tiling` plan it; `tiled` runs it |
//!
//! The algebra's arithmetic is in `kernels`. The rest is compiled once for each element type, or only
//! once. `terms` and `labelled` are the entries for arrays of the algebra's own type, and `exact`,
//! `locate` and `moments` for those that are converted as they are read.

mod accumulators;
pub(super) mod adapters;
mod batch;
mod exact;
mod extremes;
mod kernels;
mod labelled;
mod line;
mod locate;
mod moments;
pub(super) mod nest;
mod packing;
mod placement;
mod room;
mod row;
mod slabs;
mod terms;
mod tile;
mod tiled;
mod tiling;

pub use exact::{IntegerResult, IntegerSource, sum_integers};
pub use extremes::{Extreme, largest_magnitude};
pub use kernels::ANY;
pub use labelled::{check_count, too_many};
pub use locate::{Ranking, first_extreme, first_extremes};
pub use moments::moments;
pub use nest::ReductionNest;
pub use terms::{Terms, reduce, total, with_terms};

use super::small;
use crate::element::Algebra;
use crate::fault::broken;
use crate::profile::SMALL;
use crate::workers::Workers;
use adapters::Adapters;
use kernels::KernelsOf;

/// Whether this build has tiles and vectors. Only then is it worth a further algebra or pass to do
/// the same work sooner.
pub const IS_TILED: bool = !SMALL;

/// From this many terms on, even a single result is cut into segments that threads can take. For the
/// sake of the bits that happens on one thread too, where it would slow shorter sums.
pub(super) const MIN_SHARED_TERMS: usize = 8192;

/// A reduction in an algebra of `T`, whose memory may be used. Every way relies on this:
///
/// 1. Each address that the loops lead to is that of an element of its operand, which has type `T`
///    unless an adapter is made for it.
/// 2. The destinations' elements are distinct, and nothing else uses them. Without reduced axes they
///    may be a source's very elements.
/// 3. The adapters may be called from several threads at once.
pub(super) struct CheckedNest<'a, T> {
    pub nest: &'a mut ReductionNest,
    pub adapters: Adapters<'a, T>,
    _checked: (),
}

impl<'a, T: Copy + Default> CheckedNest<'a, T> {
    /// # Safety
    ///
    /// The two must keep the invariants above.
    #[inline(always)]
    pub unsafe fn new(nest: &'a mut ReductionNest, adapters: Adapters<'a, T>) -> Self {
        Self { nest, adapters, _checked: () }
    }

    /// Sets each element of the destination to the sum of its terms. There are `N` sources, or [`ANY`]
    /// number. Without `ADAPTS` there are no adapters, nor code for any.
    #[inline(always)]
    pub fn sum<A: Algebra<Element = T>, const N: usize, const ADAPTS: bool>(
        mut self,
        algebra: A,
        workers: &Workers,
    ) {
        let has_adapters = self.adapters.readers.is_some() || self.adapters.writer.is_some();
        if N != ANY && N != self.nest.sources || has_adapters && !ADAPTS {
            broken();
        }
        if const { !IS_TILED } {
            return small::reduce::run::<A, N, ADAPTS>(algebra, &mut self, workers);
        }
        if self.nest.count() <= small::reduce::FEW_TERMS {
            return small::reduce::run_few::<A, N, ADAPTS>(algebra, &self);
        }
        self.nest.follow_memory();
        let run = if line::suits(&self) { line::run } else { tiled::run };
        run(&self, &KernelsOf::<A, N>(algebra), workers);
    }
}
