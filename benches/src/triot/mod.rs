//! triot from Rust, as a user would write each task. Every call makes its views.

#![forbid(unsafe_code)]

pub mod builtin;
pub mod closure;

use crate::problem::Problem;
use triot_core::{Error, Workers};

pub type Contender = fn(&mut Problem) -> Result<f64, Error>;

#[inline(always)]
fn workers(problem: &Problem) -> Workers<'static> {
    Workers::threads(problem.threads)
}
