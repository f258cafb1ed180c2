//! A reduction as it is defined: result by result, and term by term.
//!
//! `kernel` takes the terms. `few` runs it with the least to set up, and `any` on a job of any size with
//! the least code.

mod any;
mod few;
mod kernel;

pub use any::run;
pub use few::{FEW_TERMS, run_few};
