//! Tests a conjecture, walks its counterexample, and lists the forks of an automaton.
//!
//! `cargo run --no-default-features --example explore`

#![allow(clippy::print_stdout)]

use pomsh::values::{Parts, Pomset, Transition, Value};
use pomsh::{Error, Session};

/// The most events that can happen at once.
fn width(u: &Pomset) -> u64 {
    match u.parts() {
        Parts::Empty => 0,
        Parts::Letter(_) => 1,
        Parts::Sequence(factors) => factors.iter().map(width).max().unwrap_or(0),
        Parts::Parallel(components) => components.iter().map(|(v, copies)| width(v) * copies).sum(),
    }
}

fn main() -> Result<(), Error> {
    let mut session = Session::new();
    session.run("let e = (a || b)! . c")?;

    let answer = session.eval("e <= (a + b + a || b)* . c")?;
    println!("{}", answer.text());
    if let Some((text, witness)) = answer.witness().zip(answer.witness_pomset()) {
        println!("{text} has width {}", width(witness));
    }

    if let Some(Value::Automaton(automaton)) = session.eval("automaton(e)")?.value() {
        for transition in &automaton.transitions {
            if let &Transition::Gamma { from, threads: [r, s], .. } = transition {
                let [from, r, s] = [from, r, s].map(|q| &automaton.states[q]);
                println!("{from} forks into {r} and {s}");
            }
        }
    }
    Ok(())
}
