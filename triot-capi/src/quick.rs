//! A quick test that the views of the usual call pass, in one loop over the axes of each.
//!
//! It accepts nothing that the full checks refuse. All that it does not accept goes on to them: an
//! error, an empty view, a negative stride, operands that interleave.

use crate::dtype::size_and_alignment;
use crate::overlap::footprint;
use crate::view::{TRIOT_READ_ONLY, triot_view};
use core::mem::MaybeUninit;
use core::ops::Range;
use triot_core::MAX_RANK;

/// Whether the `count` views that `view` gives are valid, and the first `written` may be written,
/// perhaps `in_place`. With a `shape`, also whether each covers it.
///
/// # Safety
///
/// The views must be valid or NULL, and no more than `WRITTEN` be written.
#[inline(always)]
pub(crate) unsafe fn passes<const WRITTEN: usize>(
    count: usize,
    view: impl Fn(usize) -> *const triot_view,
    (written, in_place): (usize, bool),
    shape: Option<&[usize]>,
) -> bool {
    let mut spans = [const { MaybeUninit::<Range<usize>>::uninit() }; WRITTEN];
    let mut listed = 0;
    for k in 0..count {
        // SAFETY: the views are valid or NULL. Each earlier view that is written has left its span.
        unsafe {
            let Some(span) = span(view(k), k < written, shape) else { return false };
            for earlier in 0..listed {
                let other = spans.get_unchecked(earlier).assume_init_ref();
                let meets = other.start < span.end && span.start < other.end;
                if meets && !(in_place && are_equal(&*view(earlier), &*view(k))) {
                    return false;
                }
            }
            if k < written && k < WRITTEN {
                spans[k].write(span);
                listed = k + 1;
            }
        }
    }
    true
}

/// # Safety
///
/// Each view must be valid.
#[inline(never)]
unsafe fn are_equal(a: &triot_view, b: &triot_view) -> bool {
    // SAFETY: both have passed `span`, so their ranks are allowed.
    let (a, b) = unsafe { (a.raw(), b.raw()) };
    footprint(&a, a.shape()).coincides(&footprint(&b, b.shape()))
}

/// The addresses that a view spans, if it passes.
///
/// # Safety
///
/// The view must be valid or NULL.
#[inline(always)]
unsafe fn span(
    view: *const triot_view,
    written: bool,
    shape: Option<&[usize]>,
) -> Option<Range<usize>> {
    // SAFETY: the view is valid or NULL.
    let view = unsafe { view.as_ref() }?;
    let (size, alignment) = size_and_alignment(view.dtype)?;
    let refused_flags = if written { u32::MAX } else { !TRIOT_READ_ONLY };
    if view.flags & refused_flags != 0
        || view.rank > MAX_RANK
        || shape.is_some_and(|shape| shape.len() != view.rank)
    {
        return None;
    }
    let start = view.data.addr();
    let (mut bytes, mut span, mut low_bits) = (size, size, start);
    for axis in (0..view.rank).rev() {
        // SAFETY: the axis is below the rank, so its entries are set.
        let (len, stride) =
            unsafe { (view.shape[axis].assume_init(), view.strides[axis].assume_init() as usize) };
        // A written axis must step over all that the axes after it span.
        if shape.is_some_and(|shape| len < shape[axis]) || stride < span && len > 1 && written {
            return None;
        }
        // A negative stride counts as a huge one.
        span = span.checked_add(stride.checked_mul(len.wrapping_sub(1))?)?;
        bytes = bytes.checked_mul(len)?;
        low_bits |= stride;
    }
    let fits = bytes != 0 && (bytes | span) <= isize::MAX as usize;
    (fits && start != 0 && low_bits & (alignment - 1) == 0)
        .then_some(start..start.checked_add(span)?)
}
