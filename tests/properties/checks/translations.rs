//! The four translations keep the language, and the round trips are proved.

use super::assert_same_members;
use crate::generate::automata::{automaton, well_nested};
use crate::generate::expressions::expression;
use crate::generate::grammars::grammar;
use crate::generate::{any_automaton, any_expression, any_grammar};
use crate::model::automaton::{BOT, TOP};
use crate::model::derivative::{state_name, syntactic_automaton};
use crate::model::{Automaton, Expr, Value, read};
use crate::runner::check;
use crate::shell::{ask, assert_verdict, json, truth, value};
use proptest::prelude::*;
use std::collections::BTreeSet;

fn automaton_of(x: &Value) -> Automaton {
    match value(&format!("automaton({x})")) {
        Value::Automaton(automaton) => automaton,
        other => panic!("{other} is not an automaton"),
    }
}

#[test]
fn the_automaton_of_an_expression_is_well_nested_and_has_its_language() {
    check(200, any_expression(), |e| {
        let a = automaton_of(&e);
        assert!(a.is_well_nested(), "{a}");
        assert_same_members(&e, &Value::Automaton(a));
    });
}

#[test]
fn the_automaton_of_an_expression_is_part_of_the_syntactic_one() {
    check(200, expression(), |e| {
        let fields = json(&ask(&format!("automaton({e})")));
        let class = |q: &str| match q {
            TOP | BOT => q.to_owned(),
            _ => state_name(&read::expression(fields["states"][q].as_str().expect("what the state is"))),
        };
        let a = automaton_of(&Value::Expr(e.clone()));
        let renamed = Automaton {
            start: class(&a.start),
            accepting: a.accepting.iter().map(|q| class(q)).collect(),
            delta: a.delta.iter().map(|([q, letter], to)| ([class(q), letter.clone()], class(to))).collect(),
            gamma: a.gamma.iter().map(|(fork, to)| (fork.each_ref().map(|q| class(q)), class(to))).collect(),
        };
        assert_eq!(renamed, syntactic_automaton(&e));
        assert_eq!(renamed.states().len(), a.states().len(), "two states are congruent");
    });
}

#[test]
fn the_expression_of_a_well_nested_automaton_has_its_language() {
    check(300, well_nested(), |a| {
        assert!(a.is_well_nested(), "the generator is at fault");
        let e = value(&format!("expression({a})"));
        assert!(matches!(e, Value::Expr(_)));
        assert_same_members(&Value::Automaton(a), &e);
    });
}

#[test]
fn the_grammar_of_an_automaton_or_expression_has_its_language() {
    check(200, prop_oneof![any_automaton(), any_expression()], |x| {
        let g = value(&format!("grammar({x})"));
        assert!(matches!(g, Value::Grammar(_)));
        assert_same_members(&x, &g);
    });
}

#[test]
fn the_grammar_of_an_automaton_has_a_rule_for_each_transition_and_accepting_state() {
    check(200, automaton(), |a| {
        let Value::Grammar(g) = value(&format!("grammar({a})")) else { panic!("not a grammar") };
        let symbol = |q: &str| Expr::NonTerminal(q.into());
        let reading = a.delta.iter().map(|([q, letter], to)| (q, Expr::letter(letter).then(&symbol(to))));
        let forking =
            a.gamma.iter().map(|([q, r, s], to)| (q, symbol(r).beside(&symbol(s)).then(&symbol(to))));
        let has_row = |q: &&String| *q != TOP || g.rows.iter().any(|(name, _)| name == TOP);
        let ending = a.accepting.iter().filter(has_row).map(|q| (q, Expr::One));
        let expected: BTreeSet<_> = reading.chain(forking).chain(ending).collect();
        assert_eq!(g.rules(), expected.iter().map(|(q, body)| (q.as_str(), body)).collect());
        assert_eq!(g.rows[0].0, a.start);
    });
}

#[test]
fn the_automaton_of_a_grammar_has_its_language() {
    check(200, any_grammar(), |g| assert_same_members(&g, &Value::Automaton(automaton_of(&g))));
}

#[test]
fn an_expression_is_proved_equal_to_what_comes_back() {
    check(200, expression(), |e| {
        assert_verdict(&format!("expression(automaton({e})) == {e}"), true);
        assert_verdict(&format!("expression(grammar({e})) == {e}"), true);
    });
}

#[test]
fn a_well_nested_automaton_is_proved_equal_to_what_comes_back() {
    check(200, well_nested(), |a| assert_verdict(&format!("automaton(expression({a})) == {a}"), true));
}

fn roundtrip_is_proved_and_both_legs_keep_the_language(values: impl Strategy<Value = Value>) {
    check(100, values, |x| {
        let answer = ask(&format!("roundtrip({x})"));
        assert!(truth(&answer));
        let [there, back] =
            ["there", "back"].map(|leg| read::value(json(&answer)[leg].as_str().expect("a leg")));
        assert_ne!(std::mem::discriminant(&there), std::mem::discriminant(&x));
        assert_eq!(std::mem::discriminant(&back), std::mem::discriminant(&x));
        assert_same_members(&x, &there);
        assert_same_members(&x, &back);
    });
}

#[test]
fn roundtrip_of_an_expression() {
    roundtrip_is_proved_and_both_legs_keep_the_language(any_expression());
}

#[test]
fn roundtrip_of_an_automaton() {
    roundtrip_is_proved_and_both_legs_keep_the_language(any_automaton());
}

#[test]
fn roundtrip_of_a_grammar() {
    roundtrip_is_proved_and_both_legs_keep_the_language(grammar().prop_map(Value::Grammar));
}
