//! Visits a range of a plan, block by block.
//!
//! Whole blocks come from the loop nest. A range that starts or ends inside a block, as the parts
//! of a parallel traversal do, gets smaller pieces at its two ends.

use super::position::{Piece, Position, offset};
use super::prefetch::Lines;
use super::{Block, Cursor, Flow, Kernel, nest};
use crate::layout::{List, append};
use crate::limits::{BARE_METAL, MAX_RANK};
use crate::plan::{Blocking, MAX_PLANES, Plan};
use core::ops::{ControlFlow, Range};

static FIRST_TUPLE: [usize; MAX_RANK] = [0; MAX_RANK];

/// Visits `range` of `plan` in blocks of at most `limit` elements. `data` holds the address of
/// each operand's first element.
#[inline(always)]
pub fn walk<const N: usize>(
    plan: &Plan<N>,
    data: &[*mut u8; N],
    range: Range<usize>,
    limit: usize,
    kernel: Kernel<N>,
) -> Flow {
    if BARE_METAL {
        return Cursor::walk(plan, data, range, limit, kernel);
    }
    if range.is_empty() {
        return Flow::Continue(());
    }
    let mut walker = Walker::new(plan, plan.needs_prefetching(), limit);
    walker.prepare();
    walker.run(data, range, None, kernel)
}

/// A plan with its blocks worked out, for any number of runs.
#[derive(Debug)]
pub struct Walker<'a, const N: usize> {
    plan: &'a Plan<N>,
    limit: usize,
    blocking: Blocking,
    /// The offset of each plane in a full block.
    planes: List<[isize; N], MAX_PLANES>,
    lines: Lines,
}

impl<'a, const N: usize> Walker<'a, N> {
    /// A walker for a plan that is not empty. Call
    /// [`prepare`](Self::prepare) once it is in its place: it is costly to move.
    #[inline(always)]
    pub fn new(plan: &'a Plan<N>, prefetch: bool, limit: usize) -> Self {
        let blocking = Blocking::new(plan, prefetch, limit);
        Self { plan, limit, blocking, planes: List::new(), lines: Lines::new() }
    }

    /// Lists the planes of a block, by repeating those of the inner axes along each outer one.
    #[inline(always)]
    pub fn prepare(&mut self) {
        append(&mut self.planes, [0; N]);
        if BARE_METAL {
            return;
        }
        for depth in 2..self.blocking.depth + 1 {
            let (axis, inner) = (self.plan.axis(depth), self.planes.len());
            let steps = if depth == self.blocking.depth { self.blocking.chunk } else { axis.len };
            for earlier in 0..inner * (steps - 1) {
                let plane = core::array::from_fn(|k| self.planes[earlier][k] + axis.strides[k]);
                append(&mut self.planes, plane);
            }
        }
        if self.blocking.prefetch {
            let (len, rows) = self.blocking.plane(self.plan);
            self.lines.list(self.plan, len, rows, &self.planes);
        }
    }

    /// Visits `range`. `next` is where the following run will start, so that it can be prefetched.
    #[inline(always)]
    pub fn run(
        &self,
        data: &[*mut u8; N],
        range: Range<usize>,
        next: Option<&[*mut u8; N]>,
        kernel: Kernel<N>,
    ) -> Flow {
        if BARE_METAL {
            return Cursor::walk(self.plan, data, range, self.limit, kernel);
        }
        let data = offset(*data, self.plan.origin(), 1);
        if !self.blocking.covers(self.plan) || range.len() < self.plan.count() {
            return self.run_nest(data, range, next, kernel);
        }
        // Small traversals spend most of their time getting here, so one block skips the nest.
        let (columns, rows) = (self.plan.axis(0), self.plan.axis(1));
        let block = Block {
            len: columns.len,
            rows: rows.len,
            planes: &self.planes,
            data: &data,
            stride: &columns.strides,
            row_stride: &rows.strides,
            index: &FIRST_TUPLE[..self.plan.axes().len()],
        };
        if let Some(data) = next.filter(|_| self.blocking.prefetch) {
            self.lines.prefetch(data);
        }
        kernel(&block)
    }

    #[inline(never)]
    fn run_nest(
        &self,
        data: [*mut u8; N],
        range: Range<usize>,
        next: Option<&[*mut u8; N]>,
        kernel: Kernel<N>,
    ) -> Flow {
        let mut run =
            Run { walker: self, position: Position::new(data), left: range.len(), next, kernel };
        let depth = self.blocking.depth;
        if range.start > 0 {
            run.position.seek(self.plan.axes(), range.start);
            while run.left > 0 && (0..depth).any(|inner| run.position.counter(inner) > 0) {
                run.piece()?;
            }
        }
        match nest::run(self.plan.axes().len().saturating_sub(depth + 1), &mut run) {
            ControlFlow::Break(Halt::Stopped) => return Flow::Break(()),
            ControlFlow::Break(Halt::NearEnd) | ControlFlow::Continue(()) => {}
        }
        while run.left > 0 {
            run.piece()?;
        }
        Flow::Continue(())
    }
}

/// Why a loop nest ended early.
pub(super) enum Halt {
    /// The kernel asked for it.
    Stopped,
    /// Less than the next block is left of the range.
    NearEnd,
}

/// The state of one run.
pub(super) struct Run<'a, 'k, const N: usize> {
    walker: &'a Walker<'a, N>,
    position: Position<N>,
    /// The elements still to visit.
    left: usize,
    next: Option<&'a [*mut u8; N]>,
    kernel: Kernel<'k, N>,
}

impl<const N: usize> Run<'_, '_, N> {
    /// Steps the loop that lies `level` outside the blocks. Gives `false` when that has ended.
    #[inline]
    pub(super) fn step(&mut self, level: usize) -> bool {
        let (plan, depth) = (self.walker.plan, self.walker.blocking.depth + level);
        self.position.advance(depth, plan.axis(depth), 1, plan.operands())
    }

    /// The innermost loop of the nest: the blocks along one axis.
    #[inline]
    pub(super) fn blocks(&mut self) -> ControlFlow<Halt> {
        let Walker { plan, blocking: Blocking { depth, chunk, volume, planes, .. }, .. } =
            *self.walker;
        let axis = plan.axis(depth);
        loop {
            let steps = chunk.min(axis.len - self.position.counter(depth));
            if steps * volume > self.left {
                return ControlFlow::Break(Halt::NearEnd);
            }
            let planes = if depth < 2 { 1 } else { steps * planes };
            if self.visit(Piece { depth, steps, volume }, planes).is_break() {
                return ControlFlow::Break(Halt::Stopped);
            }
            if !self.position.advance(depth, axis, steps, plan.operands()) {
                return ControlFlow::Continue(());
            }
        }
    }

    /// Visits the largest box that starts here and is inside both a block and the range.
    #[inline(never)]
    fn piece(&mut self) -> Flow {
        let plan = self.walker.plan;
        let piece = self.position.piece(plan, self.walker.blocking.depth, self.left);
        let plane = plan.axis(0).len * plan.axis(1).len;
        self.visit(piece, (piece.steps * piece.volume).div_ceil(plane.max(1)))?;
        self.position.carry(plan.axes(), piece.depth, piece.steps);
        Flow::Continue(())
    }

    #[inline(always)]
    fn visit(&mut self, piece: Piece, planes: usize) -> Flow {
        let Walker { plan, blocking, planes: table, .. } = self.walker;
        self.left -= piece.steps * piece.volume;
        let planes = table.get(..planes).unwrap_or(table);
        let block = self.position.block(plan, piece.depth, piece.steps, planes);
        if blocking.columns > 0 {
            return visit_tiles(self.walker, &block, self.kernel);
        }
        if blocking.prefetch {
            let next = self.position.peek(plan.axes(), piece.depth, piece.steps);
            if let Some(data) = next.as_ref().or(self.next) {
                self.walker.lines.prefetch(data);
            }
        }
        (self.kernel)(&block)
    }
}

/// Visits a band of rows tile by tile, and prefetches two tiles ahead.
#[inline(never)]
fn visit_tiles<const N: usize>(walker: &Walker<N>, band: &Block<N>, kernel: Kernel<N>) -> Flow {
    let Blocking { columns, prefetch, .. } = walker.blocking;
    let (mut data, mut left) = (*band.data, band.len);
    while left > 0 {
        let len = columns.min(left);
        let next = offset(data, band.stride, len as isize);
        left -= len;
        if prefetch && left > columns {
            walker.lines.prefetch(&offset(next, band.stride, columns as isize));
        }
        kernel(&Block { data: &data, len, ..*band })?;
        data = next;
    }
    Flow::Continue(())
}
