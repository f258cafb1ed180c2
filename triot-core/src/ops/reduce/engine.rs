//! Reduction over any set of axes, in one pass through the source.
//!
//! The axes are put in memory order, and the innermost few, reduced or not, make a tile. The
//! tiles that differ only on reduced axes are combined position by position into a tile of
//! accumulators, which vectorises whatever the axes are. Only then are the tile's own reduced axes
//! folded away, and the rest written out. One such result is a task.

use crate::engine::map::going_on;
use crate::engine::scratch::Scratch;
use crate::engine::slide::cascade::{Accumulator, Cascade, SEGMENT_BYTES, levels, segments};
use crate::layout::{List, PerAxis, append};
use crate::limits::BARE_METAL;
use crate::plan::{Axis, Order, Plan, Tile, is_cached, jumps, part_of};
use crate::view::RawView;
use crate::walk::{Block, Position, Walker, offset};
use crate::workers::Workers;
use core::ops::Range;

const CASCADE_BYTES: usize = if BARE_METAL { 768 } else { 16 << 10 };

/// With this many tasks there is enough to share, and sums are not cut into segments.
const ENOUGH_TASKS: usize = 32;

/// The operand that tells kept axes from reduced ones: its stride is 0 on the latter.
const DST: usize = 2;

/// The typed steps of a reduction.
pub(in crate::ops) struct Method<'a> {
    pub accumulator: &'a dyn Accumulator,
    /// Combines operands 0 and 1, the sources, into operand 2, the accumulators.
    pub absorb: &'a dyn Fn(&Block<3>),
    /// Writes operand 0, the destination, from operand 1, the accumulators.
    pub finish: &'a dyn Fn(&Block<2>),
}

struct Job<'a> {
    method: &'a Method<'a>,
    tile: Tile,
    /// The loops inside a tile, for `absorb`.
    input: Plan<3>,
    /// The loops over a tile's kept axes, for `finish`.
    output: Plan<2>,
    /// The lengths of the tile's axes, innermost first, and whether each is reduced.
    folds: List<(u16, bool), 16>,
    /// The loops over tiles: the reduced axes, then the kept ones.
    outer: PerAxis<Axis<3>>,
    /// Which of those runs over the chunks of the cut axis.
    cut_depth: usize,
    cut_is_kept: bool,
    /// The tiles in one task.
    steps: usize,
    data: [*mut u8; 3],
    prefetch: bool,
}

/// Reduces two sources, of which the second may be a repeated nothing, into the third view. That
/// has length 1 on each axis to reduce, or is repeated. None of them is empty.
///
/// # Safety
///
/// See `ops::raw`. The method must be made for the views' types, and touch its blocks alone.
pub(in crate::ops) unsafe fn reduce(views: &[RawView; 3], method: &Method, workers: &Workers) {
    let mut job = Job {
        method,
        tile: Tile::new::<3>(&[], 1),
        input: Plan::new(),
        output: Plan::new(),
        folds: List::new(),
        outer: PerAxis::new(),
        cut_depth: 0,
        cut_is_kept: false,
        steps: 1,
        data: views.map(|view| view.data),
        prefetch: false,
    };
    job.lay_out(views);
    let tasks = job.outer.iter().map(|axis| axis.len).product::<usize>() / job.steps;
    let result_bytes = job.output.count() * method.accumulator.size();
    let segments =
        if tasks < ENOUGH_TASKS { segments(job.steps, job.tile.len(), result_bytes) } else { 1 };
    // SAFETY: tasks write disjoint elements of the destination.
    unsafe {
        if segments == 1 {
            workers.share(tasks, views[0].geometry.count(), &|tasks| job.run_tasks(tasks));
        } else {
            (0..tasks).for_each(|task| job.run_in_segments(task, segments, workers));
        }
    }
}

impl Job<'_> {
    #[inline(never)]
    fn lay_out(&mut self, views: &[RawView; 3]) {
        let mut whole = Plan::<3>::new();
        whole.build(views[0].shape(), &views.map(|view| view.geometry), Order::Memory);
        self.data = offset(self.data, whole.origin(), 1);
        let (axes, size) = (whole.axes(), self.method.accumulator.size());
        let is_reduced = |axis: &Axis<3>| axis.strides[DST] == 0;
        for rows in 4.. {
            self.tile = Tile::new(axes, (CASCADE_BYTES / rows / size).max(1));
            self.steps = self.tile.outer(axes).filter(is_reduced).map(|axis| axis.len).product();
            if levels(self.steps) <= rows {
                break;
            }
        }

        self.input.restart([whole.sizes()[0], whole.sizes()[1], size], Order::RowMajor);
        self.input.never_prefetch(DST);
        self.output.restart([whole.sizes()[DST], size], Order::RowMajor);
        for axis in self.tile.inner(axes) {
            let [a, b, dst] = axis.strides;
            self.input.wrap(Axis { strides: [a, b, (self.input.count() * size) as isize], ..axis });
            if dst != 0 {
                self.output.wrap(Axis {
                    len: axis.len,
                    strides: [dst, (self.output.count() * size) as isize],
                });
            }
            match self.folds.last_mut() {
                Some((len, reduced)) if *reduced == (dst == 0) => *len *= axis.len as u16,
                _ => append(&mut self.folds, (axis.len as u16, dst == 0)),
            }
            self.cut_is_kept = dst != 0;
        }

        self.tile.outer(axes).filter(is_reduced).for_each(|axis| append(&mut self.outer, axis));
        self.cut_depth = if self.cut_is_kept { self.outer.len() } else { 0 };
        self.tile
            .outer(axes)
            .filter(|axis| !is_reduced(axis))
            .for_each(|axis| append(&mut self.outer, axis));

        let [a, b, _] = *whole.sizes();
        let loops = self.tile.inner(axes).chain(self.outer.iter().copied());
        self.prefetch =
            !is_cached(whole.count().saturating_mul(a + b)) && jumps(whole.sizes(), loops);
    }

    fn position(&self, task: usize, step: usize) -> Position<3> {
        let mut position = Position::new(self.data);
        position.seek(&self.outer, task * self.steps + step);
        position
    }

    /// # Safety
    ///
    /// As for [`reduce`]; so for the methods below.
    #[inline(never)]
    unsafe fn run_tasks(&self, tasks: Range<usize>) {
        let mut rows = Scratch::<CASCADE_BYTES>::new();
        let mut position = self.position(tasks.start, 0);
        let (mut input, mut output) =
            (self.input_walker(), Walker::new(&self.output, false, usize::MAX));
        input.prepare();
        output.prepare();
        for _ in tasks {
            let target = self.target(&position);
            // SAFETY: `rows` has room for the cascade, and then holds the task's result.
            unsafe {
                self.accumulate(&input, &mut position, self.steps, rows.start());
                self.write(&output, target, rows.start());
            }
        }
    }

    #[inline(never)]
    unsafe fn run_in_segments(&self, task: usize, segments: usize, workers: &Workers) {
        let (accumulator, len) = (self.method.accumulator, self.output.count());
        let mut results = Scratch::<SEGMENT_BYTES>::new();
        let (results, bytes) = (results.start::<u8>(), len * accumulator.size());
        // SAFETY: `segments` has left room for each result.
        let part =
            |numbers| unsafe { self.run_segments(task, numbers, segments, (results, bytes)) };
        let mut output = Walker::new(&self.output, false, usize::MAX);
        output.prepare();
        // SAFETY: each segment writes its own result, and all are there when they are folded.
        unsafe {
            workers.share(segments, self.steps * self.tile.len(), &part);
            accumulator.fold(results, [1, segments, len]);
            self.write(&output, self.target(&self.position(task, 0)), results);
        }
    }

    /// Leaves the result of each of these segments in its `bytes` of `results`.
    #[inline(never)]
    unsafe fn run_segments(
        &self,
        task: usize,
        numbers: Range<usize>,
        segments: usize,
        (results, bytes): (*mut u8, usize),
    ) {
        let mut rows = Scratch::<CASCADE_BYTES>::new();
        let mut input = self.input_walker();
        input.prepare();
        for segment in numbers {
            let steps = part_of(&(0..self.steps), segment, segments);
            // SAFETY: passed on to the caller.
            unsafe {
                self.accumulate(
                    &input,
                    &mut self.position(task, steps.start),
                    steps.len(),
                    rows.start(),
                );
                results.add(segment * bytes).copy_from_nonoverlapping(rows.start(), bytes);
            }
        }
    }

    #[inline(always)]
    fn input_walker(&self) -> Walker<'_, 3> {
        Walker::new(&self.input, self.prefetch, usize::MAX)
    }

    /// Combines `steps` tiles from `position` on, and leaves the kept values at the start of `rows`.
    unsafe fn accumulate(
        &self,
        input: &Walker<3>,
        position: &mut Position<3>,
        steps: usize,
        rows: *mut u8,
    ) {
        let accumulator = self.method.accumulator;
        // SAFETY: the tile was sized so that the rows for these steps fit.
        let mut cascade = unsafe { Cascade::new(accumulator, rows, self.tile.len()) };
        for _ in 0..steps {
            cascade.step();
            let ([a, b, _], len) =
                (position.data, self.tile.len_of(position.counter(self.cut_depth)));
            position.carry(&self.outer, 0, 1);
            let next = [position.data[0], position.data[1], rows];
            let _ =
                input.run(&[a, b, rows], 0..len, Some(&next), &mut going_on(self.method.absorb));
        }
        cascade.finish();
        let (mut outer, mut inner) = (1, self.tile.len());
        for &(len, reduced) in self.folds.iter().rev() {
            let len = usize::from(len);
            inner /= len.max(1);
            if !reduced {
                outer *= len;
            } else if len > 1 {
                // SAFETY: this is the tile's shape, now that the axes further out are folded.
                unsafe { accumulator.fold(rows, [outer, len, inner]) };
            }
        }
    }

    /// Where the task at `position` writes, and how many elements.
    fn target(&self, position: &Position<3>) -> (*mut u8, usize) {
        let (cut, mut len) = (self.tile.cut, self.output.count());
        let steps = cut.len_of(position.counter(self.cut_depth));
        if self.cut_is_kept && steps < cut.chunk {
            len = len / cut.chunk * steps;
        }
        (position.data[DST], len)
    }

    unsafe fn write(&self, output: &Walker<2>, (to, len): (*mut u8, usize), values: *mut u8) {
        let _ = output.run(&[to, values], 0..len, None, &mut going_on(self.method.finish));
    }
}
