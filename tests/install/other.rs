//! Another Rust static library. It unwinds, which triot's copy of the runtime must not disturb.

#[unsafe(no_mangle)]
pub extern "C" fn other_library() -> i32 {
    let caught = std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(42)));
    caught.unwrap_or_else(|payload| *payload.downcast().unwrap())
}
