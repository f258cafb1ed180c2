//! Each result from many positions: an algebra's sum, over some axes, of the product of some sources.
//!
//! | Way | For | Files |
//! |---|---|---|
//! | Plain | A few terms | `plain`, `scalars` |
//! | Compact | Small builds | `compact`, `scalars` |
//! | Line | One result from one dense run of unconverted elements | `line` |
//! | Tiled | Everything else | `row`, `tile`, `slots` and `tiling` plan it; `tiled` runs it |
//! | As matrices | Products that use each factor many times | `matrix` |
//!
//! The algebra's arithmetic is in `scalars` and the two kinds of `kernels`. The rest is compiled once
//! for each element type, or only once.

mod accumulators;
mod batch;
mod compact;
mod kernels;
mod line;
mod loops;
mod matrix;
mod operands;
mod packing;
mod pattern;
mod plain;
mod room;
mod row;
mod scalars;
mod slots;
mod tile;
mod tiled;
mod tiling;

pub use kernels::ANY;
pub use loops::{DST, Loop, Loops, Odometer, SECOND_DST};
pub use operands::{Adapters, Converted, Positions, Reader};

use crate::element::{Algebra, Float, GreatestWord, Number, Quick};
use crate::error::{Result, check_len, check_rank};
use crate::profile::TILES_REDUCTIONS;
use crate::view::RawView;
use crate::workers::Workers;
use kernels::KernelsOf;

/// Up to this many terms in all, laying out tiles takes longer than the arithmetic.
const MAX_PLAIN_TERMS: usize = 256;
const MIN_MATRIX_TERMS: usize = 4096;

/// From this many terms on, even a single result is cut into segments that threads can take. For the
/// sake of the bits that happens on one thread too, where it would slow shorter sums.
const MIN_SHARED_TERMS: usize = 8192;

/// Sets each element of the destination to the sum of its terms. There are `N` sources, or [`ANY`]
/// number. The loops are left in some other order.
///
/// # Safety
///
/// Every address that the loops lead to must be that of an element of its operand, which has the
/// algebra's type unless an adapter is made for it. The destinations' elements must be distinct, and
/// nothing else may use them, though without reduced axes they may be a source's very elements. It
/// must be sound to call the adapters from several threads at once.
#[inline(always)]
pub unsafe fn reduce<A: Algebra, const N: usize>(
    algebra: A,
    loops: &mut Loops,
    adapters: Adapters<A::Element>,
    workers: &Workers,
) {
    // SAFETY: passed on to the caller.
    unsafe {
        if const { !TILES_REDUCTIONS } {
            compact::run(algebra, loops, adapters, workers);
        } else if loops.count() <= MAX_PLAIN_TERMS {
            plain::run::<_, N>(&algebra, loops, adapters);
        } else {
            loops.follow_memory();
            let run = if line::suits(loops, &adapters) { line::run } else { tiled::run };
            run(loops, &KernelsOf::<A, N>(algebra), adapters, workers);
        }
    }
}

/// As [`reduce`], with no adapters.
///
/// # Safety
///
/// As for that.
#[inline(always)]
pub unsafe fn reduce_loops<A: Algebra, const N: usize>(
    algebra: A,
    loops: &mut Loops,
    workers: &Workers,
) {
    /// One copy serves all callers.
    #[inline(never)]
    unsafe fn shared<A: Algebra, const N: usize>(algebra: A, loops: &mut Loops, workers: &Workers) {
        // SAFETY: passed on to the caller.
        unsafe { reduce::<A, N>(algebra, loops, Adapters::NONE, workers) }
    }
    // SAFETY: passed on to the caller.
    unsafe {
        if const { TILES_REDUCTIONS } {
            shared::<A, N>(algebra, loops, workers)
        } else {
            shared::<A, ANY>(algebra, loops, workers)
        }
    }
}

/// Reduces the product of `sources`, which have one shape, over each axis on which `dst` has length 1.
/// A repeated `dst` reduces every axis.
///
/// # Safety
///
/// As for [`reduce`], with no adapters. The sources must not be empty, and must pass
/// [`check_reduction`] with a `dst` that is not repeated.
#[inline(always)]
pub unsafe fn reduce_views<A: Algebra, const N: usize>(
    algebra: A,
    dst: &RawView,
    sources: &[RawView],
    workers: &Workers,
) {
    // SAFETY: passed on to the caller.
    Loops::of_views(
        dst,
        sources,
        #[inline(always)]
        move |loops| unsafe { reduce_loops::<A, N>(algebra, loops, workers) },
    )
}

/// As [`reduce_views`], for the greatest magnitude of floats. NaN is greater than any.
///
/// # Safety
///
/// As for that.
#[inline]
pub unsafe fn largest_magnitudes<T: Float>(dst: &RawView, src: &RawView, workers: &Workers) {
    // Without its sign, a float has the order of its bits.
    let magnitudes = GreatestWord { keep: T::Word::GREATEST, flip: T::Word::default() };
    // SAFETY: a word has the layout of its float.
    unsafe { reduce_views::<_, 1>(magnitudes, dst, core::slice::from_ref(src), workers) }
}

/// Checks that each axis of `dst`, which is operand 0, has length 1 or that of `src`.
#[inline]
pub fn check_reduction(dst: &[usize], src: &[usize]) -> Result<()> {
    check_rank(1, src.len(), dst.len())?;
    let mut kept = dst.iter().zip(src).enumerate().filter(|(_, (to, _))| **to != 1);
    kept.try_for_each(|(axis, (&to, &from))| check_len((0, axis), to, from))
}

/// Works a reduction of several sources out as matrix products, if that is faster. Tells whether it
/// has.
///
/// # Safety
///
/// As for [`reduce`], with no adapters, for `f32` or `f64`.
#[inline(always)]
pub unsafe fn reduce_as_matrices<A: Quick>(
    algebra: A,
    loops: &mut Loops,
    workers: &Workers,
) -> bool {
    if TILES_REDUCTIONS
        && loops.count() >= MIN_MATRIX_TERMS
        && algebra.suits_the_rounding()
        && let Some(left) = matrix::divide(loops)
    {
        loops.follow_memory();
        // SAFETY: passed on to the caller.
        unsafe { matrix::run(loops, left, &algebra, workers) };
        return true;
    }
    false
}
