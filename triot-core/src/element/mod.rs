//! The number types, and the algebras over them.

#![forbid(unsafe_code)]

mod number;

pub use number::{Float, Number, Real};
