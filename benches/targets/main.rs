//! Runs the workloads A to K beside their peers, and prints a table of ratios and peak memory.
//!
//! `cargo bench` runs them all, and `cargo bench -- A D` some. `docs/performance.md` has the method.

#![allow(clippy::print_stdout)]

mod inputs;
mod measure;
mod multisets;
mod words;

/// One line of the table.
struct Row {
    what: String,
    ours: String,
    peer: String,
    target: &'static str,
    /// `None` if the peer is not installed.
    met: Option<bool>,
}

impl Row {
    fn within(what: &str, ours: measure::Cost, seconds: f64, target: &'static str) -> Self {
        Self {
            what: what.into(),
            ours: ours.to_string(),
            peer: String::new(),
            target,
            met: Some(ours.seconds < seconds),
        }
    }
}

type Workload = fn() -> Vec<Row>;

const WORKLOADS: [(&str, Workload); 11] = [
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
];

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("| | workload | pomsh | peer | target | met |\n|---|---|---|---|---|---|");
    for (name, workload) in
        WORKLOADS.into_iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|c| c == name))
    {
        for Row { what, ours, peer, target, met } in workload() {
            let met = met.map_or("peer not installed", |met| if met { "yes" } else { "NO" });
            println!("| {name} | {} | {ours} | {peer} | {target} | {met} |", what.replace('|', "\\|"));
        }
    }
}
