//! What a panic does without `std`. No input leads to one: it would be a fault in triot.

use core::ffi::c_void;
use core::sync::atomic::{AtomicPtr, Ordering};

/// Told of a fault in triot, just before the processor traps. It need not return.
pub type triot_panic_hook = Option<unsafe extern "C" fn()>;

/// A `triot_panic_hook`. It is only loaded and stored, which even a Cortex-M0 does atomically.
static HOOK: AtomicPtr<c_void> = AtomicPtr::new(core::ptr::null_mut());

/// Sets the hook, or removes it with NULL. No input leads to it: it is for firmware that must reach
/// a safe state whatever happens. It is called only by a library without Rust's standard library
/// and with triot's panic handler; any other leaves a panic to Rust.
#[unsafe(no_mangle)]
pub extern "C" fn triot_set_panic_hook(hook: triot_panic_hook) {
    HOOK.store(hook.map_or(core::ptr::null_mut(), |hook| hook as *mut c_void), Ordering::Release);
}

/// cbindgen:ignore
#[cfg(not(any(feature = "std", feature = "no-panic-handler", test)))]
mod handler {
    use super::*;

    // Reading the message or its location would keep formatting code and file names in flash. Out
    // of line, its name shows whether a firmware can get here.
    #[inline(never)]
    #[panic_handler]
    fn on_panic(_: &core::panic::PanicInfo) -> ! {
        let hook = HOOK.load(Ordering::Acquire);
        // A hook that causes a second panic must not be called again.
        triot_set_panic_hook(None);
        // SAFETY: `HOOK` holds NULL or a function of this type.
        if let Some(hook) = unsafe { core::mem::transmute::<*mut c_void, triot_panic_hook>(hook) } {
            // SAFETY: the caller supplied this function.
            unsafe { hook() }
        }
        trap()
    }

    fn trap() -> ! {
        loop {
            // SAFETY: each of these raises an exception and touches nothing.
            #[cfg(any(target_arch = "arm", target_arch = "aarch64"))]
            unsafe {
                core::arch::asm!("udf #0", options(nomem, nostack));
            }
            // SAFETY: as above.
            #[cfg(any(target_arch = "riscv32", target_arch = "riscv64"))]
            unsafe {
                core::arch::asm!("unimp", options(nomem, nostack));
            }
            // SAFETY: as above.
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            unsafe {
                core::arch::asm!("ud2", options(nomem, nostack));
            }
            core::hint::spin_loop();
        }
    }

    // A hosted target's `core` was compiled for unwinding, and refers to this unless link-time
    // optimisation removes that. Nothing unwinds here, so it never runs. It gives way to a real one.
    #[cfg(target_os = "linux")]
    core::arch::global_asm!(
        ".pushsection .text.triot_no_unwinding,\"ax\"",
        ".weak rust_eh_personality",
        ".hidden rust_eh_personality",
        ".balign 4",
        "rust_eh_personality:",
        ".4byte 0",
        ".popsection",
    );
}
