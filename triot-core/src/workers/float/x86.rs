//! The vector unit's MXCSR, and the x87 unit, which serves C's `long double` and `fegetround`.

use core::arch::asm;

/// The exception flags, at the same place in MXCSR and in the x87 status word.
const FLAGS: u32 = 0x3f;

pub(super) struct Environment {
    /// As `fnstenv` stores it: the control word, the status word, and five more.
    x87: [u32; 7],
    mxcsr: u32,
}

impl Environment {
    #[inline]
    pub fn current() -> Self {
        let (mut x87, mut mxcsr) = ([0; 7], 0);
        // SAFETY: this writes the two variables. `fnstenv` also masks all exceptions, which `fldcw`
        // undoes. The clobbers see to it that the x87 registers are recorded as empty.
        unsafe {
            asm!(
                "fnstenv [{x87}]", "fldcw [{x87}]", "stmxcsr [{mxcsr}]",
                x87 = in(reg) &raw mut x87, mxcsr = in(reg) &raw mut mxcsr,
                clobber_abi("C"), options(nostack),
            );
        }
        Self { x87, mxcsr }
    }

    #[inline]
    pub fn install(&self) {
        // SAFETY: the values came from `current`, so no reserved bit is set, and they leave the x87
        // registers empty, as the clobbers require.
        unsafe {
            asm!(
                "fldenv [{x87}]", "ldmxcsr [{mxcsr}]",
                x87 = in(reg) &self.x87, mxcsr = in(reg) &self.mxcsr,
                clobber_abi("C"), options(nostack),
            );
        }
    }

    #[inline]
    pub fn flags(&self) -> u32 {
        (self.mxcsr | self.x87[1]) & FLAGS
    }

    /// C looks for flags in both units. Setting one in this unit never traps.
    #[inline]
    pub fn with_flags(self, flags: u32) -> Self {
        Self { mxcsr: self.mxcsr | flags & FLAGS, ..self }
    }
}
