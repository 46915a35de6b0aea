//! Finds that a claim holds in a theory only because the theory makes something `0`.

use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::schemas;
use crate::algorithms::theory::{Entailment, Question};
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::report::caution::{Caution, Emptied};
use crate::eval::report::failure::Fallible;
use crate::eval::theories::proposition::{Comparison, Reading, Shape, conjuncts, place_of, stated};
use crate::eval::value::Part;
use crate::objects::term::{Form, Term};
use crate::objects::theory::{Statement, Theory};
use crate::syntax::span::Span;
use crate::syntax::tree::Connective;
use std::sync::Arc;

/// Every true claim in a theory pays for these searches, so they are brief: a few milliseconds.
const STEPS_FOR_ONE: u64 = 40_000;
const STEPS_FOR_ALL: u64 = 200_000;

/// What a claim says, as far as it matters here.
struct Outline {
    /// With the premises that hold for all of the claim.
    theory: Theory,
    /// The lower side of each conclusion, and its place.
    sides: Vec<(Term, Span)>,
    /// Whether the claim itself says that something is empty.
    is_about_emptiness: bool,
}

/// For a `claim` that is true in `theory`, which was written at `place`.
pub fn check_claim(context: &mut Context<'_>, theory: &Theory, claim: &Part, place: Span) -> Limited<()> {
    check(context, place, |context| outline(context, theory, claim))
}

/// For a comparison of two `sides`, of which `lower` is below the other.
pub fn check_comparison(
    context: &mut Context<'_>,
    theory: &Theory,
    lower: (Term, Span),
    sides: [Term; 2],
    place: Span,
) -> Limited<()> {
    check(context, place, |context| {
        let is_about_emptiness = is_empty(context, sides[0])? || is_empty(context, sides[1])?;
        Ok(Outline { theory: theory.clone(), sides: vec![lower], is_about_emptiness })
    })
}

fn check(
    context: &mut Context<'_>,
    place: Span,
    outline: impl FnOnce(&mut Context<'_>) -> Fallible<Outline>,
) -> Limited<()> {
    if context.is_trial {
        return Ok(());
    }
    let found = context.aside(STEPS_FOR_ALL, |context| {
        let outline = outline(context)?;
        Ok(emptied(context, &outline, place)?)
    })?;
    if let Some((emptied, span)) = found.flatten() {
        context.warn(span, Caution::HoldsEmptily(emptied));
    }
    Ok(())
}

fn emptied(context: &mut Context<'_>, outline: &Outline, place: Span) -> Limited<Option<(Emptied, Span)>> {
    let theory = &outline.theory;
    if !may_make_zero(context, theory)? {
        return Ok(None);
    }
    if is_made_zero(context, theory, Term::ONE)? {
        return Ok(Some((Emptied::One, place)));
    }
    if outline.is_about_emptiness {
        return Ok(None);
    }
    // Without rows, the tests are a free Boolean algebra.
    for &test in theory.tests.iter().filter(|_| !theory.rows.is_empty() || !theory.schemas.is_empty()) {
        let letter = context.terms.make(Form::Letter(test));
        if is_made_zero(context, theory, letter)? {
            return Ok(Some((Emptied::Test(context.terms.alphabet.name(test).into()), place)));
        }
    }
    for &(side, span) in outline.sides.iter().rev() {
        if !is_empty(context, side)? && is_made_zero(context, theory, side)? {
            return Ok(Some((Emptied::Side, span)));
        }
    }
    Ok(None)
}

/// If not, the algebra of `0` and `1` with `1` for each letter is a model, and there only empty languages are `0`.
fn may_make_zero(context: &mut Context<'_>, theory: &Theory) -> Limited<bool> {
    for row in &theory.rows {
        if says_empty(context, *row)? {
            return Ok(true);
        }
    }
    Ok(!theory.tests.is_empty() || !theory.schemas.is_empty())
}

fn is_made_zero(context: &mut Context<'_>, theory: &Theory, e: Term) -> Limited<bool> {
    let goal = Statement { left: e, right: Term::ZERO, is_equation: false };
    let question = Question::new(theory, goal);
    let entailment = context.aside(STEPS_FOR_ONE, |context| {
        Ok(schemas::entails(context.terms, question, &[], false, context.budget)?.entailment)
    })?;
    Ok(matches!(entailment, Some(Entailment::Proved(_))))
}

fn is_empty(context: &Context<'_>, e: Term) -> Limited<bool> {
    let (system, root) = System::of(context.terms, Language::Expression(e), context.budget)?;
    Ok(Smallest::of(&system, context.budget)?.events(root).is_none())
}

fn says_empty(context: &Context<'_>, statement: Statement) -> Limited<bool> {
    Ok(is_empty(context, statement.right)? || (statement.is_equation && is_empty(context, statement.left)?))
}

fn comparison(part: &Part) -> Option<&Comparison> {
    if let Shape::Relation(comparison) = &stated(&part.verdict)?.shape { Some(comparison) } else { None }
}

fn outline(context: &mut Context<'_>, theory: &Theory, claim: &Part) -> Fallible<Outline> {
    let mut theory = theory.clone();
    let mut conclusion = claim;
    while let Some(proposition) = stated(&conclusion.verdict) {
        match (&proposition.shape, &proposition.parts[..]) {
            (Shape::Fresh(_), [body]) => conclusion = body,
            (Shape::Connective(Connective::Implies), [premise, rest]) => {
                for row in conjuncts(premise, context.budget)?.into_iter().filter_map(comparison) {
                    theory.rows.push(row.statement(context)?);
                }
                conclusion = rest;
            }
            _ => break,
        }
    }
    // The instances of a quantifier share a place. They are taken as their sum, since one may well be `0`.
    let mut sides = OrderedMap::<Span, Term>::default();
    let mut are_refinements = true;
    for part in conjuncts(conclusion, context.budget)? {
        let Some(relation) = comparison(part) else { continue };
        are_refinements &= relation.reading == Reading::Refinement;
        let written = &relation.sides[usize::from(relation.reading == Reading::ConverseInclusion)];
        let is_in_statement = Arc::ptr_eq(&relation.site.source, &claim.source);
        let is_in_claim = is_in_statement && claim.span.to(written.span) == claim.span;
        let span = if is_in_claim { written.span } else { place_of(part, claim) };
        let lower = relation.statement(context)?.left;
        let sum = sides.entry(span).or_insert(Term::ZERO);
        *sum = context.terms.make_reduced(Form::Sum(lower, *sum));
    }
    theory.has_exchange |= are_refinements && !sides.is_empty();
    let sides = sides.into_iter().map(|(span, side)| (side, span)).collect();
    Ok(Outline { theory, sides, is_about_emptiness: is_about_emptiness(context, claim)? })
}

fn is_about_emptiness(context: &mut Context<'_>, claim: &Part) -> Fallible<bool> {
    let mut pending = vec![claim];
    while let Some(part) = pending.pop() {
        context.budget.tick()?;
        if let Some(relation) = comparison(part) {
            let statement = relation.statement(context)?;
            if says_empty(context, statement)? {
                return Ok(true);
            }
        } else if let Some(proposition) = stated(&part.verdict) {
            pending.extend(proposition.parts.iter());
        }
    }
    Ok(false)
}
