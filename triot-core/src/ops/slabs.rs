//! Finds the first extreme of a whole array, by narrowing it down to ever smaller slabs.
//!
//! The slabs' extremes come several times as fast as those of elements whose positions are tracked.

use super::extrema::{Extreme, extremes_of_loops};
use crate::element::Real;
use crate::engine::reduce::{DST, Loop, Loops, Odometer};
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
    loops: &mut Loops,
    which: Extreme,
    workers: &Workers,
) -> usize {
    let mut extremes = [T::default(); SLABS];
    loop {
        let mut slabs = Loops::new(1);
        let (count, cut) = cut_into_slabs(loops, &mut slabs, size_of::<T>());
        slabs.data[DST] = extremes.as_mut_ptr().cast();
        // SAFETY: the slabs are parts of the source, and there is room for all their extremes.
        unsafe { extremes_of_loops::<T>(&mut slabs, which, workers) };
        let key = |x: T| if which == Extreme::Min { key::<T, -1>(x) } else { key::<T, 0>(x) };
        // Of equal ones this gives the last.
        let best = (0..count).rev().max_by_key(|&slab| key(extremes[slab])).unwrap_or(0);
        cut.keep(loops, best);
        if loops.count() <= MAX_SCANNED {
            // SAFETY: the slab is a part of the source.
            return unsafe { first_equal(loops, extremes[best]) };
        }
    }
}

/// Slabs take the axes outside one by one, and that axis in chunks, which may overlap.
struct Cut {
    axis: usize,
    chunk: Loop,
    chunks: Loop,
}

impl Cut {
    /// Leaves the loops of one slab.
    fn keep(&self, loops: &mut Loops, slab: usize) {
        self.chunks.shift(&mut loops.data, (slab % self.chunks.len) as isize);
        loops.data =
            Odometer::at(&loops.axes[self.axis + 1..], &loops.data, slab / self.chunks.len).data;
        loops.axes.truncate(self.axis);
        loops.add(self.chunk);
    }
}

/// Sets `slabs` to the loops that give each slab a result of `size` bytes. Tells their number.
fn cut_into_slabs(loops: &Loops, slabs: &mut Loops, size: usize) -> (usize, Cut) {
    let (mut axis, mut room) = (loops.axes.len() - 1, SLABS);
    while loops.axes[axis].len <= room && axis > 0 {
        (room, axis) = (room / loops.axes[axis].len, axis - 1);
    }
    // Each chunk is longer by what the division leaves, so that should be little.
    let whole = loops.axes[axis];
    let len = (1..=room).rfind(|len| whole.len % len * 8 <= whole.len / len).unwrap_or(1);
    let chunk = Loop { len: whole.len / len + whole.len % len, ..whole };
    let chunks = Loop { len, ..whole.in_chunks(whole.len / len) };

    slabs.data[ELEMENTS] = loops.data[ELEMENTS];
    let mut add = |axis: &Loop, step: usize| {
        let mut strides = Loop::UNIT.strides;
        (strides[ELEMENTS], strides[DST]) = (axis.strides[ELEMENTS], (step * size) as isize);
        slabs.add(Loop { strides, ..*axis });
        step * axis.len
    };
    loops.axes[..axis].iter().chain([&chunk]).for_each(|axis| _ = add(axis, 0));
    let outer = [&chunks].into_iter().chain(&loops.axes[axis + 1..]);
    (outer.fold(1, |step, axis| add(axis, step)), Cut { axis, chunk, chunks })
}

/// The position of the first element that has the bits of `value`, or is NaN like it.
///
/// # Safety
///
/// The loops must lead to elements of `T`.
unsafe fn first_equal<T: Real>(loops: &Loops, value: T) -> usize {
    const GROUP: usize = 32;
    let (row, outer) = loops.axes.split_first().unwrap_or((&Loop::UNIT, &[]));
    let (mut place, wanted) = (Odometer::at(outer, &loops.data, 0), key::<T, 0>(value));
    for _ in 0..loops.count() / row.len {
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
        place.advance(outer);
    }
    loops.data[POSITIONS].addr()
}
