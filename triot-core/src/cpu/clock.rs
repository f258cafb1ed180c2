//! The processor's own counter of time, which needs no operating system.

/// A count that rises with time, in no particular unit. It is always 0 where there is no counter.
#[inline(always)]
pub(crate) fn ticks() -> u64 {
    #[cfg(all(target_arch = "x86_64", not(any(miri, target_env = "sgx"))))]
    // SAFETY: every x86-64 processor has the instruction, and it touches no memory.
    return unsafe { core::arch::x86_64::_rdtsc() };

    #[cfg(all(target_arch = "aarch64", not(miri)))]
    {
        let ticks;
        // SAFETY: operating systems let programs read the virtual counter.
        unsafe {
            core::arch::asm!("mrs {}, cntvct_el0", out(reg) ticks,
                             options(nomem, nostack, preserves_flags));
        }
        return ticks;
    }

    #[allow(unreachable_code, reason = "only other processors get here")]
    0
}
