//! Loop nests of every depth, and the lookup that turns a run-time rank into one of them.
//!
//! This is the method of Heyl and Serang: `Nest<D>` is a loop around `Nest<D - 1>`, so each loop
//! has its own branch and a constant place for its counter.

use super::walker::{Halt, Run};
use crate::limits::MAX_RANK;
use core::ops::ControlFlow;

/// `DEPTH` loops around the blocks of one axis.
struct Nest<const DEPTH: usize>;

trait Loops {
    fn run<const N: usize>(run: &mut Run<N>) -> ControlFlow<Halt>;
}

impl Loops for Nest<0> {
    #[inline]
    fn run<const N: usize>(run: &mut Run<N>) -> ControlFlow<Halt> {
        run.blocks()
    }
}

macro_rules! nests {
    ($($depth:literal)*) => {
        $(impl Loops for Nest<$depth> {
            fn run<const N: usize>(run: &mut Run<N>) -> ControlFlow<Halt> {
                loop {
                    Nest::<{ $depth - 1 }>::run(run)?;
                    if !run.step($depth) {
                        return ControlFlow::Continue(());
                    }
                }
            }
        })*

        /// Runs the nest of `depth` loops, which is below the rank limit.
        pub(super) fn run<const N: usize>(depth: usize, run: &mut Run<N>) -> ControlFlow<Halt> {
            match depth {
                $($depth if const { $depth < MAX_RANK } => Nest::<$depth>::run(run),)*
                _ => Nest::<0>::run(run),
            }
        }
    };
}

nests!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
