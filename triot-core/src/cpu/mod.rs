//! Which vector instructions triot uses.
//!
//! On x86-64 every kernel is compiled for each [`Level`], and the best one that the processor and
//! the operating system support is chosen at run time, with or without `std`. Other architectures
//! have the baseline only, which on AArch64 includes NEON.
//!
//! ```
//! use triot_core::cpu::{self, Level};
//!
//! let best = cpu::level();
//! cpu::set_level(Level::Baseline)?;
//! assert_eq!(cpu::level(), Level::Baseline);
//! cpu::set_level(best)?;
//! # Ok::<(), triot_core::Error>(())
//! ```

mod cache;
mod dispatch;
mod scalar;
pub(crate) mod simd;

// Each back end provides `best_level`, `versions`, `prefetch`, `stream`, `finish_streaming`,
// `LEVELS`, `CAN_STREAM` and `Token`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86/mod.rs"]
mod arch;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[path = "other/mod.rs"]
mod arch;

pub(crate) use arch::{CAN_STREAM, LEVELS, finish_streaming, prefetch, stream, versions};
pub(crate) use cache::cache_bytes;
pub(crate) use dispatch::{Shuffling, Vectorised, Vectors, shuffle, vectorise};
pub(crate) use scalar::I128;

use crate::error::{ErrorKind, Result, ensure};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Whether runs of `bytes` at `to` can be streamed in whole words. Odd bytes at their ends take
/// ordinary stores, and a line that gets both kinds is very slow.
#[inline]
pub(crate) fn can_stream(to: *const u8, bytes: usize) -> bool {
    CAN_STREAM && (to.addr() | bytes).is_multiple_of(4)
}

/// A set of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// What the compilation target guarantees. Copies also use SSE4.2, where it is to be had.
    Baseline,
    /// x86-64 with AVX2 and FMA.
    Avx2,
    /// x86-64 with AVX-512 F, BW, DQ and VL.
    Avx512,
}

impl Level {
    /// Every level, whether this processor supports it or not.
    pub const ALL: &[Self] = &[Self::Baseline, Self::Avx2, Self::Avx512];

    /// Whether this processor can run the level.
    pub fn is_supported(self) -> bool {
        self as u8 <= arch::best_level() as u8
    }
}

/// The level in use, or `UNKNOWN`. It needs no read-modify-write, which some processors lack.
static LEVEL: AtomicU8 = AtomicU8::new(UNKNOWN);
const UNKNOWN: u8 = u8::MAX;

/// The level in use: the best supported one, unless [`set_level`] chose another.
#[inline]
pub fn level() -> Level {
    if cfg!(not(target_arch = "x86_64")) {
        return Level::Baseline;
    }
    match LEVEL.load(Relaxed) {
        0 => Level::Baseline,
        1 => Level::Avx2,
        2 => Level::Avx512,
        _ => detect(),
    }
}

#[cold]
fn detect() -> Level {
    let level = arch::best_level();
    LEVEL.store(level as u8, Relaxed);
    level
}

/// Makes later calls, on all threads, use `level`. This is for tests and benchmarks.
pub fn set_level(level: Level) -> Result<()> {
    ensure(level.is_supported(), ErrorKind::UnsupportedCpu)?;
    LEVEL.store(level as u8, Relaxed);
    Ok(())
}

/// A type for each level. Code that is generic over it has a copy for each, whose loops the compiler
/// vectorises with that level's instructions.
pub(crate) trait Isa {
    /// Whether [`select_narrow`] never picks it.
    const IS_WIDE: bool = false;
}

struct Baseline;

impl Isa for Baseline {}

/// Code that is compiled once per level. [`select`] gives the version for the level in use.
pub(crate) trait Routine<Args: ?Sized> {
    type Output;

    /// Must be `#[inline(always)]`, as must all that it calls to use vectors: only code that is
    /// inlined into the level's entry point is compiled with the level's instructions.
    ///
    /// # Safety
    ///
    /// The processor must support `I`. Each routine states what else it needs.
    unsafe fn run<I: Isa>(&mut self, args: &Args) -> Self::Output;
}

/// One level's version of a routine.
pub(crate) type Entry<R, Args> = unsafe fn(&mut R, &Args) -> <R as Routine<Args>>::Output;

/// Which of a routine's [`versions`] is in use. The processor supports it.
#[inline(always)]
pub(crate) fn version() -> usize {
    (level() as usize).min(LEVELS - 1)
}

/// The version of a routine that is in use.
#[inline(always)]
pub(crate) fn select<R: Routine<Args>, Args: ?Sized>() -> Entry<R, Args> {
    (const { &versions::<R, Args>() })[version()]
}

/// As [`select`], for work that is too short to fill more than AVX2's vectors.
#[inline(always)]
pub(crate) fn select_narrow<R: Routine<Args>, Args: ?Sized>() -> Entry<R, Args> {
    (const { &versions::<R, Args>() })[version().min(Level::Avx2 as usize)]
}
