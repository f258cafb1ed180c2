//! Traversals that threads may not cut just anywhere: over whole lanes, and into a destination that
//! lacks some axes.
//!
//! Each part is a box, which is whole along the lane or the reduced axes. So a lane, or an element
//! of a destination, belongs to one thread, and sees the same order for any number of them.

use crate::error::{ErrorKind, Result, check_len, check_rank, ensure};
use crate::layout::{Layout, RawView, Shape, append, element_count, set_entry};
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::nest::{Block, Flow, Kernel, Loop, Nest, Order, Plan, Planes, offset, part_of, walk};
use crate::workers::{STOP_INTERVAL, Workers};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Inside a reduced axis, threads take runs of at least this many elements. With shorter ones each
/// would read all the cache lines of the sources, and write those of the others.
const LEAST_RUN: usize = 256;

/// The loops of such a traversal, over 1 to 8 operands.
#[derive(Debug)]
pub struct Sweep {
    /// Every axis but the lane's.
    plan: Plan<MAX_OPERANDS>,
    lane: Option<Loop<MAX_OPERANDS>>,
    /// The number of operands that lack some axes. They come first.
    destinations: usize,
}

impl Sweep {
    /// One to be planned in place, once: it is costly to move.
    #[inline(always)]
    pub const fn new() -> Self {
        Self { plan: Plan::new(), lane: None, destinations: 0 }
    }

    /// Makes each row of its blocks a whole lane along `axis`, and as long as the longest view
    /// there. The views must agree on the other axes.
    pub fn plan_lanes(&mut self, views: &[RawView], axis: usize) -> Result<()> {
        let first = views.first().ok_or(ErrorKind::InvalidArgument)?.shape();
        let mut outer = Shape::new(first)?;
        *outer.get_mut(axis).ok_or(ErrorKind::InvalidAxis.on_axis(axis))? = 1;
        self.take_operands(views, &outer)?;
        let mut longest = 0;
        for (k, view) in views.iter().enumerate() {
            let shape = view.shape();
            check_rank(k, shape.len(), first.len())?;
            for (other, (&len, &needed)) in shape.iter().zip(first).enumerate() {
                if other == axis {
                    longest = len.max(longest);
                } else {
                    check_len((k, other), len, needed)?;
                }
            }
        }
        self.lane = Some(loop_of(views, axis, longest));
        self.plan.edit(|nest| add_loops(nest, views, &outer));
        Ok(())
    }

    /// Makes it visit `shape`, which lies inside every source. The first `written` views, at least
    /// one, are destinations without `axes`, and are repeated along those.
    pub fn plan_accumulation(
        &mut self,
        views: &[RawView],
        written: usize,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<()> {
        self.take_operands(views, shape)?;
        self.destinations = written;
        let mut outcome = Ok(());
        self.plan.edit(|nest| {
            add_loops(nest, views, shape);
            outcome = views.iter().enumerate().take(written).try_for_each(|(k, view)| {
                let mut layout = Layout::scalar();
                layout.set_with_unit_axes((&view.geometry, k), shape, axes)?;
                for (axis, along) in nest.loops.iter_mut().rev().enumerate() {
                    let stride = layout.geometry_of(view.geometry.unit).byte_stride(axis);
                    set_entry(&mut along.strides, k, stride);
                }
                Ok(())
            });
        });
        outcome
    }

    fn take_operands(&mut self, views: &[RawView], shape: &[usize]) -> Result<()> {
        ensure(views.len() <= MAX_OPERANDS, ErrorKind::OperandLimit)?;
        element_count(shape, 1)?;
        self.plan.build(&[], views, Order::RowMajor);
        Ok(())
    }

    /// Sorts the loops to follow the memory of the sources.
    pub fn follow_memory(&mut self) {
        let step = |axis: &Loop<MAX_OPERANDS>| {
            let mut strides = axis.strides.iter().skip(self.destinations);
            strides.find(|&&stride| stride != 0).map_or(0, |stride| stride.wrapping_abs())
        };
        self.plan.edit(|nest| nest.follow(|axis| (0, step(axis))));
    }

    /// A plan with the operands of this sweep's blocks.
    pub fn plan(&self) -> &Plan<MAX_OPERANDS> {
        &self.plan
    }

    fn lane_len(&self) -> usize {
        self.lane.map_or(1, |lane| lane.len.max(1))
    }

    fn elements(&self) -> usize {
        self.plan.count().saturating_mul(self.lane_len())
    }

    /// The number of parts into which `workers` divide it.
    pub fn parts(&self, workers: &Workers) -> usize {
        workers.parts(self.elements()).min(self.plan.count()).max(1)
    }

    /// Shrinks to one of `parts` disjoint boxes, which may be empty. `part` must be below `parts`.
    pub fn keep_part(&mut self, part: usize, parts: usize) {
        self.cut(part, parts, 1);
    }

    /// Inside a reduced axis, long boxes meet near multiples of `alignment` in the first destination.
    fn cut(&mut self, mut part: usize, mut parts: usize, alignment: usize) {
        if parts <= 1 {
            return;
        }
        let (mut run, mut is_inside_reduced) = (self.plan.count(), false);
        self.plan.edit(|Nest { loops, start }| {
            for axis in loops.iter_mut().rev() {
                let is_reduced = self.destinations > 0 && axis.strides[0] == 0;
                is_inside_reduced |= is_reduced;
                let most = if is_inside_reduced { run / LEAST_RUN } else { axis.len };
                let pieces = if is_reduced { 1 } else { most.min(axis.len).min(parts).max(1) };
                run = run.checked_div(axis.len).unwrap_or(0);
                // The parts are dealt out to the pieces, and those of one piece share it further in.
                let piece = part.checked_rem(pieces).unwrap_or(0);
                part = part.checked_div(pieces).unwrap_or(0);
                parts = part_of(&(0..parts), piece, pieces).len();
                let mut steps = part_of(&(0..axis.len), piece, pieces);
                if let (true, Ok(stride @ 1..)) = (
                    is_inside_reduced && axis.len / pieces >= alignment,
                    usize::try_from(axis.strides[0]),
                ) {
                    let aligned = |step: usize| {
                        let address = start[0].addr().wrapping_add(step.wrapping_mul(stride));
                        let gap = address.wrapping_neg() & (alignment - 1);
                        if step == 0 { 0 } else { axis.len.min(step + gap / stride) }
                    };
                    steps = aligned(steps.start)..aligned(steps.end);
                }
                axis.shift(start, steps.start as isize);
                axis.len = steps.len();
            }
            if part > 0 {
                loops.clear();
                append(loops, Loop { len: 0, strides: [0; MAX_OPERANDS] });
            }
        });
    }

    /// Hands its blocks to `kernel`. They have at most `limit` elements, or one lane.
    pub fn walk(&self, limit: usize, kernel: Kernel<MAX_OPERANDS>) -> Flow {
        let (all, limit) =
            (0..self.plan.count(), limit.checked_div(self.lane_len()).unwrap_or(0).max(1));
        let Some(lane) = &self.lane else {
            return walk(&self.plan, all, limit, kernel);
        };
        walk(&self.plan, all, limit, |starts| {
            let mut data = *starts.data;
            for plane in 0..starts.planes.len() {
                kernel(&Block {
                    len: lane.len,
                    rows: starts.len,
                    planes: Planes::along(starts.rows, starts.row_stride),
                    data: &data,
                    stride: &lane.strides,
                    row_stride: starts.stride,
                    index: &[],
                    ahead: None,
                })?;
                data = offset(data, starts.planes.step_after(plane), 1);
            }
            Flow::Continue(())
        })
    }

    #[inline(never)]
    fn walk_part(&self, number: usize, parts: usize, kernel: Kernel<MAX_OPERANDS>) -> Flow {
        let mut part = Self::new();
        (part.lane, part.destinations) = (self.lane, self.destinations);
        part.plan.copy_from(&self.plan);
        // Threads that shared a line would pass it back and forth at every step.
        part.cut(number, parts, CACHE_LINE);
        part.walk(STOP_INTERVAL, kernel)
    }

    /// Hands its blocks to `kernel` on `workers`, until one call breaks.
    ///
    /// # Safety
    ///
    /// It must be sound to call `kernel` from several threads at once, with the blocks of
    /// different parts.
    pub unsafe fn share(
        &self,
        workers: &Workers,
        kernel: &dyn Fn(&Block<MAX_OPERANDS>) -> Flow,
    ) -> Flow {
        let (parts, stopped) = (self.parts(workers), AtomicBool::new(false));
        if parts == 1 {
            return self.walk(usize::MAX, &mut |block| kernel(block));
        }
        let run = |number| {
            let flow = self.walk_part(number, parts, &mut |block| {
                if stopped.load(Relaxed) { Flow::Break(()) } else { kernel(block) }
            });
            if flow.is_break() {
                stopped.store(true, Relaxed);
            }
        };
        // SAFETY: each part runs once, and the caller vouches for the kernel.
        unsafe { workers.share(parts, self.elements(), &|numbers| numbers.for_each(run)) };
        if stopped.into_inner() { Flow::Break(()) } else { Flow::Continue(()) }
    }
}

impl Default for Sweep {
    fn default() -> Self {
        Self::new()
    }
}

/// Adds a loop for each axis of `shape`, from the last.
fn add_loops(nest: &mut Nest<MAX_OPERANDS>, views: &[RawView], shape: &[usize]) {
    shape
        .iter()
        .enumerate()
        .rev()
        .for_each(|(axis, &len)| append(&mut nest.loops, loop_of(views, axis, len)));
}

fn loop_of(views: &[RawView], axis: usize, len: usize) -> Loop<MAX_OPERANDS> {
    // The strides of an empty view may be anything.
    let view = |k| views.get(k).filter(|view: &&RawView| !view.geometry.is_empty());
    let strides =
        core::array::from_fn(|k| view(k).map_or(0, |view| view.geometry.byte_stride(axis)));
    Loop { len, strides }
}
