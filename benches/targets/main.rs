//! Runs the workloads beside their peers, and prints tables of ratios and peak memory.
//!
//! `cargo bench` runs them all, and `cargo bench -- matching parsing` those of these names.
//! `docs/performance.md` has the method.

#![allow(clippy::print_stdout)]

mod branching;
mod certifying;
mod combining;
mod exchange;
mod inclusions;
mod inputs;
mod laws;
mod measure;
mod multisets;
mod posets;
mod replaying;
mod row;
mod rows;
mod searches;
mod slow_inputs;
mod theories;
mod tptp;
mod word_automata;
mod words;

use row::Row;
use std::process::ExitCode;

type Workload = fn() -> Vec<Row>;

/// By the question that they answer.
const WORKLOADS: &[(&str, &[(&str, Workload)])] = &[
    (
        "How soon is a claim with premises settled?",
        &[
            ("laws-with-premises", theories::conditional_laws),
            ("hypotheses", theories::problems),
            ("memory-models", theories::memory_models),
            ("derived-claims", rows::derived_claims),
            ("long-theories", rows::long_theories),
            ("several-lemmas", rows::several_lemmas),
            ("operators", theories::operators),
            ("programs", theories::programs),
        ],
    ),
    (
        "What does a certificate cost?",
        &[("certifying", certifying::certifying), ("replaying", replaying::replaying)],
    ),
    ("How far does a search get?", &[("searching", searches::round_trips), ("finding-laws", laws::finding)]),
    (
        "How does it compare with tools for words?",
        &[
            ("determinising", words::determinising),
            ("equivalence", words::equivalence),
            ("model-checking", word_automata::inclusions),
            ("minimising", word_automata::minimal_automata),
            ("elimination", words::elimination),
            ("matching", words::matching),
            ("parsing", words::parsing),
        ],
    ),
    (
        "How large may a pomset be?",
        &[("long-pomsets", multisets::scaling), ("wide-pomsets", multisets::wide_pomsets)],
    ),
    (
        "How soon are languages with threads compared?",
        &[
            ("round-trips", multisets::round_trips),
            ("stars-of-sums", multisets::stars_of_sums),
            ("parities", multisets::parities),
            ("awkward-inputs", slow_inputs::faults),
        ],
    ),
    (
        "What does the exchange law cost?",
        &[
            ("closures", exchange::closures),
            ("many-threads", exchange::many_threads),
            ("shuffles", exchange::shuffled_words),
            ("interleavings", exchange::interleavings),
            ("posets", posets::dependency_graphs),
        ],
    ),
    (
        "What do intersection and difference cost?",
        &[
            ("random-pairs", combining::random_questions),
            ("unbuilt-results", combining::unbuilt_results),
            ("parallel-stars", slow_inputs::parallel_stars),
        ],
    ),
    (
        "What do branching languages cost?",
        &[("branching", branching::random_automata), ("counting", branching::counting)],
    ),
    ("How soon does it start?", &[("start", multisets::start_up)]),
];

fn main() -> ExitCode {
    let chosen = Vec::from_iter(std::env::args().skip(1).filter(|argument| !argument.starts_with('-')));
    let names =
        Vec::from_iter(WORKLOADS.iter().flat_map(|(_, workloads)| *workloads).map(|workload| workload.0));
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        println!("no workload is named `{unknown}`; there are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    let is_chosen = |name: &str| chosen.is_empty() || chosen.iter().any(|own| own == name);
    for (question, workloads) in WORKLOADS {
        let workloads = Vec::from_iter(workloads.iter().filter(|(name, _)| is_chosen(name)));
        if workloads.is_empty() {
            continue;
        }
        println!(
            "## {question}\n\n| workload | what | pomsh | peer | target | met |\n|---|---|---|---|---|---|"
        );
        for (name, workload) in workloads {
            for (place, row) in workload().iter().enumerate() {
                println!("| {} | {row} |", if place == 0 { name } else { "" });
            }
        }
        println!();
    }
    ExitCode::SUCCESS
}
