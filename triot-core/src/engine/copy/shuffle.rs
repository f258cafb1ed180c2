//! Copies rows of cells by a [`CellPattern`].

#![allow(clippy::needless_range_loop, reason = "plain loops unroll before arrays get an address")]

use super::lanes::{ByteVector, LANE, can_pick, load, store};
use super::pattern::{CellPattern, Form};
use super::{Bytes, DST, SRC};
use crate::cpu::{self, Shuffling, shuffle};
use crate::nest::{Block, offset};
use crate::nest::{Loop, Order, Plan};
use fearless_simd::{Simd, SimdBase, SimdCombine, SimdFrom, u8x16, u8x32};

/// How far ahead a run or a plane is prefetched, in bytes.
const AHEAD: isize = 2048;

/// A copy that this processor can do by a pattern.
pub(super) struct Shuffle {
    pub pattern: CellPattern,
    size: usize,
}

impl Shuffle {
    /// Takes what [`CellPattern::find`] does.
    pub fn new(size: usize, bytes: Bytes, axes: &[Loop<2>]) -> Option<Self> {
        if bytes == Bytes::Any || !shuffle(CanPick) {
            return None;
        }
        CellPattern::find(size, axes).map(|pattern| Self { pattern, size })
    }

    /// Plans the loops over the cells, given the plan that the shuffle was made for.
    pub fn plan_cells(&self, cells: &mut Plan<2>, elements: &Plan<2>) {
        let (CellPattern { along, cell_axes, .. }, loops) = (&self.pattern, elements.loops());
        let first = |k: usize| (elements.start[k], loops[*along].strides[k].unsigned_abs());
        cells.build_from(&[], 2, first, |_, _| 0, Order::RowMajor);
        let outside = (0..loops.len()).filter(|axis| axis != along && cell_axes >> axis & 1 == 0);
        cells.edit(|nest| {
            [*along].into_iter().chain(outside).for_each(|axis| nest.wrap(&loops[axis]))
        });
    }

    /// # Safety
    ///
    /// The block must be one of the cells of a copy, with rows along the pattern's axis.
    pub unsafe fn copy(&self, block: &Block<2>) {
        if block.len >= 2 * self.pattern.cells
            && shuffle(CellRows { pattern: &self.pattern, block })
        {
            return;
        }
        block.for_each_row(|row| {
            for cell in (0..block.len).map(|i| offset(row, block.stride, i as isize)) {
                for [to, from] in self.pattern.cell.iter().map(|element| offset(cell, element, 1)) {
                    // SAFETY: both are elements of the block's cells.
                    unsafe { to.copy_from_nonoverlapping(from, self.size) }
                }
            }
        });
    }
}

struct CanPick;

impl Shuffling for CanPick {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        can_pick(simd)
    }
}

/// Only [`Shuffle::copy`] makes one, of a block whose rows hold two groups at least.
#[derive(Clone, Copy)]
struct CellRows<'a> {
    pattern: &'a CellPattern,
    block: &'a Block<'a, 2>,
}

impl Shuffling for CellRows<'_> {
    /// Whether it did the copy: another thread may have lowered the level meanwhile.
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let CellPattern { form, lanes, .. } = self.pattern;
        // As constants, these leave the loop with its picks and its addresses in registers.
        match (form, lanes[SRC].len(), lanes[DST].len()) {
            _ if !can_pick(simd) => return false,
            (Form::Within, 1, 1) => self.copy::<S, 1, 1>(simd, Form::Within),
            (Form::Within, 1, 2) => self.copy::<S, 1, 2>(simd, Form::Within),
            (Form::Within, 1, 3) => self.copy::<S, 1, 3>(simd, Form::Within),
            (Form::Within, 1, 4) => self.copy::<S, 1, 4>(simd, Form::Within),
            (_, 2, 2) => self.in_any_form::<S, 2>(simd),
            (_, 3, 3) => self.in_any_form::<S, 3>(simd),
            (_, 4, 4) => self.in_any_form::<S, 4>(simd),
            _ => return false,
        }
        true
    }
}

impl CellRows<'_> {
    #[inline(always)]
    fn in_any_form<S: Simd, const LANES: usize>(self, simd: S) {
        match self.pattern.form {
            Form::Within => self.copy::<S, LANES, LANES>(simd, Form::Within),
            Form::Split => self.copy::<S, LANES, LANES>(simd, Form::Split),
            Form::Merge => self.copy::<S, LANES, LANES>(simd, Form::Merge),
        }
    }

    /// Copies two groups at a time, one in each lane. The last two are pulled back to end with the row.
    // Unoptimised, all its versions have more variables than WebAssembly allows one function.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn copy<S: Simd, const READ: usize, const WRITTEN: usize>(self, simd: S, form: Form) {
        let Self { pattern: CellPattern { cells, lanes, picks, .. }, block } = self;
        let (lane, steps) = (LANE as isize, *block.stride);
        let group = [
            if form == Form::Split { lane } else { WRITTEN as isize * lane },
            if form == Form::Merge { lane } else { *cells as isize * steps[SRC] },
        ];
        let first = [lanes[DST][0], lanes[SRC][0]];
        // Filled by plain loops: if a call could see the pair, it would not stay in registers.
        let mut pair = Pair {
            form,
            to: [0; WRITTEN],
            from: [0; READ],
            second: group[SRC],
            picks: [[u8x32::splat(simd, 0); READ]; WRITTEN],
        };
        for i in 0..WRITTEN {
            pair.to[i] =
                if form == Form::Split { lanes[DST][i] - first[DST] } else { i as isize * lane };
            for j in 0..READ {
                let [low, high] = if READ < WRITTEN { [2 * i, 2 * i + 1] } else { [i, i] };
                pair.picks[i][j] = u8x16::simd_from(simd, picks[low % WRITTEN][j])
                    .combine(u8x16::simd_from(simd, picks[high % WRITTEN][j]));
            }
        }
        for j in 0..READ {
            pair.from[j] =
                if form == Form::Merge { lanes[SRC][j] - first[SRC] } else { j as isize * lane };
        }
        // A mirrored row is followed by the next one, and not by what lies beyond its end.
        let is_mirror = steps[SRC] < 0 && block.rows > 1;
        let ahead =
            [AHEAD, if is_mirror { block.row_stride[SRC] } else { steps[SRC].signum() * AHEAD }];
        let (span, last) = (2 * cells, block.len - 2 * cells);
        let pairs = last.div_ceil(span);
        block.for_each_row(
            #[inline(always)]
            // SAFETY: no pair of groups starts after `last`, so each is inside the row.
            move |row| unsafe {
                let row = offset(row, &first, 1);
                let mut at = row;
                for _ in 0..pairs {
                    pair.prefetch(offset(at, &ahead, 1));
                    pair.copy(simd, at);
                    at = offset(at, &group, 2);
                }
                pair.copy(simd, offset(row, &steps, last as isize));
            },
        );
    }
}

/// A pattern for two neighbouring groups.
struct Pair<S: Simd, const READ: usize, const WRITTEN: usize> {
    form: Form,
    /// The offsets of the first group's lanes from the first of them.
    to: [isize; WRITTEN],
    from: [isize; READ],
    /// The bytes from the first group to the second, in the source.
    second: isize,
    /// The same in both lanes, except where one lane read is repeated: then as they are written.
    picks: [[u8x32<S>; READ]; WRITTEN],
}

impl<S: Simd, const READ: usize, const WRITTEN: usize> Pair<S, READ, WRITTEN> {
    /// # Safety
    ///
    /// The addresses must be those of the first lanes of two groups of the pattern.
    #[inline(always)]
    unsafe fn copy(&self, simd: S, [to, from]: [*mut u8; 2]) {
        if READ < WRITTEN {
            // SAFETY: a pattern's lanes hold only elements of their group.
            unsafe {
                let groups = [load(simd, from), load(simd, from.offset(self.second))];
                for i in 0..WRITTEN {
                    let read = groups[2 * i / WRITTEN].combine(groups[(2 * i + 1) / WRITTEN]);
                    store(read.swizzle_dyn_within_blocks(self.picks[i][0]), to.add(2 * LANE * i));
                }
            }
            return;
        }
        let mut written = [u8x32::splat(simd, 0); WRITTEN];
        for j in 0..READ {
            let lane = self.from[j];
            // SAFETY: a pattern's lanes hold only elements of their group.
            let read = unsafe {
                load(simd, from.offset(lane)).combine(load(simd, from.offset(lane + self.second)))
            };
            for i in 0..WRITTEN {
                written[i] |= read.swizzle_dyn_within_blocks(self.picks[i][j]);
            }
        }
        for i in 0..WRITTEN {
            let lane = self.to[i];
            // SAFETY: as above. In a run, the second group follows the first.
            unsafe {
                if self.form == Form::Split {
                    store(written[i], to.offset(lane));
                } else {
                    let in_order = u8x32::from_lanes(
                        #[inline(always)]
                        |half| written[(2 * i + half) % WRITTEN].lane((2 * i + half) / WRITTEN),
                    );
                    store(in_order, to.offset(2 * lane));
                }
            }
        }
    }

    /// Asks for each line that a row of pairs touches.
    #[inline(always)]
    fn prefetch(&self, [to, from]: [*mut u8; 2]) {
        ask_for_lanes(from, self.from, self.form == Form::Merge);
        ask_for_lanes(to, self.to, self.form == Form::Split);
    }
}

/// A pair of groups fills two lanes in each plane, and twice as many as there are in a run.
#[inline(always)]
fn ask_for_lanes<const N: usize>(start: *mut u8, lanes: [isize; N], are_planes: bool) {
    for i in 0..N {
        if are_planes {
            cpu::prefetch(start.wrapping_offset(lanes[i]));
        } else if i % 2 == 0 {
            cpu::prefetch(start.wrapping_add(2 * LANE * i));
        }
    }
}
