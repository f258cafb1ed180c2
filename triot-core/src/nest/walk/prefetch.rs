//! Asks for all cache lines of a block at once, for a kernel that cannot do so as it goes.
//!
//! The lines of a full block are listed once, since all have one form. In that list the operands take
//! turns, so that their page-table walks overlap too.

use crate::cpu::prefetch;
use crate::layout::List;
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::nest::{Plan, Planes};

/// The most cache lines that are prefetched at once.
const MAX_PREFETCHED_LINES: usize = 512;

/// The cache lines of a block.
#[derive(Debug)]
pub(super) struct Burst {
    /// An offset into each, as far as there is room. Its lowest bits are the number of the operand.
    lines: List<isize, MAX_PREFETCHED_LINES>,
}

const OPERAND_BITS: isize = MAX_OPERANDS as isize - 1;

impl Burst {
    /// It is empty until it has a [`list`](Self::list).
    #[inline(always)]
    pub fn new() -> Self {
        Self { lines: List::new() }
    }

    /// Whether a step along a row leaves some operand's cache line. A kernel prefetches only for dense
    /// rows, where a burst would crowd out what the hardware fetches.
    #[inline(always)]
    pub fn suits<const N: usize>(plan: &Plan<N>) -> bool {
        plan.at(0)
            .strides
            .iter()
            .zip(plan.sizes())
            .any(|(stride, &size)| stride.unsigned_abs() > CACHE_LINE.max(size))
    }

    /// Lists the lines of planes that have `len` elements in each of `rows` rows.
    #[inline(never)]
    pub fn list<const N: usize>(
        &mut self,
        plan: &Plan<N>,
        (len, rows): (usize, usize),
        planes: Planes<N>,
    ) {
        let operands: [Runs; N] = core::array::from_fn(|k| match k < plan.operands() {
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

    /// Prefetches the block that starts at `data`.
    #[inline(never)]
    pub fn run<const N: usize>(&self, data: &[*mut u8; N]) {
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
    /// Takes the length and stride of the plane's two loops. The runs lie along the denser one. If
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
