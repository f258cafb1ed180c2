//! What a panic does without `std`. No input leads to one: it would be a fault in triot.

/// Told of a fault in triot, just before the processor traps. It need not return.
pub type triot_panic_hook = Option<unsafe extern "C" fn()>;

/// Sets the hook, or removes it with NULL. No input leads to it: it is for firmware that must reach
/// a safe state whatever happens. It is called only by a library without Rust's standard library
/// and with triot's panic handler; any other leaves a panic to Rust.
#[unsafe(no_mangle)]
pub extern "C" fn triot_set_panic_hook(hook: triot_panic_hook) {
    // SAFETY: the caller supplied this function.
    unsafe { triot_core::__internal::set_hook(hook) }
}

/// cbindgen:ignore
#[cfg(not(any(feature = "std", feature = "no-panic-handler", test)))]
mod handler {
    // Reading the message or its location would keep formatting code and file names in flash. Out
    // of line, its name shows whether a firmware can get here.
    #[inline(never)]
    #[panic_handler]
    fn on_panic(_: &core::panic::PanicInfo) -> ! {
        triot_core::__internal::halt()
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
