//! Lists of axis lengths, and the arithmetic on their size.

use super::{PerAxis, append};
use crate::error::{ErrorKind, Result, ensure};
use crate::limits::MAX_RANK;
use core::fmt;
use core::ops::{Deref, DerefMut};

/// A shape or an index tuple, stored inline. It dereferences to `[usize]`.
///
/// ```
/// let mut shape = triot_core::Shape::new(&[4, 3])?;
/// shape.push(2)?;
/// assert_eq!(shape, [4, 3, 2]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Shape(PerAxis<usize>);

impl Shape {
    /// Copies `lengths`, of which there may be at most [`MAX_RANK`].
    #[inline]
    pub fn new(lengths: &[usize]) -> Result<Self> {
        PerAxis::from_slice(lengths).map(Self).map_err(|_| ErrorKind::RankLimit.into())
    }

    /// Adds a last axis.
    #[inline]
    pub fn push(&mut self, len: usize) -> Result<()> {
        self.0.push(len).map_err(|_| ErrorKind::RankLimit.into())
    }

    /// One entry for each axis of an existing layout.
    #[inline]
    pub(crate) fn from_fn(rank: usize, mut entry: impl FnMut(usize) -> usize) -> Self {
        let mut shape = Self::default();
        (0..rank).for_each(|axis| append(&mut shape.0, entry(axis)));
        shape
    }
}

impl Deref for Shape {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl DerefMut for Shape {
    #[inline]
    fn deref_mut(&mut self) -> &mut [usize] {
        &mut self.0
    }
}

impl AsRef<[usize]> for Shape {
    fn as_ref(&self) -> &[usize] {
        self
    }
}

impl PartialEq<[usize]> for Shape {
    fn eq(&self, other: &[usize]) -> bool {
        **self == *other
    }
}

impl<const N: usize> PartialEq<[usize; N]> for Shape {
    fn eq(&self, other: &[usize; N]) -> bool {
        **self == *other
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// Whether some axis has length 0. `contains` has code for long lists, which a shape is not.
#[inline]
#[allow(clippy::manual_contains)]
pub(crate) fn is_empty(shape: &[usize]) -> bool {
    shape.iter().any(|&len| len == 0)
}

/// The number of elements in `shape`, if the rank is allowed and both that number and the
/// elements' bytes fit `isize`. An empty shape passes whatever its other axes are.
#[inline(always)]
pub fn element_count(shape: &[usize], element_size: usize) -> Result<usize> {
    ensure(shape.len() <= MAX_RANK, ErrorKind::RankLimit)?;
    // A saturated product still becomes 0 at an empty axis.
    let count = shape.iter().fold(1_usize, |count, &len| count.saturating_mul(len));
    let bytes = count.saturating_mul(element_size.max(1));
    ensure(bytes <= isize::MAX as usize, ErrorKind::SizeOverflow)?;
    Ok(count)
}

/// The largest shape that fits inside all of `shapes`: the shortest length on each axis.
///
/// ```
/// assert_eq!(triot_core::common_shape(&[&[4, 2], &[3, 5]])?, [3, 2]);
/// # Ok::<(), triot_core::Error>(())
/// ```
pub fn common_shape(shapes: &[&[usize]]) -> Result<Shape> {
    let mut common = Shape::new(shapes.first().ok_or(ErrorKind::InvalidArgument)?)?;
    for (operand, shape) in shapes.iter().enumerate() {
        ensure(shape.len() == common.len(), ErrorKind::RankMismatch.in_operand(operand))?;
        for (shortest, &len) in common.iter_mut().zip(*shape) {
            *shortest = len.min(*shortest);
        }
    }
    Ok(common)
}
