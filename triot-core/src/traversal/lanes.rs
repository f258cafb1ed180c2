//! A fold in any order, over several partial states that the compiler keeps in vectors.
//!
//! A dense row is cut into runs of a power of two elements, and a run of `W` goes to the states
//! `W..2 * W`. Which state an element goes to depends on the plan alone, not on the processor.

use super::elements::Elements;
use crate::cpu::{Isa, Routine, select};
use crate::profile::SPECIALISED_ROWS;
use crate::walk::{Block, Flow, Kernel, offset, prefetch_ahead};
use core::marker::PhantomData;

/// Folds over elements of type `E`, in runs of up to half as many as there are `STATES`.
struct Lanes<const STATES: usize, E, B, F> {
    /// The first is unused.
    states: [B; STATES],
    f: F,
    elements: PhantomData<fn(E)>,
}

impl<const STATES: usize, const N: usize, E, B, F> Routine<Block<'_, N>> for Lanes<STATES, E, B, F>
where
    E: Elements<N>,
    B: Copy,
    F: FnMut(B, E) -> B,
{
    type Output = ();

    /// Needs the block's elements to be valid as `E`.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<N>) {
        let (len, stride, ahead, f) = (block.len, *block.stride, block.ahead, &mut self.f);
        let mut states = self.states;
        /// Folds a run of `$width` elements, and steps `$row` past them.
        macro_rules! run {
            ($row:ident, $stride:expr, $width:expr) => {{
                for i in 0..$width {
                    // SAFETY: the runs of a row add up to its length, so each element comes once.
                    let elements = unsafe { E::at(offset($row, $stride, i as isize)) };
                    states[$width + i] = f(states[$width + i], elements);
                }
                $row = offset($row, $stride, $width as isize);
            }};
        }
        /// Folds each row in runs of `$widest`, and one for each bit of the rest.
        macro_rules! rows {
            ($stride:expr, $widest:expr, $ahead:expr) => {
                block.for_each_row(
                    #[inline(always)]
                    |mut row| {
                        if let Some(ahead) = $ahead {
                            prefetch_ahead(row, ahead, &E::SIZES, 0);
                        }
                        for _ in 0..len / $widest {
                            run!(row, $stride, $widest);
                            if let Some(ahead) = $ahead {
                                prefetch_ahead(row, ahead, &E::SIZES, $widest);
                            }
                        }
                        rows!(@rest row, $stride, $widest; 16 8 4 2 1);
                        let _ = row;
                    },
                )
            };
            (@rest $row:ident, $stride:expr, $widest:expr; $($width:literal)*) => {
                $(if $width < $widest && len & $width != 0 {
                    run!($row, $stride, $width);
                })*
            };
        }
        if SPECIALISED_ROWS && stride == E::SIZES {
            rows!(&E::SIZES, STATES / 2, ahead);
        } else {
            rows!(&stride, 4.min(STATES / 2), None);
        }
        self.states = states;
    }
}

/// Folds over the blocks that `walk` hands to its argument.
///
/// # Safety
///
/// Their elements must be valid as `E`, and none that is written may come twice.
#[inline(always)]
pub(super) unsafe fn fold_unordered<const N: usize, E: Elements<N>, B: Copy>(
    walk: impl FnOnce(Kernel<N>),
    identity: B,
    f: impl FnMut(B, E) -> B,
    merge: impl FnMut(B, B) -> B,
) -> B {
    // The widest run has about 128 bytes of states: enough vectors to hide the time of an addition.
    // SAFETY: passed on to the caller.
    unsafe {
        if const { !SPECIALISED_ROWS || size_of::<B>() > 32 } {
            with_states::<2, N, E, B>(walk, identity, f, merge)
        } else if const { size_of::<B>() > 8 } {
            with_states::<8, N, E, B>(walk, identity, f, merge)
        } else if const { size_of::<B>() > 4 } {
            with_states::<32, N, E, B>(walk, identity, f, merge)
        } else {
            with_states::<64, N, E, B>(walk, identity, f, merge)
        }
    }
}

/// # Safety
///
/// As for [`fold_unordered`].
#[inline(always)]
unsafe fn with_states<const STATES: usize, const N: usize, E: Elements<N>, B: Copy>(
    walk: impl FnOnce(Kernel<N>),
    identity: B,
    f: impl FnMut(B, E) -> B,
    mut merge: impl FnMut(B, B) -> B,
) -> B {
    let mut lanes = Lanes { states: [identity; STATES], f, elements: PhantomData::<fn(E)> };
    walk(&mut |block| {
        // SAFETY: `select` picks a supported level, and the caller vouches for the block.
        unsafe { select()(&mut lanes, block) };
        Flow::Continue(())
    });
    // Each run's states go into those of the next shorter, two into one.
    let states = &mut lanes.states;
    let mut width = STATES / 4;
    while width > 0 {
        for i in width..2 * width {
            let pair = merge(states[i + width], states[i + 2 * width]);
            states[i] = merge(states[i], pair);
        }
        width /= 2;
    }
    states[1]
}
