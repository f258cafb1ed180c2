//! The innermost loops, into which a closure is inlined.

use super::elements::Elements;
use crate::cpu::Isa;
use crate::nest::{Block, offset, prefetch_ahead};
use core::ops::ControlFlow::{self, Continue};

/// Rows of fewer elements have a loop for each length, which the widest level does without.
pub(super) const SHORT: usize = 8;

/// Rows are cut into a multiple of this many elements, for a plain loop, and a short rest.
const LONG: usize = 32;

/// Folds over the elements of a block in order.
///
/// `I` gives each level its own copy of every closure here. With a single caller, each is inlined.
///
/// # Safety
///
/// Every element of the block must be valid as its reference in `E`.
#[inline(always)]
pub(crate) unsafe fn fold_block<I: Isa, const N: usize, E: Elements<N>, B, R>(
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
    if !E::are_dense(&stride) {
        return each_row!(|state, row| fold_strided(row, &stride, len, state, f));
    }
    let ahead = block.ahead;
    /// Prefetches for the `$len` elements at `$row`.
    macro_rules! fetch {
        ($row:expr, $len:expr) => {
            if let Some(ahead) = ahead {
                prefetch_ahead(offset($row, &E::SIZES, $len), ahead, &E::SIZES, $len);
            }
        };
    }
    macro_rules! short_rows {
        ($len:literal) => {
            each_row!(|state, row| {
                fetch!(row, 0);
                fold_adjacent::<I, $len, N, E, B, R>(row, $len, state, f)
            })
        };
    }
    /// Rows that start with one plain loop if they are `$long`, and else with runs of eight.
    macro_rules! rows_in_runs {
        ($long:literal) => {
            each_row!(|mut state, mut row| {
                macro_rules! run {
                    ($constant:expr, $len:expr) => {{
                        state = fold_adjacent::<I, $constant, N, E, B, R>(row, $len, state, f)?;
                        row = offset(row, &E::SIZES, $len as isize);
                    }};
                }
                if $long {
                    run!(0, len / LONG * LONG);
                    if len & 16 != 0 {
                        run!(16, 16);
                    }
                    if len & 8 != 0 {
                        run!(8, 8);
                    }
                } else {
                    for _ in 0..len / 8 {
                        fetch!(row, 8);
                        run!(8, 8);
                    }
                }
                // The rest is one run of constant length for each bit of `len`. All rows take the
                // same branches, and each run becomes a few vector instructions.
                if len & 7 == 0 {
                    return Continue(state);
                }
                if len & 4 != 0 {
                    run!(4, 4);
                }
                if len & 2 != 0 {
                    run!(2, 2);
                }
                fold_strided(row, &E::SIZES, len & 1, state, f)
            })
        };
    }
    match len {
        2 if const { !I::IS_WIDE } => short_rows!(2),
        3 if const { !I::IS_WIDE } => short_rows!(3),
        4 if const { !I::IS_WIDE } => short_rows!(4),
        5 if const { !I::IS_WIDE } => short_rows!(5),
        6 if const { !I::IS_WIDE } => short_rows!(6),
        7 if const { !I::IS_WIDE } => short_rows!(7),
        LONG.. if ahead.is_none() => rows_in_runs!(true),
        _ => rows_in_runs!(false),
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
    // SAFETY: the row is dense, and has `len` elements.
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
        // SAFETY: `i` is below the length of the row.
        state = f(state, unsafe { E::at(offset(row, stride, i as isize)) })?;
        i += 1;
    }
    Continue(state)
}
