//! Quantifiers agree with a loop, and what is proved as a law holds of any languages.

use super::EVENTS;
use super::families::{leaves, trees};
use crate::generate::expressions::{expression_over, leaf, pomset_term, small_expression};
use crate::generate::rewriting::{language_laws, mutations, rewritten, steps};
use crate::model::congruence::congruent;
use crate::model::universe::UpTo;
use crate::model::{Expr, Value, read};
use crate::runner::{BOTH, check_reaching};
use crate::shell::{ask, json, truth};
use pomsh::{Answer, Verdict};
use proptest::prelude::*;
use proptest::sample::select;
use std::fmt;

const VARIABLES: [&str; 2] = ["x", "y"];

/// A term in the variables, which the model has as non-terminals.
fn term(height: u32) -> BoxedStrategy<Expr> {
    let variable = select(&VARIABLES[..]).prop_map(|name| Expr::NonTerminal(name.into()));
    expression_over(prop_oneof![2 => variable, 1 => leaf()], height).boxed()
}

fn substituted(e: &Expr, values: &[Expr; 2]) -> Expr {
    match e {
        Expr::NonTerminal(name) => values[usize::from(name == VARIABLES[1])].clone(),
        _ => e.map_children(|child| substituted(child, values)),
    }
}

/// The claims that the model can decide.
#[derive(Clone, Debug)]
enum Claim {
    Nullable(Expr),
    Congruent(Expr, Expr),
    NoLarger(Expr, Expr),
    Member(Expr, Expr),
    Not(Box<Claim>),
    Joined(Box<Claim>, &'static str, Box<Claim>),
}

impl Claim {
    fn holds(&self, values: &[Expr; 2]) -> bool {
        let at = |e| substituted(e, values);
        match self {
            Self::Nullable(e) => at(e).is_nullable(),
            Self::Congruent(e, f) => congruent(&at(e), &at(f)),
            Self::NoLarger(e, f) => at(e).size() <= at(f).size(),
            Self::Member(u, e) => Value::Expr(at(e)).contains(&u.to_pomset()),
            Self::Not(claim) => !claim.holds(values),
            Self::Joined(left, "and", right) => left.holds(values) && right.holds(values),
            Self::Joined(left, "or", right) => left.holds(values) || right.holds(values),
            Self::Joined(left, "implies", right) => !left.holds(values) || right.holds(values),
            Self::Joined(left, _, right) => left.holds(values) == right.holds(values),
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nullable(e) => write!(formatter, "nullable({e})"),
            Self::Congruent(e, f) => write!(formatter, "{e} ~ {f}"),
            Self::NoLarger(e, f) => write!(formatter, "size({e}) <= size({f})"),
            Self::Member(u, e) => write!(formatter, "{u} in {e}"),
            Self::Not(claim) => write!(formatter, "not ({claim})"),
            Self::Joined(left, word, right) => write!(formatter, "({left}) {word} ({right})"),
        }
    }
}

fn claim() -> impl Strategy<Value = Claim> {
    let plain = prop_oneof![
        term(2).prop_map(Claim::Nullable),
        (term(1), term(1)).prop_map(|(e, f)| Claim::Congruent(e, f)),
        (term(2), term(2)).prop_map(|(e, f)| Claim::NoLarger(e, f)),
        (pomset_term(1), term(2)).prop_map(|(u, e)| Claim::Member(u, e)),
    ];
    plain.prop_recursive(2, 4, 2, |part| {
        let word = select(&["and", "or", "implies", "iff"][..]);
        prop_oneof![
            part.clone().prop_map(|claim| Claim::Not(claim.into())),
            (part.clone(), word, part).prop_map(|(left, word, right)| Claim::Joined(
                left.into(),
                word,
                right.into()
            )),
        ]
    })
}

fn up_to(nodes: usize) -> Vec<Expr> {
    (1..=nodes).flat_map(|nodes| trees(nodes, &leaves(&["a", "b"]))).collect()
}

fn assignment(answer: &Answer) -> [Expr; 2] {
    let record = json(answer);
    VARIABLES.map(|name| read::expression(record["assignment"][name].as_str().expect("a value")))
}

fn total_size(values: &[Expr; 2]) -> usize {
    values.iter().map(|e| e.subterms().len()).sum()
}

#[test]
fn a_quantifier_agrees_with_a_loop_and_shows_a_smallest_instance() {
    let instances =
        Vec::from_iter(up_to(3).into_iter().flat_map(|x| up_to(2).into_iter().map(move |y| [x.clone(), y])));
    check_reaching(BOTH, 150, (claim(), any::<bool>()), |(claim, is_exists)| {
        let quantifier = if is_exists { "exists" } else { "forall" };
        let answer = ask(&format!("{quantifier} x in expressions(3), y in expressions(2): {claim}"));
        let least = instances.iter().filter(|values| claim.holds(values) == is_exists).map(total_size).min();
        assert_eq!(truth(&answer), least.is_some() == is_exists, "{claim}");
        if least.is_some() {
            let shown = assignment(&answer);
            assert_eq!((claim.holds(&shown), Some(total_size(&shown))), (is_exists, least), "{claim}");
        } else if !is_proof(&answer) {
            assert_eq!(json(&answer)["checked"], instances.len(), "{claim}");
        }
        least.is_some()
    });
}

#[test]
fn unlike_quantifiers_nest() {
    let members = up_to(2);
    check_reaching(BOTH, 150, claim(), |claim| {
        let expected = members.iter().all(|x| members.iter().any(|y| claim.holds(&[x.clone(), y.clone()])));
        let answer = ask(&format!("forall x in expressions(2): exists y in expressions(2): {claim}"));
        assert_eq!(truth(&answer), expected, "{claim}");
        expected
    });
}

fn is_proof(answer: &Answer) -> bool {
    answer.reason().is_some_and(|reason| reason.starts_with("proved for all languages"))
}

#[test]
fn an_endless_search_is_true_only_by_a_proof() {
    let outcomes = ["true", "false", "unknown"].map(String::from);
    check_reaching(&outcomes, 150, (claim(), small_expression(), small_expression()), |(claim, x, y)| {
        let answer = ask(&format!(":set search 2000\nforall x, y: {claim}"));
        match answer.verdict() {
            Some(Verdict::True) => assert!(is_proof(&answer) && claim.holds(&[x, y]), "{claim}"),
            Some(Verdict::False) => assert!(!claim.holds(&assignment(&answer)), "{claim}"),
            _ => assert!(up_to(1).iter().all(|e| claim.holds(&[e.clone(), e.clone()])), "{claim}"),
        }
        answer.text().to_owned()
    });
}

#[test]
fn a_law_holds_under_substitution_and_a_non_law_has_a_counterexample() {
    let inputs = (term(3), steps(0..4), steps(0..2), small_expression(), small_expression());
    check_reaching(BOTH, 200, inputs, |(e, disguise, change, x, y)| {
        let f = rewritten(&rewritten(&e, language_laws, &disguise), mutations, &change);
        let answer = ask(&format!("forall x, y: {e} == {f}"));
        if truth(&answer) {
            let values = [x, y];
            let members = |e| Value::Expr(substituted(e, &values)).members(&UpTo(EVENTS));
            assert!(is_proof(&answer) && members(&e) == members(&f), "{e} == {f}");
        } else {
            let [e, f] = [e, f].map(|side| substituted(&side, &assignment(&answer)));
            let witness = read::pomset(ask(&format!("{e} == {f}")).witness().expect("a witness"));
            assert_ne!(Value::Expr(e).contains(&witness), Value::Expr(f).contains(&witness));
        }
        truth(&answer)
    });
}
