//! The walk without loop nests, which would take kilobytes of flash and a stack frame per axis. It
//! finds each block from the number of its first visit.

use super::block::{Block, Flow, Kernel, Planes, offset};
use crate::limits::MAX_RANK;
use crate::plan::Plan;
use core::ops::Range;

/// The loop counters at the start of a block.
#[derive(Debug)]
pub struct Finder {
    /// The innermost is last, so that the counters of an enumerated plan end in its index tuple.
    counters: [usize; MAX_RANK],
}

impl Default for Finder {
    #[inline(always)]
    fn default() -> Self {
        Self { counters: [0; MAX_RANK] }
    }
}

impl Finder {
    /// Takes the largest block of at most `limit` elements off `visits`, which is not empty and
    /// lies after any earlier block. Moves `addresses` there from the plan's first visit. Gives the
    /// block's columns, rows and planes, which lie along the plan's first three axes.
    #[inline(always)]
    pub fn take<T, const N: usize>(
        &mut self,
        plan: &Plan<N>,
        (visits, limit): (&mut Range<usize>, usize),
        addresses: &mut [*mut T],
    ) -> [usize; 3] {
        let mut flat = visits.start;
        for depth in 0..MAX_RANK {
            let Some(axis) = plan.axes().get(depth).filter(|axis| flat > 0 && axis.len > 0) else {
                break;
            };
            let counter = flat % axis.len;
            (self.counters[MAX_RANK - 1 - depth], flat) = (counter, flat / axis.len);
            for k in 0..plan.operands().min(addresses.len()) {
                addresses[k] =
                    addresses[k].wrapping_byte_offset(axis.strides[k] * counter as isize);
            }
        }
        let (mut flat, mut room) = (visits.start, limit.min(visits.end - visits.start));
        let (mut columns, mut rows, mut planes) = (1, 1, 1);
        for depth in 0..3 {
            let len = plan.axes().get(depth).map_or(1, |axis| axis.len.max(1));
            let steps = room.min(len - flat % len);
            let is_last = steps < len || depth == 1 && plan.order().keeps_tuples();
            (flat, room) = (flat / len, if is_last { 1 } else { room / len });
            (columns, rows, planes) = (rows, planes, steps);
        }
        visits.start += columns * rows * planes;
        [columns, rows, planes]
    }

    /// The block's counters, from the outermost in.
    #[inline(always)]
    pub fn tuple<const N: usize>(&self, plan: &Plan<N>) -> &[usize] {
        &self.counters[MAX_RANK - plan.axes().len().min(MAX_RANK)..]
    }
}

/// As [`walk`](super::walk).
#[inline(always)]
pub(super) fn walk<const N: usize>(
    plan: &Plan<N>,
    data: &[*mut u8; N],
    mut visits: Range<usize>,
    limit: usize,
    kernel: Kernel<N>,
) -> Flow {
    let mut finder = Finder::default();
    while !visits.is_empty() {
        let mut addresses = offset(*data, plan.origin(), 1);
        let [len, rows, planes] = finder.take(plan, (&mut visits, limit), &mut addresses);
        let plane =
            Block::plane(&addresses, [len, rows], [&plan.axis(0).strides, &plan.axis(1).strides]);
        let planes = Planes::along(planes, &plan.axis(2).strides);
        kernel(&Block { planes, index: finder.tuple(plan), ..plane })?;
    }
    Flow::Continue(())
}
