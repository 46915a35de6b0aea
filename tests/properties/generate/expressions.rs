//! Random expressions.

use super::letter;
use crate::model::Expr;
use proptest::prelude::*;

/// Trees over `leaves` with every operator.
pub fn expression_over(
    leaves: impl Strategy<Value = Expr> + 'static,
    height: u32,
) -> impl Strategy<Value = Expr> {
    let leaves = leaves.boxed();
    (0..height).fold(leaves.clone(), |lower, _| {
        let pair = (lower.clone(), lower.clone());
        prop_oneof![
            3 => leaves.clone(),
            4 => pair.clone().prop_map(|(e, f)| e.or(&f)),
            4 => pair.clone().prop_map(|(e, f)| e.then(&f)),
            3 => pair.prop_map(|(e, f)| e.beside(&f)),
            2 => lower.clone().prop_map(|e| e.star()),
            2 => lower.prop_map(|e| e.dagger()),
        ]
        .boxed()
    })
}

pub fn leaf() -> impl Strategy<Value = Expr> {
    prop_oneof![12 => letter().prop_map(Expr::letter), 2 => Just(Expr::One), 1 => Just(Expr::Zero)]
}

pub fn expression() -> impl Strategy<Value = Expr> {
    expression_over(leaf(), 4)
}

pub fn small_expression() -> impl Strategy<Value = Expr> {
    expression_over(leaf(), 2)
}

/// With each `!` made a `*`, so that the width is bounded.
pub fn without_dagger(e: &Expr) -> Expr {
    match e {
        Expr::Dagger(body) => without_dagger(body).star(),
        _ => e.map_children(without_dagger),
    }
}

/// Of bounded width, and mostly with threads.
pub fn narrow_expression(height: u32) -> impl Strategy<Value = Expr> {
    let part = || expression_over(leaf(), height - 1);
    prop_oneof![
        2 => expression_over(leaf(), height),
        2 => (part(), part()).prop_map(|(e, f)| e.beside(&f)),
        1 => (part(), part(), leaf()).prop_map(|(e, f, g)| e.beside(&f).or(&g).star()),
    ]
    .prop_map(|e| without_dagger(&e))
}

/// The congruence is at its least obvious around 0.
pub fn rich_in_zeros() -> impl Strategy<Value = Expr> {
    expression_over(prop_oneof![2 => leaf(), 1 => Just(Expr::Zero)], 4)
}

/// Sequences and parallel compositions of `leaves`.
pub fn term_over(leaves: impl Strategy<Value = Expr> + 'static, height: u32) -> BoxedStrategy<Expr> {
    let leaves = leaves.boxed();
    (0..height).fold(leaves.clone(), |lower, _| {
        let pair = (lower.clone(), lower);
        prop_oneof![
            leaves.clone(),
            pair.clone().prop_map(|(e, f)| e.then(&f)),
            pair.prop_map(|(e, f)| e.beside(&f)),
        ]
        .boxed()
    })
}

pub fn pomset_term(height: u32) -> BoxedStrategy<Expr> {
    term_over(prop_oneof![7 => letter().prop_map(Expr::letter), 1 => Just(Expr::One)], height)
}

/// Every member is a multiset of `a`, `b` and `a . b`.
pub fn multiset_expression() -> impl Strategy<Value = Expr> {
    let (a, b) = (Expr::letter("a"), Expr::letter("b"));
    let prime = prop_oneof![5 => Just(a.clone()), 3 => Just(b.clone()), 1 => Just(a.then(&b))];
    let leaves = (prime, 0..6usize).prop_map(|(prime, copies)| prime.power(copies, Expr::beside)).boxed();
    (0..4).fold(leaves.clone(), |lower, _| {
        let pair = (lower.clone(), lower.clone());
        prop_oneof![
            2 => leaves.clone(),
            3 => pair.clone().prop_map(|(e, f)| e.or(&f)),
            3 => pair.prop_map(|(e, f)| e.beside(&f)),
            3 => lower.prop_map(|e| e.dagger()),
        ]
        .boxed()
    })
}
