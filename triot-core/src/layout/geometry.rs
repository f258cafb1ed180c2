//! A borrowed description of an array, with its element type erased.

use super::is_empty;
use crate::error::{ErrorKind, Result, ensure};
use crate::explanation::Fault;
use crate::limits::MAX_RANK;

/// Where an array's elements lie, relative to the first. Rust and C views both lend one.
#[derive(Clone, Copy, Debug)]
pub struct Geometry<'a> {
    /// The length of each axis.
    pub shape: &'a [usize],
    /// The stride of each axis, in `unit`s.
    pub strides: &'a [isize],
    /// The bytes that a stride of 1 stands for.
    pub unit: usize,
    /// The bytes in one element.
    pub size: usize,
}

/// The bytes that an array spans on each side of its first element's address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    /// The bytes below that address.
    pub below: usize,
    /// The bytes from that address on. It is 0 only for an empty array or zero-sized elements.
    pub above: usize,
}

impl Geometry<'_> {
    /// One element of `size` bytes. The planner repeats it along every axis of any shape.
    pub const fn repeated(size: usize) -> Self {
        Self { shape: &[], strides: &[], unit: 1, size }
    }

    /// Whether some axis has length 0.
    #[inline]
    pub fn is_empty(&self) -> bool {
        is_empty(self.shape)
    }

    /// The number of elements in an array whose size has been checked.
    #[inline]
    pub fn count(&self) -> usize {
        self.shape.iter().fold(1, |count, &len| count.wrapping_mul(len))
    }

    /// The bytes between neighbours along `axis`, or 0 where there are no neighbours.
    #[inline(always)]
    pub fn byte_stride(&self, axis: usize) -> isize {
        match (self.shape.get(axis), self.strides.get(axis)) {
            (Some(2..), Some(stride)) => stride.wrapping_mul(self.unit as isize),
            _ => 0,
        }
    }

    /// Checks that the elements' count, their bytes and the span that they cover all fit `isize`.
    #[inline]
    pub fn reach(&self) -> Result<Reach> {
        ensure(self.shape.len() <= MAX_RANK, ErrorKind::RankLimit)?;
        match self.reach_of_elements() {
            Some(reach) => Ok(reach),
            None => ensure(self.is_empty(), ErrorKind::SizeOverflow).map(|()| Reach::default()),
        }
    }

    /// The reach, unless the array is empty or too large.
    #[inline(always)]
    fn reach_of_elements(&self) -> Option<Reach> {
        let (mut bytes, mut span, mut below) = (self.size.max(1), 0_usize, 0_usize);
        for (&len, &stride) in self.shape.iter().zip(self.strides) {
            let distance = stride.unsigned_abs().checked_mul(len.checked_sub(1)?)?;
            (bytes, span) = (bytes.checked_mul(len)?, span.checked_add(distance)?);
            below += if stride < 0 { distance } else { 0 };
        }
        let span = span.checked_mul(self.unit)?.checked_add(self.size)?;
        let below = below * self.unit;
        (bytes.max(span) <= isize::MAX as usize).then_some(Reach { below, above: span - below })
    }
}

impl<'a> AsRef<Geometry<'a>> for Geometry<'a> {
    #[inline(always)]
    fn as_ref(&self) -> &Self {
        self
    }
}

impl Reach {
    /// Checks that the array lies inside a buffer of `len` units, when it starts at `offset`.
    pub fn check_inside(&self, offset: usize, len: usize) -> Result<()> {
        if self.above == 0 {
            return Ok(());
        }
        let early = ErrorKind::BufferTooSmall.with_lengths(offset, self.below);
        ensure(self.below <= offset, early.with_fault(Fault::BeforeBuffer))?;
        let late = ErrorKind::BufferTooSmall.with_lengths(len, offset.saturating_add(self.above));
        ensure(offset <= len && self.above <= len - offset, late)
    }
}
