//! The innermost loops, into which a closure is inlined.

use super::elements::Elements;
use crate::cpu::Isa;
use crate::limits::BARE_METAL;
use crate::walk::{Block, offset};
use core::ops::ControlFlow::{self, Continue};

/// Rows are cut into a multiple of this many elements, for a plain loop, and a short rest.
const LONG: usize = 32;

/// Folds over the elements of a block in order. `TUNED` adds versions for short rows.
///
/// `I` gives each level its own copy of every closure here. With a single caller, each is inlined.
///
/// # Safety
///
/// Every element of the block must be valid as its reference in `E`.
#[inline(always)]
pub(crate) unsafe fn fold_block<I: Isa, const TUNED: bool, const N: usize, E: Elements<N>, B, R>(
    block: &Block<N>,
    state: B,
    f: &mut impl FnMut(B, E) -> ControlFlow<R, B>,
) -> ControlFlow<R, B> {
    let (len, stride) = (block.len, *block.stride);
    /// Runs `$body` on each row.
    macro_rules! each_row {
        (|$state:pat_param, $row:pat_param| $body:expr) => {
            block.try_fold_rows(
                state,
                #[inline(always)]
                |$state, $row| {
                    // SAFETY: each body stays inside the row's `len` elements, and visits each once.
                    unsafe { $body }
                },
            )
        };
    }
    if BARE_METAL || (0..N).any(|k| stride[k] != E::SIZES[k]) {
        return each_row!(|state, row| fold_strided(row, &stride, len, state, f));
    }
    if !TUNED {
        return each_row!(|state, row| fold_adjacent::<I, 0, N, E, B, R>(row, len, state, f));
    }
    match len {
        2 => each_row!(|state, row| fold_strided(row, &E::SIZES, 2, state, f)),
        3 => each_row!(|state, row| fold_strided(row, &E::SIZES, 3, state, f)),
        _ => each_row!(|mut state, mut row| {
            // The rest is one run of constant length for each bit of `len`. All rows take the
            // same branches, and each run becomes a few vector instructions.
            macro_rules! run {
                ($constant:literal, $len:expr) => {
                    if $len != 0 {
                        state = fold_adjacent::<I, $constant, N, E, B, R>(row, $len, state, f)?;
                        row = offset(row, &E::SIZES, $len as isize);
                    }
                };
            }
            run!(0, len / LONG * LONG);
            run!(16, len & 16);
            run!(8, len & 8);
            run!(4, len & 4);
            run!(2, len & 2);
            fold_strided(row, &E::SIZES, len & 1, state, f)
        }),
    }
}

/// Folds over `len` adjacent elements. `LEN` is either 0 or their number.
///
/// # Safety
///
/// Each must be valid as its reference in `E`.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters, reason = "see `fold_block`")]
pub(super) unsafe fn fold_adjacent<
    I: Isa,
    const LEN: usize,
    const N: usize,
    E: Elements<N>,
    B,
    R,
>(
    row: [*mut u8; N],
    len: usize,
    state: B,
    f: &mut impl FnMut(B, E) -> ControlFlow<R, B>,
) -> ControlFlow<R, B> {
    // SAFETY: passed on to the caller.
    unsafe {
        E::lend(
            row,
            len,
            #[inline(always)]
            move |row| fold_strided(row, &E::SIZES, if LEN == 0 { len } else { LEN }, state, f),
        )
    }
}

/// Folds over `len` evenly spaced elements.
///
/// # Safety
///
/// Each must be valid as its reference in `E`.
#[inline(always)]
pub(super) unsafe fn fold_strided<const N: usize, E: Elements<N>, B, R>(
    row: [*mut u8; N],
    stride: &[isize; N],
    len: usize,
    mut state: B,
    f: &mut impl FnMut(B, E) -> ControlFlow<R, B>,
) -> ControlFlow<R, B> {
    let mut i = 0;
    while i < len {
        // SAFETY: passed on to the caller.
        state = f(state, unsafe { E::at(offset(row, stride, i as isize)) })?;
        i += 1;
    }
    Continue(state)
}
