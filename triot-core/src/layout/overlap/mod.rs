//! Whether arrays share memory.
//!
//! Two elements share a byte when their addresses are closer than their size. Addresses are sums
//! of strides, so the question is whether a bounded sum can land in an interval, which `sums`
//! answers. Arrays that lie apart, or whose axes nest, never get that far.

mod sums;

use super::{List, PerAxis, append, sort_by_key};
use crate::error::{ErrorKind, Result};
use crate::limits::MAX_RANK;
use crate::profile::outlined_if_small;
use sums::Sums;

/// The memory that an array covers. Its size must have been checked by `Geometry::reach`.
#[derive(Clone, Copy, Debug)]
pub struct Footprint<'a> {
    /// The address of the first element.
    pub address: usize,
    /// The size of an element, at least 1, in the unit of the address and the strides.
    pub size: usize,
    /// The length of each axis.
    pub shape: &'a [usize],
    /// The stride of each axis.
    pub strides: &'a [isize],
}

impl Footprint<'_> {
    /// Fails if two index tuples lead to a common byte.
    #[inline]
    pub fn check_distinct(&self) -> Result<()> {
        if nests(self.size, self.moves().rev()) || self.shape.contains(&0) {
            return Ok(());
        }
        self.search_for_repeat()
    }

    /// Fails if the two have a byte in common.
    #[inline]
    pub fn check_disjoint(&self, other: &Self) -> Result<()> {
        if self.shape.contains(&0) || other.shape.contains(&0) {
            return Ok(());
        }
        let bounds = |array: &Self| outlined_if_small(move || array.bounds());
        let ((low, last), (other_low, other_last)) = (bounds(self), bounds(other));
        if last < other_low || other_last < low {
            return Ok(());
        }
        self.search_for_common(other, other_last - low)
    }

    /// Whether the two are the very same elements, position by position.
    #[inline]
    pub fn coincides(&self, other: &Self) -> bool {
        (self.address, self.size) == (other.address, other.size)
            && self.shape.len() == other.shape.len()
            && (self.shape.iter().zip(self.strides).zip(other.shape.iter().zip(other.strides)))
                .all(|(own, other)| own.0 == other.0 && (*own.0 == 1 || own.1 == other.1))
    }

    /// For each axis that has neighbours: the distance between them, and the number of steps.
    #[inline]
    fn moves(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let axes = self.shape.iter().zip(self.strides).filter(|axis| *axis.0 > 1);
        axes.map(|(len, stride)| (stride.unsigned_abs(), len - 1))
    }

    /// The addresses of the lowest and the highest byte.
    #[inline]
    fn bounds(&self) -> (usize, usize) {
        let (mut low, mut last) = (self.address, self.address.wrapping_add(self.size - 1));
        for (&len, &stride) in self.shape.iter().zip(self.strides) {
            let span = stride.wrapping_mul(len as isize - 1);
            let end = if span < 0 { &mut low } else { &mut last };
            *end = end.wrapping_add_signed(span);
        }
        (low, last)
    }

    /// Counting up from `self`'s lowest byte and down from `other`'s highest, a common byte is a
    /// way to cover the `distance` between the two.
    #[inline(never)]
    fn search_for_common(&self, other: &Self, distance: usize) -> Result<()> {
        let mut terms = List::<_, { 2 * MAX_RANK }>::new();
        let mut sums = Sums::new(&mut terms);
        sums.restart(self.size - 1 + other.size - 1);
        self.moves().chain(other.moves()).for_each(|(step, steps)| sums.add(step, steps));
        sums.check_unreachable(distance)
    }

    /// Two tuples that collide differ last on some axis, in the order of rising strides. There
    /// the difference is at least one step, and on the axes before it is anything, of either sign.
    #[inline(never)]
    fn search_for_repeat(&self) -> Result<()> {
        let mut moves = PerAxis::new();
        self.moves().for_each(|entry| append(&mut moves, entry));
        sort_by_key(&mut moves, |&(step, _)| step);
        let mut terms = PerAxis::new();
        let mut sums = Sums::new(&mut terms);
        let mut inner = self.size - 1;
        for (axis, &(step, steps)) in moves.iter().enumerate() {
            if step < self.size {
                return Err(ErrorKind::Overlap.into());
            }
            if let Some(target) = inner.checked_sub(step) {
                sums.restart(2 * (self.size - 1));
                sums.add(step, steps - 1);
                moves.iter().take(axis).for_each(|&(step, steps)| sums.add(step, 2 * steps));
                sums.check_unreachable(target)?;
            }
            inner += step * steps;
        }
        Ok(())
    }
}

/// Whether each axis steps over all that the axes before it span.
#[inline]
fn nests(size: usize, mut moves: impl Iterator<Item = (usize, usize)>) -> bool {
    let grow = |span: usize, (step, steps): (usize, usize)| {
        (step >= span).then(|| span.wrapping_add(step.wrapping_mul(steps)))
    };
    moves.try_fold(size, grow).is_some()
}

#[cfg(test)]
#[test]
fn axes_that_nest_need_no_search() {
    assert!(nests(8, [(8, 3), (32, 1)].into_iter()) && !nests(8, [(8, 3), (31, 1)].into_iter()));
}
