//! Cutting an axis into chunks of bounded length.

use super::Axis;

/// An axis that is walked in chunks. The first and the last chunk may be short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cut {
    pub len: usize,
    pub chunk: usize,
    /// How much shorter than the others the first chunk is.
    pub lead: usize,
}

impl Cut {
    /// An axis of length 1, for where there is nothing to cut.
    pub const NONE: Self = Self { len: 1, chunk: 1, lead: 0 };

    /// Chunks of at most `limit` steps. Long ones are a multiple of 16, to fill whole vectors.
    pub fn new(len: usize, limit: usize) -> Self {
        let chunk = if limit >= 32 && len > limit { limit & !15 } else { limit.clamp(1, len) };
        Self { len, chunk, lead: 0 }
    }

    /// The loop over the chunks of `axis`.
    pub fn outer<const N: usize>(&self, axis: &Axis<N>) -> Axis<N> {
        let len = (self.len + self.lead).div_ceil(self.chunk);
        Axis { len, strides: axis.strides.map(|stride| stride.wrapping_mul(self.chunk as isize)) }
    }

    /// The number of steps in chunk `i`.
    #[inline]
    pub fn len_of(&self, i: usize) -> usize {
        let start = i * self.chunk;
        (start + self.chunk).min(self.len + self.lead) - start.max(self.lead)
    }
}
