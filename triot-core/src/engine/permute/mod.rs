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

use super::blocks::{run_unplanned, share_blocks};
use super::streaming::{is_beyond_caches, share_streaming, share_through_stage};
use crate::cpu::CAN_STREAM;
use crate::error::Result;
use crate::layout::Geometry;
use crate::limits::CACHE_LINE;
use crate::plan::{Order, Plan, check_same_shapes};
use crate::profile::{REARRANGES, SHORTCUTS};
use crate::view::RawView;
use crate::walk::{Block, offset};
use crate::workers::Workers;
use core::any::TypeId;
use runs::stream_block;
use shuffle::Shuffle;

/// The operands of a copy.
const DST: usize = 0;
const SRC: usize = 1;

/// Smaller copies do not repay building tables.
const MIN_REARRANGED: usize = 256;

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
unsafe fn copy(views @ [dst, src]: &[RawView; 2], bytes: Bytes, workers: &Workers) {
    let (data, size) = ([dst.data, src.data], dst.geometry.size);
    // SAFETY: it gets only blocks of the two views.
    let kernel = |block: &Block<2>| unsafe { copy_block(block, size) };
    if size == 0 || dst.data == src.data || run_unplanned(views, kernel) {
        return;
    }
    let mut plan = Plan::new();
    plan.build(dst.shape(), &[dst.geometry, src.geometry], Order::Any);
    // SAFETY: the plan and its blocks are those of the two views.
    unsafe {
        let is_large = REARRANGES && plan.count() >= MIN_REARRANGED;
        if !(is_large && copy_large(&mut plan, data, bytes, workers)) {
            share_blocks(&plan, &data, plan.count(), workers, kernel);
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
    if let Some(shuffle) = Shuffle::new(size, bytes, plan.axes()) {
        let (mut cells, data) = (Plan::new(), offset(data, plan.origin(), 1));
        shuffle.plan_cells(&mut cells, plan.axes());
        // SAFETY: the blocks are those of the shuffle's cells.
        unsafe {
            let kernel = |block: &Block<2>| shuffle.copy(block);
            if !(shuffle.pattern.writes_in_order()
                && share_through_stage(&mut cells, &data, count, workers, &kernel))
            {
                share_blocks(&cells, &data, count, workers, kernel);
            }
        }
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
    // SAFETY: the blocks are those of the two views, and have dense rows.
    unsafe { share_streaming(plan, &data, count, workers, &|block| stream_block(block, size)) };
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

/// As [`fill_raw`], for the results of no terms. A small build does not link the planner and the
/// walker for so rare a case.
///
/// # Safety
///
/// As for that.
#[cold]
pub(crate) unsafe fn fill_rarely(dst: &RawView, value: *const u8, workers: &Workers) {
    if SHORTCUTS {
        // SAFETY: passed on to the caller.
        return unsafe { fill_raw(dst, value, workers) };
    }
    for mut flat in 0..dst.geometry.count() {
        let mut to = dst.data;
        for (axis, len) in dst.shape().iter().map(|&len| len.max(1)).enumerate() {
            to = to.wrapping_offset(dst.geometry.byte_stride(axis) * (flat % len) as isize);
            flat /= len;
        }
        // SAFETY: the address is that of an element.
        unsafe { to.copy_from_nonoverlapping(value, dst.geometry.size) };
    }
}
