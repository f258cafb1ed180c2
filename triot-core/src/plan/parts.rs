//! Sharing out work.

use core::ops::Range;

/// Part `part` of `parts` of a range. The parts are in order, and differ in length by 1 at most.
/// `part` must be below `parts`.
#[inline(always)]
pub fn part_of(whole: &Range<usize>, part: usize, parts: usize) -> Range<usize> {
    if parts == 1 {
        return whole.clone();
    }
    let shift = |part: Range<usize>| whole.start + part.start..whole.start + part.end;
    shift(cut(whole.end - whole.start, part, parts))
}

#[inline(never)]
fn cut(len: usize, part: usize, parts: usize) -> Range<usize> {
    let (each, longer) = (len / parts.max(1), len % parts.max(1));
    let start = part * each + part.min(longer);
    start..start + each + usize::from(part < longer)
}
