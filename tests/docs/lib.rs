//! Makes the Rust examples in the manual into tests.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/rust.md")]
mod rust {}

#[doc = include_str!("../abi/released/0.1.1/manual-0.1.1.md")]
mod released_0_1_1 {}
