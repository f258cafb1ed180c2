//! Turns an iteration shape and its operands into the loops that will run.
//!
//! Operands are checked once. Then unit axes are dropped and neighbouring axes merged wherever
//! every operand allows it. If the caller accepts any order, axes are sorted to follow memory, and
//! in a hosted build flipped too. A plan lists its axes innermost first, and counts strides in bytes.

#![forbid(unsafe_code)]

mod blocking;
mod check;
mod cut;
mod order;
mod parts;
mod prefetching;

pub use blocking::Blocking;
pub use check::{check_operands, check_same_shapes};
pub use parts::part_of;

pub(crate) use cut::Cut;
pub(crate) use order::memory_order;

use crate::layout::{Geometry, PerAxis, append, set_entry};
use crate::limits::MAX_OPERANDS;
use crate::profile::{FLIPS_AXES, outlined_if_small};

/// How much freedom the planner has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Row-major, with every axis kept, so that the loop counters are the index tuple.
    Enumerated,
    /// As `Enumerated`, for a kernel that carries the tuple from one plane of a block to the next.
    Counted,
    /// Row-major.
    RowMajor,
    /// The order in which the first operand lies in memory.
    Memory,
    /// As `Memory`, and tiled where another operand lies differently.
    Any,
}

impl Order {
    /// Whether every axis is kept, so that blocks have an index tuple.
    #[inline(always)]
    pub fn keeps_tuples(self) -> bool {
        matches!(self, Self::Enumerated | Self::Counted)
    }
}

/// One loop: its length, and each operand's step in bytes. C kernels read the lengths.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis<const N: usize> {
    /// The number of steps.
    pub len: usize,
    /// The bytes that each operand moves in one step.
    pub strides: [isize; N],
}

impl<const N: usize> Axis<N> {
    const UNIT: &'static Self = &Self { len: 1, strides: [0; N] };

    /// Makes the axis run backwards, and moves `origin` to its new start.
    pub(crate) fn flip(&mut self, origin: &mut [isize; N]) {
        for (offset, stride) in origin.iter_mut().zip(&mut self.strides) {
            *offset += *stride * (self.len as isize - 1);
            *stride = -*stride;
        }
    }
}

/// The loops of one traversal over at most `N` operands.
#[derive(Clone, Debug)]
pub struct Plan<const N: usize> {
    axes: PerAxis<Axis<N>>,
    origin: [[isize; N]; FLIPS_AXES as usize],
    sizes: [usize; N],
    operands: u8,
    count: usize,
    order: Order,
    tiled: bool,
    /// One bit for each operand that prefetching would not help.
    unprefetched: u8,
}

impl<const N: usize> Plan<N> {
    /// A plan of one visit, to be filled in place by [`build`](Self::build): it is costly to move.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            axes: PerAxis::new(),
            origin: [[0; N]; _],
            sizes: [0; N],
            operands: N as u8,
            count: 1,
            order: Order::RowMajor,
            tiled: false,
            unprefetched: 0,
        }
    }

    /// Plans the traversal of `shape`, whose size has been checked. An operand is repeated along
    /// any axis where it has length 1, and is at least as long as `shape` on the others.
    #[inline(always)]
    pub fn build<'a>(
        &mut self,
        shape: &[usize],
        operands: &[impl AsRef<Geometry<'a>>],
        order: Order,
    ) {
        let operand = |k: usize| operands.get(k).map(AsRef::as_ref);
        let size = |k| operand(k).map_or(0, |operand| operand.size);
        let stride = |k, axis| operand(k).map_or(0, |operand| operand.byte_stride(axis));
        let plan = &mut *self;
        outlined_if_small(
            #[inline(always)]
            move || plan.fill(shape, operands.len(), size, stride, order),
        );
        self.arrange(order);
    }

    /// As [`build`](Self::build), given the size of each operand's elements, and its stride in
    /// bytes along each axis that has neighbours.
    #[inline(always)]
    pub fn build_from(
        &mut self,
        shape: &[usize],
        operands: usize,
        size: impl FnMut(usize) -> usize,
        stride: impl Fn(usize, usize) -> isize,
        order: Order,
    ) {
        self.fill(shape, operands, size, stride, order);
        self.arrange(order);
    }

    /// The order is an argument, so that the compiler still knows it where it is a constant.
    #[inline(always)]
    fn arrange(&mut self, order: Order) {
        if matches!(order, Order::Memory | Order::Any) && self.count > 0 {
            outlined_if_small(
                #[inline(always)]
                || self.reorder(),
            );
        }
    }

    #[inline(always)]
    fn fill(
        &mut self,
        shape: &[usize],
        operands: usize,
        mut size: impl FnMut(usize) -> usize,
        stride: impl Fn(usize, usize) -> isize,
        order: Order,
    ) {
        self.restart(self.sizes, order);
        let operands = operands.min(N);
        self.operands = operands as u8;
        (0..operands).for_each(|k| self.sizes[k] = size(k));
        let mut axis = *Axis::UNIT;
        for number in (0..shape.len()).rev() {
            match shape[number] {
                0 => {
                    self.axes.clear();
                    self.count = 0;
                    return;
                }
                // Its strides may be anything.
                1 => axis = *Axis::UNIT,
                len => {
                    axis.len = len;
                    (0..operands).for_each(|k| axis.strides[k] = stride(k, number));
                }
            }
            self.wrap(&axis);
        }
    }

    /// Starts an empty plan, to which [`wrap`](Self::wrap) adds loops one by one.
    #[inline(always)]
    pub(crate) fn restart(&mut self, sizes: [usize; N], order: Order) {
        self.axes.clear();
        (self.origin, self.sizes, self.count) = ([[0; N]; _], sizes, 1);
        (self.order, self.tiled) = (order, false);
    }

    /// Puts one more loop around the others, or merges it with the outermost. Where the order keeps
    /// tuples, kernels see the strides of a loop of one step, so the caller makes them 0.
    #[inline(always)]
    pub(crate) fn wrap(&mut self, axis: &Axis<N>) {
        // These products wrap only where a later axis is empty.
        self.count = self.count.wrapping_mul(axis.len);
        if !self.order.keeps_tuples() {
            if axis.len == 1 {
                return;
            }
            if let Some(inner) = self.axes.last_mut()
                && continues(inner, axis)
            {
                inner.len = inner.len.wrapping_mul(axis.len);
                return;
            }
        }
        append(&mut self.axes, *axis);
    }

    /// Lets `edit` change the loops in place, unless there is nothing to visit. Their volume must
    /// fit `isize`.
    #[inline(always)]
    pub(crate) fn edit(&mut self, edit: impl FnOnce(&mut PerAxis<Axis<N>>)) {
        if self.count > 0 {
            edit(&mut self.axes);
            self.tidy();
        }
    }

    /// Counts the visits, drops the loops of one step, and merges those that continue each other.
    fn tidy(&mut self) {
        let mut kept = 0_usize;
        self.count = 1;
        for next in 0..self.axes.len() {
            let axis = *self.axis(next);
            // These products wrap only where a later axis is empty.
            self.count = self.count.wrapping_mul(axis.len);
            match self.axes.get_mut(kept.wrapping_sub(1)) {
                _ if axis.len == 1 => {}
                Some(inner) if continues(inner, &axis) => {
                    inner.len = inner.len.wrapping_mul(axis.len)
                }
                _ => {
                    set_entry(&mut self.axes, kept, axis);
                    kept += 1;
                }
            }
        }
        self.axes.truncate(if self.count == 0 { 0 } else { kept });
    }

    /// The loops, innermost first.
    #[inline(always)]
    pub fn axes(&self) -> &[Axis<N>] {
        &self.axes
    }

    /// The loop at `depth` from the inside. Beyond the outermost, loops have one step.
    #[inline(always)]
    pub fn axis(&self, depth: usize) -> &Axis<N> {
        self.axes.get(depth).unwrap_or(Axis::UNIT)
    }

    /// The bytes from each operand's first element to the one that is visited first.
    #[inline(always)]
    pub fn origin(&self) -> &[isize; N] {
        self.origin.first().unwrap_or(&Axis::UNIT.strides)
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

/// Whether `outer` goes on where `inner` ends. A product that wraps equals no stride, as the two
/// loops would then span more than `isize::MAX`.
#[inline(always)]
fn continues<const N: usize>(inner: &Axis<N>, outer: &Axis<N>) -> bool {
    (0..N).all(|k| inner.strides[k].wrapping_mul(inner.len as isize) == outer.strides[k])
}
