//! FPCR, which has the mode, and FPSR, which has the flags.

use core::arch::asm;

/// The cumulative exception flags of FPSR.
const FLAGS: u32 = 0x9f;

pub(super) struct Environment {
    control: u64,
    status: u64,
}

impl Environment {
    #[inline]
    pub fn current() -> Self {
        let (control, status);
        // SAFETY: this only reads two registers that any program may.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack));
        }
        Self { control, status }
    }

    #[inline]
    pub fn install(&self) {
        // SAFETY: the values came from `current`, with at most some flags changed or traps
        // turned off, so no reserved bit is set.
        unsafe {
            asm!(
                "msr fpcr, {}", "msr fpsr, {}",
                in(reg) self.control, in(reg) self.status, options(nostack),
            );
        }
    }

    #[inline]
    pub fn flags(&self) -> u32 {
        self.status as u32 & FLAGS
    }

    #[inline]
    pub fn with_flags(self, flags: u32) -> Self {
        Self { status: self.status | u64::from(flags & FLAGS), ..self }
    }
}

/// A time without traps. It has the environment from before.
pub(super) struct Silence(Environment);

impl Silence {
    const INVALID: u64 = 1;
    const DIVISION: u64 = 2;
    const OVERFLOW: u64 = 4;
    const TRAPS: u64 = (FLAGS as u64) << 8;

    #[inline]
    pub fn start() -> Self {
        let before = Environment::current();
        if before.control & Self::TRAPS != 0 {
            Environment { control: before.control & !Self::TRAPS, ..before }.install();
        }
        Self(before)
    }

    #[inline]
    pub fn end(self) -> super::Raised {
        let (Self(before), now) = (self, Environment::current());
        let raised =
            now.status & !before.status & (Self::INVALID | Self::DIVISION | Self::OVERFLOW);
        if raised != 0 || now.control != before.control {
            Environment { control: before.control, status: now.status ^ raised }.install();
        }
        super::Raised {
            invalid: raised & Self::INVALID != 0,
            overflow: raised & Self::OVERFLOW != 0,
        }
    }
}
