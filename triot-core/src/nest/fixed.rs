//! Loops that are compiled for every depth, and the lookup that turns a run-time rank into one of them.
//!
//! This is the method of Heyl and Serang: `Fixed<D>` is a loop around `Fixed<D - 1>`, so each loop
//! has its own branch and a constant place for its counter.

#![forbid(unsafe_code)]

use crate::limits::MAX_RANK;
use core::ops::ControlFlow;

/// What a nest runs.
pub(super) trait Body {
    /// Why the nest ended early.
    type Halt;

    /// The work inside all the loops.
    fn innermost(&mut self) -> ControlFlow<Self::Halt>;

    /// Steps the loop at `level`, counting from 1 inside. Gives `false` when that has ended.
    fn step(&mut self, level: usize) -> bool;
}

/// `DEPTH` loops around a body.
struct Fixed<const DEPTH: usize>;

trait Run {
    fn run<B: Body>(body: &mut B) -> ControlFlow<B::Halt>;
}

impl Run for Fixed<0> {
    #[inline]
    fn run<B: Body>(body: &mut B) -> ControlFlow<B::Halt> {
        body.innermost()
    }
}

macro_rules! nests {
    ($($depth:literal)*) => {
        $(impl Run for Fixed<$depth> {
            fn run<B: Body>(body: &mut B) -> ControlFlow<B::Halt> {
                loop {
                    Fixed::<{ $depth - 1 }>::run(body)?;
                    if !body.step($depth) {
                        return ControlFlow::Continue(());
                    }
                }
            }
        })*

        /// Runs the nest of `depth` loops, which is below the rank limit.
        pub(super) fn run<B: Body>(depth: usize, body: &mut B) -> ControlFlow<B::Halt> {
            match depth {
                $($depth if const { $depth < MAX_RANK } => Fixed::<$depth>::run(body),)*
                _ => Fixed::<0>::run(body),
            }
        }
    };
}

nests!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
