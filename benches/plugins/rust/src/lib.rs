//! The rivals that are written in Rust, behind the interface of `problem.h`.

#[macro_use]
#[path = "../../problem.rs"]
mod problem;

mod with_ndarray;
#[cfg(feature = "strided-kernel")]
mod with_strided;
#[cfg(feature = "tropical-gemm")]
mod with_tropical;
