//! Small inputs never need the estimates of a proof pass, so here they are forced on them.

use super::kinds::{Aim, Pass};
use super::levels::Levels;
use crate::algorithms::decide::outcome::Side;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, System};
use crate::base::budget::Budget;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term, Terms};
use fastrand::Rng;

/// Two expressions that differ here and there.
fn near_pair(terms: &mut Terms, leaves: usize, rng: &mut Rng) -> [Term; 2] {
    let forms: [fn(Term, Term) -> Form<Term>; 4] = [Form::Sum, Form::Seq, Form::Par, Form::Par];
    let choices = |count: usize, rng: &mut Rng| {
        let choice = rng.usize(..count);
        [choice, if rng.u8(..10) == 0 { rng.usize(..count) } else { choice }]
    };
    let bodies = if leaves == 1 {
        choices(3, rng).map(|choice| terms.letter(["a", "b", "c"][choice]))
    } else {
        let split = rng.usize(1..leaves);
        let (left, right) = (near_pair(terms, split, rng), near_pair(terms, leaves - split, rng));
        let operators = choices(forms.len(), rng);
        [0, 1].map(|side| terms.make(forms[operators[side]](left[side], right[side])))
    };
    let suffixes = choices(8, rng);
    [0, 1].map(|side| match suffixes[side] {
        0 => terms.make(Form::Star(bodies[side])),
        1 | 2 => terms.make(Form::Dagger(bodies[side])),
        3 => terms.make(Form::Sum(Term::ONE, bodies[side])),
        _ => bodies[side],
    })
}

#[test]
fn estimates_prove_only_what_holds() {
    let (mut rng, mut proved_by_estimate, mut refuted) = (Rng::with_seed(1), 0, 0);
    for case in 0..1500 {
        let (mut terms, mut system, budget) = (Terms::default(), System::default(), Budget::default());
        let pair = near_pair(&mut terms, 3 + case % 6, &mut rng);
        let roots = pair.map(|e| system.add(&terms, Language::Expression(e), &budget).unwrap());
        let stratified = Stratified::of(Analysis::of(system, &roots, &budget).unwrap(), &budget).unwrap();
        let levels = Levels::of(stratified, &roots, &budget).unwrap();
        for side in Side::BOTH {
            let run = |aim| Pass::run(&levels, side, aim, &mut Pomsets::default(), &budget);
            let passes =
                budget.attempt(300_000, || Ok([run(Aim::Proof(0))?, run(Aim::WitnessBelow(u64::MAX))?]));
            let Some([estimated, exact]) = passes.unwrap() else { continue };
            let (is_proved, holds) = (estimated.top.accepted.is_empty(), exact.top.accepted.is_empty());
            assert!(holds || !is_proved, "case {case}, {side:?}");
            proved_by_estimate += usize::from(is_proved && !estimated.is_exact && pair[0] != pair[1]);
            refuted += usize::from(!holds);
        }
    }
    assert!(proved_by_estimate > 200 && refuted > 200, "{proved_by_estimate} proved, {refuted} refuted");
}
