//! Random grammars.

use super::expressions::{pomset_term, term_over};
use super::letter;
use crate::model::{Expr, Grammar};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const NAMES: [&str; 4] = ["S", "T", "U", "V"];

fn non_terminal(names: &'static [&'static str]) -> impl Strategy<Value = Expr> + Clone {
    select(names).prop_map(|name| Expr::NonTerminal(name.into()))
}

fn named(rows: Vec<Vec<Expr>>) -> Grammar {
    Grammar { rows: NAMES.into_iter().map(String::from).zip(rows).collect() }
}

/// Left recursion, unit cycles and non-terminals that derive nothing all occur.
pub fn grammar() -> impl Strategy<Value = Grammar> {
    let with_rows = |count: usize| {
        let leaves = prop_oneof![
            5 => letter().prop_map(Expr::letter),
            4 => non_terminal(&NAMES[..count]),
            1 => Just(Expr::One),
        ];
        let body = term_over(leaves, 2);
        vec(prop_oneof![1 => vec(body.clone(), 0..2), 5 => vec(body, 2..4)], count).prop_map(named)
    };
    prop_oneof![with_rows(1), with_rows(2), with_rows(3), with_rows(4)]
}

/// Rows for `names`, whose recursion is all right-linear, all left-linear or all parallel.
fn solvable_rows(
    names: &'static [&'static str],
    constant: BoxedStrategy<Expr>,
) -> impl Strategy<Value = Vec<Vec<Expr>>> {
    let own = non_terminal(names);
    let linear = (constant.clone(), own.clone());
    let in_parallel = (constant.clone(), vec(own.clone(), 1..3))
        .prop_map(|(constant, calls)| calls.iter().fold(constant, |body, call| body.beside(call)));
    let rows = |recursive: BoxedStrategy<Expr>| {
        vec(vec(prop_oneof![4 => constant.clone(), 5 => recursive, 1 => own.clone()], 1..4), names.len())
    };
    prop_oneof![
        rows(linear.clone().prop_map(|(constant, call)| constant.then(&call)).boxed()),
        rows(linear.prop_map(|(constant, call)| call.then(&constant)).boxed()),
        rows(in_parallel.boxed()),
    ]
}

/// Rational by Arden's rule and Parikh's theorem: one group of non-terminals, or one on top of another.
pub fn solvable() -> impl Strategy<Value = Grammar> {
    let flat = |count: usize| solvable_rows(&NAMES[..count], pomset_term(1)).prop_map(named);
    let nested = |upper: usize, count: usize| {
        let lower = &NAMES[upper..count];
        let constant = term_over(prop_oneof![letter().prop_map(Expr::letter), non_terminal(lower)], 1);
        (solvable_rows(&NAMES[..upper], constant), solvable_rows(lower, pomset_term(1)))
            .prop_map(|(upper, lower)| named([upper, lower].concat()))
    };
    prop_oneof![flat(1), flat(2), flat(3), nested(1, 2), nested(1, 3), nested(2, 4)]
}

/// With one subterm of one rule replaced.
pub fn edited(grammar: &Grammar, [row, body, position]: [Index; 3], replacement: &Expr) -> Grammar {
    let mut edited = grammar.clone();
    let (_, bodies) = row.get_mut(&mut edited.rows);
    if bodies.is_empty() {
        bodies.push(replacement.clone());
    } else {
        let body = body.get_mut(bodies);
        *body = body.replacing(position.index(body.subterms().len()), replacement);
    }
    edited
}
