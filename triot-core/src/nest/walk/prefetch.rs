//! Asks for a block's cache lines ahead of its use.
//!
//! Hardware follows a stream of addresses, but not the jump from one short row to the next. For a
//! burst, the lines of a full block are listed once, since all have one form. In that list the
//! operands take turns, so that their page-table walks overlap too.

use super::trial::{Trials, Way};
use crate::cpu::{prefetch, ticks};
use crate::layout::List;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::nest::Plan;
use crate::nest::{Block, Flow, Kernel, Planes};
use core::cell::RefCell;

/// The most cache lines that are prefetched at once.
const MAX_PREFETCHED_LINES: usize = 512;

/// Runs blocks, and prefetches for the next in the way that is fastest.
#[derive(Debug)]
pub(super) struct Prefetcher {
    /// An offset into each cache line of a block, as far as there is room. Its lowest bits are the
    /// number of the operand.
    lines: List<isize, MAX_PREFETCHED_LINES>,
    trials: Option<RefCell<Trials>>,
}

const OPERAND_BITS: isize = MAX_OPERANDS as isize - 1;

impl Prefetcher {
    /// It does nothing until it has a [`list`](Self::list).
    #[inline(always)]
    pub fn new() -> Self {
        Self { lines: List::new(), trials: None }
    }

    /// Lists the lines of planes that have `len` elements in each of `rows` rows.
    #[inline(never)]
    pub fn list<const N: usize>(
        &mut self,
        plan: &Plan<N>,
        (len, rows): (usize, usize),
        planes: Planes<N>,
    ) {
        self.trials = Some(RefCell::new(Trials::new()));
        let operands: [Runs; N] = core::array::from_fn(|k| match plan.prefetches(k) {
            true => Runs::new(
                (len, plan.at(0).strides[k]),
                (rows, plan.at(1).strides[k]),
                plan.sizes()[k],
            ),
            false => Runs::default(),
        });
        let turns = operands.iter().map(|runs| runs.count).fold(1, usize::max);
        let mut plane = [0_isize; N];
        for number in 0..planes.len() {
            for turn in 0..turns {
                for (k, runs) in operands.iter().enumerate() {
                    for line in runs.lines() * turn / turns..runs.lines() * (turn + 1) / turns {
                        let offset = plane[k].wrapping_add(runs.offset_of(line));
                        if self.lines.push(offset & !OPERAND_BITS | k as isize).is_err() {
                            return;
                        }
                    }
                }
            }
            plane = core::array::from_fn(|k| plane[k].wrapping_add(planes.step_after(number)[k]));
        }
    }

    /// See [`Trials::join`].
    #[inline(always)]
    pub fn join(&self, wanted: usize, elements_in_each: usize) -> (Way, usize) {
        let trials = self.trials.as_ref().and_then(|trials| trials.try_borrow_mut().ok());
        trials.map_or((Way::Unaided, 0), |mut trials| trials.join(wanted, elements_in_each))
    }

    /// Hands `block` to the kernel. `next` gives the start of the block to prefetch, if there is one.
    #[inline(always)]
    pub fn run<const N: usize>(
        &self,
        block: Block<N>,
        next: impl FnOnce() -> Option<[*mut u8; N]>,
        kernel: Kernel<N>,
    ) -> Flow {
        let elements = block.len * block.rows * block.planes.len();
        let trials = self.trials.as_ref().and_then(|trials| trials.try_borrow_mut().ok());
        let way = trials.map_or(Way::Unaided, |mut trials| trials.way_for(elements, ticks));
        let (mut block, ahead) = (block, &mut [0; N]);
        if way != Way::Unaided
            && let Some(next) = next()
        {
            if way == Way::Burst {
                self.burst(&next);
            } else {
                let distance =
                    |k: usize| next[k].addr().wrapping_sub(block.data[k].addr()) as isize;
                *ahead = core::array::from_fn(distance);
                block.ahead = Some(ahead);
            }
        }
        kernel(&block)
    }

    /// Prefetches the block that starts at `data`.
    #[inline(never)]
    fn burst<const N: usize>(&self, data: &[*mut u8; N]) {
        let bases: [*mut u8; MAX_OPERANDS] = core::array::from_fn(|k| {
            data.get(k).map_or(core::ptr::null_mut(), |data| data.wrapping_sub(k))
        });
        for &entry in &self.lines {
            prefetch(bases[(entry & OPERAND_BITS) as usize].wrapping_offset(entry));
        }
    }
}

/// What one operand touches in a plane: `count` runs of `bytes`, which lie `step` apart.
#[derive(Clone, Copy, Default)]
struct Runs {
    first: isize,
    bytes: usize,
    step: isize,
    count: usize,
}

impl Runs {
    /// Takes the length and stride of the plane's two axes. The runs lie along the denser one. If
    /// they leave no line out, they are one. If they would use little of each line, there are none.
    fn new(mut along: (usize, isize), mut across: (usize, isize), size: usize) -> Self {
        if along.1.unsigned_abs() > across.1.unsigned_abs() && across.0 > 1 {
            (along, across) = (across, along);
        }
        if along.1.unsigned_abs() > CACHE_LINE.max(size) || across.1 == 0 && along.1 == 0 {
            return Self::default();
        }
        let span = |(len, stride): (usize, isize)| stride.wrapping_mul(len as isize - 1);
        let (first, bytes) = (span(along).min(0), span(along).unsigned_abs() + size);
        let (first, bytes, step, count) = if across.1.unsigned_abs() >= bytes + CACHE_LINE {
            (first, bytes, across.1, across.0)
        } else {
            (first + span(across).min(0), bytes + span(across).unsigned_abs(), 0, 1)
        };
        Self { first, bytes: bytes.min(MAX_PREFETCHED_LINES * CACHE_LINE), step, count }
    }

    /// The most lines that a run touches, at any alignment.
    fn lines_per_run(&self) -> usize {
        self.bytes.saturating_sub(1).div_ceil(CACHE_LINE) + 1
    }

    fn lines(&self) -> usize {
        self.count * self.lines_per_run()
    }

    fn offset_of(&self, line: usize) -> isize {
        let (run, line) = (line / self.lines_per_run(), line % self.lines_per_run());
        self.first + run as isize * self.step + (line * CACHE_LINE).min(self.bytes - 1) as isize
    }
}
