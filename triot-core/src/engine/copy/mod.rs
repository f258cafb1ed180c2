//! Copying and filling, for elements of any type: all that matters is their size.
//!
//! Most copies go as runs of bytes, by [`copy_block`]. Two kinds are faster in vector registers:
//!
//! ```text
//! a shuffle                                  a transposition
//! r g b r g b r g b  ->  b g r b g r b g r   1 2 3      1 4 7
//! \___/                                      4 5 6  ->  2 5 8
//! a cell                                     7 8 9      3 6 9
//! ```
//!
//! A *cell* is a few short axes, which are rearranged alike all along a long one. A *tile* is a
//! matrix small enough for the cache, and is transposed in squares that fit registers. A *lane* is
//! 16 bytes of a register.

mod lanes;
mod pattern;
mod plane;
mod shuffle;
mod tiling;
mod transpose;

pub(super) use plane::{MAX_SIDE, PlaneCopy};
pub(super) use transpose::transpose_numbers;

use super::blocks::{run_unplanned, share_blocks};
use super::small;
use super::streaming::{is_beyond_caches, share_streaming, share_through_stage};
use crate::cpu::{CAN_STREAM, stream};
use crate::error::Result;
use crate::fault::broken;
use crate::layout::{RawView, check_same_shapes};
use crate::limits::CACHE_LINE;
use crate::nest::{Block, Order, Plan, copy_block, prefetch_bytes};
use crate::profile::SMALL;
use crate::view::{AnyNumber, Input, Output};
use crate::workers::Workers;
use core::any::TypeId;
use shuffle::Shuffle;

/// The operands of a copy.
const DST: usize = 0;
const SRC: usize = 1;

/// Smaller copies do not repay building tables.
const MIN_REARRANGED: usize = 256;

/// Stands for elements of the array's own size, whose bytes are all initialised.
#[derive(Clone, Copy, Debug)]
pub enum NoPadding {}

/// Stands for elements of the array's own size, whose bytes may be anything.
#[derive(Clone, Copy, Debug)]
pub enum AnyBytes {}

/// What an element's bytes may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bytes {
    /// Initialised data only, which may pass through vector registers as integers.
    Plain,
    /// Perhaps padding or pointers, which must be moved as memory.
    Any,
}

impl Bytes {
    #[inline(always)]
    fn of<T>() -> Self {
        macro_rules! is_one_of {
            ($($U:ty)*) => { false $(|| typeid::of::<T>() == TypeId::of::<$U>())* };
        }
        let plain = is_one_of!(f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize bool char AnyNumber NoPadding);
        if plain { Self::Plain } else { Self::Any }
    }
}

/// Copies `src` into `dst`. Works in place.
#[inline]
pub fn copy<T: Copy + Send + Sync>(
    dst: &mut Output<T>,
    src: Input<T>,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&[dst.geometry, src.geometry])?;
    // SAFETY: they are an output and an input of one shape and type.
    unsafe { run(&[**dst, *src], Bytes::of::<T>(), workers) };
    Ok(())
}

/// Sets every element of `dst` to `value`, which has rank 0.
#[inline]
pub fn fill<T: Copy + Send + Sync>(dst: &mut Output<T>, value: Input<T>, workers: &Workers) {
    if !value.shape().is_empty() {
        broken();
    }
    // SAFETY: they are an output and an input of one type, and the plan repeats the value.
    unsafe { run(&[**dst, *value], Bytes::Any, workers) }
}

/// # Safety
///
/// The views must be those of an output and an input, which has the output's shape or rank 0. Their
/// elements must hold what `bytes` says.
#[inline(never)]
unsafe fn run(views @ [dst, src]: &[RawView; 2], bytes: Bytes, workers: &Workers) {
    let size = dst.geometry.size;
    if size != src.geometry.size {
        broken();
    }
    if size == 0 || dst.data == src.data {
        return;
    }
    // SAFETY: each way gets the elements of the two views, which are disjoint unless they are the same.
    unsafe {
        if SMALL {
            return small::for_each_row(views, workers, &|row, block| {
                small::copy_row(row, block, size)
            });
        }
        let kernel = |block: &Block<2>| copy_block(block, size);
        if run_unplanned(views, kernel) {
            return;
        }
        let mut plan = Plan::new();
        plan.build(dst.shape(), views, Order::Any);
        if !(plan.count() >= MIN_REARRANGED && copy_large(&mut plan, bytes, workers)) {
            share_blocks(&plan, plan.count(), workers, kernel);
        }
    }
}

/// Copies in some way that is faster than plain runs, if there is one. Says whether it did.
///
/// # Safety
///
/// As for [`run`], given its views' plan.
#[inline(never)]
unsafe fn copy_large(plan: &mut Plan<2>, bytes: Bytes, workers: &Workers) -> bool {
    let (count, size) = (plan.count(), plan.sizes()[DST]);
    if let Some(shuffle) = Shuffle::new(size, bytes, plan.loops()) {
        let mut cells = Plan::new();
        shuffle.plan_cells(&mut cells, plan);
        // SAFETY: the blocks are those of the shuffle's cells.
        unsafe {
            let kernel = |block: &Block<2>| shuffle.copy(block);
            if !(shuffle.pattern.writes_in_order()
                && share_through_stage(&cells, count, workers, &kernel))
            {
                share_blocks(&cells, count, workers, kernel);
            }
        }
        return true;
    }
    let streams = CAN_STREAM && is_beyond_caches(count * size);
    // SAFETY: the plan is that of a copy.
    if unsafe { tiling::permute(plan, bytes, streams, workers) } {
        return true;
    }
    if !streams || !fills_whole_lines(plan) {
        return false;
    }
    // SAFETY: the blocks are those of the two views, and have dense rows.
    unsafe {
        share_streaming(plan, count, workers, &|block| {
            block.for_each_row(|[to, from]| {
                if let Some(ahead) = block.ahead {
                    prefetch_bytes(from.wrapping_offset(ahead[SRC]), block.len * size);
                }
                stream(to, from, block.len * size);
            });
        });
    }
    true
}

/// Whether the rows are dense, and fill whole cache lines of the destination, as streaming needs
/// if it is to pay.
fn fills_whole_lines(plan: &Plan<2>) -> bool {
    let (row, size) = (plan.at(0), plan.sizes()[0]);
    let (bytes, rows_adjoin) = (row.len * size, plan.at(1).strides[0] == (row.len * size) as isize);
    row.strides == [size as isize; 2]
        && bytes >= if rows_adjoin { CACHE_LINE } else { 16 * CACHE_LINE }
}
