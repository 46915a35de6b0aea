//! The relations of languages, numbers and lists, and the comparison behind `compare` and `roundtrip`.

use super::pairs;
use super::{connectives, lists, refinement};
use crate::algorithms::decide::{self, Doubt, IDENTITIES, Outcome, Side};
use crate::algorithms::membership::explain::explain;
use crate::algorithms::membership::is_member;
use crate::algorithms::membership::path::explain_path;
use crate::algorithms::textbook::partial_derivatives::Threads;
use crate::base::limits::{Limit, Limited};
use crate::eval::backing::{Backing, Gap};
use crate::eval::context::{Context, Operand};
use crate::eval::deferred::{self, Question};
use crate::eval::lint::operands::check_pair;
use crate::eval::posets;
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::report::note::Note;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::report::theory::TheoryFault;
use crate::eval::report::trace::{Asked, Presented, Trace};
use crate::eval::theories::proposition::{self, Reading, Shape, guard};
use crate::eval::theories::{Stance, complement};
use crate::eval::value::{List, Part, Sort, Value, Verdict};
use crate::objects::congruence::normal_form;
use crate::objects::pomset::{Flattened, Pomset, Pomsets};
use crate::syntax::relations::Relation;
use crate::syntax::span::Span;
use num_bigint::BigUint;
use std::cmp::Ordering;
use std::sync::Arc;

/// Steps that finding a run may take, once the verdict is known.
const EXPLANATION_EFFORT: u64 = 20_000_000;

/// What a relation of languages says in a theory. Only those that say something survive substitution.
fn reading(relation: Relation) -> Option<Reading> {
    match relation {
        Relation::Equivalent => Some(Reading::Equation),
        Relation::AtMost | Relation::In => Some(Reading::Inclusion),
        Relation::AtLeast => Some(Reading::ConverseInclusion),
        Relation::Refines => Some(Reading::Refinement),
        Relation::Less | Relation::Greater | Relation::Congruent => None,
    }
}

/// Decides a relation, or states it if it is read in a theory or is about the variables of a law.
pub fn apply(
    context: &mut Context<'_>,
    relation: Relation,
    left: &Operand,
    right: &Operand,
    sign: Span,
) -> Fallible<Verdict> {
    if left.value.is_deferred() || right.value.is_deferred() {
        return apply_to_deferred(context, relation, [left.clone(), right.clone()], sign);
    }
    let is_in_theory = context.stance.is_in_theory();
    let is_of_languages = left.value.language().is_some() && right.value.language().is_some();
    let reading = reading(relation).filter(|_| is_of_languages);
    if is_of_languages && !is_in_theory {
        complement::warn_outside_theory(context, &[left, right])?;
    }
    let Some(reading) = reading.filter(|_| is_in_theory || left.marks.and(right.marks).is_generic) else {
        if is_in_theory && matches!(right.value, Value::Members(_)) {
            return Err(TheoryFault::OtherQuestion.at(left.span.to(right.span)));
        }
        let mut verdict = decide(context, relation, left.specific()?, right.specific()?, sign)?;
        if is_of_languages && verdict.ruling == Ruling::True && relation != Relation::In && !context.is_trial
        {
            verdict.backing = reading.map(|reading| Backing::decided(reading, &left.value, &right.value));
        }
        return Ok(guard(context, verdict));
    };
    if relation == Relation::In {
        context.pomset(if is_in_theory { left } else { left.specific()? }, Wanted::PomsetBeforeIn)?;
    }
    // `n == 0` may end a recursion. If it holds, it does so in every theory.
    if let Stance::Given(_) = context.stance
        && context.as_number(&left.value)?.and(context.as_number(&right.value)?).is_some()
        && let verdict @ Verdict { ruling: Ruling::True, .. } = decide(context, relation, left, right, sign)?
    {
        let backing = Some(Backing::decided(reading, &left.value, &right.value));
        return Ok(guard(context, Verdict { backing, ..verdict }));
    }
    check_pair(context, left, right)?;
    proposition::relation(context, (relation, reading), [left.clone(), right.clone()], sign)
}

/// Builds the `sides` only if the relation needs that, or if it is the quicker way.
fn apply_to_deferred(
    context: &mut Context<'_>,
    relation: Relation,
    mut sides: [Operand; 2],
    sign: Span,
) -> Fallible<Verdict> {
    let is_plain = |side: &Operand| {
        !side.marks.is_generic && (side.value.is_deferred() || side.value.language().is_some())
    };
    let verdict = match (relation, &sides[0].value) {
        _ if context.stance.is_in_theory() || !sides.iter().all(is_plain) => None,
        (Relation::Equivalent, _) => deferred::answer(context, Question::Within(&Side::BOTH), &mut sides)?,
        (Relation::AtMost, _) => deferred::answer(context, Question::Within(&[Side::Left]), &mut sides)?,
        (Relation::AtLeast, _) => deferred::answer(context, Question::Within(&[Side::Right]), &mut sides)?,
        (Relation::In, &Value::Expression(_)) => {
            let question = Question::Has(context.pomset(&sides[0], Wanted::PomsetBeforeIn)?);
            deferred::answer(context, question, &mut sides[1..])?
        }
        (Relation::In | Relation::Less | Relation::Greater | Relation::Congruent | Relation::Refines, _) => {
            None
        }
    };
    if let Some(mut verdict) = verdict {
        if verdict.ruling == Ruling::True && relation != Relation::In {
            verdict.backing = Some(Backing::Lacking { gap: Gap::Translation, is_tried: false });
        }
        return Ok(verdict);
    }
    sides.iter_mut().try_for_each(|side| deferred::build(context, side))?;
    apply(context, relation, &sides[0], &sides[1], sign)
}

/// `sides`, with a relation between each and the next.
pub fn chain(context: &mut Context<'_>, signs: &[(Relation, Span)], sides: &[Operand]) -> Fallible<Verdict> {
    let steps =
        connectives::until_false(signs.iter().zip(sides.windows(2)).map(|(&(relation, sign), pair)| {
            let verdict = Arc::new(apply(context, relation, &pair[0], &pair[1], sign)?);
            Ok(Part { source: context.site.source.clone(), span: pair[0].span.to(pair[1].span), verdict })
        }))?;
    Ok(match steps.iter().any(|step| proposition::stated(&step.verdict).is_some()) {
        true => proposition::state(Shape::Chain, steps),
        false => guard(context, connectives::chain(steps)),
    })
}

pub fn decide(
    context: &mut Context<'_>,
    relation: Relation,
    left: &Operand,
    right: &Operand,
    sign: Span,
) -> Fallible<Verdict> {
    if let Some(verdict) = posets::relation(context, relation, left, right)? {
        return Ok(verdict);
    }
    let has_sort = |sort| left.value.sort() == sort || right.value.sort() == sort;
    check_pair(context, left, right)?;
    // Each remaining relation is an order, with the sides that it wants within the other.
    let (is_in_order, sides): (fn(Ordering) -> bool, &[Side]) = match relation {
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
        Relation::Equivalent => (Ordering::is_eq, &Side::BOTH),
        Relation::AtMost => (Ordering::is_le, &[Side::Left]),
        Relation::AtLeast => (Ordering::is_ge, &[Side::Right]),
        Relation::Less => (Ordering::is_lt, &[]),
        Relation::Greater => (Ordering::is_gt, &[]),
    };
    let order = |[m, n]: [BigUint; 2]| {
        let holds = is_in_order(m.cmp(&n));
        Verdict::new(holds).because((!holds).then_some(Reason::Numbers([m, n])))
    };
    if has_sort(Sort::Number) {
        let mut number = |side| context.number(side, Wanted::NumberToCompare);
        return Ok(order([number(left)?, number(right)?]));
    }
    let Some((m, n)) = context.as_number(&left.value)?.zip(context.as_number(&right.value)?) else {
        return if sides.is_empty() {
            Err(Fault::OrderOfLanguages.at(sign))
        } else {
            includes(context, left, right, sides)
        };
    };
    // Each side is a number and a language, which is {1} or empty.
    let as_languages = order([&m, &n].map(|number| number.min(&1u8.into()).clone())).ruling;
    let as_numbers = order([m, n]);
    if sides.is_empty() {
        return Ok(as_numbers);
    }
    let holds_of_languages = as_languages == Ruling::True;
    if as_languages != as_numbers.ruling && !left.marks.and(right.marks).is_language {
        context.warn(left.span.to(right.span), Caution::TwoReadings { holds_of_languages });
    }
    if (context.trace.is_some() && context.calls == 0) || !IDENTITIES.is_on(context.budget) {
        return includes(context, left, right, sides);
    }
    let side = if context.terms.nullable(left.expression()?) { Side::Left } else { Side::Right };
    let refutation = || Reason::Comparison {
        outcome: Outcome::Refuted { side, witness: Pomset::EMPTY },
        pomsets: Arc::default(),
        direction: None,
    };
    Ok(Verdict::new(holds_of_languages)
        .because((!holds_of_languages).then(refutation))
        .by(Some(IDENTITIES.name)))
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
    if context.trace.is_some() {
        let mut pomsets = Pomsets::default();
        let u = pomsets.of_term(context.terms, e, budget)?;
        let mut steps = context.recorder();
        let explained = || {
            if let Value::Branching(branching) = &right.value {
                if explain_path(context.terms, &branching.automaton, &pomsets, u, budget, &mut steps)? {
                    return Ok(true);
                }
                context.notes.push(Note::PathsAsGrammar);
            }
            explain(context.terms, language, &mut pomsets, u, budget, &mut steps)
        };
        if let Some(accepted) = budget.attempt(EXPLANATION_EFFORT, explained)? {
            context.record(|| Trace::Membership { pomset: e, accepted, steps });
            return Ok(Verdict::new(accepted));
        }
        context.notes.push(Note::RunTooLarge);
    }
    let Flattened { pomsets, pomset, .. } = Flattened::of(context.terms, e, budget)?;
    Ok(if_any_method(is_member(context.terms, language, &pomsets, pomset, budget))?
        .map_or_else(no_method, Verdict::new))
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

/// `None` if the methods that could answer are turned off.
pub fn if_any_method<T>(answer: Limited<T>) -> Limited<Option<T>> {
    match answer {
        Err(Limit::NoMethod) => Ok(None),
        answer => answer.map(Some),
    }
}

pub fn for_want_of_a_method() -> Reason {
    let outcome = Outcome::Unknown { agree_up_to: None, doubt: Doubt::NoMethod };
    Reason::Comparison { outcome, pomsets: Arc::default(), direction: None }
}

fn no_method() -> Verdict {
    Verdict::new(Ruling::Unknown).because([for_want_of_a_method()])
}

/// The `verdict` on the outcome of each question, which has the store of their witnesses.
fn ask<const N: usize>(
    context: &mut Context<'_>,
    left: &Operand,
    right: &Operand,
    questions: [&[Side]; N],
    verdict: impl FnOnce([Outcome; N], Pomsets) -> Verdict,
) -> Fallible<Verdict> {
    let (languages, mut steps) = ([left.language()?, right.language()?], context.recorder());
    let answers =
        decide::compare_with_method(context.terms, languages, questions, context.budget, &mut steps);
    let Some((outcomes, pomsets, method)) = if_any_method(answers)? else { return Ok(no_method()) };
    context.is_computed = true;
    let sides = languages.map(Presented::of);
    let asked =
        |included: &[Side]| if let [side] = *included { Asked::Inclusion(side) } else { Asked::Equality };
    // One table proves both inclusions.
    let is_equal = N == 2 && outcomes.iter().all(|&outcome| outcome == Outcome::Proved);
    let (both, mut tables): ([&[Side]; 1], _) = ([&Side::BOTH], Vec::new());
    for (&included, outcome) in if is_equal { &both[..] } else { &questions[..] }.iter().zip(outcomes) {
        let witness =
            if let Outcome::Refuted { witness, .. } = outcome { Some((&pomsets, witness)) } else { None };
        let question = pairs::Question {
            sides: [&left.value, &right.value],
            included,
            threads: Threads::Forked,
            witness,
        };
        tables.push(pairs::table(context, &question)?.map(|table| Trace::Pairs {
            sides,
            asked: asked(included),
            table,
        }));
    }
    let asked = if N == 1 { asked(questions[0]) } else { Asked::Both };
    let tables = tables.into_iter().collect::<Option<Vec<_>>>();
    for trace in tables.unwrap_or_else(|| vec![Trace::Comparison { sides, asked, steps }]) {
        context.record(|| trace);
    }
    Ok(verdict(outcomes, pomsets).by(method))
}

/// Whether each of `sides` is included in the other side.
pub fn includes(
    context: &mut Context<'_>,
    left: &Operand,
    right: &Operand,
    sides: &[Side],
) -> Fallible<Verdict> {
    ask(context, left, right, [sides], |[outcome], pomsets| {
        let reason = || Reason::Comparison { outcome, pomsets: Arc::new(pomsets), direction: None };
        Verdict::new(ruling(outcome)).because((outcome != Outcome::Proved).then(reason))
    })
}

fn ruling(outcome: Outcome) -> Ruling {
    match outcome {
        Outcome::Proved => Ruling::True,
        Outcome::Refuted { .. } => Ruling::False,
        Outcome::Unknown { .. } | Outcome::Unconfirmed => Ruling::Unknown,
    }
}

pub fn compare(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    ask(context, left, right, [&[Side::Left], &[Side::Right]], |outcomes, pomsets| {
        let pomsets = Arc::new(pomsets);
        refinement::both_directions(Side::BOTH.map(|side| {
            let (outcome, pomsets) = (outcomes[side as usize], pomsets.clone());
            (ruling(outcome), Reason::Comparison { outcome, pomsets, direction: Some(side) })
        }))
    })
}
