//! Cutting the innermost axes of a plan into tiles of bounded size.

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

/// The innermost axes that fit a limit, and a chunk of the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    /// The number of axes that lie wholly inside. The axis of this number is the one cut.
    pub whole_axes: usize,
    /// The elements in those axes.
    pub slab: usize,
    pub cut: Cut,
}

impl Tile {
    /// The largest tile of at most `limit` elements. The outermost axis is cut even if it fits.
    pub fn new<const N: usize>(axes: &[Axis<N>], limit: usize) -> Self {
        let mut tile = Self { whole_axes: 0, slab: 1, cut: Cut::NONE };
        for (depth, axis) in axes.iter().enumerate() {
            let room = limit / tile.slab;
            if axis.len > room || depth + 1 == axes.len() {
                tile.cut = Cut::new(axis.len, room);
                break;
            }
            tile.whole_axes += 1;
            tile.slab *= axis.len;
        }
        tile
    }

    /// The elements in a full tile.
    pub fn len(&self) -> usize {
        self.slab * self.cut.chunk
    }

    /// The elements in the tile at chunk `i` of the cut axis.
    #[inline]
    pub fn len_of(&self, i: usize) -> usize {
        self.slab * self.cut.len_of(i)
    }

    /// The loops inside a full tile, innermost first.
    pub fn inner<const N: usize>(&self, axes: &[Axis<N>]) -> impl Iterator<Item = Axis<N>> {
        let Self { whole_axes, cut, .. } = *self;
        (axes.iter().take(whole_axes + 1).enumerate()).map(move |(depth, axis)| Axis {
            len: if depth == whole_axes { cut.chunk } else { axis.len },
            strides: axis.strides,
        })
    }

    /// The loops over the tiles, innermost first. The first runs over the chunks.
    pub fn outer<const N: usize>(&self, axes: &[Axis<N>]) -> impl Iterator<Item = Axis<N>> {
        let cut = self.cut;
        (axes.iter().skip(self.whole_axes).enumerate())
            .map(move |(depth, axis)| if depth == 0 { cut.outer(axis) } else { *axis })
    }
}
