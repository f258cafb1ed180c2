//! The library's version, limits and use of the processor.

use crate::status::{TRIOT_ERROR_INVALID_ARGUMENT, failure, status_of, triot_status};
use core::ffi::c_char;
use triot_core::cpu::{self, Level};

/// The version of this header.
pub const TRIOT_VERSION_MAJOR: u32 = 0;
/// The version of this header.
pub const TRIOT_VERSION_MINOR: u32 = 1;
/// The version of this header.
pub const TRIOT_VERSION_PATCH: u32 = 1;
/// The version of this header as one number, to compare with `triot_version()`.
pub const TRIOT_VERSION: u32 =
    TRIOT_VERSION_MAJOR * 1000000 + TRIOT_VERSION_MINOR * 1000 + TRIOT_VERSION_PATCH;

/// The axes that a view has room for. See also `triot_max_rank`.
pub const TRIOT_MAX_RANK: usize = 32;
/// The most operands in one call.
pub const TRIOT_MAX_OPERANDS: usize = 8;

const _: () = assert!(
    TRIOT_MAX_RANK >= triot_core::MAX_RANK && TRIOT_MAX_OPERANDS == triot_core::MAX_OPERANDS
);

/// A set of vector instructions.
pub type triot_cpu = i32;
/// What the compilation target guarantees: SSE2 on x86-64, NEON on AArch64.
pub const TRIOT_CPU_BASELINE: triot_cpu = 0;
/// x86-64 with AVX2 and FMA.
pub const TRIOT_CPU_AVX2: triot_cpu = 1;
/// x86-64 with AVX-512 F, BW, DQ and VL.
pub const TRIOT_CPU_AVX512: triot_cpu = 2;

/// The version of the library that is linked, in the form of `TRIOT_VERSION`.
#[unsafe(no_mangle)]
pub extern "C" fn triot_version() -> u32 {
    TRIOT_VERSION
}

/// The version of the library that is linked, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn triot_version_string() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The largest rank that this build accepts: `TRIOT_MAX_RANK`, unless it was built with less.
#[unsafe(no_mangle)]
pub extern "C" fn triot_max_rank() -> usize {
    triot_core::MAX_RANK
}

/// The instructions that built-in operations use: the best that are supported, unless set.
#[unsafe(no_mangle)]
pub extern "C" fn triot_cpu_level() -> triot_cpu {
    match cpu::level() {
        Level::Avx512 => TRIOT_CPU_AVX512,
        Level::Avx2 => TRIOT_CPU_AVX2,
        _ => TRIOT_CPU_BASELINE,
    }
}

/// Makes later calls, on all threads, use `level`. This is for tests and benchmarks.
#[unsafe(no_mangle)]
pub extern "C" fn triot_set_cpu_level(level: triot_cpu) -> triot_status {
    status_of(|| {
        Ok(cpu::set_level(match level {
            TRIOT_CPU_BASELINE => Level::Baseline,
            TRIOT_CPU_AVX2 => Level::Avx2,
            TRIOT_CPU_AVX512 => Level::Avx512,
            _ => return Err(failure(TRIOT_ERROR_INVALID_ARGUMENT)),
        })?)
    })
}
