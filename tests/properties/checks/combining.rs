//! The operators on automata and grammars, substitution, intersection and difference agree with enumeration.

use super::{EVENTS, assert_same_members};
use crate::generate::expressions::{expression, multiset_expression, small_expression};
use crate::generate::rewriting::{mutations, rewritten, steps};
use crate::generate::{any_value, automata, grammars, rational_value};
use crate::model::universe::{CountVectors, Universe, UpTo};
use crate::model::{Expr, Value};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{assert_verdict, holds, pomsets, value};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// One operator on the non-terminals `X` and `Y`, and how it is typed.
fn operator() -> impl Strategy<Value = (Expr, &'static str)> {
    let [x, y] = ["X", "Y"].map(|name| Expr::NonTerminal(name.into()));
    prop::sample::select(vec![
        (x.or(&y), "X + Y"),
        (x.then(&y), "X . Y"),
        (x.beside(&y), "X || Y"),
        (x.star(), "X*"),
        (x.dagger(), "X!"),
        (x.power(3, Expr::then), "X^3"),
        (x.power(2, Expr::beside), "X^(2)"),
        (Expr::One, "X^0"),
        (x.star().then(&y.dagger()).or(&x), "X* . Y! + X"),
    ])
}

fn assert_operator((meaning, typed): &(Expr, &str), [x, y]: [&Value; 2]) -> Value {
    let (result, universe) = (value(&format!("let X = {x}\nlet Y = {y}\n{typed}")), UpTo(EVENTS));
    let operands = BTreeMap::from([("X", x.members(&universe)), ("Y", y.members(&universe))]);
    assert!(result.members(&universe) == meaning.members(&universe, &operands), "{result}");
    result
}

fn rank(value: &Value) -> usize {
    match value {
        Value::Expr(_) => 0,
        Value::Automaton(_) => 1,
        Value::Grammar(_) | Value::Branching(_) => 2,
    }
}

#[test]
fn operators_take_any_sorts() {
    check_reaching(&[0, 1, 2], 300, (operator(), any_value(), any_value()), |(operator, x, y)| {
        let result = assert_operator(&operator, [&x, &y]);
        assert_eq!(rank(&result), rank(&x).max(if operator.1.contains('Y') { rank(&y) } else { 0 }));
        rank(&result)
    });
}

#[test]
fn operators_keep_automata_well_nested() {
    let automaton = || automata::well_nested().prop_map(Value::Automaton);
    let other = prop_oneof![3 => automaton(), 1 => expression().prop_map(Value::Expr)];
    check(300, (operator(), automaton(), other), |(operator, x, y)| {
        let result = assert_operator(&operator, [&x, &y]);
        assert!(matches!(&result, Value::Automaton(a) if a.is_well_nested()), "{result}");
    });
}

#[test]
fn substitution_does_not_depend_on_the_sort() {
    fn replaced(e: &Expr, f: &Expr) -> Expr {
        if *e == Expr::letter("a") { f.clone() } else { e.map_children(|part| replaced(part, f)) }
    }
    let sort = || prop::sample::select(vec!["", "automaton", "grammar"]);
    check(150, (sort(), expression(), sort(), small_expression()), |(outer, e, inner, f)| {
        let result = value(&format!("substitute({outer}({e}), a, {inner}({f}))"));
        assert_same_members(&Value::Expr(replaced(&e, &f)), &result);
    });
}

/// Whether the two overlap, with something left over.
pub fn assert_split<U: Universe>(universe: &U, [x, y]: [&Value; 2]) -> bool {
    let (left, right) = (x.members(universe), y.members(universe));
    let (common, rest) = (&left & &right, &left - &right);
    for (function, expected) in [("intersect", &common), ("difference", &rest)] {
        let result = value(&format!("{function}({x}, {y})"));
        assert!(result.members(universe) == *expected, "{function} gave {result}");
        assert_eq!(rank(&result), rank(x).max(rank(y)).min(1));
        assert!(!matches!(&result, Value::Automaton(a) if !a.is_well_nested()), "{result}");
    }
    common.len() > 1 && !rest.is_empty()
}

#[test]
fn any_grammar_is_split_by_a_regular_language() {
    let grammar = prop_oneof![grammars::grammar(), grammars::two_sided()].prop_map(Value::Grammar);
    check_reaching(BOTH, 150, (grammar, expression()), |(x, e)| {
        fn sequential(e: &Expr) -> Expr {
            match e.map_children(sequential) {
                Expr::Par(f, g) => f.then(&g),
                Expr::Dagger(f) => f.star(),
                other => other,
            }
        }
        let (universe, y) = (UpTo(EVENTS), Value::Expr(sequential(&e)));
        let (left, right) = (x.members(&universe), y.members(&universe));
        let (common, rest) = (&left & &right, &left - &right);
        let results =
            [("intersect(X, Y)", &common), ("intersect(Y, X)", &common), ("difference(X, Y)", &rest)];
        let are_grammars = results.map(|(asked, expected)| {
            let result = value(&format!(":set search 2000\nlet X = {x}\nlet Y = {y}\n{asked}"));
            assert!(result.members(&universe) == *expected, "{asked} gave {result}");
            matches!(result, Value::Grammar(_))
        });
        are_grammars[0] && common.len() > 1 && !rest.is_empty()
    });
}

fn near_pair() -> impl Strategy<Value = (Expr, Expr)> {
    (expression(), steps(1..3)).prop_map(|(e, change)| (rewritten(&e, mutations, &change), e))
}

#[test]
fn rational_languages_of_any_sorts_are_split() {
    check_reaching(BOTH, 200, (rational_value(), rational_value()), |(x, y)| {
        assert_split(&UpTo(EVENTS), [&x, &y])
    });
}

#[test]
fn expressions_that_nearly_agree_are_split() {
    check_reaching(BOTH, 150, near_pair(), |(e, f)| {
        assert_split(&UpTo(EVENTS + 1), [&Value::Expr(e), &Value::Expr(f)])
    });
}

#[test]
fn automata_that_nearly_agree_are_split() {
    check_reaching(BOTH, 100, near_pair(), |(e, f)| {
        assert_split(&UpTo(EVENTS), [&value(&format!("automaton({e})")), &Value::Expr(f)])
    });
}

#[test]
fn languages_of_multisets_are_split_by_their_count_vectors() {
    check_reaching(BOTH, 100, (multiset_expression(), multiset_expression()), |(e, f)| {
        assert_split(&CountVectors(16), [&Value::Expr(e), &Value::Expr(f)])
    });
}

/// Enumeration stops at a size, and the comparison does not.
#[test]
fn the_two_parts_make_the_whole() {
    check_reaching(BOTH, 150, near_pair(), |(e, f)| {
        let parts = format!("let I = intersect({e}, {f})\nlet D = difference({e}, {f})");
        assert_verdict(&format!("{parts}\nI + D == {e} and I <= {f} and empty(intersect(D, {f}))"), true);
        let small: BTreeSet<_> = pomsets(&format!("{parts}\npomsets(D, 3)")).into_iter().collect();
        let [x, y] = [&e, &f].map(|e| e.members(&UpTo(3), &BTreeMap::new()));
        assert_eq!(small, &x - &y);
        holds(&format!("{parts}\nempty(D)"))
    });
}
