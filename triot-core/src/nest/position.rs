//! A place in a nest of loops, and the way to the next.

#![forbid(unsafe_code)]

use super::loops::{Loop, MAX_LOOPS, Nest, offset};

/// A block may name three loops even where the rank limit is lower.
pub(crate) const ALL_LOOPS: usize = if MAX_LOOPS < 3 { 3 } else { MAX_LOOPS };

/// A place in any nest.
pub type Position<const N: usize> = PositionIn<N, ALL_LOOPS>;

/// The counters of at most `LOOPS` loops, and each operand's address there.
#[derive(Clone, Debug)]
pub struct PositionIn<const N: usize, const LOOPS: usize> {
    /// The innermost is last, so that where each axis has a loop they end in the index tuple.
    counters: [usize; LOOPS],
    /// The addresses.
    pub data: [*mut u8; N],
}

/// `steps` along the loop at `depth`, of `volume` visits each, from some position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub depth: usize,
    pub steps: usize,
    pub volume: usize,
}

impl<const N: usize, const LOOPS: usize> PositionIn<N, LOOPS> {
    /// The first position.
    #[inline(always)]
    pub fn new(start: [*mut u8; N]) -> Self {
        Self { counters: [0; LOOPS], data: start }
    }

    /// The position of visit number `visit`.
    #[inline(always)]
    pub fn at(loops: &[Loop<N>], start: &[*mut u8; N], visit: usize) -> Self {
        let mut position = Self::new(*start);
        position.seek(loops, visit);
        position
    }

    /// The position with these counters, from the outermost in. It has no addresses.
    #[inline(always)]
    pub fn of_tuple(tuple: &[usize]) -> Self {
        let mut position = Self::new([core::ptr::null_mut(); N]);
        position
            .counters
            .iter_mut()
            .rev()
            .zip(tuple.iter().rev())
            .for_each(|(counter, &i)| *counter = i);
        position
    }

    /// Moves from the first position to visit number `visit`.
    #[inline]
    pub fn seek(&mut self, loops: &[Loop<N>], mut visit: usize) {
        for (depth, one) in loops.iter().enumerate() {
            if visit == 0 || one.len == 0 {
                return;
            }
            self.carry(loops, depth, visit % one.len);
            visit /= one.len;
        }
    }

    /// The counter of the loop at `depth` from the inside.
    #[inline(always)]
    pub fn counter(&self, depth: usize) -> usize {
        self.counters.get((LOOPS - 1).wrapping_sub(depth)).copied().unwrap_or(0)
    }

    /// The counters of so many loops, from the outermost in.
    #[inline(always)]
    pub fn tuple(&self, rank: usize) -> &[usize] {
        &self.counters[LOOPS.saturating_sub(rank)..]
    }

    /// Takes `steps` along one loop, with so many of the operands. At its end, returns to its start
    /// and gives `false`.
    #[inline]
    pub(super) fn advance(
        &mut self,
        depth: usize,
        one: &Loop<N>,
        steps: usize,
        operands: usize,
    ) -> bool {
        let Some(counter) = self.counters.get_mut((LOOPS - 1).wrapping_sub(depth)) else {
            return false;
        };
        let mut shift = |steps: usize| {
            for (data, stride) in self.data.iter_mut().zip(&one.strides).take(operands) {
                *data = data.wrapping_offset(stride.wrapping_mul(steps as isize));
            }
        };
        let is_inside = *counter + steps < one.len;
        if is_inside {
            shift(steps);
            *counter += steps;
        } else {
            shift(core::mem::take(counter).wrapping_neg());
        }
        is_inside
    }

    /// Takes `steps` along the loop at `depth`, and carries into the outer ones. After the last
    /// visit it is back at the first, and gives `false`.
    pub fn carry(&mut self, loops: &[Loop<N>], mut depth: usize, mut steps: usize) -> bool {
        while let Some(one) = loops.get(depth) {
            if self.advance(depth, one, steps, N) {
                return true;
            }
            (depth, steps) = (depth + 1, 1);
        }
        false
    }

    /// Goes to the next visit, as [`carry`](Self::carry) does.
    #[inline]
    pub fn next(&mut self, loops: &[Loop<N>]) -> bool {
        self.carry(loops, 0, 1)
    }

    /// The addresses that [`carry`](Self::carry) would lead to, if there are any.
    #[inline]
    pub(super) fn peek(
        &self,
        loops: &[Loop<N>],
        from: usize,
        mut steps: usize,
    ) -> Option<[*mut u8; N]> {
        let mut data = self.data;
        for (depth, one) in loops.iter().enumerate().skip(from) {
            let counter = self.counter(depth);
            if counter + steps < one.len {
                return Some(offset(data, &one.strides, steps as isize));
            }
            (data, steps) = (offset(data, &one.strides, -(counter as isize)), 1);
        }
        None
    }

    /// The largest box that starts here, has at most `limit` visits, and reaches no further out than
    /// `max_depth`.
    pub(super) fn piece(&self, nest: &Nest<N>, max_depth: usize, limit: usize) -> Piece {
        let (mut depth, mut volume) = (0, 1);
        loop {
            let (len, counter) = (nest.at(depth).len, self.counter(depth));
            if depth == max_depth || counter > 0 || volume * len > limit {
                return Piece { depth, steps: (len - counter).min(limit / volume.max(1)), volume };
            }
            (depth, volume) = (depth + 1, volume * len);
        }
    }
}
