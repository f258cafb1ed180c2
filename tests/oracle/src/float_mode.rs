//! This thread's rounding mode and exception flags.

use std::ffi::c_int;

unsafe extern "C" {
    safe fn fesetround(direction: c_int) -> c_int;
    safe fn fetestexcept(flags: c_int) -> c_int;
    safe fn feclearexcept(flags: c_int) -> c_int;
}

const ON_X86: bool = cfg!(any(target_arch = "x86", target_arch = "x86_64"));

/// Elsewhere triot's threads do not take the caller's mode, and the numbers below are wrong.
const IS_KNOWN: bool = ON_X86 || cfg!(target_arch = "aarch64");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Nearest,
    Downward,
    Upward,
    TowardZero,
}

impl Rounding {
    pub const DIRECTED: [Self; 3] = [Self::Downward, Self::Upward, Self::TowardZero];

    /// Runs `work` in this mode, and then rounds to nearest again.
    #[inline(never)]
    pub fn during<R>(self, work: impl FnOnce() -> R) -> R {
        struct Restore;
        impl Drop for Restore {
            fn drop(&mut self) {
                fesetround(0);
            }
        }
        let numbers =
            if ON_X86 { [0, 1 << 10, 2 << 10, 3 << 10] } else { [0, 2 << 22, 1 << 22, 3 << 22] };
        let _restore = Restore;
        assert!(!IS_KNOWN || fesetround(numbers[self as usize]) == 0);
        apart(work)
    }
}

/// The exceptions that programs trap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    pub invalid: bool,
    pub division: bool,
    pub overflow: bool,
}

impl Flags {
    pub fn raised_by<R>(work: impl FnOnce() -> R) -> (R, Self) {
        let bits = if ON_X86 { [1, 4, 8] } else { [1, 2, 4] };
        feclearexcept(bits.iter().sum());
        let result = apart(work);
        let [invalid, division, overflow] = bits.map(|bit| IS_KNOWN && fetestexcept(bit) != 0);
        (result, Self { invalid, division, overflow })
    }

    pub fn are_among(self, allowed: Self) -> bool {
        self.invalid <= allowed.invalid
            && self.division <= allowed.division
            && self.overflow <= allowed.overflow
    }
}

/// The compiler would move arithmetic past a change of mode, but not out of a call.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    std::hint::black_box(std::hint::black_box(work)())
}
