//! Sharing out work.

use core::ops::Range;

/// Part `part` of `parts` of a range. The parts are in order, and differ in length by 1 at most.
/// `part` must be below `parts`.
#[inline]
pub fn part_of(whole: &Range<usize>, part: usize, parts: usize) -> Range<usize> {
    let len = whole.len();
    let (each, longer) = (len.checked_div(parts).unwrap_or(0), len.checked_rem(parts).unwrap_or(0));
    let start = |part: usize| whole.start + part * each + part.min(longer);
    start(part)..start(part + 1)
}
