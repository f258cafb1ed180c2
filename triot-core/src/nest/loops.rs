//! Loops, and the rules for making fewer and better ones of them.

#![forbid(unsafe_code)]

use crate::layout::{List, append, set_entry, sort_by_key};
use crate::limits::MAX_RANK;
use crate::profile::SMALL;

/// An engine that tiles may cut one axis in two, and a plane has two loops at any rank.
pub(super) const MAX_LOOPS: usize = if SMALL && MAX_RANK > 1 { MAX_RANK } else { MAX_RANK + 1 };

/// A list with at most one entry per loop.
pub type PerLoop<T> = List<T, MAX_LOOPS>;

/// `data` moved by `steps` times `strides`.
#[inline(always)]
pub fn offset<const N: usize>(
    mut data: [*mut u8; N],
    strides: &[isize; N],
    steps: isize,
) -> [*mut u8; N] {
    for k in 0..N {
        data[k] = data[k].wrapping_offset(strides[k].wrapping_mul(steps));
    }
    data
}

/// The visits that some loops make.
#[inline]
pub fn volume<'a, const N: usize>(loops: impl IntoIterator<Item = &'a Loop<N>>) -> usize {
    // This wraps only where some loop is empty, and so still ends as 0.
    loops.into_iter().fold(1, |visits, one| visits.wrapping_mul(one.len))
}

/// One loop over `N` operands. C kernels read the lengths.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop<const N: usize> {
    /// The number of steps.
    pub len: usize,
    /// The bytes that each operand moves in one step.
    pub strides: [isize; N],
}

impl<const N: usize> Loop<N> {
    /// The loop of one step.
    pub const UNIT: Self = Self { len: 1, strides: [0; N] };

    /// Moves `data` by `steps`.
    #[inline(always)]
    pub(crate) fn shift(&self, data: &mut [*mut u8; N], steps: isize) {
        for (address, stride) in data.iter_mut().zip(&self.strides) {
            *address = address.wrapping_offset(stride.wrapping_mul(steps));
        }
    }

    /// Makes it run backwards, and moves `start` to where it then begins.
    pub(crate) fn flip(&mut self, start: &mut [*mut u8; N]) {
        self.shift(start, self.len as isize - 1);
        self.strides.iter_mut().for_each(|stride| *stride = stride.wrapping_neg());
    }

    /// The loop over chunks of this one. The last may be short.
    pub(crate) fn in_chunks(&self, chunk: usize) -> Self {
        let strides = self.strides.map(|stride| stride.wrapping_mul(chunk as isize));
        Self { len: self.len.div_ceil(chunk), strides }
    }

    /// Whether this loop is needless: it has one step, or goes on where `inner` ends. Then `inner`
    /// has taken its steps over.
    #[inline(always)]
    pub(super) fn merge_into(&self, inner: Option<&mut Self>) -> bool {
        // A product that wraps equals no stride, as the two would then span more than `isize::MAX`.
        let goes_on = |inner: &&mut Self| {
            (0..N).all(|k| inner.strides[k].wrapping_mul(inner.len as isize) == self.strides[k])
        };
        self.len == 1
            || inner
                .filter(goes_on)
                .map(|inner| inner.len = inner.len.wrapping_mul(self.len))
                .is_some()
    }
}

/// Loops around one another, and where they start. It is costly to move, so it is filled in place.
#[derive(Clone, Debug)]
pub struct Nest<const N: usize> {
    /// Innermost first.
    pub loops: PerLoop<Loop<N>>,
    /// Each operand's address at the first visit.
    pub start: [*mut u8; N],
}

impl<const N: usize> Nest<N> {
    /// No loops, and so one visit.
    #[inline(always)]
    pub const fn new() -> Self {
        Self { loops: PerLoop::new(), start: [core::ptr::null_mut(); N] }
    }

    /// The loop at `depth` from the inside. Beyond the outermost, loops have one step.
    #[inline(always)]
    pub fn at(&self, depth: usize) -> &Loop<N> {
        self.loops.get(depth).unwrap_or(const { &Loop::UNIT })
    }

    /// Puts one more loop around the others, unless it is needless.
    #[inline(always)]
    pub(crate) fn wrap(&mut self, outer: &Loop<N>) {
        if !outer.merge_into(self.loops.last_mut()) {
            append(&mut self.loops, *outer);
        }
    }

    /// Removes the loops that are needless.
    pub(crate) fn tidy(&mut self) {
        let mut kept = 0_usize;
        for depth in 0..self.loops.len() {
            let outer = *self.at(depth);
            if !outer.merge_into(self.loops.get_mut(kept.wrapping_sub(1))) {
                set_entry(&mut self.loops, kept, outer);
                kept += 1;
            }
        }
        self.loops.truncate(kept);
    }

    /// Makes the loops follow memory. `lead` gives each loop a class, and the stride that counts. They
    /// go by class and then by stride, from the inside out, and so that those strides are positive.
    pub(crate) fn follow(&mut self, lead: impl Fn(&Loop<N>) -> (usize, isize)) {
        for one in self.loops.iter_mut().filter(|one| lead(one).1 < 0) {
            one.flip(&mut self.start);
        }
        sort_by_key(&mut self.loops, lead);
        self.tidy();
    }
}

impl<const N: usize> Default for Nest<N> {
    fn default() -> Self {
        Self::new()
    }
}
