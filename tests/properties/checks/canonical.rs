//! `canonical` keeps the language, depends on nothing else, and is minimal on words.

use super::assert_same_members;
use crate::generate::expressions::{narrow_expression, without_dagger};
use crate::generate::rewriting::{language_laws, mutations, rewritten, steps};
use crate::generate::{narrow_value, rational_value};
use crate::model::automaton::BOT;
use crate::model::{Automaton, Expr, Value};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, assert_verdict, holds, session, value};
use proptest::prelude::*;
use std::collections::BTreeSet;

fn printed(language: impl std::fmt::Display) -> String {
    ask(&format!("canonical({language})")).text().to_owned()
}

#[test]
fn the_language_is_kept_and_the_automaton_is_its_own_canonical_one() {
    check(200, narrow_value(4), |x| {
        let result = value(&format!("canonical({x})"));
        assert!(matches!(&result, Value::Automaton(a) if a.is_well_nested()), "{result}");
        assert_same_members(&x, &result);
        assert_verdict(&format!("{result} == {x}"), true);
        assert_eq!(printed(&result), printed(&x));
    });
}

#[test]
fn only_unbounded_width_is_refused() {
    check_reaching(BOTH, 150, rational_value(), |x| {
        let refusal = session().run(&format!("canonical({x})")).err().map(|error| error.to_string());
        assert_eq!(refusal.is_none(), x.has_bounded_width(), "{refusal:?}");
        refusal.inspect(|message| assert!(message.contains("no method is known"), "{message}")).is_some()
    });
}

#[test]
fn sound_rewriting_changes_nothing() {
    check(300, (narrow_expression(4), steps(1..7)), |(e, laws)| {
        assert_eq!(printed(rewritten(&e, language_laws, &laws)), printed(&e));
    });
}

#[test]
fn round_trips_change_nothing() {
    check(100, narrow_value(4), |x| {
        let expected = printed(&x);
        for other in
            ["automaton(X)", "expression(automaton(X))", "grammar(X)", "automaton(grammar(X))", "simplify(X)"]
        {
            assert_eq!(printed(other.replace('X', &x.to_string())), expected, "{other}");
        }
    });
}

#[test]
fn the_order_in_which_letters_were_met_changes_nothing() {
    check(100, narrow_expression(4), |e| {
        assert_eq!(
            ask(&format!("c . b . a\ncanonical({e})")).text(),
            ask(&format!("a . b . c\ncanonical({e})")).text()
        );
    });
}

#[test]
fn languages_print_alike_exactly_when_they_are_equal() {
    check_reaching(BOTH, 300, (narrow_expression(4), steps(1..2)), |(e, change)| {
        let f = without_dagger(&rewritten(&e, mutations, &change));
        let are_equal = holds(&format!("{e} == {f}"));
        assert_eq!(printed(&e) == printed(&f), are_equal, "{f}");
        are_equal
    });
}

/// Cutting a language in two and joining the parts gives it tests that have nothing to do with it.
#[test]
fn a_needless_distinction_changes_nothing() {
    check(100, (narrow_expression(4), narrow_expression(3)), |(e, f)| {
        assert_eq!(printed(format!("difference({e}, {f}) + intersect({f}, {e})")), printed(&e));
    });
}

/// Whether some word is accepted from just one of two states.
fn are_distinguished(automaton: &Automaton, pair: [&str; 2]) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![pair]);
    while let Some(pair @ [p, q]) = pending.pop() {
        if automaton.accepting.contains(p) != automaton.accepting.contains(q) {
            return true;
        }
        if seen.insert(pair) {
            pending.extend(["a", "b", "c"].map(|a| pair.map(|q| automaton.after_letter(q, a))));
        }
    }
    false
}

#[test]
fn on_words_no_two_states_are_equivalent() {
    fn words(e: &Expr) -> Expr {
        if let Expr::Par(x, y) = e { words(x).then(&words(y)) } else { e.map_children(words) }
    }
    let sort = prop::sample::select(vec!["", "automaton", "grammar"]);
    check(200, (narrow_expression(5), sort), |(e, sort)| {
        // The threads that are never there must leave no fork behind.
        let Value::Automaton(minimal) = value(&format!("canonical({sort}({} || (1 + 0 . a)))", words(&e)))
        else {
            panic!("not an automaton")
        };
        assert!(minimal.gamma.is_empty(), "{minimal}");
        let states = minimal.support(&minimal.start);
        assert!(states.contains(BOT));
        for (p, q) in states.iter().flat_map(|p| states.iter().map(move |q| (p, q))) {
            assert!(p == q || are_distinguished(&minimal, [p, q]), "{p} and {q} in {minimal}");
        }
    });
}
