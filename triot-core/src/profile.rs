//! The one difference between builds: hosted, or small.
//!
//! Without an operating system, flash and stack are scarce and caches are rare. So each part of
//! triot asks once, at its entry, and a small build then takes the short way in `engine::small`.

#![forbid(unsafe_code)]

/// `make test-small` sets the variable, to hold a small build to the oracle, which needs a host.
pub const SMALL: bool = cfg!(target_os = "none") || option_env!("TRIOT_TEST_SMALL").is_some();

/// Runs `body`. A hosted build inlines it. A small one gives it a stack frame of its own, which is
/// gone before the next step starts.
#[inline(always)]
pub fn in_own_frame<R>(body: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn apart<R>(body: impl FnOnce() -> R) -> R {
        body()
    }
    if SMALL { apart(body) } else { body() }
}
