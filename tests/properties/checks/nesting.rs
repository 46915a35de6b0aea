//! The dependency order of an automaton, and the classes of states defined from it.

use crate::generate::automata::automaton;
use crate::generate::expressions::expression;
use crate::generate::letter;
use crate::model::derivative::syntactic_automaton;
use crate::model::{Automaton, Value};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, assert_verdict, json, truth, value};
use proptest::prelude::*;
use proptest::sample::Index;

fn some_state<'a>(automaton: &'a Automaton, choice: &Index) -> &'a str {
    let states: Vec<_> = automaton.states().into_iter().collect();
    states[choice.index(states.len())]
}

#[test]
fn states_are_sequential_or_recursive_as_defined() {
    let classes = [(true, false), (false, true), (false, false)];
    check_reaching(&classes, 1000, (automaton(), any::<Index>()), |(a, choice)| {
        let q = some_state(&a, &choice);
        assert_verdict(&format!("sequential({a}@{q})"), a.is_sequential(q));
        assert_verdict(&format!("recursive({a}@{q})"), a.is_recursive(q));
        (a.is_sequential(q), a.is_recursive(q))
    });
}

#[test]
fn well_nestedness_is_as_defined_and_names_a_real_offender() {
    check_reaching(BOTH, 600, automaton(), |a| {
        let answer = ask(&format!("well_nested({a})"));
        assert_eq!(truth(&answer), a.is_well_nested());
        if !truth(&answer) {
            let fields = json(&answer);
            let q = fields["state"].as_str().expect("the offending state");
            assert!(a.support(&a.start).contains(q) && !a.is_sequential(q) && !a.is_recursive(q), "{q}");
        }
        truth(&answer)
    });
}

#[test]
fn fork_acyclicity_is_as_defined_and_names_a_real_offender() {
    check_reaching(BOTH, 600, automaton(), |a| {
        let answer = ask(&format!("fork_acyclic({a})"));
        assert_eq!(truth(&answer), a.is_fork_acyclic());
        if !truth(&answer) {
            let fields = json(&answer);
            let q = fields["state"].as_str().expect("the offending state");
            assert!(a.support(&a.start).contains(q) && !a.is_sequential(q), "{q}");
        }
        truth(&answer)
    });
}

#[test]
fn support_and_dependency_are_the_least_preorder() {
    check_reaching(BOTH, 400, (automaton(), any::<[Index; 2]>()), |(a, choices)| {
        let [q, r] = choices.map(|choice| some_state(&a, &choice));
        let answer = ask(&format!("support({a}@{q})"));
        let mut listed = answer.items();
        listed.sort_unstable();
        assert_eq!(listed, Vec::from_iter(a.support(q)));
        let expected = a.support(q).contains(r);
        assert_verdict(&format!("let A = {a}\ndepends(A@{q}, A@{r})"), expected);
        expected
    });
}

#[test]
fn the_derivatives_of_a_state_are_its_transitions() {
    check(300, (automaton(), letter(), any::<[Index; 2]>()), |(a, letter, choices)| {
        let q = a.start.as_str();
        let forks = a.forks_of(q);
        let any_threads = choices.map(|choice| some_state(&a, &choice));
        let at = |target| Value::Automaton(a.restarted_at(target));
        assert_eq!(value(&format!("delta({a}, {letter})")), at(a.after_letter(q, letter)));
        for [r, s] in forks.iter().map(|&[r, s, _]| [r, s]).chain([any_threads]) {
            assert_eq!(value(&format!("let A = {a}\ngamma(A, A@{r}, A@{s})")), at(a.after_fork([q, r, s])));
        }
    });
}

#[test]
fn an_expression_is_classed_as_its_state_of_the_syntactic_automaton() {
    check_reaching(BOTH, 300, expression(), |e| {
        let a = syntactic_automaton(&e);
        assert_verdict(&format!("sequential({e})"), a.is_sequential(&a.start));
        assert_verdict(&format!("recursive({e})"), a.is_recursive(&a.start));
        assert_verdict(&format!("fork_acyclic({e})"), a.is_fork_acyclic());
        assert_verdict(&format!("well_nested({e})"), a.is_well_nested());
        a.is_recursive(&a.start)
    });
}
