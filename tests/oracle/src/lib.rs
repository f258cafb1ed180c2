//! One naive oracle, and the scenarios that hold triot's two interfaces to it.
//!
//! A scenario draws a whole test case from a string of bytes. The property tests supply seeded
//! bytes, and the fuzzer its own.

// Each module imports only from those above it.
pub mod choices;

pub mod memory;

pub mod float_mode;

pub mod dtype;

pub mod layout;

pub mod view_model;

pub mod seeded;

#[cfg(feature = "scenarios")]
pub mod array;

#[cfg(feature = "scenarios")]
pub mod terms;

#[cfg(feature = "scenarios")]
pub mod contraction;

#[cfg(feature = "scenarios")]
pub mod convolution;

#[cfg(feature = "scenarios")]
pub mod naive;

#[cfg(feature = "scenarios")]
pub mod special;

#[cfg(feature = "scenarios")]
pub mod case;

#[cfg(feature = "scenarios")]
pub mod filters;

#[cfg(feature = "scenarios")]
pub mod sweep;

#[cfg(feature = "scenarios")]
pub mod rust_api;

#[cfg(feature = "c-api")]
pub mod c_api;

#[cfg(feature = "scenarios")]
pub mod property;
