//! Asks for a block's cache lines ahead of its use.
//!
//! Hardware follows a stream of addresses, but not the jump from one short row to the next. All
//! full blocks of a plan have one form, so their lines are listed once, and a block costs one tight
//! loop. In that list the operands take turns, so that their page-table walks overlap too.

use crate::cpu::prefetch;
use crate::layout::List;
use crate::limits::{BARE_METAL, CACHE_LINE, MAX_OPERANDS};
use crate::plan::Plan;

/// Enough for a prefetched block of six operands. Of a larger one, the end is left out.
const MAX_LINES: usize = if BARE_METAL { 0 } else { 512 };

/// Prefetches every line that holds one of the `len` bytes at `start`.
#[inline(always)]
pub(crate) fn prefetch_bytes(start: *const u8, len: usize) {
    let lead = start.addr() % CACHE_LINE;
    let mut done = 0;
    while done < lead + len {
        prefetch(start.wrapping_sub(lead).wrapping_add(done));
        done += CACHE_LINE;
    }
}

/// An offset into each cache line of a block. Its lowest bits are the number of the operand.
#[derive(Debug)]
pub(super) struct Lines(List<isize, MAX_LINES>);

const OPERAND_BITS: isize = MAX_OPERANDS as isize - 1;

impl Lines {
    #[inline(always)]
    pub fn new() -> Self {
        Self(List::new())
    }

    /// Lists the lines of planes that have `len` elements in each of `rows` rows.
    #[inline(never)]
    pub fn list<const N: usize>(
        &mut self,
        plan: &Plan<N>,
        len: usize,
        rows: usize,
        planes: &[[isize; N]],
    ) {
        let operands: [Runs; N] = core::array::from_fn(|k| match plan.prefetches(k) {
            true => Runs::new(
                (len, plan.axis(0).strides[k]),
                (rows, plan.axis(1).strides[k]),
                plan.sizes()[k],
            ),
            false => Runs::default(),
        });
        let turns = operands.iter().map(|runs| runs.count).fold(1, usize::max);
        for plane in planes {
            for turn in 0..turns {
                for (k, runs) in operands.iter().enumerate() {
                    for line in runs.lines() * turn / turns..runs.lines() * (turn + 1) / turns {
                        let offset = plane[k].wrapping_add(runs.offset_of(line));
                        if self.0.push(offset & !OPERAND_BITS | k as isize).is_err() {
                            return;
                        }
                    }
                }
            }
        }
    }

    /// Prefetches the block that starts at `data`.
    #[inline(never)]
    pub fn prefetch<const N: usize>(&self, data: &[*mut u8; N]) {
        let bases: [*mut u8; MAX_OPERANDS] = core::array::from_fn(|k| {
            data.get(k).map_or(core::ptr::null_mut(), |data| data.wrapping_sub(k))
        });
        for &entry in &self.0 {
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
        Self { first, bytes: bytes.min(MAX_LINES * CACHE_LINE), step, count }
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
