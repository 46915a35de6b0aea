//! Runs the workloads beside their peers, and prints a table of ratios and peak memory.
//!
//! `cargo bench` runs them all, and `cargo bench -- A D` some. `docs/performance.md` has the method.

#![allow(clippy::print_stdout)]

mod combining;
mod exchange;
mod inputs;
mod laws;
mod measure;
mod multisets;
mod row;
mod searches;
mod slow_inputs;
mod theories;
mod tptp;
mod word_automata;
mod words;

use row::Row;

type Workload = fn() -> Vec<Row>;

const WORKLOADS: &[(&str, Workload)] = &[
    ("A", words::determinising),
    ("B", words::equivalence),
    ("C", words::elimination),
    ("D", words::matching),
    ("E", words::parsing),
    ("F", multisets::stars_of_sums),
    ("G", multisets::parities),
    ("H", multisets::scaling),
    ("I", multisets::wide_pomsets),
    ("J", multisets::round_trips),
    ("K", multisets::start_up),
    ("L", word_automata::inclusions),
    ("M", searches::round_trips),
    ("N", exchange::closures),
    ("O", exchange::many_threads),
    ("P", exchange::shuffled_words),
    ("Q", exchange::interleavings),
    ("R", combining::random_questions),
    ("S", slow_inputs::faults),
    ("T", theories::conditional_laws),
    ("U", theories::problems),
    ("V", theories::programs),
    ("W", laws::finding),
    ("X", combining::unbuilt_results),
    ("Y", word_automata::minimal_automata),
    ("Z", slow_inputs::parallel_stars),
];

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("| | workload | pomsh | peer | target | met |\n|---|---|---|---|---|---|");
    for (name, workload) in
        WORKLOADS.iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|c| c == name))
    {
        for Row { what, ours, peer, target, met } in workload() {
            let met = match met {
                _ if target.is_empty() => "",
                Some(true) => "yes",
                Some(false) => "NO",
                None => "not measured",
            };
            println!("| {name} | {} | {ours} | {peer} | {target} | {met} |", what.replace('|', "\\|"));
        }
    }
}
