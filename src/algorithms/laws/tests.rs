//! The lists, held to rewriting by brute force.

use super::signature::Spelling;
use super::*;
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::exchange::{Refinement, refines};
use crate::base::recorder::Recorder;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// One character for each operator, and the variables `x`, `y` and `z` first. `p` is `x · x*`.
fn signature(terms: &mut Terms, names: &str) -> Signature {
    let [e, f] = ["e", "f"].map(|name| terms.symbol(name));
    let operator = |name| {
        let (arity, form) = match name {
            '0' => (0, Form::Zero),
            '1' => (0, Form::One),
            '+' => (2, Form::Sum(e, f)),
            '.' => (2, Form::Seq(e, f)),
            '|' => (2, Form::Par(e, f)),
            '*' => (1, Form::Star(e)),
            '!' => (1, Form::Dagger(e)),
            'p' => (1, Form::Seq(e, terms.make(Form::Star(e)))),
            _ => (0, Form::Letter(terms.alphabet.symbol(&name.to_string()))),
        };
        let body = terms.make(form);
        Operator::new(terms, &[e, f][..arity], body, &Budget::default()).unwrap()
    };
    let variables = names.matches(['x', 'y', 'z']).count() as u32;
    Signature { variables, operators: names.chars().map(operator).collect() }
}

fn listed(terms: &mut Terms, signature: &Signature, sought: Sought, nodes: usize) -> Vec<Law> {
    let mut found = Found::default();
    find_laws(terms, signature, sought, nodes, &mut found, &Budget::default()).unwrap();
    assert!(found.undecided.is_empty());
    found.laws
}

fn all_terms(signature: &Signature, nodes: usize) -> Vec<Spelling> {
    let (mut all, mut pending) = (Vec::new(), vec![(Vec::new(), 1)]);
    while let Some((start, holes)) = pending.pop() {
        if holes == 0 {
            all.push(start);
        } else if start.len() + holes <= nodes {
            let operators = 0..signature.operators.len() as u32;
            pending.extend(
                operators.map(|next| ([&start[..], &[next]].concat(), holes - 1 + signature.arity(next))),
            );
        }
    }
    all
}

fn holds(terms: &mut Terms, signature: &Signature, sides: [&Spelling; 2], sought: Sought) -> bool {
    let budget = &Budget::default();
    let sides = sides.map(|side| {
        Language::Expression(signature.fold::<Term>(side, |operator, operands| {
            signature.operators[operator as usize]
                .apply(|i| operands[i], |form| terms.make(form), budget)
                .unwrap()
        }))
    });
    if sought == Sought::Refinements {
        let refinement = refines(terms, sides, &mut Pomsets::default(), budget, &mut Recorder::off());
        return matches!(refinement.unwrap(), Refinement::Proved);
    }
    let included = &Side::BOTH[..if sought == Sought::Equations { 2 } else { 1 }];
    compare(terms, sides, [included], budget, &mut Recorder::off()).unwrap().0 == [Outcome::Proved]
}

/// What `rule` makes of the subterm of `e` that starts at `start`. A variable that only its result has
/// takes each of the `guesses`.
fn rewritten(
    signature: &Signature,
    e: &[u32],
    start: usize,
    rule: [&Spelling; 2],
    guesses: &[Spelling],
) -> Vec<Spelling> {
    let (mut values, mut end) = (BTreeMap::new(), start);
    for &operator in rule[0] {
        let (from, mut holes) = (end, 1);
        while holes > 0 {
            holes = if operator < signature.variables { holes - 1 + signature.arity(e[end]) } else { 0 };
            end += 1;
        }
        let expected = if operator < signature.variables {
            *values.entry(operator).or_insert(&e[from..end])
        } else {
            &[operator]
        };
        if *expected != e[from..end] {
            return Vec::new();
        }
    }
    let mut choices = vec![values];
    for x in signature.variables_of(rule[1]) {
        if !choices[0].contains_key(&x) {
            let with =
                |values: &BTreeMap<_, _>, guess| values.clone().into_iter().chain([(x, guess)]).collect();
            choices = guesses
                .iter()
                .flat_map(|guess| choices.iter().map(move |values| with(values, &guess[..])))
                .collect();
        }
    }
    let result = |values: BTreeMap<u32, &[u32]>| {
        let middle =
            rule[1].iter().flat_map(|own| values.get(own).copied().unwrap_or(std::slice::from_ref(own)));
        e[..start].iter().chain(middle).chain(&e[end..]).copied().collect()
    };
    choices.into_iter().map(result).collect()
}

/// Whether the `rules` lead from `first` to all the `wanted` terms, through terms of at most so many `nodes`.
fn reaches(
    signature: &Signature,
    rules: &[[&Spelling; 2]],
    first: &Spelling,
    mut wanted: BTreeSet<&Spelling>,
    nodes: usize,
) -> bool {
    let (mut seen, mut pending) = (BTreeSet::from([first.clone()]), VecDeque::from([first.clone()]));
    let guesses = all_terms(signature, 2);
    while let Some(e) = pending.pop_front().filter(|_| !wanted.is_empty()) {
        wanted.remove(&e);
        for (start, &rule) in (0..e.len()).flat_map(|start| rules.iter().map(move |rule| (start, rule))) {
            let results = rewritten(signature, &e, start, rule, &guesses).into_iter();
            for f in results.filter(|f| f.len() <= nodes && seen.insert(f.clone())) {
                if f.len() < e.len() { pending.push_front(f) } else { pending.push_back(f) }
            }
        }
    }
    wanted.is_empty()
}

fn both_ways(laws: &[Law]) -> Vec<[&Spelling; 2]> {
    laws.iter().flat_map(|[left, right]| [[left, right], [right, left]]).collect()
}

#[test]
fn every_true_equation_follows_by_rewriting_and_no_item_from_those_before() {
    for (names, nodes) in [("xy01*!+.|", 4), ("xyz+.|", 5), ("x1*p+.", 4)] {
        let terms = &mut Terms::default();
        let signature = &signature(terms, names);
        let laws = listed(terms, signature, Sought::Equations, nodes);
        for (place, law @ [left, right]) in laws.iter().enumerate() {
            assert!(holds(terms, signature, law.each_ref(), Sought::Equations), "{names}: {law:?}");
            assert!(
                !reaches(signature, &both_ways(&laws[..place]), left, [right].into(), nodes),
                "{names}: {law:?}"
            );
        }
        let (mut all, mut firsts) = (all_terms(signature, nodes), Vec::new());
        all.sort_by_key(Vec::len);
        for e in &all {
            match firsts.iter().find(|&&first| holds(terms, signature, [e, first], Sought::Equations)) {
                Some(&first) => assert!(
                    reaches(signature, &both_ways(&laws), e, [first].into(), nodes + 5),
                    "{names}: {e:?}"
                ),
                None => firsts.push(e),
            }
        }
    }
}

#[test]
fn every_true_inequality_follows_by_rewriting_upwards() {
    for (names, nodes, sought) in [("xy1*+.", 3, Sought::Inclusions), ("xyz.|", 5, Sought::Refinements)] {
        let terms = &mut Terms::default();
        let signature = &signature(terms, names);
        let [equations, laws] =
            [Sought::Equations, sought].map(|sought| listed(terms, signature, sought, nodes));
        assert!(laws.iter().all(|law| holds(terms, signature, law.each_ref(), sought)), "{names}");
        let rules = Vec::from_iter(both_ways(&equations).into_iter().chain(laws.iter().map(Law::each_ref)));
        let all = all_terms(signature, nodes);
        for e in all.iter().filter(|e| signature.law([e, e])[0] == **e) {
            let above = all.iter().filter(|f| holds(terms, signature, [e, f], sought)).collect();
            assert!(reaches(signature, &rules, e, above, nodes + 2), "{names}: {e:?}");
        }
    }
}
