//! Small inputs never need the shortcuts, so here each is forced on them, and held to the plain method.

use super::kinds::{Aim, Inner, Pass, word_kinds};
use super::levels::Levels;
use crate::algorithms::decide::Side;
use crate::algorithms::decide::abstraction::SharedParts;
use crate::algorithms::decide::identities::are_alike;
use crate::algorithms::equations::samples::{analysis, near_pair};
use crate::base::budget::Budget;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term, Terms};
use fastrand::Rng;

type Names = &'static [&'static str];

/// What is turned off to leave one search of a word level.
const FORWARDS: Names = &["bidirectional"];
const BOTH_WAYS: Names = &["forwards"];

fn budget_without(names: Names) -> Budget {
    let mut budget = Budget::default();
    budget.limits.without = names;
    budget
}

struct Case {
    number: usize,
    terms: Terms,
    pair: [Term; 2],
    levels: Levels,
    side: Side,
    /// The events of a smallest witness, by the forward search and exact arithmetic.
    witness: Option<u64>,
}

/// The events of the witness that a pass finds and whether it is exact, unless that takes long.
fn run(levels: &Levels, side: Side, aim: Aim, without: Names) -> Option<(Option<u64>, bool)> {
    let (mut pomsets, budget) = (Pomsets::default(), budget_without(without));
    let pass = budget.attempt(150_000, || Pass::run(levels, side, aim, 0, &mut pomsets, &budget));
    pass.unwrap().map(|pass| (pass.witness.map(|witness| pomsets.events(witness)), pass.is_exact))
}

fn cases(count: usize) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(1);
    (0..count).filter_map(move |number| {
        let (mut terms, budget, side) = (Terms::default(), Budget::default(), Side::BOTH[number % 2]);
        let pair = near_pair(&mut terms, 3 + number / 2 % 6, &["a", "b", "c"], &mut rng);
        let analysis = analysis(&terms, pair, &budget);
        let levels = Levels::of(analysis, &budget).unwrap();
        let (witness, _) = run(&levels, side, Aim::WitnessBelow(u64::MAX), FORWARDS)?;
        Some(Case { number, terms, pair, levels, side, witness })
    })
}

#[test]
fn estimates_prove_only_what_holds() {
    let (mut proved_by_estimate, mut refuted) = (0, 0);
    for Case { number, pair, levels, side, witness, .. } in cases(3000) {
        if let Some((None, is_exact)) = run(&levels, side, Aim::Proof(0), FORWARDS) {
            assert_eq!(witness, None, "case {number}");
            proved_by_estimate += usize::from(!is_exact && pair[0] != pair[1]);
        }
        refuted += usize::from(witness.is_some());
    }
    assert!(proved_by_estimate > 200 && refuted > 200, "{proved_by_estimate} proved, {refuted} refuted");
}

#[test]
fn the_search_from_both_ends_finds_the_same_witness_sizes_and_kinds() {
    let mut inner_words = 0;
    for Case { number, levels, side, witness, .. } in cases(800) {
        let aim = Aim::WitnessBelow(u64::MAX);
        assert!(
            run(&levels, side, aim, BOTH_WAYS).is_none_or(|(found, _)| found == witness),
            "case {number}"
        );
        let [forwards, both_ways] = [FORWARDS, BOTH_WAYS].map(|without| {
            let mut pomsets = Pomsets::default();
            let inner =
                Inner::of(&levels, side, aim, word_kinds, &mut pomsets, &budget_without(without)).unwrap();
            let innermost = inner.kinds.into_iter().step_by(2).skip(1).next_back().unwrap_or_default();
            let mut kinds = Vec::from_iter(
                innermost
                    .into_iter()
                    .map(|kind| (kind.included, kind.others, kind.example.map(|u| pomsets.events(u)))),
            );
            kinds.sort();
            kinds
        });
        assert_eq!(forwards, both_ways, "case {number}");
        inner_words += usize::from(!forwards.is_empty());
    }
    assert!(inner_words > 100, "{inner_words}");
}

#[test]
fn fresh_letters_for_shared_parts_prove_only_what_holds() {
    let mut proved = 0;
    for Case { number, terms, pair, side, witness, .. } in cases(1000) {
        let budget = Budget::default();
        let mut shared =
            SharedParts::of(analysis(&terms, pair, &budget), terms.alphabet.len(), &budget).unwrap();
        if shared.prove(side, 100_000, &budget).unwrap() {
            assert_eq!(witness, None, "case {number}");
            proved += usize::from(pair[0] != pair[1]);
        }
    }
    assert!(proved > 50, "{proved}");
}

/// Every expression of up to five nodes is held to the first one that it is alike to.
#[test]
fn expressions_that_are_alike_are_equal() {
    let (mut terms, budget) = (Terms::default(), Budget::default());
    let mut by_size = vec![vec![], vec![Term::ZERO, Term::ONE, terms.letter("a"), terms.letter("b")]];
    for size in 2..=5 {
        let mut forms =
            Vec::from_iter(by_size[size - 1].iter().flat_map(|&e| [Form::Star(e), Form::Dagger(e)]));
        for (left, right) in (1..size - 1).map(|left| (&by_size[left], &by_size[size - 1 - left])) {
            for (&e, &f) in left.iter().flat_map(|e| right.iter().map(move |f| (e, f))) {
                forms.extend([Form::Sum(e, f), Form::Seq(e, f), Form::Par(e, f)]);
            }
        }
        by_size.push(forms.into_iter().map(|form| terms.make(form)).collect());
    }
    let (all, mut firsts) = (by_size.concat(), Vec::new());
    for &e in &all {
        let Some(&first) = firsts.iter().find(|&&f| are_alike(&terms, e, f, &budget).unwrap()) else {
            firsts.push(e);
            continue;
        };
        let analysis = analysis(&terms, [e, first], &budget);
        let levels = Levels::of(analysis, &budget).unwrap();
        for side in Side::BOTH {
            assert_eq!(
                run(&levels, side, Aim::WitnessBelow(u64::MAX), FORWARDS),
                Some((None, true)),
                "{e:?}"
            );
        }
    }
    assert!(4 * firsts.len() < all.len(), "{} of {}", firsts.len(), all.len());
}
