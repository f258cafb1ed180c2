//! How the built-in operations are done fast. An engine knows no operation by name.

pub mod scratch;

mod blocks;

mod streaming;

pub mod permute;

pub mod cascade;

pub mod map;

pub mod find;

pub mod reduce;

pub mod slide;
