//! `refines`, `closure` and `interleavings` agree with the definition of refinement.

use super::EVENTS;
use crate::generate::expressions::{
    expression, expression_over, leaf, narrow_expression, pomset_term, small_expression, term_over,
};
use crate::generate::grammars::{first_or_last, over_one_letter, two_sided};
use crate::generate::rewriting::{mutations, rewritten, steps};
use crate::generate::{any_expression, any_value, letter, narrow_value, rational_value};
use crate::model::poset::Poset;
use crate::model::refinement::{Specification, poset};
use crate::model::universe::UpTo;
use crate::model::{Expr, Pomset, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, assert_verdict, holds, json, pomsets, strings, truth, value};
use pomsh::{Answer, Verdict};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use std::collections::BTreeSet;

/// A larger witness is only known to be a member of its own side, and smaller than no other.
const LARGEST_CHECKED: usize = 6;

/// The events of a smallest member of `x` that refines nothing in `y`, if it has at most so many.
fn smallest_witness(events: usize, [x, y]: [&Value; 2]) -> Option<usize> {
    let specification = Specification::up_to(events, y);
    x.members(&UpTo(events)).iter().find(|u| !specification.is_refined_by(u)).map(|u| u.size)
}

fn assert_witness(events: usize, witness: &str, pair @ [x, y]: [&Value; 2]) {
    let u = read::pomset(witness);
    assert!(x.contains(&u), "{u} is not in {x}");
    assert!(
        u.size > LARGEST_CHECKED || !Specification::up_to(u.size, y).is_refined_by(&u),
        "{u} is no witness"
    );
    assert_eq!(smallest_witness(events, pair), (u.size <= events).then_some(u.size), "{u} is not smallest");
}

pub fn refinement(events: usize, pair @ [x, y]: [&Value; 2]) -> Answer {
    let answer = ask(&format!("{x} refines {y}"));
    match answer.verdict().expect("a verdict") {
        Verdict::True => assert_eq!(smallest_witness(events, pair), None),
        Verdict::False => assert_witness(events, answer.witness().expect("a witness"), pair),
        Verdict::Unknown if answer.reason().is_some_and(|reason| reason.contains("no method")) => {}
        Verdict::Unknown => {
            let claimed = json(&answer)["agree_up_to"].as_u64().expect("how far it looked");
            assert_eq!(smallest_witness(events.min(claimed as usize), pair), None);
        }
    }
    answer
}

/// Rewrites that add order, so that the result refines `term`.
fn exchanges(term: &Expr, _: &Expr) -> Vec<Expr> {
    match term {
        Expr::Dagger(e) => vec![e.star(), e.beside(e).star()],
        Expr::Par(x, y) => {
            let halves = |e: &Expr| match e {
                Expr::Seq(first, then) => vec![[(**first).clone(), (**then).clone()]],
                Expr::Star(body) => vec![[(**body).clone(), e.clone()], [e.clone(), e.clone()]],
                _ => vec![[e.clone(), Expr::One], [Expr::One, e.clone()]],
            };
            let mut results = Vec::new();
            for [e, g] in halves(x) {
                results.extend(halves(y).iter().map(|[f, h]| e.beside(f).then(&g.beside(h))));
            }
            if let (Expr::Star(e), Expr::Star(f)) = (&**x, &**y) {
                results.push(e.beside(f).or(e).star());
            }
            results
        }
        _ => Vec::new(),
    }
}

/// A refinement of an expression that may then have been spoilt, and the expression.
pub fn near_refinement(right: impl Strategy<Value = Expr>) -> impl Strategy<Value = [Value; 2]> {
    (right, steps(0..5), steps(0..2)).prop_map(|(f, laws, change)| {
        [rewritten(&rewritten(&f, exchanges, &laws), mutations, &change), f].map(Value::Expr)
    })
}

/// Terms with these letters in a random order, and of a random shape.
fn arrangement(letters: Vec<&'static str>) -> impl Strategy<Value = Expr> {
    let joins = vec(any::<(Index, bool)>(), letters.len() - 1);
    (Just(letters).prop_shuffle(), joins).prop_map(|(letters, joins)| {
        let mut parts = Vec::from_iter(letters.into_iter().map(Expr::letter));
        for (place, is_sequence) in joins {
            let place = place.index(parts.len() - 1);
            let next = parts.remove(place + 1);
            parts[place] = if is_sequence { parts[place].then(&next) } else { parts[place].beside(&next) };
        }
        parts.remove(0)
    })
}

fn pomsets_of_the_same_events() -> impl Strategy<Value = (Expr, Expr)> {
    let unrelated =
        vec(letter(), 1..9).prop_flat_map(|letters| (arrangement(letters.clone()), arrangement(letters)));
    let related = (pomset_term(4), steps(1..8)).prop_map(|(v, laws)| (rewritten(&v, exchanges, &laws), v));
    prop_oneof![2 => unrelated, 1 => related.prop_filter("too large", |(_, v)| v.to_pomset().size <= 9)]
}

#[test]
fn two_pomsets_are_compared_by_a_bijection() {
    check_reaching(BOTH, 500, pomsets_of_the_same_events(), |(u, v)| {
        let expected = Poset::of(&u).refines(&Poset::of(&v));
        assert_verdict(&format!("{u} refines {v}"), expected);
        assert_verdict(&format!("grammar({u}) refines automaton({v})"), expected);
        expected
    });
}

/// The terms for `whole` in which `part` is replaced by `replacement`, at one place.
fn replacements(whole: &Pomset, part: &Pomset, replacement: &Pomset) -> BTreeSet<Pomset> {
    let (mut found, parts) = (BTreeSet::new(), whole.parts());
    found.extend((whole == part).then(|| replacement.clone()));
    for (u, v) in parts.iter().flat_map(|u| parts.iter().map(move |v| (u, v))) {
        if u.size > 0 && v.size > 0 && u.size + v.size == whole.size {
            for compose in
                [Pomset::then, Pomset::beside].into_iter().filter(|compose| compose(u, v) == *whole)
            {
                found.extend(replacements(u, part, replacement).iter().map(|u| compose(u, v)));
                found.extend(replacements(v, part, replacement).iter().map(|v| compose(u, v)));
            }
        }
    }
    found
}

#[test]
fn each_line_of_a_derivation_is_one_use_of_the_law() {
    let related = (pomset_term(3), steps(1..8)).prop_map(|(v, laws)| (rewritten(&v, exchanges, &laws), v));
    check_reaching(BOTH, 150, related, |(u, v)| {
        let answer = ask(&format!("trace {u} refines {v}"));
        let trace = json(&answer)["steps"].clone();
        let lines = Vec::from_iter(strings(&trace).into_iter().map(str::trim));
        let mut current = read::pomset(lines[1].strip_prefix("start from ").expect("the start"));
        assert_eq!(current, v.to_pomset());
        for line in &lines[2..] {
            let (result, operands) =
                line.strip_prefix("refined by ").and_then(|rest| rest.split_once("e = ")).expect("a step");
            let operands = operands.split(", ").map(|given| read::pomset(given.rsplit("= ").next().unwrap()));
            let [e, f, g, h] = &Vec::from_iter(operands)[..] else { panic!("{line}") };
            let (coarse, fine) = (e.then(g).beside(&f.then(h)), e.beside(f).then(&g.beside(h)));
            let next = read::pomset(result);
            assert!(next != current && replacements(&current, &coarse, &fine).contains(&next), "{line}");
            current = next;
        }
        assert_eq!(current, u.to_pomset());
        lines.len() > 3
    });
}

#[test]
fn anything_is_decided_against_bounded_width() {
    let left = prop_oneof![3 => any_value(), 1 => two_sided().prop_map(Value::Grammar)];
    check_reaching(BOTH, 300, (left, narrow_value(3)), |(x, y)| truth(&refinement(EVENTS, [&x, &y])));
}

/// With all words and a few threads on the right, a witness has to be found by its width.
#[test]
fn anything_is_decided_against_a_generous_specification() {
    let threads = vec(narrow_expression(2), 1..3).prop_map(|threads| {
        let any = Expr::letter("a").or(&Expr::letter("b")).or(&Expr::letter("c")).star();
        Value::Expr(threads.iter().fold(any, |all, thread| all.beside(&thread.star())))
    });
    check_reaching(BOTH, 200, (any_value(), threads), |(x, y)| truth(&refinement(EVENTS, [&x, &y])));
}

#[test]
fn near_refinements_are_decided() {
    check_reaching(BOTH, 400, near_refinement(narrow_expression(3)), |[x, y]| {
        truth(&refinement(EVENTS + 1, [&x, &y]))
    });
}

#[test]
fn a_grammar_that_is_found_rational_is_a_specification() {
    let right = prop_oneof![first_or_last(), over_one_letter()].prop_map(Value::Grammar);
    check_reaching(BOTH, 80, (right, steps(0..3)), |(y, laws)| {
        let Value::Expr(f) = value(&format!("expression({y})")) else { panic!("not an expression") };
        let x = Value::Expr(rewritten(&f, mutations, &laws));
        assert_verdict(&format!("interleavings({y}) == interleavings({f})"), true);
        truth(&refinement(EVENTS, [&x, &y]))
    });
}

#[test]
fn a_finite_language_is_decided_against_anything() {
    let finite =
        vec(pomset_term(2), 1..3).prop_map(|terms| terms.iter().fold(Expr::Zero, |sum, u| sum.or(u)));
    let wide =
        || (small_expression(), small_expression()).prop_map(|(e, f)| Value::Expr(e.dagger().or(&f).star()));
    check_reaching(BOTH, 300, (finite, prop_oneof![wide(), any_value()]), |(e, y)| {
        truth(&refinement(EVENTS, [&Value::Expr(e), &y]))
    });
}

#[test]
fn what_is_said_beyond_bounded_width_is_true() {
    let unrelated = (any_value(), prop_oneof![any_value(), any_expression()]).prop_map(|(x, y)| [x, y]);
    let pairs = prop_oneof![2 => near_refinement(expression()), 1 => unrelated];
    check_reaching(&["true", "false"].map(String::from), 300, pairs, |[x, y]| {
        refinement(EVENTS, [&x, &y]).text().to_owned()
    });
}

#[test]
fn compare_asks_both_directions() {
    let words = ["equal", "smaller", "larger", "incomparable"].map(String::from);
    let pairs = near_refinement(narrow_expression(3)).prop_filter("too wide", |[x, _]| x.has_bounded_width());
    check_reaching(&words, 150, pairs, |[x, y]| {
        let answer = ask(&format!("compare({x}, {y}, modulo = exchange)"));
        let fields = json(&answer);
        let refuted = [("left_witness", [&x, &y]), ("right_witness", [&y, &x])].map(|(field, pair)| {
            let witness = fields[field].as_str().inspect(|witness| assert_witness(EVENTS, witness, pair));
            assert!(witness.is_some() || smallest_witness(EVENTS, pair).is_none(), "{fields}");
            usize::from(witness.is_some())
        });
        assert_eq!(answer.text(), words[2 * refuted[0] + refuted[1]]);
        answer.text().to_owned()
    });
}

/// Every series-parallel pomset over the three letters.
fn all_pomsets(events: usize) -> BTreeSet<Pomset> {
    read::value("grammar { S -> 1 | a | b | c | S . S | S || S }").members(&UpTo(events))
}

#[test]
fn a_closure_has_the_refinements_and_the_interleavings_are_its_words() {
    let candidates = all_pomsets(EVENTS);
    check_reaching(BOTH, 150, narrow_value(3), |x| {
        let specification = Specification::up_to(EVENTS, &x);
        let expected =
            BTreeSet::from_iter(candidates.iter().filter(|u| specification.is_refined_by(u)).cloned());
        // A closure can be too long to print, so pomsh lists its members.
        let members = |function| BTreeSet::from_iter(pomsets(&format!("pomsets({function}({x}), {EVENTS})")));
        assert_eq!(members("closure"), expected);
        assert_eq!(members("interleavings"), expected.iter().filter(|u| u.width() <= 1).cloned().collect());
        expected == x.members(&UpTo(EVENTS))
    });
}

#[test]
fn the_closure_of_a_pomset_has_all_its_refinements() {
    let candidates =
        Vec::from_iter(all_pomsets(5).into_iter().filter(|u| u.size == 5).map(|u| (poset(&u), u)));
    check(40, vec(letter(), 5).prop_flat_map(arrangement), |v| {
        let coarse = Poset::of(&v);
        let expected = candidates.iter().filter(|(fine, _)| fine.refines(&coarse)).map(|(_, u)| u.clone());
        assert_eq!(value(&format!("closure({v})")).members(&UpTo(5)), expected.collect());
    });
}

/// The two share the net and little else, and neither stops at a size.
#[test]
fn refinement_is_inclusion_in_the_closure() {
    let right = (expression_over(leaf(), 1), small_expression()).prop_map(|(e, f)| e.beside(&f));
    let pairs = near_refinement(right).prop_filter("too wide", |[_, y]| y.has_bounded_width());
    check_reaching(BOTH, 150, pairs, |[x, y]| {
        let size = |claim: String| ask(&claim).witness().map(|witness| read::pomset(witness).size);
        let witness = size(format!("{x} refines {y}"));
        assert_eq!(size(format!("{x} <= closure({y})")), witness);
        assert_eq!(size(format!("{x} <= closure(automaton({y}))")), witness);
        witness.is_none()
    });
}

#[test]
fn a_proved_law_survives_substitution() {
    fn with(e: &Expr, values: &[Value; 2]) -> String {
        let named = e.to_string().replace('a', "X").replace('b', "Y");
        format!("let X = {}\nlet Y = {}\n{named}", values[0], values[1])
    }
    let sides = near_refinement(term_over(small_expression(), 1));
    check_reaching(BOTH, 150, (sides, [rational_value().boxed(), any_value().boxed()]), |(sides, values)| {
        let [Value::Expr(e), Value::Expr(f)] = &sides else { panic!("not expressions") };
        let is_law = ask(&format!("{e} refines {f}")).verdict() == Some(Verdict::True);
        if is_law {
            assert!(holds(&format!("forall a, b: {e} refines {f}")));
            assert_eq!(
                smallest_witness(EVENTS, [&value(&with(e, &values)), &value(&with(f, &values))]),
                None
            );
        }
        is_law
    });
}
