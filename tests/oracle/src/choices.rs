//! Random decisions, read from bytes. When the bytes run out, each is the simplest one.

#![forbid(unsafe_code)]

/// Lengths on both sides of every vector, strip and tile size.
const EDGES: [usize; 9] = [4, 8, 16, 32, 64, 128, 256, 512, 1024];

pub struct Choices<'a> {
    bytes: std::slice::Iter<'a, u8>,
    /// If not 0, shapes are grown to about so many elements, to reach the paths for large arrays.
    pub large: usize,
    /// Cases are about so many times smaller than usual.
    pub thrift: usize,
}

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: bytes.iter(), large: 0, thrift: 1 }
    }

    /// How many elements or terms a case may have, where it usually may have `usual`.
    pub fn room(&self, usual: usize) -> usize {
        (usual / self.thrift).max(usual.min(64))
    }

    /// A number from 0 to `limit - 1`, or 0 if there is none.
    pub fn below(&mut self, limit: usize) -> usize {
        let (mut value, mut range) = (0_usize, limit.saturating_sub(1));
        while range > 0 {
            value = value << 8 | usize::from(*self.bytes.next().unwrap_or(&0));
            range >>= 8;
        }
        value % limit.max(1)
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == chances - 1
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn permutation(&mut self, len: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..len).collect();
        (0..len).for_each(|i| order.swap(i, i + self.below(len - i)));
        order
    }

    /// A number up to `usual`, or now and then one that may overflow something.
    pub fn wild(&mut self, usual: usize) -> usize {
        if !self.one_in(12) {
            return self.below(usual.saturating_add(1));
        }
        const HALF: usize = 1 << (usize::BITS / 2);
        const TOP: usize = 1 << (usize::BITS - 1);
        let near = self.pick(&[usual, 0, HALF / 2, HALF, TOP / 4, TOP / 2, TOP]);
        near.wrapping_add(self.below(5)).wrapping_sub(2)
    }

    /// As [`wild`](Self::wild), with either sign.
    pub fn wild_signed(&mut self, usual: usize) -> isize {
        (self.wild(usual) as isize).wrapping_mul(self.pick(&[1, -1]))
    }

    pub fn shape(&mut self) -> Vec<usize> {
        let rank = if self.one_in(6) { self.below(33) } else { self.below(6) };
        let budget = self.pick(&[64, 1000, 1000, 6000, 6000, 40_000]);
        let mut shape = self.shape_of_rank(rank, self.room(budget).max(self.large));
        // An empty shape must stay as it is: its other axes would grow without bound.
        while rank > 0 && (1..=self.large / 2).contains(&shape.iter().product()) {
            let len = &mut shape[self.below(rank)];
            *len = 2 * *len + self.below(2);
        }
        shape
    }

    /// A shape of at most `budget` elements.
    pub fn shape_of_rank(&mut self, rank: usize, mut budget: usize) -> Vec<usize> {
        let mut shape = vec![1; rank];
        for axis in self.permutation(rank) {
            let len = match self.below(if rank > 6 { 1 } else { 4 }) {
                0 => 1 + self.below(3),
                1 => 1 + self.below(12),
                2 => self.pick(&EDGES) + self.below(3) - 1,
                _ => 1 + self.below(budget),
            };
            shape[axis] = if len <= budget { len } else { 1 + len % budget };
            budget /= shape[axis];
        }
        if rank > 0 && self.one_in(40) {
            shape[self.below(rank)] = 0;
        }
        shape
    }
}

/// An endless, repeatable sequence for the contents of arrays.
pub fn noise(seed: usize) -> impl FnMut() -> u32 {
    let mut state = seed as u64;
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as u32
    }
}
