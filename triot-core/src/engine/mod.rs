//! How the built-in operations are done fast. An engine knows no operation by name.

pub mod scratch;

pub mod map;

pub mod find;

pub mod permute;

pub mod reduce;

pub mod slide;
