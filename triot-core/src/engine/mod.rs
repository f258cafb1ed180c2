//! How the built-in operations are done fast. An engine knows no operation by name.
//!
//! Each is entered safely, with [`Input`](crate::view::Input)s and an [`Output`](crate::view::Output).
//! It compares their shapes, and describes the work as a nest that reaches only their elements.

// Each module imports only from those above it, but for `small`: it stands in for several engines,
// and shares their description of a job.
pub mod scratch;

mod blocks;

mod streaming;

pub mod cascade;

mod small;

pub mod copy;

pub mod map;

pub mod find;

pub mod reduce;

pub mod matrix;

pub mod slide;

#[cfg(feature = "fft")]
mod fourier;

#[cfg(not(feature = "fft"))]
impl<T> slide::Correlation<'_, '_, T> {
    /// This build has no transforms.
    #[inline(always)]
    pub fn by_transforms(&mut self, _: &crate::Workers) -> bool {
        false
    }
}
