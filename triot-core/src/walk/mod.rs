//! Runs a plan: moves through its loops and hands blocks to a kernel.
//!
//! The walker knows nothing of element types or of the kernel, so it is compiled once per number
//! of operands. It computes addresses and never reads through one: that is the kernel's business.

#![forbid(unsafe_code)]

mod block;
mod cursor;
mod finder;
mod nest;
mod position;
mod prefetch;
mod trial;
mod walker;

pub use block::{Block, Flow, Kernel, Planes};
pub use cursor::Cursor;
pub use finder::Finder;
pub use walker::walk;

pub(crate) use block::{offset, prefetch_ahead};
pub(crate) use position::Position;
pub(crate) use prefetch::prefetch_bytes;
