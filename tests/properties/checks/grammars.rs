//! What is settled about grammars that are not plainly rational agrees with enumeration.

use super::EVENTS;
use super::comparison::Differences;
use crate::generate::expressions::{expression, pomset_term, small_expression};
use crate::generate::grammars::{edited, grammar, regrouped, two_sided, unfolded};
use crate::generate::{any_automaton, any_grammar};
use crate::model::{Expr, Grammar, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, truth};
use pomsh::Verdict;
use proptest::prelude::*;
use proptest::sample::Index;

/// With no search, the answer comes from the decision procedure alone.
const NO_SEARCH: &str = ":set search 1";
const LONG_SEARCH: &str = ":set search 3000000";

fn any_system() -> impl Strategy<Value = Value> {
    prop_oneof![4 => two_sided().prop_map(Value::Grammar), 2 => any_grammar(), 1 => any_automaton()]
}

/// Expressions that have many pomsets, so that inclusions hold, and witnesses are not the first member.
fn generous() -> impl Strategy<Value = Expr> {
    (small_expression(), small_expression(), 0..6usize).prop_map(|(e, f, shape)| {
        let any = Expr::letter("a").or(&Expr::letter("b")).or(&Expr::letter("c"));
        let short = any.or(&Expr::One).power(3, Expr::then);
        match shape {
            0 => any.or(&e).star().dagger().star(),
            1 => any.or(&e).dagger().star().dagger(),
            2 => short.or(&any.star().then(&e).then(&any.star())),
            3 => any.then(&any).star().or(&short).or(&e).dagger(),
            4 => any.or(&short.beside(&short)).or(&e).star(),
            _ => e.or(&Expr::letter("a")).star().then(&f.or(&Expr::letter("b")).dagger().star()),
        }
    })
}

#[test]
fn inclusion_in_a_rational_language_is_decided_with_a_smallest_witness() {
    let inputs = (any_system(), prop_oneof![5 => generous(), 1 => expression()], any::<bool>());
    check_reaching(BOTH, 300, inputs, |(x, e, is_mirrored)| {
        let y = Value::Expr(e);
        let question = if is_mirrored { format!("{y} >= {x}") } else { format!("{x} <= {y}") };
        let answer = ask(&format!("{NO_SEARCH}\n{question}"));
        let differences = Differences::up_to(EVENTS + 1, [&x, &y]);
        match answer.witness() {
            Some(witness) => differences.assert_witness(witness, [&x, &y], [true, false]),
            None => assert_eq!(differences.smallest([true, false]), None, "{question} is not true"),
        }
        // The search is a method of its own, and reaches further than enumeration here does.
        let searched = ask(&question);
        let size = |witness: &str| read::pomset(witness).size;
        assert_eq!(searched.witness().map(size), answer.witness().map(size));
        truth(&answer)
    });
}

fn any_recursion() -> impl Strategy<Value = Grammar> {
    prop_oneof![3 => two_sided(), 2 => grammar()]
}

#[track_caller]
fn assert_proved(question: &str) {
    assert!(truth(&ask(&format!("{LONG_SEARCH}\n{question}"))), "{question}");
}

#[test]
fn bracketing_and_the_order_of_threads_do_not_matter() {
    check(80, any_recursion(), |g| assert_proved(&format!("{g} == {}", regrouped(&g))));
}

#[test]
fn an_unfolding_is_proved_equal() {
    check(80, (any_recursion(), any::<[Index; 3]>()), |(g, place)| {
        assert_proved(&format!("{g} == {}", regrouped(&unfolded(&g, place))));
    });
}

#[test]
fn an_extra_rule_is_proved_to_include() {
    check(80, (any_recursion(), any::<[Index; 3]>(), pomset_term(1)), |(g, [to, from, _], constant)| {
        let mut larger = regrouped(&g);
        let call = Expr::NonTerminal(from.get(&g.rows).0.clone());
        to.get_mut(&mut larger.rows).1.push(constant.then(&call));
        assert_proved(&format!("{g} <= {larger}"));
    });
}

/// The search has too few steps to hide a false proof behind a witness.
#[test]
fn a_near_miss_is_never_proved() {
    let inputs = (any_recursion(), any::<[[Index; 3]; 2]>(), pomset_term(1));
    check_reaching(BOTH, 200, inputs, |(g, [first, second], term)| {
        let other = Value::Grammar(edited(&unfolded(&g, first), second, &term));
        let pair = [&Value::Grammar(g), &other];
        let differences = Differences::up_to(EVENTS + 1, pair);
        let verdicts = [("<=", [true, false]), (">=", [false, true])]
            .map(|(relation, sides)| differences.assert_relation(relation, pair, sides));
        verdicts.contains(&Verdict::True)
    });
}
