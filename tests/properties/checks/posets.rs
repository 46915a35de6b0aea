//! Posets that may have an N, against bijections that keep labels and order.

use crate::generate::expressions::small_expression;
use crate::generate::{any_value, letter};
use crate::model::poset::{Poset, Presentation};
use crate::model::refinement::poset;
use crate::model::universe::UpTo;
use crate::model::{Expr, Pomset, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, assert_verdict, json, strings, truth, value};
use proptest::collection::vec;
use proptest::prelude::*;
use std::collections::BTreeSet;

fn order(rows: &Presentation) -> Poset {
    Poset::generated_by(&rows.labels, &rows.pairs)
}

/// All different, or nearly all the same.
fn labels(events: usize) -> impl Strategy<Value = Vec<String>> {
    let distinct = Vec::from_iter(["a", "b", "c", "d", "e", "f", "g"][..events].iter().copied());
    prop_oneof![Just(distinct), Just(vec!["a"; events]), vec(letter(), events)]
        .prop_map(|letters| letters.into_iter().map(String::from).collect())
}

/// An order on these labels, in which the events are not numbered upwards.
fn acyclic(labels: Vec<String>, pairs: std::ops::Range<usize>) -> impl Strategy<Value = Presentation> {
    let events = labels.len();
    (Just(Vec::from_iter(0..events)).prop_shuffle(), vec((0..events, 0..events), pairs)).prop_map(
        move |(place, pairs)| {
            let pairs =
                pairs.into_iter().filter(|(x, y)| x != y).map(|(x, y)| (place[x.min(y)], place[x.max(y)]));
            Presentation { labels: labels.clone(), pairs: pairs.collect() }
        },
    )
}

fn with_n(events: std::ops::Range<usize>) -> impl Strategy<Value = Presentation> {
    let has_n = |rows: &Presentation| order(rows).has_n_among(&Vec::from_iter(0..rows.labels.len()));
    (events.prop_flat_map(labels), vec((0..7usize, 0..7usize), 0..4))
        .prop_map(|(labels, more)| {
            let more = more.into_iter().filter(|&(x, y)| x < y && y < labels.len());
            Presentation { pairs: [(0, 2), (1, 2), (1, 3)].into_iter().chain(more).collect(), labels }
        })
        .prop_filter("no N", has_n)
}

/// Some series-parallel order of these events, which keeps them in turn.
fn plan(labels: Vec<String>) -> BoxedStrategy<Expr> {
    if let [only] = &labels[..] {
        return Just(Expr::letter(only)).boxed();
    }
    let cuts = 1..labels.len();
    let halves = move |cut| (plan(labels[..cut].to_vec()), plan(labels[cut..].to_vec()), 0..3);
    cuts.prop_flat_map(halves)
        .prop_map(|(u, v, how)| if how == 0 { u.beside(&v) } else { u.then(&v) })
        .boxed()
}

#[test]
fn the_four_events_that_are_named_form_an_n() {
    let large = (8..14usize).prop_flat_map(|events| acyclic(vec!["a".into(); events], 4..40));
    check_reaching(BOTH, 1000, large, |rows| {
        let model = order(&rows);
        let answer = ask(&format!("series_parallel({rows})"));
        if truth(&answer) {
            assert!(!model.has_n_among(&Vec::from_iter(0..rows.labels.len())), "{rows}");
            return true;
        }
        let record = json(&answer);
        let named =
            Vec::from_iter(strings(&record["events"]).iter().map(|name| name[1..].parse::<usize>().unwrap()));
        assert!(model.is_n([named[0], named[2], named[1], named[3]]), "{rows}: {named:?}");
        false
    });
}

#[test]
fn two_posets_are_compared_by_a_bijection() {
    let pairs = with_n(4..8).prop_flat_map(|p| (acyclic(p.labels.clone(), 2..16), Just(p)));
    check_reaching(&[[false, false], [false, true], [true, false], [true, true]], 500, pairs, |(p, q)| {
        let expected = [order(&p).refines(&order(&q)), order(&q).refines(&order(&p))];
        assert_verdict(&format!("{p} refines {q}"), expected[0]);
        assert_verdict(&format!("{q} refines {p}"), expected[1]);
        assert_verdict(&format!("{p} == {q}"), order(&p).is_isomorphic_to(&order(&q)));
        expected
    });
}

#[test]
fn a_poset_is_itself_under_other_names_and_reads_back() {
    let renamed = (8..16usize).prop_flat_map(|events| {
        (acyclic(vec!["a".into(); events], 4..24), Just(Vec::from_iter(0..events)).prop_shuffle())
    });
    check(200, renamed, |(p, name)| {
        let q =
            Presentation { pairs: p.pairs.iter().map(|&(x, y)| (name[x], name[y])).collect(), ..p.clone() };
        assert_verdict(&format!("{} == {q}", ask(&p.to_string()).text()), true);
    });
}

/// A poset, and a language in which many members have just its letters.
fn with_plans() -> impl Strategy<Value = (Presentation, Expr)> {
    with_n(4..6).prop_flat_map(|p| {
        let any_plan = prop_oneof![3 => Just(p.labels.clone()), 1 => Just(p.labels.clone()).prop_shuffle()]
            .prop_flat_map(plan);
        let (first, last) = p.labels.split_at(2);
        let choice = |labels: &[String]| {
            vec(Just(labels.to_vec()).prop_shuffle().prop_flat_map(plan), 2)
                .prop_map(|two| two[0].or(&two[1]))
        };
        let language = prop_oneof![
            (any_plan.clone(), any_plan.clone()).prop_map(|(u, v)| u.or(&v)),
            (choice(first), choice(last)).prop_map(|(e, f)| e.then(&f)),
            (any_plan, 0..20usize, small_expression())
                .prop_map(|(u, place, e)| u.or(&u.replacing(place % u.subterms().len(), &e))),
        ];
        (Just(p), language)
    })
}

#[test]
fn a_language_refines_a_poset_when_each_member_does() {
    check_reaching(BOTH, 150, with_plans(), |(p, e)| {
        let model = order(&p);
        let language = Value::Expr(e.clone());
        let [answer, _] = [e.to_string(), format!("grammar({e})")].map(|x| {
            let answer = ask(&format!("{x} refines {p}"));
            assert_verdict(&format!("{x} <= closure({p})"), truth(&answer));
            answer
        });
        let Some(witness) = answer.witness().map(read::pomset) else {
            assert!(language.members(&UpTo(p.labels.len())).iter().all(|u| poset(u).refines(&model)));
            return true;
        };
        assert!(language.contains(&witness) && !poset(&witness).refines(&model), "{witness}");
        if let Some(dependency) = json(&answer).get("dependency").map(strings) {
            let is_ordered = |order: &Poset| {
                let event = |a: &str| order.labels.iter().position(|label| label == a).unwrap();
                order.before[event(dependency[0])][event(dependency[1])]
            };
            assert!(is_ordered(&model) && !is_ordered(&poset(&witness)), "{dependency:?}");
        }
        false
    });
}

#[test]
fn a_poset_refines_a_language_when_it_refines_a_member() {
    let loose = with_n(4..6).prop_flat_map(|p| {
        let threads = (plan(p.labels[..2].to_vec()), plan(p.labels[2..].to_vec()), small_expression());
        (Just(p), threads.prop_map(|(u, v, e)| Value::Expr(u.or(&e).beside(&v.dagger()))))
    });
    check_reaching(BOTH, 150, prop_oneof![loose, (with_n(4..5), any_value())], |(p, language)| {
        let model = order(&p);
        let expected = language.members(&UpTo(p.labels.len())).iter().any(|u| model.refines(&poset(u)));
        assert_verdict(&format!("{p} refines {language}"), expected);
        expected
    });
}

/// Every series-parallel order of these events.
fn all_plans(labels: &[&String]) -> BTreeSet<Pomset> {
    if let [only] = labels {
        return BTreeSet::from([Pomset::letter(only)]);
    }
    let mut plans = BTreeSet::new();
    for chosen in 1..(1 << labels.len()) - 1 {
        let half = |bit| {
            Vec::from_iter(
                (0..labels.len()).filter(|event| chosen >> event & 1 == bit).map(|event| labels[event]),
            )
        };
        let seconds = all_plans(&half(1));
        for u in all_plans(&half(0)) {
            plans.extend(seconds.iter().flat_map(|v| [u.then(v), u.beside(v)]));
        }
    }
    plans
}

#[test]
fn the_closure_of_a_poset_has_all_its_refinements() {
    check(12, with_n(4..6), |p| {
        let model = order(&p);
        let mut expected = all_plans(&Vec::from_iter(&p.labels));
        expected.retain(|u| poset(u).refines(&model));
        assert_eq!(value(&format!("closure({p})")).members(&UpTo(6)), expected);
        expected.retain(|u| u.width() == 1);
        assert_eq!(value(&format!("interleavings({p})")).members(&UpTo(6)), expected);
    });
}
