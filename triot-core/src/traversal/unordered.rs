//! A fold in any order, over several partial states that the compiler keeps in vectors.
//!
//! A dense row is cut into runs of a power of two elements, widest first, and a run of `W` goes to the states
//! `W..2 * W`. Which state an element goes to depends on the plan alone, not on the processor.

use super::elements::{DENSE_LOOPS, Elements};
use crate::cpu::{Isa, Routine, select};
use crate::nest::{Block, Flow, Kernel, offset, prefetch_ahead};
use core::hint::black_box;
use core::marker::PhantomData;

/// Folds over elements of type `E`, in runs of up to half as many as there are `STATES`.
struct Partials<const STATES: usize, E, B, F> {
    /// The first is unused.
    states: [B; STATES],
    f: F,
    elements: PhantomData<fn(E)>,
}

/// A block, and how to cut its rows. Each form gets a function of its own: where they share their
/// states in one, the compiler keeps those in scalars.
struct Shaped<'a, const FORM: usize, const N: usize>(Block<'a, N>);

/// Any strides, in runs of four. Every other form is for dense rows.
const SPACED: usize = 0;
/// Any length. Every other form is the length of a row's first run, and more than half of the row.
const LONG: usize = 1;

impl<const STATES: usize, const FORM: usize, const N: usize, E, B, F> Routine<Shaped<'_, FORM, N>>
    for Partials<STATES, E, B, F>
where
    E: Elements<N>,
    B: Copy,
    F: FnMut(B, E) -> B,
{
    type Output = ();

    /// Needs rows of this form, whose elements are valid as `E`.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, Shaped(block): &Shaped<FORM, N>) {
        let (len, f, mut states) = (block.len, &mut self.f, self.states);
        let (stride, ahead) =
            if FORM == SPACED { (*block.stride, None) } else { (E::SIZES, block.ahead) };
        let widest = const {
            let wanted = match FORM {
                SPACED => 4,
                LONG => STATES,
                first => first,
            };
            if wanted < STATES / 2 { wanted } else { STATES / 2 }
        };
        let eights = if widest > 16 { len % widest / 8 } else { 0 };
        let mut runs = [len / widest, eights, (len % widest - 8 * eights) / 4];
        if FORM != SPACED && widest > 4 {
            // The compiler would not use vectors for a loop that it knows to be short.
            runs = black_box(runs);
        }
        block.for_each_row(
            #[inline(always)]
            |mut row| {
                /// Folds a run of `$width` elements, and steps past them.
                macro_rules! run {
                    ($width:expr) => {{
                        for i in 0..$width {
                            // SAFETY: the runs of a row add up to its length, so each element
                            // comes once.
                            let elements = unsafe { E::at(offset(row, &stride, i as isize)) };
                            states[$width + i] = f(states[$width + i], elements);
                        }
                        row = offset(row, &stride, $width as isize);
                    }};
                }
                for _ in 0..if FORM > LONG { 1 } else { runs[0] } {
                    run!(widest);
                    if let Some(ahead) = ahead {
                        prefetch_ahead(row, ahead, &E::SIZES, widest);
                    }
                }
                for _ in 0..if widest > 16 { runs[1] } else { 0 } {
                    run!(8);
                }
                for _ in 0..if widest > 4 { runs[2] } else { 0 } {
                    run!(4);
                }
                if widest > 2 && len & 2 != 0 {
                    run!(2);
                }
                if widest > 1 && len & 1 != 0 {
                    run!(1);
                }
                let _ = row;
            },
        );
        self.states[..2 * widest].copy_from_slice(&states[..2 * widest]);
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
    // SAFETY: the walk has the operands of `E`, for any number of states.
    unsafe {
        if const { !DENSE_LOOPS || size_of::<B>() > 32 } {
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
    let mut partials = Partials { states: [identity; STATES], f, elements: PhantomData::<fn(E)> };
    walk(&mut |block| {
        macro_rules! run_as {
            ($form:expr) => {
                // SAFETY: `select` picks a supported level, the rows have this form, and the caller
                // vouches for the block.
                unsafe { select()(&mut partials, &Shaped::<$form, N>(*block)) }
            };
        }
        match block.len {
            _ if !E::are_dense(block.stride) => run_as!(SPACED),
            2..4 if const { STATES > 4 } => run_as!(2),
            4..8 if const { STATES > 8 } => run_as!(4),
            8..16 if const { STATES > 16 } => run_as!(8),
            _ => run_as!(LONG),
        }
        Flow::Continue(())
    });
    // Each run's states go into those of the next shorter, two into one.
    let states = &mut partials.states;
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
