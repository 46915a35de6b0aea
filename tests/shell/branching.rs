//! Branching automata as values, and what is said where a language is not known to have one.

use crate::common::script;
use crate::folder::Folder;
use crate::{quiet, records};

const TREES: &str = "let Trees = branching { start p; accept q; delta(p, b) = q; delta(p, a) = r; \
                     delta(s, c) = q; fork(r) = p, p; join(q, q) = s }";

#[test]
fn it_has_a_kind_of_its_own_and_reads_back() {
    let record = records(&script(&["--json"], &format!("{TREES}\nTrees@r"))).pop().unwrap();
    assert_eq!((record["kind"].as_str(), record["starts"][0].as_str()), (Some("branching"), Some("r")));
    let printed = record["text"].as_str().unwrap();
    quiet(script(&[], &format!("{TREES}\nassert [{printed}] == [Trees@r] and not [{printed}] == [Trees]")));
}

#[test]
fn what_is_made_of_it_is_saved_and_is_still_a_branching_language() {
    let folder = Folder::new();
    let made =
        "let B = branching(Trees . Trees)\nlet C = complement(Trees)\nlet L = [reverse(B), sample(C, 9)]";
    quiet(folder.script(&format!("{TREES}\n{made}\n:save kept")));
    let claims = "B == Trees . Trees and complement(C) == Trees and reverse(L[1]) == B and L[2] in C";
    quiet(folder.script(&format!(":load kept\nassert {claims}")));
}

#[test]
fn a_seed_gives_the_same_sample_in_any_session() {
    let draw = "sample(complement(a*, letters = [a, b, c]), 14, seed = 7)";
    let alone = quiet(script(&[], draw));
    assert_eq!(quiet(script(&[], &format!("let e = c . b || a\n{draw}"))), alone);
    assert_ne!(quiet(script(&[], &draw.replace('7', "8"))), alone);
    insta::assert_snapshot!(alone);
}

#[test]
fn mistakes_and_doubts_say_what_is_in_the_way() {
    let statements = [
        "branching(grammar { S -> a . T | 1; T -> S . b })",
        "complement(grammar { S -> a . (S || 1) . b | 1 })",
        "difference(a*, grammar { S -> (S || S) . c | a . (S || T) . b; T -> c | 1; S -> c })",
        "intersect(grammar { S -> a . S . b | 1 }, grammar { S -> b . S . a | 1 })",
        ":set search 10000\n((a + b)^2)* <= grammar { S -> a . S . a | a . S . b | b . S . a | b . S . b | (S || c) . c | 1 }",
        "sample(a . b*, 0)",
        "sample(a, 1, seed = a)",
        "branching { fork(p) = q }",
        "branching { delta(p, eps) = q }",
        "branching { gamma(p, q, r) = s }",
        "branching { fork(top) = p, q }",
        "branching { jion(p, q) = r }",
    ];
    let said = statements.map(|statement| {
        let run = script(&[], statement);
        format!("> {statement}\n{}{}", run.stdout, run.stderr)
    });
    insta::assert_snapshot!(said.join("\n"));
}
