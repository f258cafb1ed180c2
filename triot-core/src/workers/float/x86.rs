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

/// A time without traps. It has the environment from before.
pub(super) struct Silence {
    mxcsr: u32,
    /// On 32-bit systems the x87 unit converts 64-bit integers. Elsewhere triot never uses it.
    both_units: [Environment; cfg!(target_arch = "x86") as usize],
}

impl Silence {
    const INVALID: u32 = 1;
    const DIVISION: u32 = 4;
    const OVERFLOW: u32 = 8;
    const NO_TRAPS: u32 = FLAGS << 7;

    #[inline]
    pub fn start() -> Self {
        let both_units = core::array::from_fn(|_| Environment::current());
        let silence = Self { mxcsr: mxcsr(), both_units };
        for &Environment { mut x87, mxcsr } in &silence.both_units {
            x87[0] |= FLAGS;
            Environment { x87, mxcsr }.install();
        }
        change_mxcsr(silence.mxcsr, silence.mxcsr | Self::NO_TRAPS);
        silence
    }

    #[inline]
    pub fn end(self) -> super::Raised {
        let now = mxcsr();
        let raised = now & !self.mxcsr & (Self::INVALID | Self::DIVISION | Self::OVERFLOW);
        for &Environment { x87, .. } in &self.both_units {
            Environment { x87, mxcsr: now }.install();
        }
        change_mxcsr(now, self.mxcsr | (now & FLAGS & !raised));
        super::Raised {
            invalid: raised & Self::INVALID != 0,
            overflow: raised & Self::OVERFLOW != 0,
        }
    }
}

#[inline]
fn mxcsr() -> u32 {
    let mut value = 0;
    // SAFETY: this only writes the variable.
    unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut value, options(nostack, preserves_flags)) };
    value
}

/// Writing takes far longer than reading, and is seldom needed.
#[inline]
fn change_mxcsr(old: u32, new: u32) {
    if new != old {
        // SAFETY: the value was read from the register, and only its flags and traps are changed.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &new, options(nostack)) };
    }
}
