//! The number types, and the algebras over them.

#![forbid(unsafe_code)]

mod algebra;
mod elementary;
mod extreme;
mod number;
pub mod operator;
mod relative;
mod semiring;
mod sum;

pub(crate) use algebra::V;
pub use algebra::{Algebra, Partial, Quick, Running};
pub use extreme::{FirstGreatest, GreatestWord, MaxPlus, MaxProduct, MinPlus, Morphology};
pub use number::{Float, Fraction, Integer, Number, Real};
pub use relative::{LogSumExp, Norm};
pub use semiring::Semiring;
pub use sum::{ExactSum, Magnitudes, Squares, SumProduct, WordSum};
