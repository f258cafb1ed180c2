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
        // SAFETY: the values came from `current`, so no reserved bit is set.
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
