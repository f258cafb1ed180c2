//! Runs a scenario on seeded bytes, at every level that the processor has.

#![forbid(unsafe_code)]

use crate::choices::Choices;
use crate::seeded::{passes, setting};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Mutex, PoisonError};
use triot_core::cpu::{self, Level};

/// The level is global, so tests that choose it take turns.
pub fn at_each_level(mut test: impl FnMut()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    for &level in Level::ALL.iter().filter(|level| level.is_supported()) {
        cpu::set_level(level).unwrap();
        test();
    }
}

/// Runs `cases` cases per level.
pub fn check(cases: u32, scenario: impl Fn(&mut Choices)) {
    at_each_level(|| {
        let level = cpu::level();
        assert!(passes(level as u8, cases, &scenario), "the case above failed at {level:?}");
    });
}

/// As [`check`], on arrays of about `elements`. Emulators, which lower the cases, get one.
pub fn check_large(cases: u32, elements: usize, scenario: impl Fn(&mut Choices)) {
    check(if setting("TRIOT_TEST_CASES").is_some() { 1 } else { cases }, |c| {
        c.large = elements;
        scenario(c);
    });
}

/// Runs the one case that a fuzzer's bytes stand for, at the level that they choose.
///
/// Most cases are small. A hash picks the others, because a fuzzer that could would favour them: they
/// reach more code, but each costs as much as a hundred small ones.
pub fn replay(bytes: &[u8], scenario: fn(&mut Choices)) {
    let mut choices = Choices::new(bytes);
    choices.thrift = match BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes) % 256 {
        0 => 1,
        1..16 => 12,
        _ => 150,
    };
    if cpu::set_level(choices.pick(Level::ALL)).is_ok() {
        scenario(&mut choices);
    }
}
