//! Runs a scenario on seeded bytes. `TRIOT_TEST_SEED` picks other seeds, and `TRIOT_TEST_CASES`
//! limits the number of cases.

#![forbid(unsafe_code)]

use crate::choices::{Choices, noise};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub(crate) fn setting(name: &str) -> Option<u32> {
    Some(std::env::var(name).ok()?.parse().expect(name))
}

/// Different series have different cases. A scenario that fails prints its own case.
pub(crate) fn passes(series: u8, cases: u32, scenario: impl Fn(&mut Choices)) -> bool {
    let seed = u64::from(setting("TRIOT_TEST_SEED").unwrap_or(0)) << 8 | u64::from(series);
    let mut runner = TestRunner::new(Config {
        cases: setting("TRIOT_TEST_CASES").map_or(cases, |most| most.min(cases)),
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    });
    let outcome = runner.run(&any::<u32>(), |seed| {
        let mut next = noise(seed as usize);
        scenario(&mut Choices::new(&[(); 600].map(|()| next() as u8)));
        Ok(())
    });
    outcome.is_ok()
}

pub fn check(cases: u32, scenario: impl Fn(&mut Choices)) {
    assert!(passes(0, cases, scenario), "the case above failed");
}
