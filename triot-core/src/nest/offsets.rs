//! Tables of offsets, which turn several short loops into one.

#![forbid(unsafe_code)]

use super::loops::Loop;
use super::position::Position;
use crate::layout::{List, append, known};
use core::array::from_fn;
use core::ops::{Deref, Range};

/// The offsets of `N` operands at the visits of some loops. It may hold several such lists.
#[derive(Debug)]
pub struct Table<const N: usize, const ROOM: usize>(List<[isize; N], ROOM>);

impl<const N: usize, const ROOM: usize> Table<N, ROOM> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self(List::new())
    }

    /// Starts a list with the one visit of no loops, and tells where it is.
    #[inline]
    pub fn begin(&mut self) -> usize {
        self.push([0; N]);
        self.len() - 1
    }

    #[inline]
    pub fn push(&mut self, offsets: [isize; N]) {
        append(&mut self.0, offsets);
    }

    /// Puts a loop around the list that runs from entry `first` to the end.
    pub fn wrap(&mut self, first: usize, outer: &Loop<N>) {
        let (mut listed, mut strides) = (self.len() - first, outer.strides);
        known(self.0.resize(first + listed * outer.len, [0; N]).ok());
        let list = &mut self.0[first..];
        // Doubling makes few and long copies.
        while listed < list.len() {
            let (done, rest) = list.split_at_mut(listed);
            for (to, from) in rest.iter_mut().zip(&*done) {
                *to = from_fn(|k| from[k].wrapping_add(strides[k]));
            }
            (listed, strides) = (2 * listed, strides.map(|stride| stride.wrapping_mul(2)));
        }
    }

    /// Leaves the steps from each entry to the next.
    pub fn keep_differences(&mut self) {
        for i in 1..self.len() {
            self.0[i - 1] = from_fn(|k| self[i][k].wrapping_sub(self[i - 1][k]));
        }
        self.0.pop();
    }
}

impl<const N: usize, const ROOM: usize> Deref for Table<N, ROOM> {
    type Target = [[isize; N]];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<const ROOM: usize> Table<1, ROOM> {
    /// One operand's offsets along one loop.
    #[inline]
    pub fn along<const N: usize>(one: &Loop<N>, operand: usize) -> Self {
        let mut table = Self::new();
        let first = table.begin();
        table.wrap(first, &Loop { len: one.len, strides: [one.strides[operand]] });
        table
    }

    /// Lists the pattern of some lengths and strides, innermost first. That takes at most one entry
    /// for every two elements.
    pub fn list(&mut self, loops: impl Iterator<Item = (usize, isize)>) -> Listed {
        let (first, mut run) = (self.begin(), Loop::UNIT);
        for outer in loops.map(|(len, stride)| Loop { len, strides: [stride] }) {
            if run.len == 1 {
                run = outer;
            } else if self.len() > first + 1 || !outer.merge_into(Some(&mut run)) {
                self.wrap(first, &outer);
            }
        }
        Listed { run: run.len, stride: run.strides[0], first, end: self.len() }
    }

    /// Becomes the pattern of one operand at some visits of `loops`, of which there are 1 to `ROOM`.
    pub fn list_visits<const N: usize>(
        &mut self,
        loops: &[Loop<N>],
        operand: usize,
        visits: Range<usize>,
    ) -> Listed {
        let mut position = Position::at(loops, &[core::ptr::null_mut(); N], visits.start);
        let even = |stride| Listed { run: visits.len(), stride, first: 0, end: 1 };
        self.0.clear();
        self.push([position.data[operand].addr() as isize]);
        if let Some(inner) =
            loops.first().filter(|inner| position.counter(0) + visits.len() <= inner.len)
        {
            return even(inner.strides[operand]);
        }
        for _ in 1..visits.len() {
            position.next(loops);
            self.push([position.data[operand].addr() as isize]);
        }
        let mut steps = self.windows(2).map(|pair| pair[1][0].wrapping_sub(pair[0][0]));
        match steps.next().unwrap_or(0) {
            stride if steps.all(|step| step == stride) => even(stride),
            _ => Listed { run: 1, stride: 0, first: 0, end: self.len() },
        }
    }

    #[inline]
    pub fn pattern(&self, Listed { run, stride, first, end }: Listed) -> Pattern<'_> {
        Pattern { run, stride, offsets: self[first..end].as_flattened() }
    }
}

/// A pattern whose offsets are in some table.
#[derive(Clone, Copy)]
pub struct Listed {
    run: usize,
    stride: isize,
    first: usize,
    end: usize,
}

impl Listed {
    pub const NONE: Self = Self { run: 0, stride: 0, first: 0, end: 0 };
}

/// Where some elements lie in one operand: in runs of `run` that are `stride` bytes apart, one from
/// each offset.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub run: usize,
    pub stride: isize,
    pub offsets: &'a [isize],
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

    /// The offset of element number `i`.
    #[inline]
    pub fn offset_of(&self, i: usize) -> isize {
        match self.offsets {
            [only] => only + self.stride * i as isize,
            all if self.run == 1 => all[i],
            all => all[i / self.run] + self.stride * (i % self.run) as isize,
        }
    }
}
