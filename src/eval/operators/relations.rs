//! The relations of languages, numbers and lists, and the comparison behind `compare` and `roundtrip`.

use super::{lists, refinement};
use crate::algorithms::decide::{self, Outcome, Side};
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::algorithms::membership::explain::explain;
use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::report::note::Note;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::report::trace::{Asked, Presented, Trace};
use crate::eval::value::Sort;
use crate::eval::value::{List, Value, Verdict};
use crate::objects::congruence::normal_form;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::syntax::span::Span;
use crate::syntax::tree::Relation;
use num_bigint::BigUint;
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
    let has_sort = |sort| left.value.sort() == sort || right.value.sort() == sort;
    let is_of_languages = left.value.language().is_some() && right.value.language().is_some();
    // Only these relations between languages survive substitution.
    match relation {
        Relation::Equivalent | Relation::AtMost | Relation::AtLeast | Relation::Refines
            if is_of_languages => {}
        Relation::In if is_of_languages => drop(left.specific()?),
        _ => drop((left.specific()?, right.specific()?)),
    }
    context.check_digits(left, right)?;
    context.check_digits(right, left)?;
    let sides: &[Side] = match relation {
        Relation::In if matches!(right.value.sort(), Sort::List | Sort::Family) => {
            return by_items(context, left, right, listed);
        }
        Relation::In => return member(context, left, right),
        Relation::Congruent => return congruent(context, left, right),
        Relation::Refines => {
            context.is_computed = true;
            return refinement::refines(context, left, right);
        }
        Relation::Equivalent if has_sort(Sort::List) || has_sort(Sort::Family) => {
            return by_items(context, left, right, equal_lists);
        }
        _ if has_sort(Sort::Number) => {
            let mut number = |side| context.number(side, Wanted::NumberToCompare);
            return Ok(order(relation, [number(left)?, number(right)?]));
        }
        Relation::Equivalent => &Side::BOTH,
        Relation::AtMost => &[Side::Left],
        Relation::AtLeast => &[Side::Right],
        Relation::Less | Relation::Greater => &[],
    };
    let Some((m, n)) = context.as_number(&left.value)?.zip(context.as_number(&right.value)?) else {
        return if sides.is_empty() {
            Err(Fault::OrderOfLanguages.at(sign))
        } else {
            includes(context, left, right, sides)
        };
    };
    // Each side is a number and a language, which is {1} or empty.
    let as_languages = order(relation, [&m, &n].map(|number| number.min(&1u8.into()).clone())).ruling;
    let as_numbers = order(relation, [m, n]);
    if sides.is_empty() {
        return Ok(as_numbers);
    }
    let holds_of_languages = as_languages == Ruling::True;
    if as_languages != as_numbers.ruling && !left.marks.and(right.marks).is_language {
        context.warn(left.span.to(right.span), Caution::TwoReadings { holds_of_languages });
    }
    if context.trace.is_some() && context.calls == 0 {
        return includes(context, left, right, sides);
    }
    let side = if context.terms.nullable(left.expression()?) { Side::Left } else { Side::Right };
    let refutation = || Reason::Comparison {
        outcome: Outcome::Refuted { side, witness: Pomset::EMPTY },
        pomsets: Arc::default(),
        direction: None,
    };
    Ok(Verdict::new(holds_of_languages).because((!holds_of_languages).then(refutation)))
}

fn order(relation: Relation, [m, n]: [BigUint; 2]) -> Verdict {
    let holds = match relation {
        Relation::AtMost => m <= n,
        Relation::AtLeast => m >= n,
        Relation::Less => m < n,
        Relation::Greater => m > n,
        _ => m == n,
    };
    Verdict::new(holds).because((!holds).then_some(Reason::Numbers([m, n])))
}

/// Whether two items are pomsets, and the same one. The congruence is finer than that.
fn is_same_pomset(context: &Context<'_>, x: &Value, y: &Value) -> Limited<bool> {
    let (&Value::Expression(e), &Value::Expression(f)) = (x, y) else { return Ok(false) };
    let (terms, budget, mut pomsets) = (&*context.terms, context.budget, Pomsets::default());
    let could_be = |g| {
        terms.facts(g).is_pomset && terms.facts(g).letters == terms.facts(e).letters.min(budget.limits.events)
    };
    Ok(could_be(e)
        && could_be(f)
        && pomsets.of_term(terms, e, budget)? == pomsets.of_term(terms, f, budget)?)
}

/// Asks a question that compares items, and warns if they may have been meant as numbers.
fn by_items(
    context: &mut Context<'_>,
    left: &Operand,
    right: &Operand,
    question: fn(&mut Context<'_>, &Operand, &Operand) -> Fallible<Verdict>,
) -> Fallible<Verdict> {
    context.has_ambiguous_items = false;
    let verdict = question(context, left, right)?;
    if context.has_ambiguous_items && !left.marks.and(right.marks).is_language {
        context.warn(left.span.to(right.span), Caution::TwoReadingsOfItems);
    }
    Ok(verdict)
}

fn listed(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    if let Value::Members(language) = &right.value {
        return member(context, left, &right.with(Value::clone(language)));
    }
    let (list, mut has_twin) = (context.list(right)?, false);
    for index in 0..list.len() {
        let item = list.item(index, context.terms, context.budget)?;
        if lists::same(context, &left.value, &item)? {
            return Ok(Verdict::new(true));
        }
        has_twin =
            has_twin || (matches!(*list, List::Terms(_)) && is_same_pomset(context, &left.value, &item)?);
    }
    if has_twin && !context.is_trial {
        context.warn(left.span, Caution::SamePomsetInList);
    }
    Ok(Verdict::new(false))
}

fn equal_lists(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    let (one, other) = (context.list(left)?, context.list(right)?);
    let (place, lengths) = (lists::first_difference(context, &one, &other)?, [one.len(), other.len()]);
    if let Some(index) = place.filter(|_| lengths[0] == lengths[1] && !context.is_trial) {
        let (x, y) = (
            one.item(index, context.terms, context.budget)?,
            other.item(index, context.terms, context.budget)?,
        );
        if is_same_pomset(context, &x, &y)? {
            context.warn(left.span.to(right.span), Caution::SamePomsetInList);
        }
    }
    let holds = place.is_none() && lengths[0] == lengths[1];
    Ok(Verdict::new(holds)
        .because((!holds).then_some(Reason::ListsDiffer { lengths, place: place.map(|index| index + 1) })))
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
    context.is_computed = true;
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
