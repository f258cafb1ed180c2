//! Runs generic vector code with one instruction set, which is chosen at run time.

#![forbid(unsafe_code)]

use super::arch;
use super::simd::{Scalar, Width};
use fearless_simd::Simd;

/// Work that is compiled once for each [`Width`].
pub trait Vectorised {
    type Output;

    /// Must be `#[inline(always)]`, as must all that it calls with vectors: only code that is
    /// inlined into an instruction set's entry point is compiled with those instructions.
    fn run<W: Width>(self, width: W) -> Self::Output;
}

/// As [`Vectorised`], for work that needs all of `fearless_simd`, such as its shuffles.
pub trait Shuffling {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Elements of more bytes than this have no vectors.
const WIDEST_LANE: usize = 8;

/// A choice of instructions that the processor has.
#[derive(Clone, Copy, Debug)]
pub struct Vectors(Option<arch::Token>);

impl Vectors {
    /// The widest of the level in use.
    #[inline]
    pub fn widest() -> Self {
        Self(Some(arch::Token::in_use()))
    }

    /// The lanes of `T` in one vector.
    #[inline]
    pub fn lanes<T>(self) -> usize {
        self.0.map_or(1, |token| (token.bytes() / size_of::<T>()).max(1))
    }

    /// The widest, of these or narrower ones, that `len` elements of `T` fill.
    #[inline]
    pub fn within<T>(self, len: usize) -> Self {
        self.fitting(size_of::<T>(), len).0
    }

    /// The same for elements whose `size` is a power of two, with the lanes.
    #[inline]
    pub fn fitting(mut self, size: usize, len: usize) -> (Self, usize) {
        while let Some(token) = self.0.filter(|_| size <= WIDEST_LANE) {
            match token.bytes() >> size.trailing_zeros() {
                lanes if lanes <= len => return (self, lanes),
                _ => self.0 = token.narrower(),
            }
        }
        (Self(None), 1)
    }

    /// As [`run`](Self::run), for work on elements of `T`.
    #[inline(always)]
    pub fn run_on<T, V: Vectorised>(self, work: V) -> V::Output {
        if const { size_of::<T>() > WIDEST_LANE } { work.run(Scalar) } else { self.run(work) }
    }

    #[inline(always)]
    pub fn run<V: Vectorised>(self, work: V) -> V::Output {
        match self.0 {
            Some(token) => token.run(AnyWidth(work)),
            None => work.run(Scalar),
        }
    }
}

/// Runs `work` with the widest vectors of the level in use. It has no version for scalars.
#[inline(always)]
pub fn vectorise<V: Vectorised>(work: V) -> V::Output {
    arch::Token::in_use().run(AnyWidth(work))
}

/// Runs `work`, which has no use for more than 32 bytes at a time, with the best shuffles at hand.
#[inline(always)]
pub fn shuffle<V: Shuffling>(work: V) -> V::Output {
    arch::Token::in_use().shuffle(work)
}

/// Enters the instruction set of `simd`.
#[inline(always)]
pub(super) fn enter<S: Simd, V: Shuffling>(simd: S, work: V) -> V::Output {
    simd.vectorize(
        #[inline(always)]
        move || work.run(simd),
    )
}

struct AnyWidth<V>(V);

impl<V: Vectorised> Shuffling for AnyWidth<V> {
    type Output = V::Output;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> V::Output {
        self.0.run(simd)
    }
}
