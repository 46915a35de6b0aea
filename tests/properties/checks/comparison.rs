//! `==`, `<=`, `>=` and `compare` agree with enumeration, and their witnesses are smallest.

use super::EVENTS;
use crate::generate::expressions::{expression, multiset_expression, pomset_term, small_expression};
use crate::generate::rewriting::{
    language_laws, multiset_mutations, mutations, parallel_laws, rewritten, steps,
};
use crate::generate::{any_value, automata, grammars, rational_value};
use crate::model::universe::{CountVectors, Universe, UpTo};
use crate::model::{Expr, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, assert_verdict, holds, json};
use pomsh::{Answer, Verdict};
use proptest::prelude::*;
use proptest::sample::Index;
use std::collections::BTreeSet;

/// What enumeration found: the size of a smallest pomset that only the left has, and only the right.
#[derive(Clone, Copy)]
pub struct Differences {
    left: Option<usize>,
    right: Option<usize>,
    /// Enumeration was complete up to this many events.
    horizon: usize,
}

impl Differences {
    fn within<U: Universe>(
        universe: &U,
        size: fn(&U::Element) -> usize,
        horizon: usize,
        [x, y]: [&Value; 2],
    ) -> Self {
        let (left, right) = (x.members(universe), y.members(universe));
        let smallest = |ours, theirs| BTreeSet::difference(ours, theirs).next().map(size);
        Self { left: smallest(&left, &right), right: smallest(&right, &left), horizon }
    }

    pub fn up_to(events: usize, pair: [&Value; 2]) -> Self {
        Self::within(&UpTo(events), |u| u.size, events, pair)
    }

    /// `sides` says whether the witness may be in the left only, and whether in the right only.
    pub fn assert_witness(&self, witness: &str, [x, y]: [&Value; 2], sides: [bool; 2]) {
        let u = read::pomset(witness);
        let (in_left, in_right) = (x.contains(&u), y.contains(&u));
        assert!(in_left != in_right && sides[usize::from(in_right)], "{u} is no witness");
        let within_horizon = (u.size <= self.horizon).then_some(u.size);
        assert_eq!(self.smallest(sides), within_horizon, "{u} is not a smallest witness");
    }

    pub fn smallest(&self, sides: [bool; 2]) -> Option<usize> {
        [self.left, self.right]
            .into_iter()
            .zip(sides)
            .filter_map(|(size, counts)| size.filter(|_| counts))
            .min()
    }

    pub fn assert_relation(&self, relation: &str, pair @ [x, y]: [&Value; 2], sides: [bool; 2]) -> Verdict {
        let answer = ask(&format!("{x} {relation} {y}"));
        let verdict = answer.verdict().expect("a verdict");
        match verdict {
            Verdict::True => assert_eq!(self.smallest(sides), None, "{x} {relation} {y} is not true"),
            Verdict::False => self.assert_witness(answer.witness().expect("a witness"), pair, sides),
            Verdict::Unknown => {
                if let (Some(claimed), Some(size)) = (agreement(&answer), self.smallest(sides)) {
                    assert!(claimed < size, "{x} {relation} {y} has a witness of {size} events");
                }
            }
        }
        verdict
    }

    /// Checks all four questions against enumeration and one another, and gives the word of `compare`.
    fn assert_all(&self, pair @ [x, y]: [&Value; 2]) -> String {
        use Verdict::{False, True, Unknown};
        let equal = self.assert_relation("==", pair, [true, true]);
        let at_most = self.assert_relation("<=", pair, [true, false]);
        let at_least = self.assert_relation(">=", pair, [false, true]);
        let answer = ask(&format!("compare({x}, {y})"));
        let fields = json(&answer);
        let witnesses = [fields["left_witness"].as_str(), fields["right_witness"].as_str()];
        for (witness, sides) in witnesses.into_iter().zip([[true, false], [false, true]]) {
            witness.inspect(|witness| self.assert_witness(witness, pair, sides));
        }
        let implied = match answer.text() {
            "equal" => [True, True, True],
            "smaller" => [False, True, False],
            "larger" => [False, False, True],
            "incomparable" => [False, False, False],
            "unknown" => return "unknown".into(),
            other => panic!("compare gave {other}"),
        };
        for (side, smallest) in [self.left, self.right].into_iter().enumerate() {
            assert_eq!(witnesses[side].is_some(), implied[side + 1] == False, "{fields}");
            assert!(witnesses[side].is_some() || smallest.is_none(), "{fields}");
        }
        let verdicts = [equal, at_most, at_least];
        assert!(verdicts.iter().zip(implied).all(|(&said, implied)| said == implied || said == Unknown));
        if verdicts.contains(&Unknown) { "unknown".into() } else { answer.text().into() }
    }

    fn assert_all_decided(&self, pair @ [x, y]: [&Value; 2]) -> String {
        let word = self.assert_all(pair);
        assert_ne!(word, "unknown", "compare({x}, {y})");
        word
    }
}

fn agreement(answer: &Answer) -> Option<usize> {
    json(answer)["agree_up_to"].as_u64()?.try_into().ok()
}

fn decided_words() -> [String; 4] {
    ["equal", "smaller", "larger", "incomparable"].map(String::from)
}

#[test]
fn unrelated_rational_languages_of_any_sorts() {
    check_reaching(&decided_words()[1..], 200, (rational_value(), rational_value()), |(x, y)| {
        Differences::up_to(EVENTS, [&x, &y]).assert_all_decided([&x, &y])
    });
}

#[test]
fn expressions_one_mutation_apart() {
    check_reaching(&decided_words(), 400, (expression(), steps(0..3), steps(1..2)), |(e, laws, change)| {
        let f = rewritten(&rewritten(&e, language_laws, &laws), mutations, &change);
        let pair = [&Value::Expr(e), &Value::Expr(f)];
        Differences::up_to(EVENTS + 1, pair).assert_all_decided(pair)
    });
}

/// Under a common star, most of what tells two expressions apart is absorbed.
#[test]
fn expressions_that_overlap_under_stars() {
    let parts = [small_expression().boxed(), small_expression().boxed(), small_expression().boxed()];
    check_reaching(&decided_words(), 150, (parts, 0..4usize), |([e, f, g], context)| {
        let inside = |hole: &Expr| match context {
            0 => g.or(hole).star().dagger(),
            1 => g.or(hole).dagger().star(),
            2 => g.star().beside(&hole.or(&g).dagger()),
            _ => g.dagger().then(&hole.or(&g).star()),
        };
        let pair = [&Value::Expr(inside(&e)), &Value::Expr(inside(&f))];
        Differences::up_to(EVENTS, pair).assert_all_decided(pair)
    });
}

#[test]
fn languages_of_multisets_agree_with_their_count_vectors() {
    const HORIZON: usize = 20;
    let mutated = (multiset_expression(), steps(0..3), steps(1..2)).prop_map(|(e, laws, change)| {
        let f = rewritten(&rewritten(&e, multiset_mutations, &change), parallel_laws, &laws);
        (e, f)
    });
    let pairs = prop_oneof![3 => mutated, 1 => (multiset_expression(), multiset_expression())];
    check_reaching(&decided_words(), 250, pairs, |(e, f)| {
        let pair = [&Value::Expr(e), &Value::Expr(f)];
        Differences::within(&CountVectors(HORIZON), |counts| counts.size, HORIZON, pair)
            .assert_all_decided(pair)
    });
}

#[test]
fn sound_laws_are_proved() {
    check(400, (expression(), steps(1..7)), |(e, steps)| {
        assert_verdict(&format!("{e} == {}", rewritten(&e, language_laws, &steps)), true);
    });
}

#[test]
fn sound_laws_of_multisets_are_proved() {
    check(300, (multiset_expression(), steps(1..5)), |(e, steps)| {
        assert_verdict(&format!("{e} == {}", rewritten(&e, parallel_laws, &steps)), true);
    });
}

#[test]
fn inclusion_is_absorption_by_choice() {
    check_reaching(BOTH, 200, (expression(), steps(1..2)), |(e, change)| {
        let f = rewritten(&e, mutations, &change);
        let included = holds(&format!("{e} <= {f}"));
        assert_verdict(&format!("{e} + {f} == {f}"), included);
        included
    });
}

#[test]
fn automata_two_edits_apart() {
    let edits = [automata::edit().boxed(), automata::edit().boxed()];
    check_reaching(&decided_words(), 300, (automata::automaton(), edits), |(original, edits)| {
        let [a, b] = edits.map(|edit| automata::edited(&original, &edit));
        let must_decide = a.is_well_nested() && b.is_well_nested();
        let pair = [&Value::Automaton(a), &Value::Automaton(b)];
        let differences = Differences::up_to(EVENTS, pair);
        if must_decide { differences.assert_all_decided(pair) } else { differences.assert_all(pair) }
    });
}

#[test]
fn grammars_one_edit_apart() {
    let words = [&decided_words()[..], &["unknown".into()]].concat();
    let grammar = prop_oneof![2 => grammars::grammar(), 1 => grammars::solvable()];
    let inputs = (grammar, any::<[Index; 3]>(), pomset_term(1), any::<bool>());
    check_reaching(&words, 150, inputs, |(g, place, term, edit_is_left)| {
        let (edited, original) = (Value::Grammar(grammars::edited(&g, place, &term)), Value::Grammar(g));
        let pair = if edit_is_left { [&edited, &original] } else { [&original, &edited] };
        Differences::up_to(EVENTS, pair).assert_all(pair)
    });
}

#[test]
fn unrelated_languages_that_need_not_be_rational() {
    check_reaching(&decided_words()[1..], 150, (any_value(), any_value()), |(x, y)| {
        Differences::up_to(EVENTS, [&x, &y]).assert_all([&x, &y])
    });
}
