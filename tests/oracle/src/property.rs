//! Runs a scenario on seeded bytes, at every level that the processor has.

#![forbid(unsafe_code)]

use crate::choices::Choices;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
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

fn setting(name: &str) -> Option<u32> {
    Some(std::env::var(name).ok()?.parse().expect(name))
}

/// Runs `cases` cases per level. `TRIOT_TEST_CASES` lowers that, and `TRIOT_TEST_SEED` picks others.
pub fn check(cases: u32, scenario: impl Fn(&mut Choices)) {
    let cases = setting("TRIOT_TEST_CASES").map_or(cases, |most| most.min(cases));
    let mut seed = u64::from(setting("TRIOT_TEST_SEED").unwrap_or(0)) << 8;
    at_each_level(|| {
        seed += 1;
        let mut runner = TestRunner::new(Config {
            cases,
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            max_shrink_iters: 0,
            ..Config::default()
        });
        let outcome = runner.run(&prop::collection::vec(any::<u8>(), 600), |bytes| {
            scenario(&mut Choices::new(&bytes));
            Ok(())
        });
        assert!(outcome.is_ok(), "the case above failed at {:?}", cpu::level());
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
pub fn replay(bytes: &[u8], scenario: fn(&mut Choices)) {
    let mut choices = Choices::new(bytes);
    if cpu::set_level(choices.pick(Level::ALL)).is_ok() {
        scenario(&mut choices);
    }
}
