//! Makes the Rust examples in the manual into tests.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/rust.md")]
mod rust {}
