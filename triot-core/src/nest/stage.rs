//! Staging: long dense rows for the kernels of languages in which a call is dear.
//!
//! Short axes would give a kernel a few elements at a call, and a Go slice cannot have a stride. So
//! a *stretch* of the traversal is copied into dense *buffers*, the kernel gets those as one long row,
//! and they are copied back. An operand that is such a row already stays where it is.
//!
//! ```text
//! array    a b . . c d . . e f . . g h . .      a stretch: whole inner loops, and some steps of one more
//! buffer   a b c d e f g h
//! ```
//!
//! All stretches of an operand lie alike, so one list of offsets serves them all. Each step is told
//! where the operands start, since Go lends its memory only for one call.

use super::position::Piece;
use super::{Listed, Loop, Nest, Order, Pattern, Plan, Position, Table};
use crate::layout::{List, append};
use crate::limits::{CACHE_LINE, MAX_OPERANDS};
use crate::profile::SMALL;
use core::ffi::{c_int, c_void};
use core::ops::Range;
use core::ptr::null_mut;

unsafe extern "C" {
    /// Unlike slices, it may be given an element's padding.
    fn memcmp(a: *const c_void, b: *const c_void, len: usize) -> c_int;
}

const N: usize = MAX_OPERANDS;

/// The bytes in all buffers, which should stay near the first-level cache. A power of 2 would make
/// them collide with their copy.
const BUFFERS: usize = (8 << 10) + 256;

/// The bytes that a stage works in: the buffers, and a copy by which to tell what a kernel has changed.
pub const STAGE_ROOM: usize = 2 * BUFFERS;

/// The most elements in a stretch, which bounds the time until a stop is noticed.
const MAX_STRETCH: usize = 4096;

/// The most offsets that are listed, for all operands together.
const MAX_OFFSETS: usize = 1024;

/// What it costs to set up a stage, in copies of one element.
const SETUP_COST: f64 = 400.0;

/// A stretch of a single shorter row would not repay its call.
const SHORTEST_LONE_ROW: usize = 8;

/// What a language's kernels can take, and what they cost.
#[derive(Clone, Copy, Debug)]
pub struct StageRules {
    /// Whether a row may have any stride but 0, or must be dense.
    pub takes_strides: bool,
    /// Whether to buffer only what is read.
    pub writes_in_place: bool,
    /// What it costs to start a row, in copies of one element.
    pub row_cost: u32,
    /// The same for a block of rows.
    pub block_cost: u32,
    /// A traversal of fewer visits keeps its own rows, if the kernel can take them.
    pub fewest: usize,
}

/// A traversal, and how its operands are buffered.
pub struct Stage {
    nest: Nest<N>,
    visits: usize,
    written: usize,
    /// The most visits in a stretch, or 0 if staging gains nothing.
    longest: usize,
    operands: List<Operand, N>,
    offsets: Table<1, MAX_OFFSETS>,
}

#[derive(Clone, Copy)]
struct Operand {
    size: usize,
    /// The inner loops that a kernel can take as one row. A stretch of more needs the buffer.
    row_loops: usize,
    /// The first operand with the same elements, whose buffer this one shares.
    twin: usize,
    /// The bytes from the start of the room.
    buffer: usize,
    /// Where the elements of the longest stretch lie.
    elements: Listed,
}

/// Consecutive visits that a kernel gets at once. Offsets and strides are in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stretch {
    /// The number of visits.
    pub len: usize,
    /// Whether the kernel gets an operand's buffer.
    pub is_buffered: [bool; N],
    /// Where what it gets begins: from the room if that is a buffer, else from the operand's start.
    pub offsets: [isize; N],
    /// Between the elements of what it gets.
    pub strides: [isize; N],
    /// From each operand's start to the stretch's first visit.
    pub homes: [isize; N],
}

impl Stage {
    /// A stage to be filled in place by [`build`](Self::build): it is costly to move.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            nest: Nest::new(),
            visits: 0,
            written: 0,
            longest: 0,
            operands: List::new(),
            offsets: Table::new(),
        }
    }

    /// Takes the loops of `plan`, whose first `written` operands are written, and lays out buffers if
    /// that gains.
    pub fn build(&mut self, plan: &Plan<N>, written: usize, rules: StageRules) {
        self.take_loops(plan);
        (self.visits, self.written) = (plan.count(), written);
        if SMALL || self.visits < 2 {
            return;
        }
        let (Nest { loops, start }, sizes) = (&self.nest, plan.sizes());
        for (k, &size) in sizes.iter().enumerate().take(plan.operands()) {
            let is_twin = |&other: &usize| {
                (start[other], sizes[other]) == (start[k], size)
                    && loops.iter().all(|one| one.strides[other] == one.strides[k])
            };
            let twin = (0..k).find(is_twin).unwrap_or(k);
            let stride = self.nest.at(0).strides[k];
            let is_row = if rules.takes_strides { stride != 0 } else { stride == size as isize };
            let goes_on = |pair: &&[Loop<N>]| {
                pair[0].strides[k].wrapping_mul(pair[0].len as isize) == pair[1].strides[k]
            };
            let row_loops =
                if is_row { 1 + loops.windows(2).take_while(goes_on).count() } else { 0 };
            append(
                &mut self.operands,
                Operand { size, row_loops, twin, buffer: 0, elements: Listed::NONE },
            );
        }
        self.longest = self.weigh(rules, plan.order()).unwrap_or(0);
        if self.is_staged() {
            self.lay_out_buffers();
        }
    }

    /// Rows run along memory, and not in tiles. When enumerating they run along the last axis, and the
    /// other axes may merge, as the caller counts the index tuple itself.
    fn take_loops(&mut self, plan: &Plan<N>) {
        let nest = &mut self.nest;
        nest.start = plan.start;
        for one in plan.loops() {
            if plan.order().keeps_tuples() && nest.loops.len() > 1 {
                nest.wrap(one);
            } else if one.len > 1 {
                append(&mut nest.loops, *one);
            } else if nest.loops.is_empty() {
                // A single element is a dense row.
                append(
                    &mut nest.loops,
                    Loop { len: 1, strides: plan.sizes().map(|size| size as isize) },
                );
            }
        }
        if !SMALL && plan.order() == Order::Any {
            nest.follow(|one| (0, one.strides[0]));
        }
    }

    /// The loops, and where they start.
    pub fn nest(&self) -> &Nest<N> {
        &self.nest
    }

    /// Whether the traversal gains by staging. In a small build none does.
    #[inline(always)]
    pub fn is_staged(&self) -> bool {
        !SMALL && self.longest > 0
    }

    /// The most visits in a stretch, if staging saves more in calls than it spends on copies.
    fn weigh(&self, rules: StageRules, order: Order) -> Option<usize> {
        let row = self.nest.at(0);
        let (mut bytes, mut buffers, mut copies) = (0, 0, 0);
        let (mut is_cut, mut goes_by_rows) = (false, false);
        for (k, own) in self.operands.iter().enumerate() {
            if own.twin < k || own.row_loops == self.nest.loops.len() {
                continue;
            }
            if k < self.written && rules.writes_in_place {
                if own.row_loops == 0 || row.len < SHORTEST_LONE_ROW {
                    return None;
                }
                goes_by_rows = true;
                continue;
            }
            is_cut |= own.row_loops == 0;
            (bytes, buffers) = (own.size.saturating_add(bytes), buffers + 1);
            copies += if k < self.written { 2 } else { 1 };
        }
        // A multiple of the bytes in a cache line, so that each buffer starts on one.
        let fitting = (BUFFERS.checked_div(bytes)? / CACHE_LINE * CACHE_LINE).min(MAX_STRETCH);
        let most_rows = if goes_by_rows { 1 } else { MAX_OFFSETS / buffers };
        let longest = fitting.min(most_rows.saturating_mul(row.len));
        if is_cut && !rules.takes_strides {
            return Some(longest);
        }
        if order.keeps_tuples() || goes_by_rows || self.visits < rules.fewest {
            return None;
        }
        // A row that a kernel cannot take would become a block of rows with one element.
        let (len, rows) = if is_cut { (1, row.len) } else { (row.len, self.nest.at(1).len) };
        let saved =
            (f64::from(rules.row_cost) + f64::from(rules.block_cost) / rows as f64) / len as f64;
        (saved > f64::from(copies) * (1.0 + SETUP_COST / self.visits as f64)).then_some(longest)
    }

    fn lay_out_buffers(&mut self) {
        let (_, longest) = self.locate(0, self.longest);
        let mut used = 0;
        for k in 0..self.operands.len() {
            let Operand { size, twin, row_loops, .. } = self.operands[k];
            if twin < k {
                self.operands[k].buffer = self.operands[twin].buffer;
            } else if row_loops < loops_in(longest) {
                let whole =
                    self.nest.loops[..longest.depth].iter().map(|one| (one.len, one.strides[k]));
                let last = (longest.steps, self.nest.at(longest.depth).strides[k]);
                self.operands[k].elements = self.offsets.list(whole.chain([last]));
                self.operands[k].buffer = used;
                used += self.longest.next_multiple_of(CACHE_LINE) * size;
            }
        }
    }

    /// Each operand's offset at a visit, and the longest stretch of at most `limit` visits from there.
    #[inline(always)]
    fn locate(&self, visit: usize, limit: usize) -> ([isize; N], Piece) {
        let position = Position::at(&self.nest.loops, &[null_mut(); N], visit);
        let piece = position.piece(&self.nest, self.nest.loops.len() - 1, limit);
        (position.data.map(|offset| offset.addr() as isize), piece)
    }

    /// Where the elements of a stretch of `len` visits lie in an operand.
    fn elements(&self, own: &Operand, len: usize) -> Pattern<'_> {
        let all = self.offsets.pattern(own.elements);
        if len < all.run { Pattern::even(len, all.stride) } else { all.first(len) }
    }

    /// Fills the buffers for the first stretch of `visits`. It has length 0 if there is none.
    ///
    /// # Safety
    ///
    /// `start` must hold the first visit of the plan's operands, wherever they are now. `room` must have
    /// [`STAGE_ROOM`] bytes of its own.
    #[inline]
    pub unsafe fn fetch(
        &self,
        visits: Range<usize>,
        start: &[*mut u8; N],
        room: *mut u8,
    ) -> Stretch {
        let left = visits.end.min(self.visits).saturating_sub(visits.start);
        if !self.is_staged() || left == 0 {
            return Stretch::default();
        }
        let (homes, piece) = self.locate(visits.start, self.longest.min(left));
        let (len, strides) = (piece.volume * piece.steps, self.nest.at(0).strides);
        let mut stretch = Stretch { len, is_buffered: [false; N], offsets: homes, strides, homes };
        for (k, own) in self.operands.iter().enumerate() {
            if own.row_loops >= loops_in(piece) {
                continue;
            }
            stretch.is_buffered[k] = true;
            (stretch.offsets[k], stretch.strides[k]) = (own.buffer as isize, own.size as isize);
            if own.twin == k {
                // SAFETY: these are the stretch's elements. No stretch is longer than the one that the
                // buffer was laid out for, and its copy lies in the room's second half.
                unsafe {
                    let buffer = room.add(own.buffer);
                    self.elements(own, len).gather(buffer, start[k].offset(homes[k]), own.size);
                    if k >= self.written {
                        buffer.add(BUFFERS).copy_from_nonoverlapping(buffer, len * own.size);
                    }
                }
            }
        }
        stretch
    }

    /// Stores what a kernel has written to the buffers.
    ///
    /// # Safety
    ///
    /// The stretch must have length 0, or be the last that [`fetch`](Self::fetch) gave for these operands
    /// and this room.
    #[inline]
    pub unsafe fn store(&self, stretch: &Stretch, start: &[*mut u8; N], room: *mut u8) {
        if !self.is_staged() || stretch.len == 0 {
            return;
        }
        for (k, own) in self.operands.iter().enumerate() {
            if own.twin < k || !stretch.is_buffered[k] {
                continue;
            }
            let (elements, size) = (self.elements(own, stretch.len), own.size);
            // SAFETY: these are the elements, the buffer and the copy that `fetch` has used.
            unsafe {
                let (buffer, home) = (room.add(own.buffer), start[k].offset(stretch.homes[k]));
                if k < self.written {
                    elements.scatter(home, buffer, size);
                    continue;
                }
                // A kernel should not write what its verb only reads. If it does, the layout must not
                // matter. Other threads may be reading, so only what has changed is stored.
                let has_changed = |from: *mut u8, bytes| {
                    memcmp(from.cast(), from.add(BUFFERS).cast(), bytes) != 0
                };
                if has_changed(buffer, stretch.len * size) {
                    elements.for_each(|number, offset| {
                        let element = buffer.add(number * size);
                        if has_changed(element, size) {
                            home.offset(offset).copy_from_nonoverlapping(element, size);
                        }
                    });
                }
            }
        }
    }
}

impl Default for Stage {
    fn default() -> Self {
        Self::new()
    }
}

/// The number of loops, from the inside, along which a stretch moves. There is at least one.
fn loops_in(piece: Piece) -> usize {
    piece.depth + usize::from(piece.steps > 1 || piece.depth == 0)
}
