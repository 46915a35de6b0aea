//! Each kind of statement ends on a huge input, with an answer or at a limit.
//!
//! A loop that does not ask the budget runs into the system's cap on memory or on processor time, and is killed.

use crate::limits::{capped_at, numbered};
use crate::quiet;

const LETTERS: &str = "let P = [letter(p, i) for i in 1..10000]";

#[track_caller]
fn all_end(statements: &[&str]) {
    for statement in statements {
        let script = format!("{LETTERS}\n:set timeout 0.7\n{statement}");
        let run = capped_at(1024, &["--max-memory=200"], &script);
        let has_ended = run.status == Some(0) || (run.status == Some(3) && run.stderr.contains("limit: "));
        let start = &statement[..statement.floor_char_boundary(100)];
        assert!(has_ended, "{start}\n{:?} {}", run.status, run.stderr);
    }
}

#[test]
fn quantifiers() {
    let variables = |count| numbered(count, |n| format!("x{n}"), ", ");
    all_end(&[
        &format!("forall {}: x0 <= x1", variables(10_000)),
        &format!("forall {} in [a, b]: x0 <= x1", variables(10_000)),
        &format!("exists {} in expressions(using = \"+\"): size(x0) > 99", variables(60)),
        &format!("{}x <= x", "forall x: ".repeat(100_000)),
        &format!(
            "assert forall x: {} implies x <= x",
            numbered(5_000, |n| format!("x . a{n} <= x"), " and ")
        ),
        "forall x in expressions(letters = P): size(x) < 99",
    ]);
}

#[test]
fn theories() {
    all_end(&[
        "parallel(P) <= sequence(P) given theory { a <= b }",
        "compare(parallel(P), sum(P)!, modulo = theory { exchange; a <= p1 })",
        "sum(P) + ~sum(P) == 1 given theory { tests P }",
        "a <= b given theory { forall p in P: p . a <= a . p }",
        "a^(1000000) <= b^(1000000) given theory { a <= b }",
        "trace sequence(P) . a <= sequence(P) . b given theory { a <= b }",
    ]);
}

#[test]
fn values_and_definitions() {
    let rows = numbered(
        10_000,
        |n| format!("X{n} -> X{} . a | b . X{} | 1", (n + 1) % 10_000, n * 7 % 10_000),
        "; ",
    );
    all_end(&[
        "let C = closure(parallel(P))",
        "let double(e, n) = if n == 0 then e else double(e . e, n - 1) + e\ndouble(a, 90000)",
        "sequence(P)* refines parallel([p* for p in P])",
        "intersect(sum(P)!, parallel([p* for p in P]))",
        "[[p, q] for p in P for q in P]",
        "laws(1000, variables = 1000)",
        &format!("rational(grammar {{ {rows} }})"),
    ]);
}

#[test]
fn lemmas_operators_and_branching_automata() {
    all_end(&[
        "lemma long: sequence(P) . a <= sequence(P) . b given theory { a <= b }",
        "operator f(x)\nsum([f(p) for p in P]) <= sum(P) given theory { forall x: f(x) <= x }",
        "count(sum(P)!, 1000000)",
        "complement(parallel(P))",
        ":export long.lean sum(P)* . sum(P)* <= sum(P)*",
    ]);
}

#[test]
fn commands() {
    all_end(&[
        ":draw sequence([p* for p in P])",
        ":step parallel([p* for p in P])",
        ":export wide.dot parallel(P) . parallel(P)",
        ":export steps.tex trace sequence(P) in sequence([p* for p in P])",
        "let A = minimize(sum(P)*)\n:save all\n:load all\n:list",
    ]);
}

/// With a copy of the chain for each of its states, these need 2 GiB.
#[test]
fn a_chain_of_silent_steps_takes_linear_memory() {
    let chain = |ahead| {
        let rows = numbered(
            6000,
            |n| format!("delta(q{n}, eps) = q{}; delta(q{n}, a) = q{}", n + 1, n + ahead),
            "\n",
        );
        format!("nfa {{ start q0; accept q6000\n{rows} }}")
    };
    let claims = "assert a . a in N and not b in N and N <= a* and Loops == a* and not Loops <= 1 + a";
    quiet(capped_at(
        1024,
        &["--max-memory=64"],
        &format!("let N = {}\nlet Loops = {}\n{claims}", chain(1), chain(0)),
    ));
}
