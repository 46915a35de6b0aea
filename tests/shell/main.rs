//! The shell as its users meet it: the prompt, the command line, files and limits.

#[path = "../common/mod.rs"]
mod common;

mod branching;
mod certificates;
mod claims;
mod command_line;
mod encodings;
mod examples;
mod folder;
mod graphs;
#[cfg(target_os = "linux")]
mod huge_inputs;
mod importing;
mod laws;
mod lemmas;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod long_pomsets;
mod messages;
mod misleading;
mod misreadings;
mod mutations;
mod operators;
#[cfg(unix)]
mod pty;
mod round_trips;
mod rows;
mod storage;
mod surroundings;
#[cfg(unix)]
mod terminal;
mod theories;
mod word_automata;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1812), failure_persistence: None, ..Config::default() }
}

/// The objects that `--json` printed.
fn records(run: &common::Run) -> Vec<serde_json::Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The standard output of a run that succeeded and had nothing else to say.
#[track_caller]
fn quiet(run: common::Run) -> String {
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    run.stdout
}
