//! Whether arrays share memory.
//!
//! Two elements share a byte when their addresses are closer than their size. Addresses are sums
//! of strides, so the question is whether a bounded sum can land in an interval, which `sums`
//! answers. Arrays that lie apart, or whose axes nest, never get that far.

mod sums;

use super::{List, PerAxis};
use crate::error::ErrorKind;
use crate::limits::MAX_RANK;
use crate::profile::SHORTCUTS;
use core::iter::Zip;
use core::slice::Iter;
use sums::{Search, Term, Terms, add};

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
    pub fn check_distinct(&self) -> Result<(), ErrorKind> {
        if SHORTCUTS && self.nests() { Ok(()) } else { self.search_for_repeat() }
    }

    /// Fails if the two have a byte in common.
    #[inline(never)]
    pub fn check_disjoint(&self, other: &Self) -> Result<(), ErrorKind> {
        // Counting up from this array's lowest byte and down from the other's highest, a common
        // byte is a way to cover the distance between the two.
        let mut terms = List::<_, { 2 * MAX_RANK }>::new();
        let (Some((low, last)), Some((other_low, other_last))) =
            (self.spread(&mut terms), other.spread(&mut terms))
        else {
            return Ok(());
        };
        if last < other_low || other_last < low {
            return Ok(());
        }
        let slack = self.size - 1 + other.size - 1;
        Search::new().check_unreachable(&mut terms, slack, other_last - low)
    }

    /// Whether the two are the very same elements, position by position.
    #[inline]
    pub fn coincides(&self, other: &Self) -> bool {
        (self.address, self.size, self.shape.len())
            == (other.address, other.size, other.shape.len())
            && (self.axes().zip(other.axes()))
                .all(|(own, other)| own.0 == other.0 && (*own.0 == 1 || own.1 == other.1))
    }

    /// The length and the stride of each axis.
    #[inline(always)]
    fn axes(&self) -> Zip<Iter<'_, usize>, Iter<'_, isize>> {
        self.shape.iter().zip(self.strides)
    }

    /// Whether each axis steps over all that the axes after it span, or those before it.
    #[inline(always)]
    fn nests(&self) -> bool {
        let steps_over = |mut span: usize| {
            move |(len, stride): (&usize, &isize)| {
                let (step, steps) = (stride.unsigned_abs(), len.wrapping_sub(1));
                let steps_over = step >= span || steps == 0;
                span = span.wrapping_add(step.wrapping_mul(steps));
                steps_over
            }
        };
        self.axes().rev().all(steps_over(self.size)) || self.axes().all(steps_over(self.size))
    }

    /// Adds each axis to `terms`, and gives the addresses of the lowest and the highest byte, if any.
    #[inline(never)]
    fn spread(&self, terms: &mut Terms) -> Option<(usize, usize)> {
        let (mut low, mut last) = (self.address, self.address.wrapping_add(self.size - 1));
        for (&len, &stride) in self.axes() {
            let steps = len.checked_sub(1)?;
            let end = if stride < 0 { &mut low } else { &mut last };
            *end = end.wrapping_add_signed(stride.wrapping_mul(steps as isize));
            add(terms, stride.unsigned_abs(), steps);
        }
        Some((low, last))
    }

    /// Two tuples that collide differ last on some axis, in the order of rising strides. There
    /// the difference is at least one step, and on the axes before it is anything, of either sign.
    #[inline(never)]
    fn search_for_repeat(&self) -> Result<(), ErrorKind> {
        let mut axes = PerAxis::new();
        if self.spread(&mut axes).is_none() {
            return Ok(());
        }
        let (mut search, mut inner) = (Search::new(), self.size - 1);
        for (axis, &Term { step, steps, .. }) in axes.iter().enumerate() {
            if step < self.size {
                return Err(ErrorKind::Overlap);
            }
            if let Some(target) = inner.checked_sub(step) {
                let mut terms = PerAxis::new();
                for before in axes.iter().take(axis) {
                    add(&mut terms, before.step, 2 * before.steps);
                }
                add(&mut terms, step, steps - 1);
                search.check_unreachable(&mut terms, 2 * (self.size - 1), target)?;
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
    assert!(rows(&[8, 0, 16]) && !rows(&[8, 0, 15]));
}
