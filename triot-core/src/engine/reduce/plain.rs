//! A reduction as it is defined: result by result, and term by term.
//!
//! It has nothing to set up, which makes it the fastest for a few dozen terms.

use super::loops::{Loop, Loops, PerLoop};
use super::operands::Adapters;
use super::scalars::{Place, Scalars};
use crate::element::Partial;
use crate::engine::cascade::{Pile, RADIX};
use crate::layout::append;

/// Loops, innermost first, with the steps that each has left.
struct Nest<'a>(PerLoop<(&'a Loop, usize)>);

impl Nest<'_> {
    /// Goes to the next visit. After the last it is back at the first, and gives `false`.
    #[inline(always)]
    fn advance<const N: usize>(&mut self, place: &mut Place<N>) -> bool {
        for (axis, left) in &mut self.0 {
            if *left > 1 {
                *left -= 1;
                place.shift(axis, 1);
                return true;
            }
            *left = axis.len;
            place.shift(axis, 1 - axis.len as isize);
        }
        false
    }
}

struct Walk<'a, T, K, const N: usize> {
    algebra: &'a K,
    adapters: Adapters<'a, T>,
    place: Place<N>,
    /// The innermost reduced loop, and the others.
    row: &'a Loop,
    reduced: Nest<'a>,
    kept: Nest<'a>,
}

impl<'a, T: Copy, K: Scalars<T, N>, const N: usize> Walk<'a, T, K, N> {
    /// Call [`enter`](Self::enter) once it is in its place: it is costly to move.
    #[inline(always)]
    fn new(algebra: &'a K, loops: &Loops, adapters: Adapters<'a, T>) -> Self {
        let (reduced, kept) = (Nest(PerLoop::new()), Nest(PerLoop::new()));
        Self { algebra, adapters, place: Place::first(loops), row: &Loop::UNIT, reduced, kept }
    }

    /// Goes to the first result.
    #[inline(always)]
    fn enter(&mut self, loops: &'a Loops) {
        for axis in &loops.axes {
            if !axis.is_reduced() {
                append(&mut self.kept.0, (axis, axis.len));
            } else if self.row.len == 1 {
                self.row = axis;
            } else {
                append(&mut self.reduced.0, (axis, axis.len));
            }
        }
    }

    /// Combines the terms of the current result.
    #[inline(always)]
    unsafe fn combine(&mut self) -> Partial<T> {
        let (algebra, mut pile) = (self.algebra, Pile::<_>::new());
        let (mut running, mut room) = (algebra.start(), RADIX);
        loop {
            let mut first = 0;
            while first < self.row.len {
                let taken = (self.row.len - first).min(RADIX);
                if taken > room {
                    pile.add(algebra.settle(&running), |a, b| algebra.merge(a, b));
                    (running, room) = (algebra.start(), RADIX);
                }
                // SAFETY: these are terms of the reduction.
                unsafe {
                    algebra.take(
                        &mut running,
                        &self.place,
                        self.row,
                        first..first + taken,
                        &self.adapters,
                    )
                };
                (first, room) = (first + taken, room - taken);
            }
            if !self.reduced.advance(&mut self.place) {
                return pile.total(algebra.settle(&running), |a, b| algebra.merge(a, b));
            }
        }
    }

    #[inline(always)]
    unsafe fn write(&self, partial: Partial<T>) {
        let result = [self.algebra.finish(partial), partial[1]];
        // SAFETY: the addresses are those of the current result.
        unsafe { self.adapters.write(result, self.place.destinations) }
    }
}

/// Works out all results on the calling thread.
///
/// # Safety
///
/// As for [`reduce`](super::reduce).
#[inline(always)]
pub unsafe fn run<T: Copy, const N: usize>(
    algebra: &impl Scalars<T, N>,
    loops: &Loops,
    adapters: Adapters<T>,
) {
    let mut walk = Walk::new(algebra, loops, adapters);
    walk.enter(loops);
    if walk.reduced.0.is_empty() && walk.row.len <= RADIX {
        // The usual step of inference: each result has one short row of terms.
        let (line, _) = walk.kept.0.pop().unwrap_or((&Loop::UNIT, 1));
        loop {
            let first = walk.place;
            for _ in 0..line.len {
                let mut running = algebra.start();
                // SAFETY: passed on to the caller.
                unsafe {
                    algebra.take(&mut running, &walk.place, walk.row, 0..walk.row.len, &adapters);
                    walk.write(algebra.settle(&running));
                }
                walk.place.shift(line, 1);
            }
            walk.place = first;
            if !walk.kept.advance(&mut walk.place) {
                return;
            }
        }
    }
    loop {
        // SAFETY: passed on to the caller.
        unsafe {
            let partial = walk.combine();
            walk.write(partial);
        }
        if !walk.kept.advance(&mut walk.place) {
            return;
        }
    }
}
