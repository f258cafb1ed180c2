//! All that differs between a hosted build and a small one.
//!
//! Without an operating system, flash and stack are scarce and caches are rare. Code that only
//! buys speed on a large machine is left out, and scratch tiles are small. Other modules never ask
//! which build this is: they use a name from here that says what changes.

#![forbid(unsafe_code)]

/// `make test-small` sets the variable, to hold this profile to the oracle, which needs a host.
const SMALL: bool = cfg!(target_os = "none") || option_env!("TRIOT_TEST_SMALL").is_some();

/// Whether an error has room for the lengths that disagree. Without them it fits one register.
pub(crate) const DETAILED_ERRORS: bool = !SMALL;

// Planning and walking.

/// Whether a walk has a loop nest for each rank, cuts transpositions into tiles, and tries
/// prefetching. Otherwise one small loop finds each block from the number of its first visit.
pub const LOOP_NESTS: bool = !SMALL;

/// The most planes in a block that spans more than three axes. A table holds their steps.
pub(crate) const MAX_LISTED_PLANES: usize = if SMALL { 0 } else { 64 };

/// The most cache lines that the walker prefetches at once. A table holds their offsets.
pub(crate) const MAX_PREFETCHED_LINES: usize = if SMALL { 0 } else { 512 };

/// Whether a closure gets loops for dense and for short rows, besides the one for any strides.
pub(crate) const SPECIALISED_ROWS: bool = !SMALL;

/// Whether built-in kernels share one loop over rows, at the price of a call for each row.
pub(crate) const SHARED_ROW_LOOP: bool = SMALL;

/// Whether the usual call has a shorter way beside the general one: a plan as narrow as its operands,
/// no parts on a single thread, no search where axes nest, and a quick test in each operation.
pub const SHORTCUTS: bool = !SMALL;

/// Whether a C kernel that accepts any order gets that of memory, which is for the sake of caches.
pub const REORDERS_KERNELS: bool = !SMALL;

/// Whether a plan that follows memory turns the axes that run backwards, for the sake of caches.
pub(crate) const FLIPS_AXES: bool = !SMALL;

/// Runs `body`. A hosted build inlines it. A small one keeps a single copy for all callers, in a
/// stack frame of its own.
#[inline(always)]
pub fn outlined_if_small<R>(body: impl FnOnce() -> R) -> R {
    if SMALL { outlined(body) } else { body() }
}

/// Runs `body`. A hosted build keeps it out of the usual way. A small one saves a stack frame.
#[inline(always)]
pub fn inlined_if_small<R>(body: impl FnOnce() -> R) -> R {
    if SMALL { body() } else { outlined(body) }
}

#[inline(never)]
fn outlined<R>(body: impl FnOnce() -> R) -> R {
    body()
}

// The engines of the built-in operations.

/// Whether built-in operations work on vectors, and not on one element at a time.
pub const USES_VECTORS: bool = !SMALL;

/// Whether large copies and arithmetic rearrange their operands, by shuffles and in tiles.
pub(crate) const REARRANGES: bool = !SMALL;

/// Whether a copy has a loop for each length of run, and not only for the sizes of numbers.
pub(crate) const SPECIALISED_RUNS: bool = !SMALL;

/// Aligns scratch for any number, and to a cache line where there are caches.
#[cfg_attr(target_os = "none", repr(align(8)))]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
pub(crate) struct ScratchAlignment;

/// Whether large reductions are cut into tiles, and not all worked out term by term.
pub const TILES_REDUCTIONS: bool = !SMALL;

/// Whether reductions have algebras and passes that only do the same work sooner.
pub const HAS_SHORTCUTS: bool = !SMALL;

/// The most parts into which threads divide a search for the first element of some kind.
pub(crate) const MAX_SEARCH_PARTS: usize = if SMALL { 4 } else { 64 };

/// The parts of an expected index that threads can take.
pub const MAX_MOMENT_PARTS: usize = if SMALL { 2 } else { 16 };

/// Whether convolutions are cut into packed tiles, and do not all take one tap at a time.
pub const TILES_CONVOLUTIONS: bool = !SMALL;

/// The sums of a convolution that takes one tap at a time. Doubles in software take longer than
/// setting up a row does, and need the stack themselves.
pub(crate) const PLAIN_FLOATS: usize = if SMALL { 64 } else { 96 };
pub(crate) const PLAIN_DOUBLES: usize = if SMALL { 16 } else { 96 };
