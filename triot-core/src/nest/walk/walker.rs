//! Visits a range of a plan, block by block.
//!
//! Whole blocks come from the loop nest. A range that starts or ends inside a block, as the parts
//! of a parallel traversal do, gets smaller pieces at its two ends.

use super::prefetch::Burst;
use crate::limits::MAX_RANK;
use crate::nest::plan::{Blocking, MAX_LISTED_PLANES};
use crate::nest::position::Piece;
use crate::nest::{Block, Flow, Kernel, Loop, Plan, Planes, Position, Table, fixed, offset};
use core::array::from_fn;
use core::ops::{ControlFlow, Range};

static FIRST_TUPLE: [usize; MAX_RANK] = [0; MAX_RANK];

/// As [`walk`](super::walk), for a hosted build.
#[inline(always)]
pub fn walk<const N: usize>(
    plan: &Plan<N>,
    range: Range<usize>,
    limit: usize,
    mut kernel: impl FnMut(&Block<N>) -> Flow,
) -> Flow {
    if range.is_empty() {
        return Flow::Continue(());
    }
    // Small traversals spend most of their time getting to the kernel, so these skip the walker.
    if range.len() == plan.count() && plan.is_one_plain_block(limit) {
        let third = plan.at(2);
        let planes = Planes { count: third.len, step: &third.strides, steps: &[] };
        return kernel(&whole(plan, planes));
    }
    walk_in_blocks(plan, range, limit, &mut kernel)
}

#[inline(never)]
fn walk_in_blocks<const N: usize>(
    plan: &Plan<N>,
    range: Range<usize>,
    limit: usize,
    kernel: Kernel<N>,
) -> Flow {
    let mut walker = Walker::new(plan, limit);
    walker.prepare();
    walker.run(range, kernel)
}

/// The block that is all of a plan.
#[inline(always)]
fn whole<'a, const N: usize>(plan: &'a Plan<N>, planes: Planes<'a, N>) -> Block<'a, N> {
    let (columns, rows) = (plan.at(0), plan.at(1));
    Block {
        len: columns.len,
        rows: rows.len,
        planes,
        data: &plan.start,
        stride: &columns.strides,
        row_stride: &rows.strides,
        index: &FIRST_TUPLE[..plan.loops().len().min(MAX_RANK)],
        ahead: None,
    }
}

/// A plan with its blocks worked out.
#[derive(Debug)]
struct Walker<'a, const N: usize> {
    plan: &'a Plan<N>,
    blocking: Blocking,
    /// The most blocks that may be joined into one, as a block is small only to tell where the next lies.
    joinable: usize,
    /// The steps between the planes of a full block, if they lie along several loops.
    steps: Table<N, MAX_LISTED_PLANES>,
    /// Whether the walker prefetches, and not the kernel.
    bursts: bool,
    burst: Burst,
}

impl<'a, const N: usize> Walker<'a, N> {
    /// A walker for a plan that is not empty. Call [`prepare`](Self::prepare) once it is in its
    /// place: it is costly to move.
    #[inline(always)]
    fn new(plan: &'a Plan<N>, limit: usize) -> Self {
        let blocking = Blocking::new(plan, plan.needs_prefetching(), limit);
        let Blocking { depth, chunk, volume, prefetch, .. } = blocking;
        let bursts = prefetch && (blocking.columns > 0 || Burst::suits(plan));
        let joins = prefetch && !bursts && depth <= 2 && !plan.order().keeps_tuples();
        let joinable = if joins { limit / (chunk * volume) } else { 0 };
        Self { plan, blocking, joinable, steps: Table::new(), bursts, burst: Burst::new() }
    }

    /// Lists the steps between planes, and the lines to prefetch.
    #[inline(always)]
    fn prepare(&mut self) {
        let Blocking { depth, chunk, .. } = self.blocking;
        if depth > 2 {
            let first = self.steps.begin();
            (2..depth).for_each(|depth| self.steps.wrap(first, self.plan.at(depth)));
            self.steps.wrap(first, &Loop { len: chunk, ..*self.plan.at(depth) });
            self.steps.keep_differences();
        }
        if self.bursts {
            let planes =
                Planes { steps: &self.steps, ..self.planes(depth, chunk * self.blocking.planes) };
            self.burst.list(self.plan, self.blocking.plane(self.plan), planes);
        }
    }

    /// The `count` planes of a block that reaches out to `depth`, without their table.
    #[inline(always)]
    fn planes(&self, depth: usize, count: usize) -> Planes<'a, N> {
        let count = if depth < 2 { 1 } else { count };
        Planes { count, step: &self.plan.at(2).strides, steps: &[] }
    }

    /// Visits `range`.
    #[inline(always)]
    fn run(&self, range: Range<usize>, kernel: Kernel<N>) -> Flow {
        let Blocking { depth, chunk, planes, .. } = self.blocking;
        if !self.blocking.covers(self.plan) || range.len() < self.plan.count() {
            return self.run_nest(range, kernel);
        }
        let planes = Planes { steps: &self.steps, ..self.planes(depth, chunk * planes) };
        kernel(&whole(self.plan, planes))
    }

    #[inline(never)]
    fn run_nest(&self, range: Range<usize>, kernel: Kernel<N>) -> Flow {
        let mut run = Run {
            walker: self,
            position: Position::new(self.plan.start),
            left: range.len(),
            kernel,
        };
        let depth = self.blocking.depth;
        if range.start > 0 {
            run.position.seek(self.plan.loops(), range.start);
            while run.left > 0 && (0..depth).any(|inner| run.position.counter(inner) > 0) {
                run.piece()?;
            }
        }
        match fixed::run(self.plan.loops().len().saturating_sub(depth + 1), &mut run) {
            ControlFlow::Break(Halt::Stopped) => return Flow::Break(()),
            ControlFlow::Break(Halt::NearEnd) | ControlFlow::Continue(()) => {}
        }
        while run.left > 0 {
            run.piece()?;
        }
        Flow::Continue(())
    }

    /// Visits a band of rows tile by tile, and prefetches two tiles ahead.
    #[inline(never)]
    fn visit_tiles(&self, band: &Block<N>, kernel: Kernel<N>) -> Flow {
        let columns = self.blocking.columns;
        (0..band.len).step_by(columns.max(1)).try_for_each(|first| {
            if self.bursts && first + 2 * columns < band.len {
                self.burst.run(&offset(*band.data, band.stride, (first + 2 * columns) as isize));
            }
            let data = &offset(*band.data, band.stride, first as isize);
            kernel(&Block { data, len: columns.min(band.len - first), ..*band })
        })
    }
}

/// Why a loop nest ended early.
enum Halt {
    /// The kernel asked for it.
    Stopped,
    /// Less than the next block is left of the range.
    NearEnd,
}

/// The state of one run.
struct Run<'a, 'k, const N: usize> {
    walker: &'a Walker<'a, N>,
    position: Position<N>,
    /// The elements still to visit.
    left: usize,
    kernel: Kernel<'k, N>,
}

impl<const N: usize> fixed::Body for Run<'_, '_, N> {
    type Halt = Halt;

    #[inline]
    fn step(&mut self, level: usize) -> bool {
        let (plan, depth) = (self.walker.plan, self.walker.blocking.depth + level);
        self.position.advance(depth, plan.at(depth), 1, plan.operands())
    }

    /// The blocks along one loop.
    #[inline]
    fn innermost(&mut self) -> ControlFlow<Halt> {
        let Walker { plan, blocking: Blocking { depth, chunk, volume, planes, .. }, .. } =
            *self.walker;
        let axis = plan.at(depth);
        loop {
            if self.walker.joinable > 1 && self.visit_joined().is_break() {
                return ControlFlow::Break(Halt::Stopped);
            }
            let steps = chunk.min(axis.len - self.position.counter(depth));
            if steps * volume > self.left {
                return ControlFlow::Break(Halt::NearEnd);
            }
            if self.visit(Piece { depth, steps, volume }, steps * planes).is_break() {
                return ControlFlow::Break(Halt::Stopped);
            }
            if !self.position.advance(depth, axis, steps, plan.operands()) {
                return ControlFlow::Continue(());
            }
        }
    }
}

impl<const N: usize> Run<'_, '_, N> {
    /// Visits the blocks along this loop as one, but for the last, which looks ahead past the loop.
    #[inline(never)]
    fn visit_joined(&mut self) -> Flow {
        let Walker { plan, blocking: Blocking { depth, chunk, volume, .. }, joinable, .. } =
            *self.walker;
        let axis = plan.at(depth);
        let room = (axis.len - 1 - self.position.counter(depth)).min(self.left / volume);
        let blocks = joinable.min(room / chunk);
        if blocks == 0 {
            return Flow::Continue(());
        }
        let bytes_of =
            |steps: usize| axis.strides.map(|stride| stride.wrapping_mul(steps as isize));
        let (steps, steps_in_plane) = (blocks * chunk, if depth == 2 { 1 } else { chunk });
        let (step, ahead) = (&bytes_of(steps_in_plane), &bytes_of(chunk.div_ceil(3)));
        let planes = Planes { count: steps / steps_in_plane, step, steps: &[] };
        (self.kernel)(&Block {
            ahead: Some(ahead),
            ..Block::of_piece(plan, &self.position, Piece { depth, steps: chunk, volume }, planes)
        })?;
        self.left -= steps * volume;
        self.position.advance(depth, axis, steps, plan.operands());
        Flow::Continue(())
    }

    /// Visits the largest box that starts here and is inside both a block and the range.
    #[inline(never)]
    fn piece(&mut self) -> Flow {
        let plan = self.walker.plan;
        let piece = self.position.piece(plan, self.walker.blocking.depth, self.left);
        let plane = plan.at(0).len * plan.at(1).len;
        self.visit(piece, piece.steps * piece.volume / plane.max(1))?;
        self.position.carry(plan.loops(), piece.depth, piece.steps);
        Flow::Continue(())
    }

    #[inline(always)]
    fn visit(&mut self, piece: Piece, planes: usize) -> Flow {
        let walker @ Walker { plan, blocking, .. } = self.walker;
        self.left -= piece.steps * piece.volume;
        let planes = Planes { steps: &walker.steps, ..walker.planes(piece.depth, planes) };
        let block = Block::of_piece(plan, &self.position, piece, planes);
        if blocking.columns > 0 {
            return walker.visit_tiles(&block, self.kernel);
        }
        let next = blocking
            .prefetch
            .then(|| self.position.peek(plan.loops(), piece.depth, piece.steps))
            .flatten();
        if let (true, Some(next)) = (walker.bursts, &next) {
            walker.burst.run(next);
            return (self.kernel)(&block);
        }
        let distance = |next: [*mut u8; N]| {
            from_fn(|k| next[k].addr().wrapping_sub(block.data[k].addr()) as isize)
        };
        (self.kernel)(&Block { ahead: next.map(distance).as_ref(), ..block })
    }
}
