//! Traces and walks say what is so, in words that the paper explains.

mod common;

use common::script;
use fastrand::Rng;

fn output(statements: &str) -> String {
    let run = script(&[], statements);
    assert_eq!(run.status, Some(0), "{statements}: {run:?}");
    run.stdout
}

fn transcript(statements: &[&str]) -> String {
    let run = script(&["--echo"], &statements.join("\n"));
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    run.stdout
}

fn expression(rng: &mut Rng, letters: u32, operators: &[&str]) -> String {
    if letters == 1 {
        return ["a", "b", "a", "b", "1", "0"][rng.u32(..6) as usize].into();
    }
    let (left, operator) = (rng.u32(1..letters), operators[rng.u32(..operators.len() as u32) as usize]);
    let closure = ["", "", "*", if operators.contains(&"||") { "!" } else { "" }][rng.u32(..4) as usize];
    format!(
        "({} {operator} {}){closure}",
        expression(rng, left, operators),
        expression(rng, letters - left, operators)
    )
}

/// A script that asserts every inclusion that a row of `trace` states, or its negation.
fn assertions(trace: &str, negation: &str) -> String {
    let claims = trace.lines().filter(|line| line.contains(" <= ") && !line.contains("...")).map(|line| {
        let claim = line.rsplit(": ").next().unwrap().trim().trim_start_matches("That would need ");
        format!("assert {negation}{}\n", claim.split("   ").next().unwrap())
    });
    claims.collect()
}

#[test]
fn a_comparison_states_its_question_and_shows_the_step_that_matters() {
    insta::assert_snapshot!(transcript(&[
        "trace (a + b)! == a! || b!",
        "trace (a + b)* <= (a* . b)* . a*",
        "trace a . (b || c . c*) <= a . (b || c)",
    ]));
}

#[test]
fn the_claims_of_a_proof_are_true_and_those_of_a_refutation_false() {
    let (mut rng, mut checks) = (Rng::with_seed(1), [String::new(), String::new()]);
    for _ in 0..30 {
        let [e, f] = [4, 4].map(|letters| expression(&mut rng, letters, &["+", "."]));
        for question in [format!("{e} <= {f}"), format!("{e} . {f} <= ({f} + {e})*")] {
            let trace = output(&format!("trace {question}"));
            let holds = trace.ends_with("true\n");
            checks[usize::from(holds)] += &assertions(&trace, if holds { "" } else { "not " });
        }
    }
    for check in checks {
        assert!(check.lines().count() > 25, "{check}");
        output(&check);
    }
}

#[test]
fn every_small_comparison_is_told_to_its_end() {
    let (mut rng, mut questions) = (Rng::with_seed(2), String::from(":set trace all\n"));
    for _ in 0..60 {
        let [e, f] = [4, 3].map(|letters| expression(&mut rng, letters, &["+", ".", "||"]));
        questions += &format!("trace {e} <= {f}\ntrace {e} || {f} <= ({f} + {e})!\n");
    }
    let traces = output(&questions);
    let ends =
        traces.lines().filter(|line| ["Yes:", "No:"].iter().any(|end| line.trim_start().starts_with(end)));
    assert_eq!(ends.count(), 120, "{traces}");
}

#[test]
fn a_derivative_leaves_out_no_step() {
    insta::assert_snapshot!(transcript(&["trace delta(a . b + a . d, a)", "trace gamma(a!, a, a!)"]));
}

#[test]
fn questions_about_members_go_by_the_parts() {
    insta::assert_snapshot!(transcript(&[
        "trace nullable(a* . (b + 1) || c + d)",
        "trace nullable(grammar { S -> S . S | T || T; T -> S | 1 })",
        "trace empty(a . 0 + b . c*)",
        "trace empty(grammar { S -> a . S | T || S; T -> b })",
        "trace pomsets((a || b)* + c, 4)",
        "trace cover(a*)",
        "a + b . c ~ b + a",
    ]));
}

#[test]
fn what_a_trace_says_of_each_part_is_true() {
    let (mut rng, mut questions, mut checks) = (Rng::with_seed(3), String::new(), String::new());
    for _ in 0..40 {
        let e = expression(&mut rng, 5, &["+", ".", ".", "||"]);
        questions += &format!("trace nullable({e})\ntrace empty({e})\n");
    }
    for row in
        output(&questions).lines().filter(|line| line.starts_with("  ") && !line.starts_with(&" ".repeat(20)))
    {
        let row = row.trim().split("   ").next().unwrap();
        if let Some(part) = row.strip_suffix(" is empty") {
            checks += &format!("assert {part} == 0\n");
        } else if let Some(part) = row.strip_suffix(" does not have 1") {
            checks += &format!("assert not 1 in {part}\n");
        } else if let Some((part, member)) = row.split_once(" has ").filter(|_| !row.starts_with(['n', 'o']))
        {
            checks += &format!("assert {member} in {part}\n");
        }
    }
    assert!(checks.lines().count() > 100, "{checks}");
    output(&checks);
}

#[test]
fn each_result_of_an_elimination_stands_under_its_own_state() {
    let trace = output("trace expression(automaton((a . b!)* . (c || d*)))");
    let mut solving = "";
    for line in trace.lines().skip_while(|line| !line.starts_with("Expressions for")) {
        let words: Vec<&str> = line.split_whitespace().collect();
        solving = if words[0] == "solving" { words[2] } else { solving };
        if let Some(equals) = words.iter().position(|&word| word == "=") {
            assert_eq!(words[equals - 1], solving, "{trace}");
        }
    }
    assert_eq!(solving, "q0");
}

#[test]
fn a_walk_through_a_grammar_applies_its_rules() {
    insta::assert_snapshot!(transcript(&[
        ":step grammar { S -> a . S . b | 1 | S || T; T -> c }",
        "a",
        "3",
        "why",
        "bind Rest",
        "2",
        "c",
        "bind Member",
        "undo",
        "restart",
        "done",
        "Member in Rest",
        "pomsets(Rest, 5)",
    ]));
}
