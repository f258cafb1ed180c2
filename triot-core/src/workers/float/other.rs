//! Processors that have one mode only, as WebAssembly does, or whose mode triot does not carry.

#![forbid(unsafe_code)]

pub(super) struct Environment;

impl Environment {
    #[inline]
    pub fn current() -> Self {
        Self
    }

    #[inline]
    pub fn install(&self) {}

    #[inline]
    pub fn flags(&self) -> u32 {
        0
    }

    #[inline]
    pub fn with_flags(self, _: u32) -> Self {
        self
    }
}
