//! Closures as block kernels, in one version per level and, when they enumerate, per rank.

use super::elements::Elements;
use super::rows::{SHORT, fold_adjacent, fold_block, fold_strided};
use crate::cpu::{Isa, LEVELS, Routine, select, select_narrow, version, versions};
use crate::limits::MAX_RANK;
use crate::nest::{Block, Flow, Kernel, Planes};
use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Break, Continue};

/// Up to this rank, an enumerating kernel also gets a version that vectorises along the row.
/// One more would take a call site over 64 KiB.
const MAX_VECTORISED_RANK: usize = 3;

/// A fold between two blocks.
struct Fold<F, B, R> {
    f: F,
    /// Empty only while a block is being folded, and so after a panic.
    state: Option<ControlFlow<R, B>>,
}

impl<F, B, R> Fold<F, B, R> {
    #[inline(always)]
    fn resume(&mut self, block: impl FnOnce(B, &mut F) -> ControlFlow<R, B>) -> Flow {
        let Some(Continue(state)) = self.state.take() else { return Break(()) };
        match self.state.insert(block(state, &mut self.f)) {
            Continue(_) => Continue(()),
            Break(_) => Break(()),
        }
    }

    #[inline(always)]
    fn finish(self) -> ControlFlow<R, B> {
        self.state.expect("a walk ends with the kernel that breaks or panics")
    }
}

/// A fold over elements of type `E`.
struct Plain<E, S>(S, PhantomData<fn(E)>);

impl<const N: usize, E, F, B, R> Routine<Block<'_, N>> for Plain<E, Fold<F, B, R>>
where
    E: Elements<N>,
    F: FnMut(B, E) -> ControlFlow<R, B>,
{
    type Output = Flow;

    /// Needs the block's elements to be valid as `E`.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<N>) -> Flow {
        // SAFETY: the block has the operands of `E`, and is visited once.
        self.0.resume(
            #[inline(always)]
            |state, f| unsafe { fold_block::<I, N, E, B, R>(block, state, f) },
        )
    }
}

/// Folds over the blocks that `walk` hands to its argument.
///
/// # Safety
///
/// Their elements must be valid as `E`, and none that is written may come twice.
#[inline(always)]
pub(super) unsafe fn fold<const N: usize, E: Elements<N>, B, R>(
    walk: impl FnOnce(Kernel<N>),
    state: B,
    f: impl FnMut(B, E) -> ControlFlow<R, B>,
) -> ControlFlow<R, B> {
    let mut fold = Plain(Fold { f, state: Some(Continue(state)) }, PhantomData);
    walk(&mut |block| {
        let run = if block.len < SHORT { select_narrow() } else { select() };
        // SAFETY: the level is supported, and the caller vouches for the block.
        unsafe { run(&mut fold, block) }
    });
    fold.0.finish()
}

/// A fold over elements of type `E` and index tuples of `RANK` entries.
#[repr(transparent)]
struct Ranked<const RANK: usize, E, S>(S, PhantomData<fn(E)>);

impl<const RANK: usize, const N: usize, E, F, B, R> Routine<Block<'_, N>>
    for Ranked<RANK, E, Fold<F, B, R>>
where
    E: Elements<N>,
    F: FnMut(B, &[usize], E) -> ControlFlow<R, B>,
{
    type Output = Flow;

    /// Needs a block of an enumerated plan of `RANK`, with elements that are valid as `E`.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<N>) -> Flow {
        // SAFETY: the tuple has `RANK` entries.
        let mut index = unsafe { block.index.as_ptr().cast::<[usize; RANK]>().read() };
        let (len, stride) = (block.len, *block.stride);
        let adjacent = const { RANK <= MAX_VECTORISED_RANK } && len >= 8 && E::are_dense(&stride);
        let one_plane = Block { planes: Planes::ONE, ..*block };
        self.0.resume(
            #[inline(always)]
            |state, f| {
                one_plane.try_fold_rows(
                    state,
                    #[inline(always)]
                    |state, row| {
                        let mut tuple = index;
                        bump(&mut index, 1);
                        let mut visit = inlined(
                            #[inline(always)]
                            |state, elements| {
                                let flow = f(state, &as_signed_range(tuple), elements);
                                bump(&mut tuple, 0);
                                flow
                            },
                        );
                        // SAFETY: the row is one of the block's.
                        unsafe {
                            if const { RANK <= MAX_VECTORISED_RANK } && adjacent {
                                fold_adjacent::<I, 0, N, E, B, R>(row, len, state, &mut visit)
                            } else {
                                fold_strided(row, &stride, len, state, &mut visit)
                            }
                        }
                    },
                )
            },
        )
    }
}

/// An attribute on a closure is allowed only where the closure is an argument.
#[inline(always)]
fn inlined<B, E, R, F: FnMut(B, E) -> R>(closure: F) -> F {
    closure
}

/// Adds 1 to the entry that lies `depth` from the tuple's end, if there is one.
#[inline(always)]
fn bump<const RANK: usize>(tuple: &mut [usize; RANK], depth: usize) {
    if depth < RANK {
        tuple[RANK - 1 - depth] += 1;
    }
}

/// The same tuple. Knowing that its entries fit `isize`, the compiler turns them into floats
/// with one instruction and not five.
#[inline(always)]
fn as_signed_range<const RANK: usize>(mut tuple: [usize; RANK]) -> [usize; RANK] {
    for entry in &mut tuple {
        *entry &= isize::MAX as usize;
    }
    tuple
}

/// One level's version of an enumerating fold, with its rank erased.
type Version<const N: usize, S> = unsafe fn(&mut S, &Block<N>) -> Flow;

/// The rank, or 0 if it is above the limit, so that no code is made for it.
const fn allowed(rank: usize) -> usize {
    if rank <= MAX_RANK { rank } else { 0 }
}

const fn versions_for<const RANK: usize, const N: usize, E: Elements<N>, F, B, R>()
-> [Version<N, Fold<F, B, R>>; LEVELS]
where
    F: FnMut(B, &[usize], E) -> ControlFlow<R, B>,
{
    // SAFETY: `Ranked` is transparent, and the routine takes a block of any lifetime.
    unsafe { core::mem::transmute(versions::<Ranked<RANK, E, Fold<F, B, R>>, Block<N>>()) }
}

/// As [`fold`], with each element's index tuple.
///
/// # Safety
///
/// As for [`fold`]. The blocks must be those of an enumerated plan of `rank`.
#[inline(always)]
pub(super) unsafe fn enumerate_fold<const N: usize, E: Elements<N>, F, B, R>(
    rank: usize,
    walk: impl FnOnce(Kernel<N>),
    state: B,
    f: F,
) -> ControlFlow<R, B>
where
    F: FnMut(B, &[usize], E) -> ControlFlow<R, B>,
{
    macro_rules! by_rank {
        ($($rank:literal)*) => {
            const {
                &[$(versions_for::<{ allowed($rank) }, N, E, F, B, R>()),*]
            }
        };
    }
    let by_rank = by_rank!(
        0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32
    );
    let run = by_rank[allowed(rank)][version()];
    let mut fold = Fold { f, state: Some(Continue(state)) };
    // SAFETY: `run` is a supported version for `rank`, and the caller vouches for the block.
    walk(&mut |block| unsafe { run(&mut fold, block) });
    fold.finish()
}
