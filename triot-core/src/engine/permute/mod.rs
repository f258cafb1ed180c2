//! Copying and filling, for elements of any type: all that matters is their size.

mod interleave;
mod runs;
mod tiling;
mod transpose;

pub(crate) use runs::copy_block;

use crate::cpu::{CAN_STREAM, finish_streaming};
use crate::engine::map::{for_each_block, going_on};
use crate::error::Result;
use crate::limits::{BARE_METAL, CACHE_LINE, SHARE_OF_CACHE};
use crate::plan::{Order, Plan, check_same_shapes};
use crate::view::RawView;
use crate::walk::walk;
use crate::workers::Workers;
use core::any::TypeId;
use runs::stream_block;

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
pub unsafe fn copy_raw([dst, src]: &[RawView; 2], bytes: Bytes, workers: &Workers) -> Result<()> {
    let geometries = [dst.geometry, src.geometry];
    check_same_shapes(&geometries)?;
    let (data, size) = ([dst.data, src.data], dst.geometry.size);
    if size == 0 || dst.data == src.data {
        return Ok(());
    }
    let mut plan = Plan::new();
    plan.build(dst.shape(), &geometries, Order::Any);
    let count = plan.count();
    let stream = CAN_STREAM && count * size >= SHARE_OF_CACHE;

    if !BARE_METAL && count >= tiling::MIN_ELEMENTS {
        // SAFETY: the plan is that of the two views.
        if unsafe { tiling::permute(&plan, data, bytes, stream, workers) } {
            return Ok(());
        }
    }
    let stream = stream && fills_whole_lines(&plan);
    if stream {
        plan.never_prefetch(0);
    }
    let part = |range| {
        // SAFETY: the blocks are those of the two views, and streaming is finished below.
        let kernel = &mut going_on(|block| unsafe {
            if stream { stream_block(block, size) } else { copy_block(block, size) }
        });
        let _ = walk(&plan, &data, range, usize::MAX, kernel);
        if stream {
            finish_streaming();
        }
    };
    // SAFETY: disjoint ranges write disjoint elements.
    unsafe { workers.share(count, count, &part) };
    Ok(())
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
    let size = dst.geometry.size;
    let value =
        RawView { data: value.cast_mut(), geometry: crate::layout::Geometry::repeated(size) };
    // SAFETY: the kernel touches its block alone, whose elements have this size.
    unsafe { for_each_block(&[*dst, value], workers, &|block| copy_block(block, size)) }
}
