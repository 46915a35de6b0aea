//! Branching automata and what is done with their languages, against a literal listing of paths.

use super::comparison::Differences;
use super::{EVENTS, assert_same_members};
use crate::generate::branching::{branching, guarded_grammar};
use crate::generate::expressions::small_expression;
use crate::generate::grammars::{first_or_last, grammar, two_sided};
use crate::generate::{any_automaton, any_grammar, rational_value};
use crate::model::universe::UpTo;
use crate::model::{Branching, Expr, Grammar, Pomset, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, ask_all, json, pomsets, session, strings, truth, value, without};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

fn any_branching() -> impl Strategy<Value = Value> {
    branching().prop_map(Value::Branching)
}

fn branching_language() -> impl Strategy<Value = Value> {
    prop_oneof![
        4 => any_branching(),
        3 => guarded_grammar().prop_map(Value::Grammar),
        1 => small_expression().prop_map(Value::Expr),
    ]
}

/// With the arithmetic of threads, or with automata for them where there are any.
fn either_way<T>(by_arithmetic: bool, work: impl FnOnce() -> T) -> T {
    without(if by_arithmetic { "orders" } else { "none" }.into(), work)
}

/// With no letters there is little to do, but for finding that the language is a branching one.
fn assert_known_branching(language: &str) {
    ask(&format!("complement({language}, letters = [])"));
}

fn all_pomsets(events: usize) -> BTreeSet<Pomset> {
    let all = Expr::NonTerminal("U".into());
    let rules = vec![Expr::One, Expr::letter("a"), Expr::letter("b"), all.then(&all), all.beside(&all)];
    Grammar { rows: vec![("U".into(), rules)] }.members(&UpTo(events))
}

#[test]
fn an_automaton_has_the_pomsets_of_its_paths_in_every_form() {
    check_reaching(BOTH, 150, any_branching(), |x| {
        let members = x.members(&UpTo(EVENTS + 1));
        assert!(BTreeSet::from_iter(pomsets(&format!("pomsets({x}, {})", EVENTS + 1))) == members);
        for function in ["", "grammar", "automaton", "simplify"] {
            assert_same_members(&x, &value(&format!("{function}({x})")));
        }
        let mirrored = value(&format!("reverse(grammar({x}))"));
        assert_same_members(&mirrored, &value(&format!("reverse({x})")));
        members.iter().any(|u| u.depth() > 3)
    });
}

#[test]
fn a_trace_of_membership_is_a_path() {
    let candidates = Vec::from_iter(all_pomsets(EVENTS));
    check_reaching(BOTH, 100, (branching(), any::<proptest::sample::Index>()), |(automaton, index)| {
        let members = automaton.members(&UpTo(EVENTS));
        let other = index.get(&candidates);
        assert_eq!(truth(&ask(&format!("trace {other} in {automaton}"))), members.contains(other));
        let Some(u) = members.last().filter(|u| u.size > 0) else { return false };
        let steps = json(&ask(&format!("trace {u} in {automaton}")));
        let claims = strings(&steps["steps"]).into_iter().filter_map(|line| {
            let (from, rest) = line.trim_start_matches([' ', '|']).split_once(" --")?;
            let (read, rest) = rest.split_once("--> ")?;
            Some((from, read::pomset(read), rest.split(' ').next()?))
        });
        let claims = Vec::from_iter(claims);
        assert!(claims[0].1 == *u && automaton.starts.iter().any(|start| start == claims[0].0));
        assert!(automaton.accepting.iter().any(|end| end == claims[0].2));
        for (from, read, to) in claims {
            let between =
                Branching { starts: vec![from.into()], accepting: vec![to.into()], ..automaton.clone() };
            assert!(Value::Branching(between).contains(&read), "{from} does not read {read} to {to}");
        }
        u.width() > 1
    });
}

#[test]
fn a_branching_language_has_a_branching_automaton() {
    let solved = first_or_last().prop_map(Value::Grammar);
    let inputs =
        prop_oneof![3 => guarded_grammar().prop_map(Value::Grammar), 2 => rational_value(), 1 => solved];
    check(200, (inputs, any::<bool>()), |(x, is_kept_apart)| {
        // Without a way to compare, the smaller automaton is never taken.
        let methods = "identities words bisimulation kinds enumeration abstraction triples induction approximation cycle";
        let off = if is_kept_apart { methods.replace(' ', ",") } else { "none".into() };
        let automaton = without(off, || value(&format!("branching({x})")));
        assert!(matches!(automaton, Value::Branching(_)));
        assert_same_members(&x, &automaton);
    });
}

#[test]
fn what_is_taken_for_a_branching_language_is_one() {
    let inputs =
        prop_oneof![3 => any_grammar(), 1 => any_automaton(), 1 => two_sided().prop_map(Value::Grammar)];
    check_reaching(BOTH, 100, inputs, |x| match session().eval(&format!("branching({x})")) {
        Ok(answer) => {
            // The automaton can be too large for the model, which the other tests hold `pomsets` to.
            let members = BTreeSet::from_iter(pomsets(&format!("pomsets({}, {EVENTS})", answer.text())));
            assert!(members == x.members(&UpTo(EVENTS)), "{}", answer.text());
            true
        }
        Err(error) => {
            assert!(error.to_string().contains(" derives "), "{error}");
            assert_ne!(ask(&format!("rational({x})")).verdict(), Some(pomsh::Verdict::True));
            false
        }
    });
}

/// An automaton, and the same with a row of another, so that inclusions hold and witnesses are not the first member.
fn near_pair() -> impl Strategy<Value = [Value; 2]> {
    (branching(), branching(), 0..3usize, any::<bool>()).prop_map(|(automaton, other, row, is_swapped)| {
        let mut larger = automaton.clone();
        match row {
            0 => larger.steps.push(other.steps[0].clone()),
            1 => larger.forks.push(other.forks[0].clone()),
            _ => larger.joins.push(other.joins[0].clone()),
        }
        if is_swapped { [automaton, larger] } else { [larger, automaton] }.map(Value::Branching)
    })
}

#[test]
fn inclusion_in_a_branching_language_is_decided_with_a_smallest_witness() {
    let left = prop_oneof![any_grammar(), two_sided().prop_map(Value::Grammar), branching_language()];
    let pairs = prop_oneof![2 => near_pair(), 1 => (left, branching_language()).prop_map(<[Value; 2]>::from)];
    check_reaching(BOTH, 300, (pairs, any::<bool>()), |([x, y], by_arithmetic)| {
        let others = "words,bisimulation,kinds,enumeration,abstraction,triples,induction,approximation,depth";
        let off = format!("{others}{}", if by_arithmetic { ",orders" } else { "" });
        let answer = without(off, || ask(&format!("{x} <= {y}")));
        let differences = Differences::up_to(EVENTS + 1, [&x, &y]);
        match answer.witness() {
            Some(witness) => differences.assert_witness(witness, [&x, &y], [true, false]),
            None => assert_eq!(differences.smallest([true, false]), None, "{x} <= {y} is not true"),
        }
        let size = |witness: &str| read::pomset(witness).size;
        assert_eq!(ask(&format!("{x} <= {y}")).witness().map(size), answer.witness().map(size));
        truth(&answer)
    });
}

#[test]
fn a_complement_has_all_the_other_pomsets_and_is_branching() {
    let all = all_pomsets(EVENTS);
    check(40, (branching_language(), any::<bool>()), |(x, by_arithmetic)| {
        let complement = either_way(by_arithmetic, || ask(&format!("complement({x}, letters = [a, b])")));
        let complement = complement.text();
        let members = BTreeSet::from_iter(pomsets(&format!("pomsets({complement}, {EVENTS})")));
        assert!(members == &all - &x.members(&UpTo(EVENTS)), "{complement}");
        // A listing would not reach this size.
        assert!(truth(&ask(&format!("sample(complement(0, letters = [a, b]), 12) in {complement} + {x}"))));
        assert_known_branching(complement);
    });
}

#[test]
fn any_grammar_is_split_by_a_branching_language() {
    let left = prop_oneof![
        grammar().prop_map(Value::Grammar),
        two_sided().prop_map(Value::Grammar),
        any_branching()
    ];
    check_reaching(BOTH, 100, (left, branching_language(), any::<bool>()), |(x, y, by_arithmetic)| {
        let [left, right] = [&x, &y].map(|side| side.members(&UpTo(EVENTS)));
        let common = &left & &right;
        let rest = &left - &right;
        for (asked, expected) in
            [("intersect(X, Y)", &common), ("intersect(Y, X)", &common), ("difference(X, Y)", &rest)]
        {
            let question = format!(":set search 2000\nlet X = {x}\nlet Y = {y}\npomsets({asked}, {EVENTS})");
            let members = either_way(by_arithmetic, || BTreeSet::from_iter(pomsets(&question)));
            assert!(members == *expected, "{asked}");
        }
        common.len() > 1 && !rest.is_empty()
    });
}

#[test]
fn what_is_made_of_branching_languages_is_known_to_be_one_when_read_back() {
    let solved = || first_or_last().prop_map(Value::Grammar);
    let operand = move || prop_oneof![3 => branching_language(), 1 => solved()];
    let forms = [
        "X . Y",
        "X || Y!",
        "(X + Y)*",
        "substitute(X, a, b . Y)",
        "reverse(X . Y)",
        "reverse(automaton(X))",
    ];
    let forms =
        [&forms[..], &["automaton(X) . automaton(Y)", "intersect(X, Y)", "difference(X, (a . b)*)"]].concat();
    check(150, (operand(), operand(), proptest::sample::select(forms)), |(x, y, form)| {
        let made = ask(&format!("let X = {x}\nlet Y = {y}\n{form}"));
        assert_known_branching(made.text());
    });
}

#[test]
fn counts_are_those_of_the_listed_members() {
    let inputs = prop_oneof![3 => branching_language(), 2 => rational_value(), 1 => any_grammar()];
    let most = EVENTS + 1;
    check(100, inputs, |x| {
        let members = x.members(&UpTo(most));
        let sizes = [0, most - 1, most];
        let expected = sizes.map(|size| members.iter().filter(|u| u.size == size).count().to_string());
        assert_eq!(ask(&format!("[count({x}, n) for n in {sizes:?}]")).items(), expected);
    });
}

#[test]
fn samples_are_members_and_none_is_favoured() {
    const DRAWS_OF_EACH: usize = 30;
    check_reaching(BOTH, 40, branching_language(), |x| {
        let members = x.members(&UpTo(EVENTS));
        let mut drawn = BTreeMap::from_iter(members.into_iter().filter(|u| u.size == EVENTS).map(|u| (u, 0)));
        if drawn.is_empty() {
            assert!(session().eval(&format!("sample({x}, {EVENTS})")).is_err());
        }
        if !(2..=12).contains(&drawn.len()) {
            return false;
        }
        let draws = DRAWS_OF_EACH * drawn.len();
        let answers = ask_all(&format!("let X = {x}\n[sample(X, {EVENTS}, seed = k) for k in 1..{draws}]"));
        for item in answers[answers.len() - 1].items() {
            *drawn.get_mut(&read::pomset(item)).expect("a member") += 1;
        }
        // With at most 11 degrees of freedom, a fair draw passes 45 a few times in a million.
        let deviation: usize =
            drawn.values().map(|&times: &usize| times.abs_diff(DRAWS_OF_EACH).pow(2)).sum();
        assert!(deviation < 45 * DRAWS_OF_EACH, "{drawn:?}");
        true
    });
}
