//! Posets: the schedules and plans of a dependency graph, and reading a large one.

use crate::measure::pomsh;
use crate::row::Row;
use fastrand::Rng;
use std::fmt::Write;

/// Chains side by side, with a few dependencies from one to a later job of another.
fn dependencies(width: usize, length: usize, letter: impl Fn(usize, usize) -> String) -> String {
    let mut rng = Rng::with_seed(35);
    let mut rows = vec!["j0_0 < j1_1".to_owned()];
    for chain in 0..width {
        for step in 0..length {
            rows.push(format!("j{chain}_{step}: {}", letter(chain, step)));
            if step > 0 {
                rows.push(format!("j{chain}_{} < j{chain}_{step}", step - 1));
            }
            if step > 1 && rng.usize(..5) == 0 {
                rows.push(format!("j{}_{} < j{chain}_{step}", rng.usize(..width), rng.usize(..step)));
            }
        }
    }
    format!("let P = poset {{ {} }}", rows.join("; "))
}

/// Adds the edges of a random series-parallel order on these nodes, and gives its first and its last nodes.
fn series_parallel(nodes: std::ops::Range<usize>, rng: &mut Rng, edges: &mut String) -> [Vec<usize>; 2] {
    if nodes.len() == 1 {
        return [vec![nodes.start], vec![nodes.start]];
    }
    let cut = rng.usize(nodes.start + 1..nodes.end);
    let [first, before] = series_parallel(nodes.start..cut, rng, edges);
    let [after, last] = series_parallel(cut..nodes.end, rng, edges);
    if rng.usize(..3) == 0 {
        return [[first, after].concat(), [before, last].concat()];
    }
    for x in before {
        after.iter().for_each(|y| writeln!(edges, "  n{x} -> n{y};").unwrap());
    }
    [first, last]
}

pub fn dependency_graphs() -> Vec<Row> {
    let mut rows = Vec::new();
    let mut add = |what: &str, script: String, expected| {
        rows.push(Row::within(what, pomsh(&script, expected), 1.0, "under 1 s"))
    };
    for (letters, kinds) in [("distinct letters", usize::MAX), ("3 letters", 3)] {
        let letter = |chain: usize, step: usize| format!("a{}", (chain * 7 + step) % kinds);
        let stage =
            |step| format!("({})", Vec::from_iter((0..5).map(|chain| letter(chain, step))).join(" || "));
        let plan = Vec::from_iter((0..6).map(stage)).join(" . ");
        let wide = dependencies(5, 6, letter);
        add(
            &format!("`interleavings` of 30 jobs of width 5, with {letters}"),
            format!("{wide}\nempty(interleavings(P))"),
            "false",
        );
        add(
            &format!("a plan of 6 stages `refines` them, with {letters}"),
            format!("{wide}\n{plan} refines P"),
            "true",
        );
        let narrow = dependencies(3, 4, letter);
        add(
            &format!("`closure` of 12 jobs of width 3, with {letters}"),
            format!("{narrow}\nempty(closure(P))"),
            "false",
        );
    }
    let mut random = String::new();
    series_parallel(0..100_000, &mut Rng::with_seed(35), &mut random);
    let nested =
        String::from_iter((1..50_000).map(|n| format!("  a{m} -> a{n}; a{m} -> b{n};\n", m = n - 1)))
            + "  b0;\n";
    for (shape, edges) in [("random", random), ("nested 50,000 deep", nested)] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("digraph {{\n{edges}}}\n")).unwrap();
        let what = format!("`import` of a series-parallel graph of 100,000 nodes, {shape}");
        add(&what, format!("size(import(\"{}\"))", file.path().display()), "100000");
    }
    rows
}
