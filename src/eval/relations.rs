//! `in`, `~`, `==`, `<=` and `>=`, and the comparison behind `compare` and `roundtrip`.

use super::context::{Context, Operand};
use super::failure::{Fallible, Fault, Wanted};
use super::note::Note;
use super::reason::{Reason, Ruling};
use super::trace::{Asked, Presented, Trace};
use super::value::{Value, Verdict};
use crate::algorithms::decide::{self, Outcome, Side};
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::algorithms::membership::explain::explain;
use crate::objects::congruence::normal_form;
use crate::objects::pomset::Pomsets;
use crate::syntax::span::Span;
use crate::syntax::tree::Relation;
use std::sync::Arc;

/// Steps that finding a run may take, once the verdict is known.
const EXPLANATION_EFFORT: u64 = 20_000_000;

pub fn decide(
    context: &mut Context<'_>,
    relation: Relation,
    left: &Operand,
    right: &Operand,
    sign: Span,
) -> Fallible<Verdict> {
    let has_number = [left, right].iter().any(|side| matches!(side.value, Value::Number(_)));
    let both_numbers = left.value.as_number().zip(right.value.as_number());
    let sides: &[Side] = match relation {
        Relation::In => return member(context, left, right),
        Relation::Congruent => return congruent(context, left, right),
        _ if has_number => return order(relation, left, right),
        Relation::Equivalent => &Side::BOTH,
        Relation::AtMost => &[Side::Left],
        Relation::AtLeast => &[Side::Right],
        Relation::Less | Relation::Greater if both_numbers.is_some() => return order(relation, left, right),
        Relation::Less | Relation::Greater => return Err(Fault::OrderOfLanguages.at(sign)),
    };
    includes(context, left, right, sides)
}

fn order(relation: Relation, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    let number =
        |side: &Operand| side.value.as_number().ok_or_else(|| side.mismatch(Wanted::NumberToCompare));
    let (m, n) = (number(left)?, number(right)?);
    let holds = match relation {
        Relation::AtMost => m <= n,
        Relation::AtLeast => m >= n,
        Relation::Less => m < n,
        Relation::Greater => m > n,
        _ => m == n,
    };
    Ok(Verdict::new(holds).because((!holds).then_some(Reason::Numbers([m, n]))))
}

fn member(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    let (e, language, budget) =
        (context.pomset(left, Wanted::PomsetBeforeIn)?, right.language()?, context.budget);
    let mut pomsets = Pomsets::default();
    let u = pomsets.of_term(context.terms, e, budget)?;
    if context.trace.is_some() {
        let mut steps = context.recorder();
        let explained = || explain(context.terms, language, &mut pomsets, u, budget, &mut steps);
        if let Some(accepted) = budget.attempt(EXPLANATION_EFFORT, explained)? {
            context.record(|| Trace::Membership { pomset: e, accepted, steps });
            return Ok(Verdict::new(accepted));
        }
        context.notes.push(Note::RunTooLarge);
    }
    let (system, root) = System::of(context.terms, language, budget)?;
    Ok(Verdict::new(Matcher::new(system, root, budget)?.contains(&pomsets, u, budget)?))
}

fn congruent(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    let mut with_normal_form = |e| normal_form(context.terms, e, context.budget).map(|normal| [e, normal]);
    let (e, f) = (left.expression()?, right.expression()?);
    let sides = [with_normal_form(e)?, with_normal_form(f)?];
    context.record(|| Trace::NormalForms(sides));
    let normal = sides.map(|[_, normal]| normal);
    let holds = normal[0] == normal[1];
    Ok(Verdict::new(holds).because((!holds).then_some(Reason::NormalForms(normal))))
}

/// The outcome of each question, and the store of their witnesses.
fn ask<const N: usize>(
    context: &mut Context<'_>,
    left: &Operand,
    right: &Operand,
    questions: [&[Side]; N],
) -> Fallible<([Outcome; N], Pomsets)> {
    let (languages, mut steps) = ([left.language()?, right.language()?], context.recorder());
    let answers = decide::compare(context.terms, languages, questions, context.budget, &mut steps)?;
    let sides = languages.map(|language| match language {
        Language::Expression(e) => Presented::Expression(e),
        Language::Automaton(..) => Presented::Automaton,
        Language::Grammar(..) => Presented::Grammar,
    });
    let asked = match questions[..] {
        [&[side]] => Asked::Inclusion(side),
        [_] => Asked::Equality,
        _ => Asked::Both,
    };
    context.record(|| Trace::Comparison { sides, asked, steps });
    Ok(answers)
}

/// Whether each of `sides` is included in the other side.
pub fn includes(
    context: &mut Context<'_>,
    left: &Operand,
    right: &Operand,
    sides: &[Side],
) -> Fallible<Verdict> {
    let ([outcome], pomsets) = ask(context, left, right, [sides])?;
    let ruling = match outcome {
        Outcome::Proved => return Ok(Verdict::new(true)),
        Outcome::Refuted { .. } => Ruling::False,
        _ => Ruling::Unknown,
    };
    Ok(Verdict::new(ruling).because([Reason::Comparison {
        outcome,
        pomsets: Arc::new(pomsets),
        direction: None,
    }]))
}

pub fn compare(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    let (outcomes, pomsets) = ask(context, left, right, [&[Side::Left], &[Side::Right]])?;
    let ruling = match outcomes {
        [Outcome::Proved, Outcome::Proved] => Ruling::Equal,
        [Outcome::Proved, Outcome::Refuted { .. }] => Ruling::Smaller,
        [Outcome::Refuted { .. }, Outcome::Proved] => Ruling::Larger,
        [Outcome::Refuted { .. }, Outcome::Refuted { .. }] => Ruling::Incomparable,
        _ => Ruling::Unknown,
    };
    let pomsets = Arc::new(pomsets);
    // A proof goes without saying, unless the other direction is open.
    let told = outcomes
        .into_iter()
        .zip(Side::BOTH)
        .filter(|(outcome, _)| *outcome != Outcome::Proved || ruling == Ruling::Unknown);
    let reason =
        |(outcome, side)| Reason::Comparison { outcome, pomsets: pomsets.clone(), direction: Some(side) };
    Ok(Verdict::new(ruling).because(told.map(reason)))
}
