//! Sharing out work.

use crate::profile::outlined_if_small;
use core::ops::Range;

/// Part `part` of `parts` of a range. The parts are in order, and differ in length by 1 at most.
/// `part` must be below `parts`.
#[inline(always)]
pub fn part_of(whole: &Range<usize>, part: usize, parts: usize) -> Range<usize> {
    if parts == 1 {
        return whole.clone();
    }
    let (start, len) = (whole.start, whole.len());
    outlined_if_small(
        #[inline(always)]
        move || cut(start, len, part, parts),
    )
}

#[inline(always)]
fn cut(first: usize, len: usize, part: usize, parts: usize) -> Range<usize> {
    let (each, longer) = (len.checked_div(parts).unwrap_or(0), len.checked_rem(parts).unwrap_or(0));
    let start = |part: usize| first + part * each + part.min(longer);
    start(part)..start(part + 1)
}
