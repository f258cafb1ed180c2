//! Where each operand is at some consecutive visits of a few loops.

#![forbid(unsafe_code)]

use crate::engine::reduce::loops::{DST, Loop, OPERANDS, Odometer};
use crate::engine::reduce::pattern::Pattern;
use crate::layout::{List, append};
use core::ops::Range;

pub struct Offsets<const LEN: usize> {
    pub visits: Range<usize>,
    /// Where there is only one stride, the list need have only the first offset.
    lists: [List<isize, LEN>; OPERANDS],
    strides: [Option<isize>; OPERANDS],
}

impl<const LEN: usize> Offsets<LEN> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { visits: 0..0, lists: [const { List::new() }; OPERANDS], strides: [None; OPERANDS] }
    }

    /// Takes 1 to `LEN` visits.
    pub fn cover(&mut self, loops: &[Loop], sources: usize, visits: Range<usize>) {
        if visits == self.visits {
            return;
        }
        let mut place = Odometer::at(loops, &[core::ptr::null_mut(); OPERANDS], visits.start);
        let even = loops.first().filter(|inner| place.counters[0] + visits.len() <= inner.len);
        self.lists.iter_mut().for_each(|list| list.clear());
        for _ in 0..if even.is_some() { 1 } else { visits.len() } {
            for k in (0..sources).chain([DST]) {
                append(&mut self.lists[k], place.data[k].addr() as isize);
            }
            place.advance(loops);
        }
        for k in (0..sources).chain([DST]) {
            let list = &self.lists[k];
            let first = list.get(1).map_or(0, |second| second - list[0]);
            let is_even = list.windows(2).all(|pair| pair[1] - pair[0] == first);
            self.strides[k] = even.map(|inner| inner.strides[k]).or(is_even.then_some(first));
        }
        self.visits = visits;
    }

    /// Operand `k`'s offset at one of the visits.
    #[inline]
    pub fn at(&self, k: usize, visit: usize) -> isize {
        match self.strides[k] {
            Some(stride) => self.lists[k][0] + stride * visit as isize,
            None => self.lists[k][visit],
        }
    }

    #[inline]
    pub fn stride(&self, k: usize) -> Option<isize> {
        self.strides[k]
    }

    #[inline]
    pub fn pattern(&self, k: usize) -> Pattern<'_> {
        match self.strides[k] {
            Some(stride) => {
                Pattern { run: self.visits.len(), stride, offsets: &self.lists[k][..1] }
            }
            None => Pattern { run: 1, stride: 0, offsets: &self.lists[k] },
        }
    }
}
