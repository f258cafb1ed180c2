//! Whether there is memory for threads.
//!
//! Rayon and Rust's library end the process if an allocation fails. So more than they will take is
//! asked for first, in a way that may fail, and given back.

use alloc::vec::Vec;

/// The heap for one job's bookkeeping, and for each thread's.
const JOB_BYTES: usize = 32 << 10;
const THREAD_BYTES: usize = 16 << 10;

pub(super) fn heap_has_room() -> bool {
    heap_has(JOB_BYTES)
}

/// Whether so many threads can start, with stacks of so many bytes.
pub(super) fn has_room_for(threads: usize, stack: usize) -> bool {
    // A thread that cannot get a heap of its own takes whole pages for each allocation.
    const BESIDE_THE_STACK: usize = 1 << 20;
    heap_has(JOB_BYTES + threads * THREAD_BYTES)
        && (stack + BESIDE_THE_STACK).checked_mul(threads).is_some_and(has_addresses)
}

fn heap_has(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes).is_ok();
    drop(core::hint::black_box(trial));
    granted
}

#[cfg(unix)]
fn has_addresses(bytes: usize) -> bool {
    use libc::{MAP_ANON, MAP_FAILED, MAP_PRIVATE, PROT_NONE};
    // SAFETY: the mapping is a new one, which nothing uses.
    unsafe {
        let start =
            libc::mmap(core::ptr::null_mut(), bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
        start != MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

/// Elsewhere a process has no limit on them but the size of an address.
#[cfg(not(unix))]
fn has_addresses(_: usize) -> bool {
    true
}
