//! The derivatives of expressions, and what is defined from them.

use crate::generate::expressions::{expression_over, rich_in_zeros, small_expression};
use crate::generate::rewriting::{congruence_laws, rewritten, steps};
use crate::generate::{expressions, letter};
use crate::model::congruence::{congruent, normal_form};
use crate::model::derivative::{Move, candidate_moves, cover, derivative, live_moves, support};
use crate::model::{Expr, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{self, ask, assert_verdict, json, number, truth};
use proptest::prelude::*;
use proptest::sample::Index;
use std::collections::BTreeSet;

fn subject() -> impl Strategy<Value = Expr> {
    prop_oneof![expressions::expression(), rich_in_zeros()]
}

/// An expression and a move that occurs in it, at times with threads that are only congruent to its own.
fn subject_and_move() -> impl Strategy<Value = (Expr, Move)> {
    (subject(), any::<Index>(), steps(0..2), steps(0..2)).prop_map(|(e, choice, left, right)| {
        let moves = [candidate_moves(&e), vec![Move::Read("a".into())]].concat();
        let by = match choice.get(&moves) {
            Move::Fork(g, h) => {
                Move::Fork(rewritten(g, congruence_laws, &left), rewritten(h, congruence_laws, &right))
            }
            read => read.clone(),
        };
        (e, by)
    })
}

fn call(e: &Expr, by: &Move, options: &str) -> String {
    match by {
        Move::Read(letter) => format!("delta({e}, {letter}{options})"),
        Move::Fork(g, h) => format!("gamma({e}, {g}, {h}{options})"),
    }
}

fn classes(expressions: &[Expr]) -> BTreeSet<Expr> {
    expressions.iter().map(normal_form).collect()
}

#[test]
fn derivatives_are_congruent_to_the_definition() {
    check_reaching(BOTH, 1000, subject_and_move(), |(e, by)| {
        let expected = normal_form(&derivative(&e, &by, congruent));
        assert_eq!(normal_form(&shell::expression(&call(&e, &by, ""))), expected);
        expected == Expr::Zero
    });
}

#[test]
fn without_the_congruence_derivatives_are_the_definition_to_the_letter() {
    check(1000, subject_and_move(), |(e, by)| {
        assert_eq!(shell::expression(&call(&e, &by, ", modulo = none")), derivative(&e, &by, Expr::eq));
    });
}

fn read_move(item: &str) -> (Move, Expr) {
    let (by, target) = item.split_once(" -> ").expect("a move and its target");
    let class = |text| normal_form(&read::expression(text));
    let by = match by.strip_prefix("fork(").and_then(|rest| rest.strip_suffix(')')?.split_once(", ")) {
        Some((g, h)) => Move::Fork(class(g), class(h)),
        None => Move::Read(by.into()),
    };
    (by, class(target))
}

#[test]
fn every_live_move_is_listed_once() {
    check(400, subject(), |e| {
        let mut listed: Vec<_> =
            ask(&format!("derivatives({e})")).items().into_iter().map(read_move).collect();
        listed.sort();
        assert_eq!(listed, Vec::from_iter(live_moves(&e)));
    });
}

#[test]
fn the_support_is_the_least_closed_set() {
    check(300, subject(), |e| {
        let (listed, expected) = (shell::expressions(&format!("support({e})")), support(&e));
        assert_eq!(classes(&listed), expected);
        assert_eq!(listed.len(), expected.len(), "a class is listed twice");
        let finite = ask(&format!("finite_support({e})"));
        assert!(truth(&finite));
        assert_eq!(json(&finite)["size"], expected.len());
    });
}

#[test]
fn a_state_depends_on_its_support_and_nothing_else() {
    check_reaching(BOTH, 300, (subject(), any::<Index>()), |(e, choice)| {
        let below = support(&e);
        let candidates: Vec<_> = below.iter().chain(e.subterms()).collect();
        let f = choice.get(&candidates);
        let expected = below.contains(&normal_form(f));
        assert_verdict(&format!("depends({e}, {f})"), expected);
        assert_verdict(&format!("depends({f}, {e})"), support(f).contains(&normal_form(&e)));
        expected
    });
}

#[test]
fn the_cover_is_the_set_in_the_proof_of_finite_support() {
    check(400, subject(), |e| {
        assert_eq!(classes(&shell::expressions(&format!("cover({e})"))), classes(&cover(&e)));
    });
}

/// The paper's set does not cover `0 . b`, which is not congruent to the empty sum, so 0 is left out.
#[test]
fn every_state_is_a_sum_of_members_of_the_cover() {
    let without_zero =
        expression_over(prop_oneof![5 => letter().prop_map(Expr::letter), 1 => Just(Expr::One)], 3);
    check(150, without_zero, |e| {
        let members = shell::expressions(&format!("cover({e})"));
        for state in shell::expressions(&format!("support({e})")) {
            let summands = members.iter().filter(|member| congruent(&state.or(member), &state));
            let sum = summands.fold(Expr::Zero, |sum, member| sum.or(member));
            assert!(congruent(&sum, &state), "{state} is not covered");
        }
    });
}

#[test]
fn the_measures_of_an_expression_follow_its_syntax() {
    check(300, subject(), |e| {
        assert_eq!(number(&format!("par_depth({e})")), e.nesting(|term| matches!(term, Expr::Par(..))));
        assert_eq!(number(&format!("dagger_depth({e})")), e.nesting(|term| matches!(term, Expr::Dagger(_))));
        assert_eq!(number(&format!("size({e})")), e.size());
    });
}

#[test]
fn a_power_is_its_copies_grouped_to_the_right() {
    check(200, (small_expression(), 0..6usize), |(e, copies)| {
        assert_eq!(shell::expression(&format!("{e}^{copies}")), e.power(copies, Expr::then));
        assert_eq!(shell::expression(&format!("{e}^({copies})")), e.power(copies, Expr::beside));
    });
}
