//! Runs a property on seeded cases.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const DEFAULT_SEED: u64 = 181_203_058;

fn number_from_environment<N: std::str::FromStr>(name: &str) -> Option<N> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}

/// The number of cases asked for, if this is a long run.
pub fn requested_cases() -> Option<u32> {
    number_from_environment("PROPTEST_CASES")
}

struct SetAside;

/// Leaves the current case, which then counts neither as a pass nor as a failure.
pub fn set_case_aside() -> ! {
    resume_unwind(Box::new(SetAside))
}

/// Panics with a shrunk input if `property` panics on one of at least `cases` inputs.
pub fn check<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases: cases.max(requested_cases().unwrap_or(0)),
        rng_seed: RngSeed::Fixed(number_from_environment("PROPTEST_RNG_SEED").unwrap_or(DEFAULT_SEED)),
        failure_persistence: None,
        max_shrink_iters: 5_000,
        max_shrink_time: 20_000,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&inputs, |input| {
        match catch_unwind(AssertUnwindSafe(|| property(input))) {
            Ok(()) => Ok(()),
            Err(cause) if cause.is::<SetAside>() => Err(TestCaseError::reject("timed out")),
            Err(cause) => resume_unwind(cause),
        }
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// As [`check`], and `property` must give each of `outcomes` at least once. This keeps a generator from
/// drifting to where one branch of a property is never tried.
pub fn check_reaching<S: Strategy, Outcome: Ord + std::fmt::Debug>(
    outcomes: &[Outcome],
    cases: u32,
    inputs: S,
    property: impl Fn(S::Value) -> Outcome,
) {
    let reached = RefCell::new(BTreeSet::new());
    check(cases, inputs, |input| {
        let outcome = property(input);
        reached.borrow_mut().insert(outcome);
    });
    for outcome in outcomes {
        assert!(reached.borrow().contains(outcome), "no case had the outcome {outcome:?}");
    }
}

/// The outcomes of a property that should meet both answers to its question.
pub const BOTH: &[bool] = &[false, true];
