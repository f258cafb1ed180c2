//! Whether arrays share memory.
//!
//! Two elements share a byte when their addresses are closer than their size. Addresses are sums
//! of strides, so the question is whether a bounded sum can land in an interval, which `sums`
//! answers. Arrays that lie apart, or whose axes nest, never get that far.

mod sums;

use super::{List, PerAxis, append, entry, sort_by_key};
use crate::error::{ErrorKind, Result, ensure};
use crate::limits::MAX_RANK;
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
        if self.nests() { Ok(()) } else { self.search_for_repeat() }
    }

    /// Fails if the two have a byte in common.
    #[inline(never)]
    pub fn check_disjoint(&self, other: &Self) -> Result<()> {
        // Counting up from this array's lowest byte and down from the other's highest, a common
        // byte is a way to cover the distance between the two.
        let mut terms = List::<_, { 2 * MAX_RANK }>::new();
        let mut sums = Sums::new(&mut terms);
        sums.restart(self.size - 1 + other.size - 1);
        let (Some((low, last)), Some((other_low, other_last))) =
            (self.spread(&mut sums), other.spread(&mut sums))
        else {
            return Ok(());
        };
        if last < other_low || other_last < low {
            return Ok(());
        }
        sums.check_unreachable(other_last - low)
    }

    /// Whether the two are the very same elements, position by position.
    #[inline]
    pub fn coincides(&self, other: &Self) -> bool {
        let is_same = |axis| {
            let (len, stride) = self.axis(axis);
            len == other.axis(axis).0 && (len == 1 || stride == other.axis(axis).1)
        };
        (self.address, self.size, self.shape.len())
            == (other.address, other.size, other.shape.len())
            && (0..self.shape.len()).all(is_same)
    }

    #[inline(always)]
    fn axis(&self, axis: usize) -> (usize, isize) {
        (entry(self.shape, axis), entry(self.strides, axis))
    }

    /// The distance between neighbours along an axis, and the number of steps.
    #[inline(always)]
    fn moves(&self, axis: usize) -> (usize, usize) {
        let (len, stride) = self.axis(axis);
        (stride.unsigned_abs(), len.wrapping_sub(1))
    }

    /// Whether each axis steps over all that the axes after it span.
    #[inline(always)]
    fn nests(&self) -> bool {
        let mut span = self.size;
        (0..self.shape.len()).rev().map(|axis| self.moves(axis)).all(|(step, steps)| {
            let steps_over = step >= span || steps == 0;
            span = span.wrapping_add(step.wrapping_mul(steps));
            steps_over
        })
    }

    /// Adds each axis to `sums`, and gives the addresses of the lowest and the highest byte, if any.
    #[inline(never)]
    fn spread(&self, sums: &mut Sums) -> Option<(usize, usize)> {
        let (mut low, mut last) = (self.address, self.address.wrapping_add(self.size - 1));
        for (&len, &stride) in self.shape.iter().zip(self.strides) {
            let steps = len.checked_sub(1)?;
            let end = if stride < 0 { &mut low } else { &mut last };
            *end = end.wrapping_add_signed(stride.wrapping_mul(steps as isize));
            sums.add(stride.unsigned_abs(), steps);
        }
        Some((low, last))
    }

    /// Two tuples that collide differ last on some axis, in the order of rising strides. There
    /// the difference is at least one step, and on the axes before it is anything, of either sign.
    #[inline(never)]
    fn search_for_repeat(&self) -> Result<()> {
        let mut moves = PerAxis::new();
        for (step, steps) in (0..self.shape.len()).map(|axis| self.moves(axis)) {
            match steps {
                0 => {}
                usize::MAX => return Ok(()), // The axis is empty.
                _ => append(&mut moves, (step, steps)),
            }
        }
        sort_by_key(&mut moves, |&(step, _)| step);
        let mut terms = PerAxis::new();
        let mut sums = Sums::new(&mut terms);
        let mut inner = self.size - 1;
        for (axis, &(step, steps)) in moves.iter().enumerate() {
            ensure(step >= self.size, ErrorKind::Overlap)?;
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

#[cfg(test)]
#[test]
fn axes_that_nest_need_no_search() {
    let rows = |strides| Footprint { address: 0, size: 8, shape: &[2, 1, 4], strides }.nests();
    assert!(rows(&[32, 0, 8]) && !rows(&[31, 0, 8]));
}
