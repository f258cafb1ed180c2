//! The size of the last-level cache. It may decide how memory is moved, and never a result.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A larger cache is shared by more cores, so one of them can count on no more than this.
const MOST_BYTES: usize = 32 << 20;
const LEAST_BYTES: usize = 4 << 20;

/// The bytes that one core can hope to keep cached.
#[inline]
pub(crate) fn cache_bytes() -> usize {
    static BYTES: AtomicUsize = AtomicUsize::new(0);
    if BYTES.load(Relaxed) == 0 {
        BYTES.store(largest().unwrap_or(MOST_BYTES).clamp(LEAST_BYTES, MOST_BYTES), Relaxed);
    }
    BYTES.load(Relaxed)
}

/// Intel and AMD list their caches in one format, under different leaves of CPUID.
#[cfg(all(target_arch = "x86_64", not(any(miri, target_env = "sgx"))))]
#[cold]
fn largest() -> Option<usize> {
    #[allow(unused_unsafe, reason = "the intrinsic is safe in later compilers")]
    // SAFETY: every x86-64 processor has CPUID.
    let leaf = |number, part| unsafe { core::arch::x86_64::__cpuid_count(number, part) };
    let lists = [4, 0x8000_001d].into_iter().filter(|list| leaf(list & 1 << 31, 0).eax >= *list);
    let caches = lists.flat_map(|list| {
        (0..8).map(move |part| leaf(list, part)).take_while(|cache| cache.eax & 0x1f != 0)
    });
    // Ways, partitions, the bytes of a line, and sets, each less one.
    let fields = caches.map(|c| [c.ebx >> 22, c.ebx >> 12 & 0x3ff, c.ebx & 0xfff, c.ecx]);
    fields.map(|all| all.iter().fold(1, |bytes, &n| (n as usize + 1).saturating_mul(bytes))).max()
}

#[cfg(not(all(target_arch = "x86_64", not(any(miri, target_env = "sgx")))))]
fn largest() -> Option<usize> {
    None
}
