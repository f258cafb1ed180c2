//! Strided layouts, worked out tuple by tuple.

#![forbid(unsafe_code)]

use crate::choices::Choices;

/// Calls `visit` with each index tuple of `shape`, in row-major order.
pub fn for_each_tuple(shape: &[usize], mut visit: impl FnMut(&[usize])) {
    let mut tuple = vec![0; shape.len()];
    for _ in 0..count(shape) {
        visit(&tuple);
        for (i, &len) in tuple.iter_mut().zip(shape).rev() {
            *i = if *i + 1 < len { *i + 1 } else { 0 };
            if *i > 0 {
                break;
            }
        }
    }
}

/// The row-major number of a tuple.
pub fn flat(tuple: &[usize], shape: &[usize]) -> usize {
    tuple.iter().zip(shape).fold(0, |flat, (i, len)| flat * len + i)
}

/// The number of elements, or `usize::MAX` if there are more.
pub fn count(shape: &[usize]) -> usize {
    shape.iter().fold(1, |count, &len| count.saturating_mul(len))
}

/// Everything counts elements.
#[derive(Clone, Debug)]
pub struct Layout {
    pub offset: usize,
    pub shape: Vec<usize>,
    pub strides: Vec<isize>,
}

impl Layout {
    /// Axes in any order and direction, with gaps, and repeats if allowed. The lowest element is at 0.
    pub fn random(c: &mut Choices, shape: &[usize], may_repeat: bool) -> Self {
        let rank = shape.len();
        let mut layout = Self { offset: 0, shape: shape.into(), strides: vec![0; rank] };
        let order = if c.one_in(3) { c.permutation(rank) } else { (0..rank).rev().collect() };
        let (odd, mut gaps_left, mut span) = (c.one_in(2), 2, 1);
        for axis in order {
            if may_repeat && odd && c.one_in(8) {
                continue;
            }
            if odd && gaps_left > 0 && c.one_in(3) {
                (span, gaps_left) = (span + c.pick(&[1, 3, span]), gaps_left - 1);
            }
            layout.strides[axis] = span as isize;
            if odd && c.one_in(5) {
                layout.strides[axis] *= -1;
                layout.offset += span * shape[axis].saturating_sub(1);
            }
            span *= shape[axis].max(1);
        }
        layout
    }

    /// Any description at all, as a careless caller might give it. Most are wrong.
    pub fn wild(c: &mut Choices, buffer_len: usize) -> Self {
        let rank = if c.one_in(10) { c.below(35) } else { c.below(4) };
        Self {
            offset: c.wild(buffer_len),
            shape: (0..rank)
                .map(|_| if rank > 4 && !c.one_in(8) { 1 } else { c.wild(5) })
                .collect(),
            strides: (0..rank).map(|_| c.wild_signed(buffer_len / 8)).collect(),
        }
    }

    /// Whether triot must accept this as a view of `buffer_len` elements of `size` bytes.
    pub fn is_valid(&self, buffer_len: usize, size: usize) -> bool {
        let (count, mut ends) = (count(&self.shape), [self.offset as i128; 2]);
        for (&len, &stride) in self.shape.iter().zip(&self.strides) {
            let end = &mut ends[usize::from(stride > 0)];
            *end = end.saturating_add((len as i128 - 1).saturating_mul(stride as i128));
        }
        let fits = count.saturating_mul(size) <= isize::MAX as usize;
        self.shape.len() <= 32
            && (count == 0 || fits && ends[0] >= 0 && ends[1] < buffer_len as i128)
    }

    /// The place of each element of the corner that has `shape`, in row-major order.
    pub fn offsets_in(&self, shape: &[usize]) -> Vec<usize> {
        let mut offsets = Vec::new();
        for_each_tuple(shape, |tuple| {
            let steps = tuple.iter().zip(&self.strides).map(|(&i, stride)| i as isize * stride);
            offsets.push(self.offset.wrapping_add_signed(steps.sum()));
        });
        offsets
    }

    pub fn offsets(&self) -> Vec<usize> {
        self.offsets_in(&self.shape)
    }
}

pub fn all_distinct(offsets: &[usize]) -> bool {
    let mut sorted = offsets.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).all(|pair| pair[0] != pair[1])
}
