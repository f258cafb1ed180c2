//! The loop over terms, which is all that is compiled for each algebra.

use crate::cpu::simd::{Scalar, Vector};
use crate::element::{Algebra, Partial, Running, V};
use crate::engine::cascade::RADIX;
use crate::engine::reduce::ANY;
use crate::engine::reduce::adapters::Adapters;
use crate::engine::reduce::nest::{OPERANDS, ReductionNest};
use crate::limits::MAX_OPERANDS;
use crate::nest::{ALL_LOOPS, Loop, PositionIn};
use core::array::from_fn;
use core::mem::MaybeUninit;

/// A place among the terms of all results, for `M` operands. The destination is the last.
pub struct Place<'a, const M: usize = OPERANDS, const LOOPS: usize = ALL_LOOPS> {
    /// The innermost loop, which is reduced, and the steps that have been taken along it.
    pub row: &'a Loop<M>,
    pub column: usize,
    /// The other loops, of which the reduced ones come first, and the start of the row in them.
    pub outer: &'a [Loop<M>],
    pub position: PositionIn<M, LOOPS>,
}

pub struct Kernel<'a, A: Algebra, const N: usize, const ADAPTS: bool> {
    pub algebra: A,
    adapters: &'a Adapters<'a, A::Element>,
    sources: usize,
}

impl<'a, A: Algebra, const N: usize, const ADAPTS: bool> Kernel<'a, A, N, ADAPTS> {
    #[inline(always)]
    pub fn new(algebra: A, adapters: &'a Adapters<'a, A::Element>, nest: &ReductionNest) -> Self {
        Self { algebra, adapters, sources: nest.sources }
    }

    #[inline(always)]
    fn adapters(&self) -> &Adapters<'_, A::Element> {
        if ADAPTS { self.adapters } else { const { &Adapters::NONE } }
    }

    /// # Safety
    ///
    /// The term must be one of the nest's.
    #[inline(always)]
    pub unsafe fn take_term<const M: usize>(
        &self,
        to: Running<V<A, Scalar>>,
        row: &[*mut u8; M],
        along: &Loop<M>,
        step: usize,
    ) -> Running<V<A, Scalar>> {
        let factor = |k: usize| {
            let k = k % (M - 1);
            let at = row[k].wrapping_offset(along.strides[k].wrapping_mul(step as isize));
            // SAFETY: by invariant 1 of a checked nest.
            Vector::splat(Scalar, unsafe {
                match self.adapters().reader(k) {
                    Some(reader) => reader.one(at),
                    None => at.cast::<A::Element>().read(),
                }
            })
        };
        let last = if N == ANY { self.sources.clamp(1, MAX_OPERANDS) } else { N } - 1;
        let product =
            (1..last).fold(factor(0), |product, k| self.algebra.times(Scalar, product, factor(k)));
        match last {
            0 => self.algebra.take(Scalar, to, product),
            _ => self.algebra.take_product(Scalar, to, product, factor(last)),
        }
    }

    /// Takes so many `terms` for each of so many `results`, and moves on. It writes them, unless there is
    /// a `partial` to set.
    ///
    /// # Safety
    ///
    /// The place must be one of the kernel's nest with so many terms left, and a partial result fit an `S`.
    #[inline(always)]
    pub unsafe fn take_results<S, const M: usize, const LOOPS: usize>(
        &self,
        place: &mut Place<M, LOOPS>,
        results: usize,
        terms: usize,
        mut partial: Option<&mut MaybeUninit<S>>,
    ) {
        let (algebra, &mut Place { row, mut column, outer, ref mut position }) =
            (self.algebra, &mut *place);
        for _ in 0..results {
            let to = [position.data[M - 1], position.data[M - 2]];
            // The compiler may merge before it asks whether to, and an unset total could raise a flag.
            let (mut total, mut left) = (algebra.settle(Scalar, algebra.start(Scalar)), terms);
            while left > 0 {
                let (mut running, mut room) =
                    (algebra.start(Scalar), if A::ROUNDS { left.min(RADIX) } else { left });
                let is_first = left == terms;
                left -= room;
                while room > 0 {
                    let end = row.len.min(column + room);
                    for step in column..end {
                        // SAFETY: the step is one of the row's.
                        running = unsafe { self.take_term(running, &position.data, row, step) };
                    }
                    (room, column) = (room - (end - column), end);
                    if column == row.len {
                        column = 0;
                        position.next(outer);
                    }
                }
                let later = algebra.settle(Scalar, running);
                total = if is_first || !A::ROUNDS { later } else { self.merged(total, later) };
            }
            // SAFETY: the addresses are those of the result, and its partial result fits.
            unsafe {
                match &mut partial {
                    Some(partial) => Self::store(total, partial),
                    None => self.finish(total, to),
                }
            }
        }
        place.column = column;
    }

    #[inline]
    pub fn merged(
        &self,
        a: Partial<V<A, Scalar>>,
        b: Partial<V<A, Scalar>>,
    ) -> Partial<V<A, Scalar>> {
        self.algebra.merge(Scalar, a, b)
    }

    /// # Safety
    ///
    /// The addresses must be those of a result of the nest.
    #[inline]
    pub unsafe fn finish(&self, partial: Partial<V<A, Scalar>>, to: [*mut u8; 2]) {
        let result = [self.algebra.finish(Scalar, partial).first(), partial[1].first()];
        // SAFETY: by invariants 1 and 2 of a checked nest.
        unsafe { self.adapters().write(result, to) }
    }

    /// # Safety
    ///
    /// It must have been set by [`store`](Self::store).
    #[inline(always)]
    pub unsafe fn load<S>(from: &MaybeUninit<S>) -> Partial<V<A, Scalar>> {
        // SAFETY: `store` wrote this type.
        let fields = unsafe { from.as_ptr().cast::<Partial<A::Element>>().read() };
        from_fn(|k| Vector::splat(Scalar, fields[k]))
    }

    /// # Safety
    ///
    /// A partial result must fit an `S`.
    #[inline(always)]
    pub unsafe fn store<S>(partial: Partial<V<A, Scalar>>, to: &mut MaybeUninit<S>) {
        // SAFETY: there is room, and the room is aligned.
        unsafe {
            to.as_mut_ptr().cast::<Partial<A::Element>>().write(from_fn(|k| partial[k].first()))
        }
    }
}
