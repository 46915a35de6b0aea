//! Membership, enumeration and emptiness, on all three sorts.

use super::EVENTS;
use crate::generate::expressions::pomset_term;
use crate::generate::{any_automaton, any_expression, any_grammar, any_value};
use crate::model::universe::{Sizes, UpTo};
use crate::model::{Pomset, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, ask_all, assert_verdict, pomsets, truth};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use std::collections::BTreeSet;

/// Members, their compositions, which are near misses or larger members, and unrelated pomsets.
fn candidates(x: &Value, choices: &[[Index; 2]], unrelated: Pomset) -> BTreeSet<Pomset> {
    let members = Vec::from_iter(x.members(&UpTo(EVENTS)));
    let mut candidates = BTreeSet::from([Pomset::EMPTY, unrelated]);
    for [u, v] in choices.iter().filter(|_| !members.is_empty()) {
        let (u, v) = (u.get(&members), v.get(&members));
        let parts = Vec::from_iter(u.parts());
        let part = &parts[parts.len() / 2];
        candidates.extend([u.clone(), part.clone(), u.then(v), u.beside(v), part.then(v), part.beside(v)]);
    }
    candidates
}

/// A traced question is answered by another algorithm, so each is asked both ways.
pub fn membership_is_as_defined(values: impl Strategy<Value = Value>) {
    let inputs = (values, vec(any::<[Index; 2]>(), 2), pomset_term(3));
    check_reaching(BOTH, 150, inputs, |(x, choices, unrelated)| {
        let mut has_large_member = false;
        for u in candidates(&x, &choices, unrelated.to_pomset()) {
            let expected = x.contains(&u);
            let answers = ask_all(&format!("let X = {x}\n{u} in X\ntrace {u} in X"));
            assert_eq!(answers.iter().map(truth).collect::<Vec<_>>(), [expected; 2], "{u} in {x}");
            has_large_member |= expected && u.size > EVENTS;
        }
        has_large_member
    });
}

#[test]
fn membership_in_an_expression_is_its_semantics() {
    membership_is_as_defined(any_expression());
}

#[test]
fn membership_in_an_automaton_is_its_trace_relation() {
    membership_is_as_defined(any_automaton());
}

#[test]
fn membership_in_a_grammar_is_derivability() {
    membership_is_as_defined(any_grammar());
}

#[test]
fn every_small_pomset_is_judged_rightly() {
    let letters = read::value("grammar { S -> 1 | a | b | S . S | S || S }");
    let all = letters.members(&UpTo(EVENTS));
    let questions: String = all.iter().map(|u| format!("\n{u} in X")).collect();
    check(100, any_value(), |x| {
        let answers = ask_all(&format!("let X = {x}{questions}"));
        assert_eq!(answers.len(), all.len());
        let members = x.members(&UpTo(EVENTS));
        for (u, answer) in all.iter().zip(&answers) {
            assert_eq!(truth(answer), members.contains(u), "{u} in {x}");
        }
    });
}

#[test]
fn enumeration_lists_each_member_once_and_smallest_first() {
    check(500, (any_value(), 0..=EVENTS + 1), |(x, events)| {
        let mut listed = pomsets(&format!("pomsets({x}, {events})"));
        assert!(listed.is_sorted_by_key(|u| u.size), "{listed:?}");
        listed.sort();
        assert_eq!(listed, Vec::from_iter(x.members(&UpTo(events))));
    });
}

#[test]
fn nullable_is_membership_of_the_empty_pomset() {
    check_reaching(BOTH, 600, any_value(), |x| {
        let expected = x.contains(&Pomset::EMPTY);
        assert_verdict(&format!("nullable({x})"), expected);
        expected
    });
}

#[test]
fn a_language_is_empty_or_shows_a_smallest_member() {
    check_reaching(BOTH, 600, any_value(), |x| {
        let answer = ask(&format!("empty({x})"));
        if truth(&answer) {
            assert_eq!(x.members(&Sizes { ceiling: 0 }).first(), None);
        } else {
            let member = read::pomset(answer.witness().expect("a smallest member"));
            assert!(x.contains(&member), "{member} is not a member");
            assert_eq!(x.members(&Sizes { ceiling: member.size }).first(), Some(&member.size));
        }
        truth(&answer)
    });
}
