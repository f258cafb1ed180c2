//! A reduction as a nest of loops over addresses. Nothing here reads through one.

#![forbid(unsafe_code)]

use crate::layout::{RawView, sort_by_key};
use crate::limits::MAX_OPERANDS;
use crate::nest::{self, Nest};
use core::ops::{Deref, DerefMut};

pub(crate) use crate::nest::{PerLoop, volume};

/// The sources come first. The destination has stride 0 on just the axes that are reduced.
pub const DST: usize = MAX_OPERANDS;
/// A second destination, where there are few enough sources.
pub const SECOND_DST: usize = DST - 1;
pub const OPERANDS: usize = DST + 1;

pub type Addresses = [*mut u8; OPERANDS];
pub type Loop = nest::Loop<OPERANDS>;
pub type Position = nest::Position<OPERANDS>;

impl Loop {
    #[inline(always)]
    pub(crate) fn is_reduced(&self) -> bool {
        self.strides[DST] == 0
    }
}

/// All loops of a reduction. None is empty, and their volume fits `isize`.
pub struct ReductionNest {
    pub(in crate::engine) nest: Nest<OPERANDS>,
    pub(in crate::engine) sources: usize,
}

impl ReductionNest {
    /// No loops yet. They are added in place, as a nest is costly to move.
    #[inline(always)]
    pub fn new() -> Self {
        Self { nest: Nest::new(), sources: 0 }
    }

    /// Becomes the nest of `sources`, which have one shape. `dst` has rank 0, or length 1 on each axis
    /// to reduce.
    #[inline]
    pub(super) fn set_views<const N: usize>(&mut self, dst: &RawView, sources: [&RawView; N]) {
        const { assert!(N > 0 && N <= MAX_OPERANDS) };
        self.loops.clear();
        (self.start[DST], self.sources) = (dst.data, N);
        for (address, source) in self.start[..DST].iter_mut().zip(sources) {
            *address = source.data;
        }
        let mut one = Loop::UNIT;
        for (axis, &len) in sources[0].shape().iter().enumerate().rev() {
            (one.len, one.strides[DST]) = (len, dst.geometry.byte_stride(axis));
            for (stride, source) in one.strides[..DST].iter_mut().zip(sources) {
                *stride = source.geometry.byte_stride(axis);
            }
            self.wrap(&one);
        }
    }

    /// The number of terms in all results together.
    #[inline]
    pub fn count(&self) -> usize {
        volume(&self.loops)
    }

    /// The different elements of each source.
    pub(super) fn sizes(&self) -> [usize; MAX_OPERANDS] {
        core::array::from_fn(|k| if k < self.sources { self.size(k) } else { 0 })
    }

    fn size(&self, operand: usize) -> usize {
        volume(self.loops.iter().filter(|one| one.strides[operand] != 0))
    }

    /// Makes the loops run forwards through the largest operand, and on the axes that it lacks
    /// through the next largest.
    pub(in crate::engine) fn follow_memory(&mut self) {
        if self.loops.len() == 1 && self.loops[0].strides.iter().all(|&stride| stride >= 0) {
            return;
        }
        let mut operands: [(usize, usize); OPERANDS] = core::array::from_fn(|k| (k, 1));
        operands[self.sources].0 = DST;
        let operands = &mut operands[..=self.sources];
        for (k, elements) in operands.iter_mut() {
            *elements = self.size(*k);
        }
        sort_by_key(operands, |&(_, elements)| !elements);
        self.follow(|one| {
            let mut strides = operands.iter().map(|&(k, _)| one.strides[k]).enumerate();
            strides.find(|&(_, stride)| stride != 0).unwrap_or((OPERANDS, 0))
        });
    }
}

impl Deref for ReductionNest {
    type Target = Nest<OPERANDS>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.nest
    }
}

impl DerefMut for ReductionNest {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.nest
    }
}
