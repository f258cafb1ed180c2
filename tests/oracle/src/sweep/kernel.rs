//! Arithmetic whose results tell which elements met, and in what order.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A step of a hash.
pub fn mix(state: u32, value: u32) -> u32 {
    (state ^ value).wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_add(1)
}

/// What an element of a lane keeps of the state. It fits every operand's type.
pub fn stored(state: u32) -> u16 {
    state as u16
}

/// Each call mixes elements into a state, from the last operand to the first.
///
/// Over lanes, each written element keeps the state so far. An accumulation mixes its sources
/// alone, and merges the state into each destination.
pub struct Kernel {
    /// The calls so far, if their order is promised.
    calls: Option<AtomicU32>,
    commutes: bool,
    digest: AtomicU32,
}

impl Kernel {
    pub(super) fn new(numbers_calls: bool, commutes: bool) -> Self {
        Self { calls: numbers_calls.then(AtomicU32::default), commutes, digest: 0.into() }
    }

    pub fn first_state(&self) -> u32 {
        self.calls.as_ref().map_or(0, |calls| calls.fetch_add(1, Relaxed))
    }

    /// Leaves a trace also of lanes that are empty, or only read.
    pub fn end_lanes(&self, state: u32) {
        self.digest.fetch_add(mix(state, 0), Relaxed);
    }

    pub fn merge(&self, into: u32, state: u32) -> u32 {
        if self.commutes { into.wrapping_add(state) } else { mix(into, state) }
    }

    pub(super) fn digest(&self) -> u32 {
        self.digest.load(Relaxed)
    }
}
