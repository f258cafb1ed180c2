//! What happens when triot finds one of its own rules broken. No input leads here.

use core::sync::atomic::{AtomicPtr, Ordering};

/// Told of a fault on bare metal, just before the processor traps.
pub type Hook = Option<unsafe extern "C" fn()>;

/// A [`Hook`]. It is only loaded and stored, which even a Cortex-M0 does atomically.
static HOOK: AtomicPtr<()> = AtomicPtr::new(core::ptr::null_mut());

/// # Safety
///
/// It must be sound to call the hook at any time.
pub unsafe fn set_hook(hook: Hook) {
    HOOK.store(hook.map_or(core::ptr::null_mut(), |hook| hook as *mut ()), Ordering::Release);
}

/// Ends a call that could only go on to a wrong answer. Firmware is spared the code for panics.
#[cold]
#[inline(never)]
#[cfg_attr(not(target_os = "none"), track_caller)]
pub fn broken() -> ! {
    if cfg!(target_os = "none") { halt() } else { panic!("a fault in triot") }
}

/// A value that is known to exist.
#[inline(always)]
#[cfg_attr(not(target_os = "none"), track_caller)]
pub fn known<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => broken(),
    }
}

/// Calls the hook, and then executes an undefined instruction.
#[inline(never)]
pub fn halt() -> ! {
    // SAFETY: `HOOK` holds NULL or a function that may be called at any time. It is removed first,
    // as it may cause a second fault.
    unsafe {
        let hook = core::mem::transmute::<*mut (), Hook>(HOOK.load(Ordering::Acquire));
        set_hook(None);
        if let Some(hook) = hook {
            hook();
        }
    }
    loop {
        // SAFETY: the instruction raises an exception and touches nothing.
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
