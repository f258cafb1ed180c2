//! Cutting a loop into chunks of bounded length, and a range into even parts.

#![forbid(unsafe_code)]

use super::loops::Loop;
use core::ops::Range;

/// A loop that is walked in chunks. The first and the last chunk may be short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cut {
    pub len: usize,
    pub chunk: usize,
    /// How much shorter than the others the first chunk is.
    pub lead: usize,
}

impl Cut {
    /// A loop of length 1, for where there is nothing to cut.
    pub const NONE: Self = Self { len: 1, chunk: 1, lead: 0 };

    /// Chunks of at most `limit` steps. Long ones are a multiple of 16, to fill whole vectors.
    pub fn new(len: usize, limit: usize) -> Self {
        let chunk = if limit >= 32 && len > limit { limit & !15 } else { limit.clamp(1, len) };
        Self { len, chunk, lead: 0 }
    }

    /// The loop over the chunks of `axis`.
    pub fn outer<const N: usize>(&self, axis: &Loop<N>) -> Loop<N> {
        Loop { len: self.len + self.lead, ..*axis }.in_chunks(self.chunk)
    }

    /// The number of steps in chunk `i`.
    #[inline]
    pub fn len_of(&self, i: usize) -> usize {
        let start = i * self.chunk;
        (start + self.chunk).min(self.len + self.lead) - start.max(self.lead)
    }
}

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
