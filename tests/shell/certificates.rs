//! When a `true` says that it is certified, and what it says otherwise.

use crate::common::script;
use crate::{quiet, records};
use serde_json::Value as Json;

fn answer(flags: &[&str], claim: &str) -> Json {
    let run = script(&[flags, &["--json"]].concat(), claim);
    assert_eq!(run.status, Some(0), "{claim}: {}", run.stderr);
    records(&run).pop().unwrap()
}

#[track_caller]
fn assert_certified(flags: &[&str], claim: &str, expected: Option<bool>) {
    let answer = answer(flags, claim);
    assert_eq!(answer["text"], "true", "{claim}");
    assert_eq!(answer.get("certified").and_then(Json::as_bool), expected, "{claim}: {answer}");
}

#[test]
fn a_theory_or_a_premise_is_always_tried() {
    for claim in [
        "a <= a + b given theory {}",
        "a . b <= a || b given theory { exchange }",
        "a . a <= b . b and a <= b given theory { a <= b }",
        "a in b given theory { a <= b }",
        "1 <= 1 given theory {}",
        "forall x, y: x <= y implies x* <= y*",
        "forall x, y: x <= y implies x <= x and a <= a + b",
        "forall x, y: (x <= y or y <= x) implies (x + y)* <= x* + y*",
        "forall x: (x <= a or x <= b) implies x <= a + b given theory {}",
        "(a <= b given theory { a <= b }) and (c <= d given theory { c <= d })",
        "automaton(a*) <= b* given theory { a <= b }",
    ] {
        assert_certified(&[], claim, Some(true));
    }
}

#[test]
fn a_plain_claim_is_tried_when_that_is_asked_for() {
    for claim in [
        "(a + b)* == a* . (b . a*)*",
        "a + b >= a",
        "1 == 1",
        "a <= a + b <= (a + b)* and b <= b!",
        "(a + b)! == (a || b)! || (a! + b!)",
        "a! . b == (a || a)! . b + (a || (a || a)!) . b",
        "((a + b)* || c)* <= (a* || c + (a + b)* . b . (a + b)* || c)*",
        "(a || b) . (c || d) refines a . c || b . d",
        "(a! . b)! refines a! || b!",
        "forall e, f: (e + f)! == e! || f!",
        "automaton((a + b)* . a) == (b* . a)* . b* . a",
        "nfa { start p; accept q; delta(p, a) = p, q; delta(q, ε) = p } == grammar { S -> a . S | a }",
    ] {
        assert_certified(&[], claim, None);
        assert_certified(&["--certify"], claim, Some(true));
        assert_certified(&[], &format!(":set certify on\n{claim}"), Some(true));
        assert_certified(&[], &format!("trace {claim}"), Some(true));
    }
}

#[test]
fn a_verdict_that_was_bound_can_be_certified_later() {
    assert_certified(&[], "let V = (a . b)* <= (a + b)*\nc . d . e\n:set certify on\nV", Some(true));
}

#[test]
fn what_is_not_about_languages_has_no_such_field() {
    for claim in ["size(a) == 1", "[a] == [a]", "forall x in [a, b]: x <= a + b", "a in a*", "not a <= b"] {
        assert_certified(&["--certify"], claim, None);
    }
    assert!(answer(&["--certify"], "a <= b").get("certified").is_none());
}

#[test]
fn what_is_only_decided_names_the_step() {
    for (claim, step) in [
        ("grammar { S -> a . S . b | 1 } <= a* . b*", "from an automaton or a grammar"),
        ("not b <= a given theory { a <= b }", "does not follow"),
        (":set search 1\n(a + b)! <= (a || b)! || (a! + b!)", "the step (a + b)! <= (a || b)! || (a! + b!)"),
    ] {
        let answer = answer(&["--certify"], claim);
        assert_eq!((&answer["text"], &answer["certified"]), (&"true".into(), &false.into()), "{claim}");
        assert!(answer["reason"].as_str().unwrap().contains(step), "{answer}");
    }
}

#[test]
fn the_answer_names_the_weakest_algebras() {
    for (claim, algebras) in [
        ("a <= a*", "in every Kleene algebra"),
        ("p . p == p given theory { tests p }", "in every Kleene algebra with tests"),
        ("a || b refines b || a + c", "in every bi-Kleene algebra"),
        ("a . b refines a || b", "in every concurrent Kleene algebra"),
        ("forall x, y: not nullable(x) and y <= x . y implies y == 0", "for languages"),
    ] {
        let reason = answer(&["--certify"], claim)["reason"].clone();
        assert_eq!(
            reason.as_str().unwrap().lines().last(),
            Some(&*format!("certified, {algebras}")),
            "{claim}"
        );
    }
}

#[test]
fn claims_nest_to_any_depth() {
    let claim = (0..300).fold("a <= b".to_owned(), |inner, _| format!("a <= a and (c <= c implies {inner})"));
    assert_certified(&[], &format!("{claim} given theory {{ a <= b }}"), Some(true));
}

#[test]
fn a_long_table_is_folded_on_the_screen_and_whole_in_latex() {
    let claim = "trace (a^20)* . (1 + a . c) <= (a^4)* given theory { a . c == 0 }";
    let folded = quiet(script(&[], claim));
    assert!(folded.contains("`:set trace all` shows") && !folded.contains("P20"), "{folded}");
    assert!(quiet(script(&[], &format!(":set trace all\n{claim}"))).contains("P20"));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("proof.tex");
    script(&[], &format!(":export {} {claim}", file.display()));
    assert!(std::fs::read_to_string(file).unwrap().contains("Pairs of derivatives"));
}
