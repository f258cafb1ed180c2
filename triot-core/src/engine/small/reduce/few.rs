//! A few dozen terms, where every nanosecond of setting up shows. Only the operands that exist are stepped.

use super::kernel::{Kernel, Place};
use crate::cpu::simd::Scalar;
use crate::element::Algebra;
use crate::engine::cascade::RADIX;
use crate::engine::reduce::CheckedNest;
use crate::engine::reduce::nest::{DST, OPERANDS, ReductionNest};
use crate::layout::{List, append, known};
use crate::nest::{Loop, PositionIn};
use core::array::from_fn;

/// Up to this many terms in all, laying out tiles takes longer than the arithmetic.
pub const FEW_TERMS: usize = 256;

/// Each of their loops has two steps at least, but for a row of one term.
const FEW_LOOPS: usize = FEW_TERMS.ilog2() as usize + 1;

/// Works out all results, of at most [`FEW_TERMS`] together.
#[inline(always)]
pub fn run_few<A: Algebra, const N: usize, const ADAPTS: bool>(
    algebra: A,
    checked: &CheckedNest<A::Element>,
) {
    let kernel = Kernel::<A, N, ADAPTS>::new(algebra, &checked.adapters, checked.nest);
    // SAFETY: the kernel is that of the checked nest, and each width has room for its operands.
    unsafe {
        if const { N == 1 && !ADAPTS } {
            kernel.take_all::<2>(checked.nest)
        } else if const { N == 2 && !ADAPTS } {
            kernel.take_all::<3>(checked.nest)
        } else {
            kernel.take_all::<OPERANDS>(checked.nest)
        }
    }
}

impl<A: Algebra, const N: usize, const ADAPTS: bool> Kernel<'_, A, N, ADAPTS> {
    /// # Safety
    ///
    /// The nest must be the kernel's, with fewer than `M` sources and at most [`FEW_TERMS`].
    #[inline(always)]
    unsafe fn take_all<const M: usize>(&self, nest: &ReductionNest) {
        let wide = |k: usize| if k == M - 1 { DST } else { k };
        let mut loops = List::<Loop<M>, FEW_LOOPS>::new();
        let mut counts = [1; 2];
        for (count, is_reduced) in counts.iter_mut().zip([true, false]) {
            for one in nest.loops.iter().filter(|one| one.is_reduced() == is_reduced) {
                append(
                    &mut loops,
                    Loop { len: one.len, strides: from_fn(|k| one.strides[wide(k)]) },
                );
                *count *= one.len;
            }
            if loops.is_empty() {
                append(&mut loops, Loop::UNIT);
            }
        }
        let ([terms, results], (row, outer)) = (counts, known(loops.split_first()));
        let mut place =
            Place { row, column: 0, outer, position: PositionIn::new([core::ptr::null_mut(); M]) };
        place.position.data = from_fn(|k| nest.start[wide(k)]);
        if terms == row.len
            && terms <= RADIX
            && let [line, outer @ ..] = outer
        {
            // The usual step of inference: each result has one short row of terms.
            loop {
                let mut at = place.position.data;
                for _ in 0..line.len {
                    // SAFETY: these are the terms of one result, and its addresses.
                    unsafe {
                        let take = |running, step| self.take_term(running, &at, row, step);
                        let running = (0..terms).fold(self.algebra.start(Scalar), take);
                        self.finish(self.algebra.settle(Scalar, running), [at[M - 1], at[M - 2]]);
                    }
                    line.shift(&mut at, 1);
                }
                if !place.position.next(outer) {
                    return;
                }
            }
        }
        // SAFETY: these are the nest's loops, and the place is at their start.
        unsafe { self.take_results::<(), M, FEW_LOOPS>(&mut place, results, terms, None) }
    }
}
