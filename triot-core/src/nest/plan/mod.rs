//! Turns an iteration shape and its operands into the loops that will run.
//!
//! Unit axes are dropped and neighbouring axes merged wherever every operand allows it. If the caller
//! accepts any order, the loops are turned and sorted to follow memory.

#![forbid(unsafe_code)]

mod blocking;
mod order;
mod prefetching;

pub(crate) use blocking::{Blocking, MAX_LISTED_PLANES};

use super::loops::{Loop, Nest, volume};
use crate::layout::{RawView, append};
use crate::limits::MAX_OPERANDS;
use crate::profile::SMALL;
use core::ops::Deref;

/// How much freedom the planner has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Row-major, with every axis kept, so that the loop counters are the index tuple.
    Enumerated,
    /// As `Enumerated`, for a kernel that carries the tuple from one plane of a block to the next.
    Counted,
    /// Row-major.
    RowMajor,
    /// The order in which the first operand lies in memory, and tiled where another lies differently.
    Any,
}

impl Order {
    /// Whether every axis is kept, so that blocks have an index tuple.
    #[inline(always)]
    pub fn keeps_tuples(self) -> bool {
        matches!(self, Self::Enumerated | Self::Counted)
    }
}

/// The loops of one traversal over at most `N` operands, with what a walk must know of them.
#[derive(Clone, Debug)]
pub struct Plan<const N: usize> {
    nest: Nest<N>,
    sizes: [usize; N],
    count: usize,
    operands: u8,
    order: Order,
    tiled: bool,
}

impl<const N: usize> Plan<N> {
    /// A plan of one visit, to be filled in place by [`build`](Self::build): it is costly to move.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            nest: Nest::new(),
            sizes: [0; N],
            count: 1,
            operands: N as u8,
            order: Order::RowMajor,
            tiled: false,
        }
    }

    /// Plans the traversal of `shape`, whose size has been checked. An operand is repeated along
    /// any axis where it has length 1, and is at least as long as `shape` on the others.
    #[inline(always)]
    pub fn build(&mut self, shape: &[usize], operands: &[RawView], order: Order) {
        let first = |k: usize| {
            operands
                .get(k)
                .map_or((core::ptr::null_mut(), 0), |operand| (operand.data, operand.geometry.size))
        };
        let stride = |k: usize, axis| {
            operands.get(k).map_or(0, |operand| operand.geometry.byte_stride(axis))
        };
        self.build_from(shape, operands.len(), first, stride, order);
    }

    /// As [`build`](Self::build), given each operand's first element and its size, and its stride in
    /// bytes along each axis that has neighbours.
    #[inline(always)]
    pub fn build_from(
        &mut self,
        shape: &[usize],
        operands: usize,
        mut first: impl FnMut(usize) -> (*mut u8, usize),
        stride: impl Fn(usize, usize) -> isize,
        order: Order,
    ) {
        let operands = operands.min(N);
        (self.operands, self.order) = (operands as u8, order);
        for (k, (start, size)) in
            self.nest.start.iter_mut().zip(&mut self.sizes).enumerate().take(operands)
        {
            (*start, *size) = first(k);
        }
        let mut one = Loop::UNIT;
        for axis in (0..shape.len()).rev() {
            one.len = shape[axis];
            if one.len == 0 {
                return self.clear();
            }
            // Along one step the strides may be anything, and an enumerating kernel would see them.
            for (k, bytes) in one.strides.iter_mut().enumerate().take(operands) {
                *bytes = if one.len > 1 { stride(k, axis) } else { 0 };
            }
            // This wraps only where a later axis is empty.
            self.count = self.count.wrapping_mul(one.len);
            if order.keeps_tuples() || !one.merge_into(self.nest.loops.last_mut()) {
                append(&mut self.nest.loops, one);
            }
        }
        // Without caches, the order of a kernel's visits makes little difference.
        if !SMALL && order == Order::Any {
            self.reorder();
        }
    }

    /// Makes a new plan the same as `other`. A clone would pass through the stack twice.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        other.loops().iter().for_each(|&one| append(&mut self.nest.loops, one));
        (self.nest.start, self.sizes, self.count) = (other.start, other.sizes, other.count);
        (self.operands, self.order, self.tiled) = (other.operands, other.order, other.tiled);
    }

    /// Leaves nothing to visit.
    #[inline(always)]
    fn clear(&mut self) {
        self.nest.loops.clear();
        self.count = 0;
    }

    /// Lets `edit` change the loops in place, unless there is nothing to visit. Their volume must
    /// fit `isize`.
    #[inline(always)]
    pub(crate) fn edit(&mut self, edit: impl FnOnce(&mut Nest<N>)) {
        if self.count > 0 {
            edit(&mut self.nest);
            self.recount();
        }
    }

    fn recount(&mut self) {
        self.nest.tidy();
        self.count = volume(&self.nest.loops);
        if self.count == 0 {
            self.clear();
        }
    }

    /// Makes the plan start elsewhere, in other arrays of the same layout.
    #[inline(always)]
    pub fn move_to(&mut self, start: [*mut u8; N]) {
        self.nest.start = start;
    }

    /// The loops, innermost first.
    #[inline(always)]
    pub fn loops(&self) -> &[Loop<N>] {
        &self.nest.loops
    }

    /// The size of each operand's elements.
    #[inline(always)]
    pub fn sizes(&self) -> &[usize; N] {
        &self.sizes
    }

    /// The number of operands. Only the widest plan, which C uses for any number, may have fewer
    /// than `N`; in the others this is a constant, and loops over operands unroll.
    #[inline(always)]
    pub fn operands(&self) -> usize {
        if N == MAX_OPERANDS { usize::from(self.operands).min(N) } else { N }
    }

    /// The number of visits.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The freedom that the plan was made with.
    #[inline(always)]
    pub fn order(&self) -> Order {
        self.order
    }

    /// The bytes that all visits touch, over all operands.
    #[inline(always)]
    pub fn traffic(&self) -> usize {
        self.count.saturating_mul(self.bytes_per_visit())
    }

    #[inline(always)]
    fn bytes_per_visit(&self) -> usize {
        self.sizes.iter().take(self.operands()).fold(0, |sum, &size| size.saturating_add(sum))
    }
}

impl<const N: usize> Default for Plan<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Deref for Plan<N> {
    type Target = Nest<N>;

    #[inline(always)]
    fn deref(&self) -> &Nest<N> {
        &self.nest
    }
}
