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

pub(super) struct Silence;

impl Silence {
    pub fn start() -> Self {
        Self
    }

    pub fn end(self) -> super::Raised {
        super::Raised::default()
    }
}
