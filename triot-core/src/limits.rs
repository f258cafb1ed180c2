//! Limits that are fixed when the library is built.

#![forbid(unsafe_code)]

/// The largest rank: 32, unless `TRIOT_MAX_RANK` in the build's environment lowers it.
pub const MAX_RANK: usize = match option_env!("TRIOT_MAX_RANK") {
    None => 32,
    Some(text) if text.is_empty() => 32,
    Some(text) => match usize::from_str_radix(text, 10) {
        Ok(rank @ 1..=32) => rank,
        _ => panic!("TRIOT_MAX_RANK must be a number from 1 to 32"),
    },
};

/// The largest number of operands in one traversal.
pub const MAX_OPERANDS: usize = 8;

pub use crate::profile::BARE_METAL;

/// The size of a cache line that blocks and tiles are planned for.
pub(crate) const CACHE_LINE: usize = 64;
