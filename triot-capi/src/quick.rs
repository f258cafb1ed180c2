//! A quick test that the views of the usual call pass, in one loop over the axes of each.
//!
//! It accepts nothing that the full checks refuse. All that it does not accept goes on to them: an
//! error, an empty view, a negative stride, operands that interleave.

use crate::dtype::size_and_alignment;
use crate::overlap::footprint;
use crate::view::{TRIOT_READ_ONLY, triot_view};
use core::ops::Range;
use triot_core::__internal::SHORTCUTS;
use triot_core::MAX_RANK;

/// Whether the views are valid, and the first `written` may be written, perhaps `in_place`. With a
/// `shape`, also whether each covers it.
///
/// # Safety
///
/// The views must be valid or NULL.
#[inline(always)]
pub(crate) unsafe fn passes<const N: usize>(
    views: [*const triot_view; N],
    (written, in_place): (usize, bool),
    shape: Option<&[usize]>,
) -> bool {
    if !SHORTCUTS {
        return false;
    }
    let mut spans = [const { 0..0 }; N];
    for k in 0..N {
        // SAFETY: passed on to the caller.
        let span = unsafe { views[k].as_ref().and_then(|view| span(view, k < written, shape)) };
        let Some(span) = span else { return false };
        for (earlier, other) in spans.iter().enumerate().take(k.min(written)) {
            let meets = other.start < span.end && span.start < other.end;
            // SAFETY: both views have passed.
            if meets && !(in_place && unsafe { are_equal(&*views[earlier], &*views[k]) }) {
                return false;
            }
        }
        spans[k] = span;
    }
    true
}

/// Whether the views are valid and of one type, and `dst`, if any, may be written and is apart from
/// the others.
///
/// # Safety
///
/// The views must be valid, and `dst` may be NULL.
#[inline(always)]
pub(crate) unsafe fn list_passes(dst: Option<*const triot_view>, sources: &[triot_view]) -> bool {
    let Some(dtype) = sources.first().filter(|_| SHORTCUTS).map(|first| first.dtype) else {
        return false;
    };
    // SAFETY: passed on to the caller.
    unsafe {
        let written = match dst {
            Some(dst) => {
                dst.as_ref().filter(|dst| dst.dtype == dtype).and_then(|dst| span(dst, true, None))
            }
            None => Some(0..0),
        };
        let Some(written) = written else { return false };
        sources.iter().all(|source| {
            let is_apart =
                |span: Range<usize>| span.end <= written.start || written.end <= span.start;
            source.dtype == dtype && span(source, false, None).is_some_and(is_apart)
        })
    }
}

/// # Safety
///
/// Each view must be valid.
#[inline(never)]
unsafe fn are_equal(a: &triot_view, b: &triot_view) -> bool {
    // SAFETY: passed on to the caller.
    let (a, b) = unsafe { (a.raw(), b.raw()) };
    footprint(&a, a.shape()).coincides(&footprint(&b, b.shape()))
}

/// The addresses that a view spans, if it passes.
///
/// # Safety
///
/// The first `rank` entries of the view's lists must be initialised.
#[inline(always)]
unsafe fn span(view: &triot_view, written: bool, shape: Option<&[usize]>) -> Option<Range<usize>> {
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
        // SAFETY: passed on to the caller.
        let (len, stride) =
            unsafe { (view.shape[axis].assume_init(), view.strides[axis].assume_init() as usize) };
        // A written axis must step over all that the axes after it span.
        if shape.is_some_and(|shape| len < shape[axis]) || written && stride < span && len > 1 {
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
