//! Inclusion and complement of random branching automata, and counting at a size that no listing reaches.

use crate::combining::{SAMPLES, of_random};
use crate::measure::pomsh;
use crate::row::Row;
use fastrand::Rng;
use pomsh::{Answer, Kind, Verdict};

const STATES: usize = 6;
const JUNCTIONS: usize = 3;
/// With as many steps as states, and with as many as a complete deterministic automaton on two letters has.
const STEPS: [usize; 2] = [STATES, 2 * STATES];

fn state(rng: &mut Rng) -> String {
    format!("q{}", rng.usize(..STATES))
}

/// Two, or three with chance 1/5.
fn threads(rng: &mut Rng) -> String {
    let count = if rng.usize(..5) == 0 { 3 } else { 2 };
    Vec::from_iter((0..count).map(|_| state(rng))).join(", ")
}

fn step(rng: &mut Rng) -> String {
    format!("delta({}, {}) = {}", state(rng), rng.char('a'..='b'), state(rng))
}

fn rows(steps: usize, rng: &mut Rng) -> String {
    let mut rows = vec![format!("start q0; accept {}, {}", state(rng), state(rng))];
    rows.extend((0..steps).map(|_| step(rng)));
    for _ in 0..JUNCTIONS {
        rows.push(format!("fork({}) = {}", state(rng), threads(rng)));
        rows.push(format!("join({}) = {}", threads(rng), state(rng)));
    }
    rows.join("; ")
}

pub fn random_automata() -> Vec<Row> {
    let is_decided = |answer: &Answer| matches!(answer.verdict(), Some(Verdict::True | Verdict::False));
    let mut table = Vec::new();
    for steps in STEPS {
        let what = |question: &str| format!("{question}, for {SAMPLES} random automata with {steps} steps");
        let unrelated = |rng: &mut Rng| {
            format!("branching {{ {} }} <= branching {{ {} }}", rows(steps, rng), rows(steps, rng))
        };
        table.push(of_random(what("`A <= B`"), unrelated, is_decided));
        let near = |rng: &mut Rng| {
            let shared = rows(steps, rng);
            format!("branching {{ {shared}; {} }} <= branching {{ {shared} }}", step(rng))
        };
        table.push(of_random(what("`A <= B` where A is B with one more step"), near, is_decided));
        let complement = |rng: &mut Rng| format!("complement(branching {{ {} }})", rows(steps, rng));
        table.push(of_random(what("`complement(A)`"), complement, |answer| answer.kind() == Kind::Grammar));
    }
    table
}

pub fn counting() -> Vec<Row> {
    let questions = ["count(All, 200) > 10^128", "size(sample(All, 200)) == 200"];
    let row = |question: &str| {
        let cost = pomsh(&format!("let All = complement(0, letters = [a])\n{question}"), "true");
        Row::within(&format!("`{question}`, of all pomsets over one letter"), cost, 1.0, "under 1 s")
    };
    questions.map(row).into()
}
