//! Finds the first extreme of a whole array, by narrowing it down to ever smaller *slabs*: runs
//! of it in row-major order.
//!
//! The slabs' extremes come several times as fast as those of elements whose positions are tracked.

use super::extremes::Extreme;
use super::nest::{DST, Loop, Position, ReductionNest};
use super::terms::Terms;
use crate::element::Real;
use crate::workers::Workers;

/// The sources of the loops: the array, and its row-major positions as addresses from 0.
pub(super) const ELEMENTS: usize = 0;
pub(super) const POSITIONS: usize = 1;

/// More elements than this make slabs.
pub(super) const FEW: usize = SLABS;
const SLABS: usize = 64;

/// Up to this many, looking at each element for a known value is quicker than another round.
const MAX_SCANNED: usize = 2048;

/// The greatest key is the one to find, at the end that `FLIP` stands for. NaN has the greatest of all.
#[inline(always)]
pub(super) fn key<T: Real, const FLIP: i64>(x: T) -> i64 {
    if x.is_unordered() { i64::MAX } else { x.order_key() ^ FLIP }
}

/// The position of the first extreme.
///
/// # Safety
///
/// The loops must be in row-major order, all reduced, and lead to more than [`FEW`] elements of `T`.
pub(super) unsafe fn search<T: Real>(
    nest: &mut ReductionNest,
    which: Extreme,
    workers: &Workers,
) -> usize {
    let mut extremes = [T::default(); SLABS];
    loop {
        let mut slabs = ReductionNest::new();
        let (count, cut) = cut_into_slabs(nest, &mut slabs, size_of::<T>());
        slabs.start[DST] = extremes.as_mut_ptr().cast();
        // SAFETY: the slabs are parts of the source, and there is room for all their extremes.
        unsafe { Terms::<T>::new(&mut slabs) }.extremes(which, workers);
        let key = |x: T| if which == Extreme::Min { key::<T, -1>(x) } else { key::<T, 0>(x) };
        // Of equal ones this gives the last.
        let best = (0..count).rev().max_by_key(|&slab| key(extremes[slab])).unwrap_or(0);
        cut.keep(nest, best);
        if nest.count() <= MAX_SCANNED {
            // SAFETY: the slab is a part of the source.
            return unsafe { first_equal(nest, extremes[best]) };
        }
    }
}

/// Slabs take the axes outside one by one, and that axis in chunks, which may overlap.
struct Slabs {
    axis: usize,
    chunk: Loop,
    chunks: Loop,
}

impl Slabs {
    /// Leaves the loops of one slab.
    fn keep(&self, nest: &mut ReductionNest, slab: usize) {
        self.chunks.shift(&mut nest.start, (slab % self.chunks.len) as isize);
        nest.start =
            Position::at(&nest.loops[self.axis + 1..], &nest.start, slab / self.chunks.len).data;
        nest.loops.truncate(self.axis);
        nest.wrap(&self.chunk);
    }
}

/// Sets `slabs` to the loops that give each slab a result of `size` bytes. Tells their number.
fn cut_into_slabs(nest: &ReductionNest, slabs: &mut ReductionNest, size: usize) -> (usize, Slabs) {
    let (mut axis, mut room) = (nest.loops.len() - 1, SLABS);
    while nest.loops[axis].len <= room && axis > 0 {
        (room, axis) = (room / nest.loops[axis].len, axis - 1);
    }
    // Each chunk is longer by what the division leaves, so that should be little.
    let whole = nest.loops[axis];
    let len = (1..=room).rfind(|len| whole.len % len * 8 <= whole.len / len).unwrap_or(1);
    let chunk = Loop { len: whole.len / len + whole.len % len, ..whole };
    let chunks = Loop { len, ..whole.in_chunks(whole.len / len) };

    (slabs.start[ELEMENTS], slabs.sources) = (nest.start[ELEMENTS], 1);
    let mut add = |axis: &Loop, step: usize| {
        let mut strides = Loop::UNIT.strides;
        (strides[ELEMENTS], strides[DST]) = (axis.strides[ELEMENTS], (step * size) as isize);
        slabs.wrap(&Loop { strides, ..*axis });
        step * axis.len
    };
    nest.loops[..axis].iter().chain([&chunk]).for_each(|axis| _ = add(axis, 0));
    let outer = [&chunks].into_iter().chain(&nest.loops[axis + 1..]);
    (outer.fold(1, |step, axis| add(axis, step)), Slabs { axis, chunk, chunks })
}

/// The position of the first element that has the bits of `value`, or is NaN like it.
///
/// # Safety
///
/// The loops must lead to elements of `T`.
unsafe fn first_equal<T: Real>(nest: &ReductionNest, value: T) -> usize {
    const GROUP: usize = 32;
    let (row, outer) = nest.loops.split_first().unwrap_or((&Loop::UNIT, &[]));
    let (mut place, wanted) = (Position::new(nest.start), key::<T, 0>(value));
    for _ in 0..nest.count() / row.len {
        let (first, mut start) = (place.data[ELEMENTS], 0);
        if row.strides[ELEMENTS] == size_of::<T>() as isize && !value.is_unordered() {
            // SAFETY: the row is dense.
            let (groups, _) = unsafe { core::slice::from_raw_parts(first.cast::<T>(), row.len) }
                .as_chunks::<GROUP>();
            let lacks =
                |group: &&[T; GROUP]| group.iter().fold(true, |lacks, &x| lacks & (x != value));
            start = GROUP * groups.iter().take_while(lacks).count();
        }
        // SAFETY: the element is one of the row's.
        let element = |i: usize| unsafe {
            first.offset(row.strides[ELEMENTS] * i as isize).cast::<T>().read()
        };
        if let Some(i) = (start..row.len).find(|&i| key::<T, 0>(element(i)) == wanted) {
            return place.data[POSITIONS].addr() + i * row.strides[POSITIONS] as usize;
        }
        place.next(outer);
    }
    nest.start[POSITIONS].addr()
}
