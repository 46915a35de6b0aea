//! A normal form for the paper's congruence: a set of summands, with sums on the left of `.` distributed.

use super::Expr;
use std::collections::BTreeSet;

/// `(head . tail[0]) … . tail[n]`, where the head is neither a sum nor a sequence.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Summand {
    head: Expr,
    tail: Vec<Expr>,
}

fn summands(e: &Expr) -> BTreeSet<Summand> {
    match e {
        Expr::Sum(e, f) => &summands(e) | &summands(f),
        Expr::Seq(e, f) => {
            let last = [normal_form(f)];
            let extend = |Summand { head, tail }| Summand { head, tail: [&tail[..], &last].concat() };
            summands(e).into_iter().map(extend).collect()
        }
        _ => BTreeSet::from([Summand { head: e.map_children(normal_form), tail: vec![] }]),
    }
}

pub fn normal_form(e: &Expr) -> Expr {
    let all = summands(e);
    // From `e ~ e + 0` and distribution follows `e . g ~ e . g + 0 . g`.
    let is_absorbed = |summand: &Summand| {
        summand.head == Expr::Zero
            && all.iter().any(|other| other != summand && other.tail.ends_with(&summand.tail))
    };
    all.iter()
        .filter(|summand| !is_absorbed(summand))
        .map(|summand| summand.tail.iter().fold(summand.head.clone(), |e, g| e.then(g)))
        .reduce(|e, f| e.or(&f))
        .expect("a summand with the longest tail stays")
}

pub fn congruent(e: &Expr, f: &Expr) -> bool {
    normal_form(e) == normal_form(f)
}
