//! Questions whose answers are small, about word automata that are not.

use crate::common::script;
use crate::folder::Folder;
use crate::quiet;
use std::collections::BTreeSet;
use std::fmt::Write;

/// Each of A and B has 2^41 subsets, and so has whatever is built of them.
const FAR_LETTERS: &str = ":set states 20000\nlet s = a + b\nlet A = s* . a . s^40\nlet B = s* . b . s^40";

#[test]
fn an_intersection_or_a_difference_is_asked_without_being_built() {
    let claims = [
        "empty(intersect(A, B))",
        "witness(empty(difference(s*, A))) == 1",
        "size(witness(empty(intersect(A, s* . b . s^30)))) == 41",
        "nullable(D) and not nullable(difference(s*, D))",
        "b^41 in D and not a^41 in D",
        "B <= D <= s* and not D <= B",
        "difference(s*, D) == A",
        "empty(difference(intersect(D, s^41 . s*), B))",
        "empty(both(both(A, s* . a), B))",
        "empty(intersect(c || A, c || B)) and not empty(intersect(c || A, c || s* . b . s^39))",
        "empty(intersect((a + b || c)* . a . (a + b || c)^40, (a + b || c)* . (c || b) . (a + b || c)^40))",
        "empty(intersect(nfa(A), B))",
    ];
    let asserts = claims.map(|claim| format!("assert {claim}\n")).concat();
    let setup = "let D = difference(s*, A)\nlet both(x, y) = intersect(x, y)";
    quiet(script(&[], &format!("{FAR_LETTERS}\n{setup}\n{asserts}")));
}

#[test]
fn what_is_not_built_is_listed_traced_and_saved() {
    let folder = Folder::new();
    let setup = "let D = difference(s*, intersect(A, s* . a))\nlet f(x) = x in D";
    let run = folder.script(&format!("{FAR_LETTERS}\n{setup}\n:list\ntrace empty(D)\n:save kept\nD"));
    assert!(run.stdout.contains("difference((a + b)*, intersect("), "{run:?}");
    assert!(run.stderr.contains("not built") && run.stderr.contains("states"), "{run:?}");
    let run = folder.script(":load kept\nassert f(a^40 . b) and not f(a^41) and B <= D");
    assert_eq!(run.status, Some(0), "{run:?}");
}

#[test]
fn a_long_closure_points_to_its_automaton() {
    let threads = "(a . a)* || b . a || a || b";
    let run = script(&[], &format!("size(closure({threads}))"));
    assert!(run.stderr.contains("`closure(automaton(X))`"), "{run:?}");
    quiet(script(&[], &format!("assert size(states(closure(automaton({threads})))) < 1000")));
}

#[test]
fn a_fork_with_two_targets_is_listed_once() {
    assert_eq!(quiet(script(&[], "forks(nfa { start q; accept r, p; gamma(q, s, s) = r, p })")), "[s, s]\n");
}

#[test]
fn a_result_prints_alike_whenever_it_is_built() {
    let (inner, other) = ("intersect((a + b)* . a || c!, a* || (b + c)!)", "(a || c)!");
    let at_once = quiet(script(&[], &format!("{inner}\ndifference(%, {other})")));
    // The second showing is from what the first has kept, after its terms were given back.
    let later =
        format!(":set without build\nlet I = {inner}\nlet D = difference(I, {other})\nD\nx . y\nI\nD");
    assert!(quiet(script(&[], &later)).ends_with(&format!("x . y\n{at_once}")));
}

#[test]
fn a_search_does_not_pay_for_building_what_was_bound() {
    let setup =
        ":set without build\nlet D = difference((a + b)*, (a + b)* . a . (a + b)^9)\n:set search 2000";
    let found = quiet(script(&[], &format!("{setup}\nexists e: not nullable(D . e)")));
    assert!(found.starts_with("true"), "{found}");
}

/// Most letters copy one of a few, and some of those differ in one edge.
#[test]
fn letters_that_behave_alike_or_nearly_so_keep_their_words() {
    const STATES: usize = 5;
    const LETTERS: usize = 60;
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..8 {
        let mut pairs = || BTreeSet::from_iter((0..9).map(|_| (rng.usize(..STATES), rng.usize(..STATES))));
        let models = [(); 3].map(|()| pairs());
        let edges = Vec::from_iter((0..LETTERS).map(|_| {
            let mut edges = models[rng.usize(..3)].clone();
            edges.extend((rng.u8(..10) == 0).then(|| (rng.usize(..STATES), rng.usize(..STATES))));
            edges
        }));
        let mut text = String::from("let G = grammar {\nQ0 -> 1\n");
        for (letter, (p, q)) in
            (0..LETTERS).flat_map(|letter| edges[letter].iter().map(move |edge| (letter, edge)))
        {
            writeln!(text, "Q{p} -> x{letter} . Q{q}").unwrap();
        }
        (0..STATES).for_each(|q| writeln!(text, "Q{q} -> 0").unwrap());
        let all = Vec::from_iter((0..LETTERS).map(|letter| format!("x{letter}"))).join(" + ");
        // With an empty thread, G is no word automaton as it stands.
        writeln!(text, "}}\nlet C = canonical(G)\nlet H = G || (1 + 0 . y)\nlet D = difference(({all})*, G)")
            .unwrap();
        text += "assert C == G and C == H and not G == G + x0 . y\nC\ncanonical(H)\n";
        for _ in 0..25 {
            let word = Vec::from_iter((0..rng.usize(1..5)).map(|_| rng.usize(..LETTERS)));
            let reached = word.iter().fold(BTreeSet::from([0]), |states, &letter| {
                edges[letter].iter().filter(|edge| states.contains(&edge.0)).map(|edge| edge.1).collect()
            });
            let word = Vec::from_iter(word.iter().map(|letter| format!("x{letter}"))).join(" . ");
            let [yes, no] = if reached.contains(&0) { ["", "not"] } else { ["not", ""] };
            writeln!(text, "assert {yes} {word} in C and {yes} {word} in G and {no} {word} in D + 0")
                .unwrap();
        }
        let run = script(&[], &text);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        let (one, other) = run.stdout.split_at(run.stdout.len() / 2);
        assert_eq!(one, other);
    }
}
