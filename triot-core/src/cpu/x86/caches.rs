//! Control of the caches, with instructions that every x86-64 processor has.

use core::arch::asm;
use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch, _mm_sfence};

/// Hints that the cache line at `address`, which may be anything, will soon be used. It goes to
/// the second-level cache, which can have far more misses under way than the first.
#[inline(always)]
pub(crate) fn prefetch(address: *const u8) {
    // SAFETY: a prefetch neither reads nor faults.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
}

/// Copies `len` bytes past the caches, which saves reading the lines that are overwritten.
/// Assembly moves them, so that they may be padding or parts of pointers.
///
/// # Safety
///
/// As for `copy_nonoverlapping`. This thread must call [`finish_streaming`] before anything else
/// touches the destination.
#[inline(always)]
pub(crate) unsafe fn stream(mut to: *mut u8, mut from: *const u8, mut len: usize) {
    /// Moves `$bytes` bytes with the given instructions, and steps past them.
    macro_rules! step {
        ($bytes:literal, $class:ident, $($code:literal),+) => {{
            asm!($($code),+, from = in(reg) from, to = in(reg) to, x = out($class) _,
                 options(nostack, preserves_flags));
            (to, from, len) = (to.add($bytes), from.add($bytes), len - $bytes);
        }};
    }
    // SAFETY: each step is taken only if that many bytes are left, and `movntps` only where `to`
    // is a multiple of 16.
    unsafe {
        while len > 0 {
            if to.addr().is_multiple_of(16) && len >= 16 {
                while len >= 64 {
                    step!(
                        64,
                        xmm_reg,
                        "movups {x}, [{from}]",
                        "movntps [{to}], {x}",
                        "movups {x}, [{from} + 16]",
                        "movntps [{to} + 16], {x}",
                        "movups {x}, [{from} + 32]",
                        "movntps [{to} + 32], {x}",
                        "movups {x}, [{from} + 48]",
                        "movntps [{to} + 48], {x}"
                    );
                }
                while len >= 16 {
                    step!(16, xmm_reg, "movups {x}, [{from}]", "movntps [{to}], {x}");
                }
            } else if to.addr().is_multiple_of(4) && len >= 4 {
                step!(4, reg, "mov {x:e}, [{from}]", "movnti [{to}], {x:e}");
            } else {
                step!(1, reg_byte, "mov {x}, [{from}]", "mov [{to}], {x}");
            }
        }
    }
}

/// Orders this thread's streamed stores before all its later ones.
#[inline(always)]
pub(crate) fn finish_streaming() {
    // SAFETY: a fence touches no memory.
    unsafe { _mm_sfence() }
}
