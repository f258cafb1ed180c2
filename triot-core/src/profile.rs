//! All that differs between a hosted build and a small one.
//!
//! Without an operating system, flash and stack are scarce and caches are rare. Code that only
//! buys speed on a large machine is left out, and scratch tiles are small. Other modules never ask
//! which build this is: they use a name from here that says what changes.

#![forbid(unsafe_code)]

/// For the places that have no name of their own here yet.
pub const BARE_METAL: bool = SMALL;

const SMALL: bool = cfg!(target_os = "none");

// Planning and walking.

// The engines of the built-in operations.

/// Whether built-in operations work on vectors, and not on one element at a time.
pub const USES_VECTORS: bool = !SMALL;
