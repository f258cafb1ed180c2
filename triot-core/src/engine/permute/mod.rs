//! Copying and filling, for elements of any type: all that matters is their size.

mod lanes;
mod pattern;
mod plane;
mod runs;
mod shuffle;
mod tiling;
mod transpose;

pub(crate) use plane::{MAX_SIDE, PlaneCopy};
pub(crate) use runs::copy_block;

use super::blocks::share_blocks;
use crate::cpu::{CAN_STREAM, finish_streaming};
use crate::error::Result;
use crate::layout::Geometry;
use crate::limits::{CACHE_LINE, SHARE_OF_CACHE};
use crate::plan::{Order, Plan, check_same_shapes};
use crate::profile::REARRANGES;
use crate::view::RawView;
use crate::walk::{Flow, offset, walk};
use crate::workers::Workers;
use core::any::TypeId;
use runs::stream_block;
use shuffle::Shuffle;

/// The operands of a copy.
const DST: usize = 0;
const SRC: usize = 1;

/// Smaller copies do not repay building tables.
const MIN_REARRANGED: usize = 256;

/// The hardware is slow to follow rows that are read backwards, even from the last-level cache.
const MIN_PREFETCHED_MIRROR: usize = 1 << 20;

/// Whether a result of so many bytes, with its sources, is too large for the caches of most
/// processors. Prefetching and streaming pay for such arrays, and cost up to a third on others.
pub(crate) fn is_beyond_caches(bytes: usize) -> bool {
    bytes >= SHARE_OF_CACHE
}

/// What an element's bytes may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bytes {
    /// Initialised data only, which may pass through vector registers as integers.
    Plain,
    /// Perhaps padding or pointers, which must be moved as memory.
    Any,
}

impl Bytes {
    #[inline(always)]
    pub(crate) fn of<T>() -> Self {
        macro_rules! is_one_of {
            ($($U:ty)*) => { false $(|| typeid::of::<T>() == TypeId::of::<$U>())* };
        }
        let plain = is_one_of!(f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize bool char);
        if plain { Self::Plain } else { Self::Any }
    }
}

/// Copies the second view into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`. The elements must have one size, and hold what `bytes` says.
pub unsafe fn copy_raw(views: &[RawView; 2], bytes: Bytes, workers: &Workers) -> Result<()> {
    check_same_shapes(&views.map(|view| view.geometry))?;
    // SAFETY: passed on to the caller.
    unsafe { copy(views, bytes, workers) };
    Ok(())
}

/// # Safety
///
/// As for [`copy_raw`]. The source has the destination's shape, or is repeated.
#[inline(never)]
unsafe fn copy([dst, src]: &[RawView; 2], bytes: Bytes, workers: &Workers) {
    let (data, size) = ([dst.data, src.data], dst.geometry.size);
    if size == 0 || dst.data == src.data {
        return;
    }
    let mut plan = Plan::new();
    plan.build(dst.shape(), &[dst.geometry, src.geometry], Order::Any);
    // SAFETY: the plan and its blocks are those of the two views.
    unsafe {
        let is_large = REARRANGES && plan.count() >= MIN_REARRANGED;
        if !(is_large && copy_large(&mut plan, data, bytes, workers)) {
            share_blocks(&plan, &data, plan.count(), workers, |block| copy_block(block, size));
        }
    }
}

/// Copies in some way that is faster than plain runs, if there is one. Says whether it did.
///
/// # Safety
///
/// As for [`copy_raw`], given its views' plan and first addresses.
#[inline(never)]
unsafe fn copy_large(
    plan: &mut Plan<2>,
    data: [*mut u8; 2],
    bytes: Bytes,
    workers: &Workers,
) -> bool {
    let (count, size) = (plan.count(), plan.sizes()[DST]);
    if let Some(mut shuffle) = Shuffle::new(size, bytes, plan.axes()) {
        shuffle.prefetch = is_beyond_caches(count * size)
            || count * size >= MIN_PREFETCHED_MIRROR
                && plan.axis(shuffle.pattern.along).strides[SRC] < 0;
        let (mut cells, data) = (Plan::new(), offset(data, plan.origin(), 1));
        shuffle.plan_cells(&mut cells, plan.axes());
        // SAFETY: the blocks are those of the shuffle's cells.
        unsafe { share_blocks(&cells, &data, count, workers, |block| shuffle.copy(block)) };
        return true;
    }
    let stream = CAN_STREAM && is_beyond_caches(count * size);
    // SAFETY: passed on to the caller.
    if unsafe { tiling::permute(plan, data, bytes, stream, workers) } {
        return true;
    }
    if !stream || !fills_whole_lines(plan) {
        return false;
    }
    plan.never_prefetch(DST);
    let part = |range| {
        let _ = walk(plan, &data, range, usize::MAX, &mut |block| {
            // SAFETY: the blocks are those of the two views, and streaming is finished below.
            unsafe { stream_block(block, size) };
            Flow::Continue(())
        });
        finish_streaming();
    };
    // SAFETY: disjoint ranges write disjoint elements.
    unsafe { workers.share(count, count, &part) };
    true
}

/// Whether the rows are dense, and fill whole cache lines of the destination, as streaming needs
/// if it is to pay.
fn fills_whole_lines(plan: &Plan<2>) -> bool {
    let (row, size) = (plan.axis(0), plan.sizes()[0]);
    let (bytes, rows_adjoin) =
        (row.len * size, plan.axis(1).strides[0] == (row.len * size) as isize);
    row.strides == [size as isize; 2]
        && bytes >= if rows_adjoin { CACHE_LINE } else { 16 * CACHE_LINE }
}

/// Sets every element of `dst` to the one at `value`.
///
/// # Safety
///
/// See `ops::raw`. `value` is a source of one element.
pub unsafe fn fill_raw(dst: &RawView, value: *const u8, workers: &Workers) {
    let value = RawView { data: value.cast_mut(), geometry: Geometry::repeated(dst.geometry.size) };
    // SAFETY: passed on to the caller.
    unsafe { copy(&[*dst, value], Bytes::Any, workers) }
}
