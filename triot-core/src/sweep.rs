//! Traversals that threads may not cut just anywhere: over whole lanes, and into a destination that
//! lacks some axes.
//!
//! Each part is a box, which is whole along the lane or the reduced axes. So a lane, or an element
//! of a destination, belongs to one thread, and sees the same order for any number of them.

use crate::error::{ErrorKind, Result, check_len, check_rank, ensure};
use crate::layout::{Layout, PerAxis, Shape, append, element_count, sort_by_key};
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::plan::{Axis, Order, Plan, part_of};
use crate::view::RawView;
use crate::walk::{Block, Flow, Kernel, Planes, offset, walk};
use crate::workers::{STOP_INTERVAL, Workers};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Inside a reduced axis, threads take runs of at least this many elements. With shorter ones each
/// would read all the cache lines of the sources, and write those of the others.
const LEAST_RUN: usize = 256;

type Loops = PerAxis<Axis<MAX_OPERANDS>>;

/// The loops of such a traversal, over 1 to 8 operands.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// Every axis but the lane's.
    plan: Plan<MAX_OPERANDS>,
    data: [*mut u8; MAX_OPERANDS],
    lane: Option<Axis<MAX_OPERANDS>>,
    /// The number of operands that lack some axes. They come first.
    destinations: usize,
}

impl Sweep {
    /// Each row of its blocks is a whole lane along `axis`, and as long as the longest view there.
    /// The views must agree on the other axes.
    pub fn lanes(views: &[RawView], axis: usize) -> Result<Self> {
        let first = views.first().ok_or(ErrorKind::InvalidArgument)?.shape();
        let mut outer = Shape::new(first)?;
        *outer.get_mut(axis).ok_or(ErrorKind::InvalidAxis.on_axis(axis))? = 1;
        let mut loops = loops_of(&outer, views, 0)?;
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
        let lane = loops.get(axis).map(|&along| Axis { len: longest, ..along });
        Ok(Self { lane, ..Self::new(views, &mut loops, 0) })
    }

    /// Visits `shape`, which lies inside every source. The first `written` views, at least one, are
    /// destinations without `axes`, and are repeated along those.
    pub fn accumulation(
        views: &[RawView],
        written: usize,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<Self> {
        let mut loops = loops_of(shape, views, written)?;
        for (k, RawView { geometry, .. }) in views.iter().enumerate().take(written) {
            let layout = Layout::with_unit_axes((geometry, k), shape, axes)?;
            for (axis, along) in loops.iter_mut().enumerate() {
                if let Some(stride) = along.strides.get_mut(k) {
                    *stride = layout.geometry_of(geometry.unit).byte_stride(axis);
                }
            }
        }
        Ok(Self::new(views, &mut loops, written))
    }

    /// Takes loops from the outermost in.
    fn new(views: &[RawView], loops: &mut Loops, destinations: usize) -> Self {
        loops.reverse();
        let data =
            core::array::from_fn(|k| views.get(k).map_or_else(<_>::default, |view| view.data));
        let mut sweep = Self { plan: Plan::new(), data, lane: None, destinations };
        sweep.plan.build(&[], views, Order::RowMajor);
        sweep.set_loops(loops);
        sweep
    }

    /// Sorts the loops to follow the memory of the sources.
    pub fn follow_memory(&mut self) {
        let mut loops = self.loops();
        sort_by_key(&mut loops, |axis| {
            let mut strides = axis.strides.iter().skip(self.destinations);
            strides.find(|&&stride| stride != 0).map_or(0, |stride| stride.unsigned_abs())
        });
        self.set_loops(&loops);
    }

    fn loops(&self) -> Loops {
        let mut loops = Loops::new();
        self.plan.axes().iter().for_each(|&axis| append(&mut loops, axis));
        loops
    }

    /// Takes loops from the innermost out.
    fn set_loops(&mut self, loops: &[Axis<MAX_OPERANDS>]) {
        self.plan.restart(*self.plan.sizes(), Order::RowMajor);
        match loops.iter().find(|axis| axis.len == 0) {
            Some(empty) => self.plan.wrap(empty),
            None => loops.iter().for_each(|axis| self.plan.wrap(axis)),
        }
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
        if parts <= 1 || self.plan.count() == 0 {
            return;
        }
        let mut loops = self.loops();
        let (mut run, mut is_inside_reduced) = (self.plan.count(), false);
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
                    let address = self.data[0].addr().wrapping_add(step.wrapping_mul(stride));
                    let gap = address.wrapping_neg() & (alignment - 1);
                    if step == 0 { 0 } else { axis.len.min(step + gap / stride) }
                };
                steps = aligned(steps.start)..aligned(steps.end);
            }
            self.data = offset(self.data, &axis.strides, steps.start as isize);
            axis.len = steps.len();
        }
        self.set_loops(if part == 0 {
            &loops
        } else {
            &[Axis { len: 0, strides: [0; MAX_OPERANDS] }]
        });
    }

    /// Hands its blocks to `kernel`. They have at most `limit` elements, or one lane.
    pub fn walk(&self, limit: usize, kernel: Kernel<MAX_OPERANDS>) -> Flow {
        let (all, limit) =
            (0..self.plan.count(), limit.checked_div(self.lane_len()).unwrap_or(0).max(1));
        let Some(lane) = &self.lane else {
            return walk(&self.plan, &self.data, all, limit, kernel);
        };
        walk(&self.plan, &self.data, all, limit, &mut |starts| {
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
            let mut part = self.clone();
            // Threads that shared a line would pass it back and forth at every step.
            part.cut(number, parts, CACHE_LINE);
            let flow = part.walk(STOP_INTERVAL, &mut |block| {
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

/// A loop for each axis of `shape`, with the strides of the views from `first` on.
fn loops_of(shape: &[usize], views: &[RawView], first: usize) -> Result<Loops> {
    ensure(views.len() <= MAX_OPERANDS, ErrorKind::OperandLimit)?;
    element_count(shape, 1)?;
    let mut loops = Loops::new();
    for (axis, &len) in shape.iter().enumerate() {
        // The strides of an empty view may be anything.
        let strides = core::array::from_fn(|k| match views.get(k) {
            Some(view) if k >= first && !view.geometry.is_empty() => {
                view.geometry.byte_stride(axis)
            }
            _ => 0,
        });
        append(&mut loops, Axis { len, strides });
    }
    Ok(loops)
}
