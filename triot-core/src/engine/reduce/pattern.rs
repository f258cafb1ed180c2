//! Where the elements of a tile lie in an operand, and moving them from there and back.

use super::loops::Loop;
use crate::layout::{List, append};
use core::mem::MaybeUninit;

/// Runs of `run` elements that are `stride` bytes apart, one from each offset.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub run: usize,
    pub stride: isize,
    pub offsets: &'a [isize],
}

/// A pattern whose offsets are in a shared list.
#[derive(Clone, Copy, Default)]
pub struct Listed {
    run: usize,
    stride: isize,
    start: usize,
    end: usize,
}

impl Listed {
    /// Lists the pattern of some lengths and strides, innermost first. `list` must have room for one
    /// offset for every two elements.
    pub fn new<const N: usize>(
        list: &mut List<isize, N>,
        axes: impl Iterator<Item = (usize, isize)>,
    ) -> Self {
        let mut pattern = Self { run: 1, stride: 0, start: list.len(), end: 0 };
        append(list, 0);
        for (len, stride) in axes {
            let listed = list.len() - pattern.start;
            if pattern.run == 1 {
                (pattern.run, pattern.stride) = (len, stride);
            } else if listed == 1
                && pattern.stride.checked_mul(pattern.run as isize) == Some(stride)
            {
                pattern.run *= len;
            } else {
                for earlier in pattern.start..pattern.start + listed * (len - 1) {
                    append(list, list[earlier].wrapping_add(stride));
                }
            }
        }
        Self { end: list.len(), ..pattern }
    }

    /// The pattern of one operand in `loops`.
    pub fn of<'a, const N: usize>(
        list: &mut List<isize, N>,
        loops: impl IntoIterator<Item = &'a Loop>,
        operand: usize,
    ) -> Self {
        Self::new(list, loops.into_iter().map(|axis| (axis.len, axis.strides[operand])))
    }

    #[inline]
    pub fn in_list<'a>(&self, list: &'a [isize]) -> Pattern<'a> {
        Pattern { run: self.run, stride: self.stride, offsets: &list[self.start..self.end] }
    }
}

impl Pattern<'_> {
    pub fn even(len: usize, stride: isize) -> Self {
        Self { run: len, stride, offsets: &[0] }
    }

    /// The stride, if there is only one.
    #[inline]
    pub fn even_stride(&self) -> Option<isize> {
        (self.offsets.len() == 1).then_some(self.stride)
    }

    /// The first `len` elements, which are whole runs or part of the only one.
    #[inline]
    pub fn first(self, len: usize) -> Self {
        match self.offsets {
            [_] => Self { run: len.min(self.run), ..self },
            all if len == all.len() * self.run => self,
            all => Self { offsets: &all[..len / self.run], ..self },
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.run * self.offsets.len()
    }

    /// Calls `f` with each element's number and offset.
    #[inline(always)]
    pub fn for_each(&self, mut f: impl FnMut(usize, isize)) {
        for (number, &offset) in self.offsets.iter().enumerate() {
            for i in 0..self.run {
                f(number * self.run + i, offset.wrapping_add(self.stride.wrapping_mul(i as isize)));
            }
        }
    }

    /// Copies the elements from `from` on into the dense `tile`.
    ///
    /// # Safety
    ///
    /// Both must be valid for all of them, and disjoint. `size` is 1, 2, 4 or 8.
    #[inline(never)]
    pub unsafe fn gather(&self, tile: *mut u8, from: *const u8, size: usize) {
        // SAFETY: passed on to the caller.
        unsafe { self.by_size::<true>(tile, from.cast_mut(), size) }
    }

    /// The reverse of [`gather`](Self::gather).
    ///
    /// # Safety
    ///
    /// As for that.
    #[inline(never)]
    pub unsafe fn scatter(&self, to: *mut u8, tile: *const u8, size: usize) {
        // SAFETY: passed on to the caller.
        unsafe { self.by_size::<false>(tile.cast_mut(), to, size) }
    }

    #[inline(always)]
    unsafe fn by_size<const GATHER: bool>(&self, tile: *mut u8, array: *mut u8, size: usize) {
        // SAFETY: passed on to the caller.
        unsafe {
            match size {
                1 => self.transfer::<GATHER, u8, 32>(tile.cast(), array),
                2 => self.transfer::<GATHER, u16, 16>(tile.cast(), array),
                4 => self.transfer::<GATHER, u32, 8>(tile.cast(), array),
                _ => self.transfer::<GATHER, u64, 4>(tile.cast(), array),
            }
        }
    }

    /// `CHUNK` elements are what two vector moves take.
    #[inline(always)]
    unsafe fn transfer<const GATHER: bool, T: Copy, const CHUNK: usize>(
        &self,
        tile: *mut T,
        array: *mut u8,
    ) {
        let Self { run, stride, offsets } = *self;
        /// Evaluates the body with the start of each run, in the tile and in the array.
        macro_rules! each_run {
            ($run:expr, |$tile:ident, $array:ident| $body:expr) => {
                for (number, &offset) in offsets.iter().enumerate() {
                    let ($tile, $array) = (tile.add(number * $run), array.offset(offset));
                    $body
                }
            };
        }
        macro_rules! each_element {
            ($run:expr) => {
                each_run!($run, |tile, array| for i in 0..$run {
                    copy::<GATHER, T>(tile.add(i), array.offset(i as isize * stride).cast());
                })
            };
        }
        // SAFETY: every arm moves just the elements of each run.
        unsafe {
            if run >= CHUNK && stride == size_of::<T>() as isize {
                each_run!(run, |tile, array| for_each_chunk::<CHUNK>(run, |i| {
                    copy::<GATHER, [T; CHUNK]>(tile.add(i).cast(), array.cast::<T>().add(i).cast());
                }));
            } else if GATHER && run >= CHUNK && stride == 0 {
                each_run!(run, |tile, array| {
                    let chunk = [array.cast::<T>().read_unaligned(); CHUNK];
                    for_each_chunk::<CHUNK>(run, |i| {
                        tile.add(i).cast::<[T; CHUNK]>().write_unaligned(chunk)
                    });
                });
            } else {
                match run {
                    1 => each_element!(1),
                    2 => each_element!(2),
                    3 => each_element!(3),
                    4 => each_element!(4),
                    _ => each_element!(run),
                }
            }
        }
    }
}

/// Covers `len` elements, which are no fewer than a chunk. The last chunk is pulled back to fit.
#[inline(always)]
fn for_each_chunk<const CHUNK: usize>(len: usize, mut f: impl FnMut(usize)) {
    let mut done = 0;
    while done < len {
        f(done.min(len - CHUNK));
        done += CHUNK;
    }
}

/// # Safety
///
/// Both must be valid, at any alignment.
#[inline(always)]
unsafe fn copy<const GATHER: bool, T>(tile: *mut T, array: *mut T) {
    let (to, from) = if GATHER { (tile, array) } else { (array, tile) };
    // SAFETY: passed on to the caller.
    unsafe {
        to.cast::<MaybeUninit<T>>().write_unaligned(from.cast::<MaybeUninit<T>>().read_unaligned())
    }
}
