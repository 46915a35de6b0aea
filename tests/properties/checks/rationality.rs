//! `rational` backs each verdict with evidence, and settles the shapes of grammar that it should.

use super::assert_same_members;
use super::depth::assert_family_of_growing_depth;
use crate::generate::grammars::solvable;
use crate::generate::{any_automaton, any_grammar};
use crate::model::universe::CountVectors;
use crate::model::{Value, read};
use crate::runner::{check, check_reaching};
use crate::shell::{ask, assert_verdict, json, truth, value};
use pomsh::{Answer, Verdict};
use proptest::prelude::*;

fn assert_expression_has_the_language(x: &Value, answer: &Answer) {
    let e = read::value(json(answer)["expression"].as_str().expect("the expression"));
    assert!(matches!(e, Value::Expr(_)));
    assert_same_members(x, &e);
    // A slip in Parikh's theorem may show only in multisets too large for plain enumeration.
    let multisets = CountVectors(10);
    assert!(x.members(&multisets) == e.members(&multisets), "the multisets of {e} differ");
    assert_same_members(x, &value(&format!("expression({x})")));
}

#[test]
fn linear_and_parallel_recursion_is_solved() {
    check(250, solvable().prop_map(Value::Grammar), |g| {
        let answer = ask(&format!("rational({g})"));
        assert!(truth(&answer));
        assert_expression_has_the_language(&g, &answer);
    });
}

#[test]
fn each_verdict_has_its_evidence() {
    let words = ["true", "false", "unknown"].map(String::from);
    check_reaching(&words, 300, prop_oneof![any_automaton(), any_grammar()], |x| {
        let answer = ask(&format!("rational({x})"));
        match answer.verdict().expect("a verdict") {
            Verdict::True => assert_expression_has_the_language(&x, &answer),
            Verdict::False => assert_family_of_growing_depth(&x, &answer),
            Verdict::Unknown => {
                assert!(!matches!(&x, Value::Automaton(a) if a.is_well_nested()));
                assert_verdict(&format!("bounded_depth({x})"), true);
            }
        }
        answer.text().to_owned()
    });
}
