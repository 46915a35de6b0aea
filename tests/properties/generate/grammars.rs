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
    prop_oneof![with_rows(1), with_rows(2), with_rows(3), with_rows(4), sharing()]
}

/// The rules are made of a few bodies, which they share, and which often have `1` as an operand.
pub fn sharing() -> impl Strategy<Value = Grammar> {
    let with_rows = |count: usize| {
        let leaves = prop_oneof![2 => letter().prop_map(Expr::letter), 4 => non_terminal(&NAMES[..count]), 3 => Just(Expr::One)];
        let rule = (any::<Index>(), letter().prop_map(Expr::letter), 0..6usize);
        (vec(term_over(leaves, 2), 1..4), vec(vec(rule, 1..4), count)).prop_map(|(bodies, rows)| {
            let rule = |(index, a, shape): (Index, Expr, usize)| match shape {
                0 => a.then(index.get(&bodies)),
                1 => index.get(&bodies).beside(&a),
                2 => a,
                _ => index.get(&bodies).clone(),
            };
            named(rows.into_iter().map(|rules| rules.into_iter().map(rule).collect()).collect())
        })
    };
    prop_oneof![with_rows(2), with_rows(3), with_rows(4)]
}

/// Rows for `names` whose rules are words of them and of `constant`. The first rule of each ends the recursion.
fn word_rows(
    names: &'static [&'static str],
    constant: BoxedStrategy<Expr>,
) -> impl Strategy<Value = Vec<Vec<Expr>>> {
    let factor = prop_oneof![3 => constant.clone(), 2 => non_terminal(names)];
    let word = vec(factor, 2..5).prop_map(|factors| sequence(&factors));
    let row = (prop_oneof![constant, Just(Expr::One)], vec(word, 1..4));
    vec(row.prop_map(|(last, words)| [vec![last], words].concat()), names.len())
}

fn sequence(factors: &[Expr]) -> Expr {
    factors.iter().cloned().rev().reduce(|rest, first| first.then(&rest)).unwrap_or(Expr::One)
}

/// Of bounded depth, and mostly with recursion on both sides: at the top, or within a thread.
pub fn two_sided() -> impl Strategy<Value = Grammar> {
    let letters = || letter().prop_map(Expr::letter);
    let constant = || prop_oneof![6 => letters(), 1 => pomset_term(1)].boxed();
    let flat = |count: usize| word_rows(&NAMES[..count], constant()).prop_map(named);
    let thread = || term_over(prop_oneof![letters(), non_terminal(&NAMES[1..2])], 2);
    let above = prop_oneof![solvable_rows(&NAMES[..1], thread()), word_rows(&NAMES[..1], thread())];
    let nested = (above, word_rows(&NAMES[1..2], constant()))
        .prop_map(|(upper, lower)| named([upper, lower].concat()));
    prop_oneof![2 => flat(1), 1 => flat(2), 2 => nested]
}

/// Words over the one letter `a`.
pub fn over_one_letter() -> impl Strategy<Value = Grammar> {
    let power = || (1..4usize).prop_map(|n| Expr::letter("a").power(n, Expr::then)).boxed();
    let flat = |count: usize| word_rows(&NAMES[..count], power()).prop_map(named);
    prop_oneof![flat(1), flat(2), flat(3)]
}

/// Each non-terminal is only first or last in its own rules, which may use the later ones anywhere.
pub fn first_or_last() -> impl Strategy<Value = Grammar> {
    let row = |own: usize, count: usize| {
        let later =
            if own + 1 < count { non_terminal(&NAMES[own + 1..count]).boxed() } else { pomset_term(0) };
        let middle = term_over(prop_oneof![2 => pomset_term(0), 1 => later], 1);
        let x = Expr::NonTerminal(NAMES[own].into());
        let rule = (any::<bool>(), middle, any::<bool>()).prop_map(move |(first, middle, last)| {
            sequence(&Vec::from_iter(
                [first.then(|| x.clone()), Some(middle), last.then(|| x.clone())].into_iter().flatten(),
            ))
        });
        vec(rule, 2..6)
    };
    let rows = |count: usize| Vec::from_iter((0..count).map(|own| row(own, count))).prop_map(named);
    prop_oneof![rows(1), rows(2), rows(3)]
}

/// Parallel recursion among several non-terminals, with few letters.
pub fn commutative() -> impl Strategy<Value = Grammar> {
    let with_rows = |count: usize| {
        let thread = prop_oneof![2 => letter().prop_map(Expr::letter), 3 => non_terminal(&NAMES[..count])];
        let rule =
            vec(thread, 0..4).prop_map(|threads| threads.iter().fold(Expr::One, |all, x| all.beside(x)));
        vec(vec(rule, 2..4), count).prop_map(named)
    };
    prop_oneof![with_rows(2), with_rows(3), with_rows(4)]
}

/// With one occurrence of a non-terminal replaced by each of its rules, if the rule chosen has one.
pub fn unfolded(grammar: &Grammar, [row, body, position]: [Index; 3]) -> Grammar {
    let mut unfolded = grammar.clone();
    let (_, bodies) = row.get_mut(&mut unfolded.rows);
    if !bodies.is_empty() {
        let body = bodies.remove(body.index(bodies.len()));
        let rules_of = |(place, part): (usize, &Expr)| {
            let is_it = |(name, _): &&(String, _)| matches!(part, Expr::NonTerminal(own) if own == name);
            grammar.rows.iter().find(is_it).map(|(_, rules)| (place, rules))
        };
        match &Vec::from_iter(body.subterms().into_iter().enumerate().filter_map(rules_of))[..] {
            [] => bodies.push(body),
            occurrences => {
                let &(place, rules) = position.get(occurrences);
                bodies.extend(rules.iter().map(|rule| body.replacing(place, rule)));
            }
        }
    }
    unfolded
}

/// With every sequence grouped to the left, and the threads of every parallel composition exchanged.
pub fn regrouped(grammar: &Grammar) -> Grammar {
    fn regroup(e: &Expr) -> Expr {
        match e {
            Expr::Seq(x, rest) if let Expr::Seq(y, z) = &**rest => regroup(&x.then(y).then(z)),
            Expr::Par(x, y) => regroup(y).beside(&regroup(x)),
            _ => e.map_children(regroup),
        }
    }
    named(grammar.rows.iter().map(|(_, bodies)| bodies.iter().rev().map(regroup).collect()).collect())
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
