//! `rational` backs each verdict with evidence, and settles the shapes of grammar that it should.

use super::assert_same_members;
use super::depth::assert_family_of_growing_depth;
use crate::generate::grammars::{commutative, first_or_last, over_one_letter, solvable, two_sided};
use crate::generate::{any_automaton, any_grammar};
use crate::model::universe::{CountVectors, UpTo};
use crate::model::{Expr, Grammar, Value, read};
use crate::runner::{check, check_reaching};
use crate::shell::{ask, assert_verdict, json, truth, value};
use pomsh::{Answer, Verdict};
use proptest::prelude::*;
use serde_json::Value as Json;

fn assert_expression_has_the_language(x: &Value, answer: &Answer) -> Value {
    let e = read::value(json(answer)["expression"].as_str().expect("the expression"));
    assert!(matches!(e, Value::Expr(_)));
    assert_same_members(x, &e);
    // A slip in Parikh's theorem may show only in multisets too large for plain enumeration.
    let multisets = CountVectors(10);
    assert!(x.members(&multisets) == e.members(&multisets), "the multisets of {e} differ");
    assert_same_members(x, &value(&format!("expression({x})")));
    e
}

fn is_always_solved(cases: u32, grammars: impl Strategy<Value = Grammar>, also: impl Fn(&Value, &Value)) {
    check(cases, grammars.prop_map(Value::Grammar), |g| {
        let answer = ask(&format!("rational({g})"));
        assert!(truth(&answer));
        also(&g, &assert_expression_has_the_language(&g, &answer));
    });
}

#[test]
fn linear_and_parallel_recursion_is_solved() {
    is_always_solved(250, solvable(), |_, _| ());
}

#[test]
fn tangled_parallel_recursion_is_solved() {
    is_always_solved(100, commutative(), |g, e| assert_verdict(&format!("{e} == {g}"), true));
}

#[test]
fn recursion_that_is_first_or_last_is_solved() {
    is_always_solved(150, first_or_last(), |_, _| ());
}

#[test]
fn recursion_over_one_letter_is_solved() {
    is_always_solved(150, over_one_letter(), |g, e| {
        assert!(g.members(&UpTo(30)) == e.members(&UpTo(30)), "{e}")
    });
}

/// The members of the family with equal powers are members, and those past a bound are not.
fn assert_imbalance(x: &Value, imbalance: &Json) {
    let part = |field: &str| read::expression(imbalance[field].as_str().expect("a pomset"));
    let (context, hole) = (part("context"), Expr::letter("_"));
    let place = context.subterms().iter().position(|&e| *e == hole).expect("a hole");
    let bounds = ["most_more_before", "most_more_after"].map(|field| imbalance[field].as_u64());
    assert!(bounds != [None; 2] && part("before").size() > 0 && part("after").size() > 0, "{imbalance}");
    for (i, j) in (1..=4u64).flat_map(|i| (1..=4u64).map(move |j| (i, j))) {
        let power = |field, n: u64| part(field).power(n as usize, Expr::then);
        let u = context.replacing(place, &power("before", i).then(&part("seed")).then(&power("after", j)));
        let is_past =
            bounds[0].is_some_and(|most| i > j + most) || bounds[1].is_some_and(|most| j > i + most);
        if (i == j || is_past) && u.size() <= 20 {
            assert_eq!(x.contains(&u.to_pomset()), i == j, "{u}, of {imbalance}");
        }
    }
}

#[test]
fn each_verdict_has_its_evidence() {
    let words = ["true", "false", "imbalance", "unknown"].map(String::from);
    check_reaching(
        &words,
        300,
        prop_oneof![any_automaton(), any_grammar(), two_sided().prop_map(Value::Grammar)],
        |x| {
            let answer = ask(&format!("rational({x})"));
            match answer.verdict().expect("a verdict") {
                Verdict::True => drop(assert_expression_has_the_language(&x, &answer)),
                Verdict::False if json(&answer).get("seed").is_some() => {
                    assert_imbalance(&x, &json(&answer));
                    return "imbalance".into();
                }
                Verdict::False => assert_family_of_growing_depth(&x, &answer),
                Verdict::Unknown => {
                    assert!(!matches!(&x, Value::Automaton(a) if a.is_well_nested()));
                    assert_verdict(&format!("bounded_depth({x})"), true);
                }
            }
            answer.text().to_owned()
        },
    );
}
