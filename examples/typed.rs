//! Builds a pipeline of any length, checks it against a specification, and proves that an optimisation keeps it.
//!
//! `cargo run --no-default-features --example typed`

#![allow(clippy::print_stdout)]

use pomsh::values::{Expression, Hypothesis, Pomset, Theory};
use pomsh::{Error, Limits, Solver};
use std::time::Duration;

const WORKERS: usize = 3;

fn main() -> Result<(), Error> {
    let mut limits = Limits::default();
    limits.timeout = Some(Duration::from_secs(10));
    let solver = Solver::new(limits);

    let [fetch, work, store, log] = ["fetch", "work", "store", "log"].map(Expression::letter);
    let workers = (1..WORKERS).fold(work.clone(), |others, _| work.beside(&others));
    let round = fetch.then(&workers.then(&store));
    let server = round.star();
    println!("the server is {server}");
    println!("after a fetch it is {}", solver.derivative(&server, "fetch")?);
    println!("it can do two rounds: {}", solver.contains(&server, &Pomset::try_from(&round.then(&round))?)?);

    let automaton = solver.automaton(&server)?;
    let any_width = fetch.then(&work.parallel_star()).then(&store).star();
    println!("it meets the specification: {}", solver.inclusion(&automaton, &any_width)?.text());
    println!(
        "which also allows {}",
        solver.equivalence(&automaton, &any_width)?.witness().unwrap_or("nothing")
    );

    // If a log entry can wait for a round, all of them can wait for the end.
    let can_wait = Theory::from_iter([Hypothesis::AtMost(log.then(&round), round.then(&log))]);
    let batched = Hypothesis::AtMost((&round + &log).star(), server.then(&log.star()));
    let proof = solver.prove(&batched, &can_wait)?;
    println!("logging can be batched: {}, certified: {}", proof.text(), proof.is_certified() == Some(true));
    Ok(())
}
