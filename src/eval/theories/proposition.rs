//! Claims that are stated and not yet decided.
//!
//! All that has no clear meaning is refused as a proposition is built, so an error never depends on which
//! parts of it the judge comes to.

use super::{Stance, schemas, term, term_in, warn_of_collapse};
use crate::base::budget::Budget;
use crate::base::deep::Deep;
use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::report::failure::Fallible;
use crate::eval::report::reason::Ruling;
use crate::eval::report::theory::TheoryFault;
use crate::eval::value::{Part, Value, Verdict};
use crate::objects::alphabet::Letter;
use crate::objects::term::Term;
use crate::objects::theory::Statement;
use crate::syntax::relations::Relation;
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use crate::syntax::tree::{Connective, Quantifier};
use std::sync::Arc;

#[derive(Clone, Default)]
pub enum Standing {
    #[default]
    Decided,
    /// Decided inside a theory, and not about languages.
    Guard,
    /// Its ruling is `unknown`, until a judge has given another verdict for it.
    Stated(Arc<Proposition>),
}

pub struct Proposition {
    pub shape: Shape,
    pub parts: Deep<Vec<Part>>,
    /// Whether it has `not`, `or` or `exists` anywhere in it.
    is_negative: bool,
    has_not: bool,
    /// Whether it has `implies` or `iff` anywhere in it.
    pub has_premise: bool,
}

pub type Assignment = Vec<(Arc<str>, Value)>;

pub enum Shape {
    Relation(Box<Comparison>),
    Not,
    Connective(Connective),
    /// Each part is a step.
    Chain,
    /// Each part is the instance for one assignment.
    Each(Quantifier, Vec<Assignment>),
    /// The one part has these fresh letters for the variables of an endless `forall`.
    Fresh(Vec<Letter>),
}

/// What a relation of languages says in a theory.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Equation,
    Inclusion,
    ConverseInclusion,
    Refinement,
}

pub struct Comparison {
    pub relation: Relation,
    pub reading: Reading,
    pub sides: [Operand; 2],
    /// What they were before a theory made expressions of them.
    pub written: [Value; 2],
    /// Where the sides were written.
    pub site: Site,
}

impl Comparison {
    pub fn statement(&self, context: &mut Context<'_>) -> Fallible<Statement> {
        let e = term(context, &self.sides[0], "given")?;
        let f = term(context, &self.sides[1], "given")?;
        Ok(self.reading.statement(e, f))
    }
}

impl Reading {
    /// What the relation says of these sides, as they were written.
    pub fn statement(self, e: Term, f: Term) -> Statement {
        let [left, right] = if self == Self::ConverseInclusion { [f, e] } else { [e, f] };
        Statement { left, right, is_equation: self == Self::Equation }
    }
}

pub fn stated(verdict: &Verdict) -> Option<&Proposition> {
    if let Standing::Stated(proposition) = &verdict.standing { Some(proposition) } else { None }
}

pub fn is_stated(value: &Value) -> bool {
    matches!(value, Value::Verdict(verdict) if stated(verdict).is_some())
}

pub fn is_negative(part: &Part) -> bool {
    stated(&part.verdict).is_some_and(|proposition| proposition.is_negative)
}

pub fn has_not(part: &Part) -> bool {
    stated(&part.verdict).is_some_and(|proposition| proposition.has_not)
}

pub fn state(shape: Shape, parts: Vec<Part>) -> Verdict {
    use Connective::{Iff, Implies, Or};
    let proposition = Proposition {
        is_negative: matches!(shape, Shape::Not | Shape::Connective(Or) | Shape::Each(Quantifier::Exists, _))
            || parts.iter().any(is_negative),
        has_not: matches!(shape, Shape::Not) || parts.iter().any(has_not),
        has_premise: matches!(shape, Shape::Connective(Implies | Iff))
            || parts.iter().filter_map(|part| stated(&part.verdict)).any(|inner| inner.has_premise),
        shape,
        parts: parts.into(),
    };
    Verdict { standing: Standing::Stated(Arc::new(proposition)), ..Verdict::new(Ruling::Unknown) }
}

/// A verdict that was decided here and now, which a theory takes as a guard.
pub fn guard(context: &Context<'_>, verdict: Verdict) -> Verdict {
    if context.stance.is_in_theory() { Verdict { standing: Standing::Guard, ..verdict } } else { verdict }
}

/// A claim as a part of a larger one. Inside a theory, it must have been read there.
pub fn admit(context: &Context<'_>, claim: &Operand) -> Fallible<Part> {
    let verdict = claim.shared_claim()?;
    if context.stance.is_in_theory() && matches!(verdict.standing, Standing::Decided) {
        return Err(TheoryFault::ComputedBefore.at(claim.span));
    }
    Ok(Part { source: context.site.source.clone(), span: claim.span, verdict: verdict.clone() })
}

pub fn relation(
    context: &mut Context<'_>,
    (relation, reading): (Relation, Reading),
    mut sides: [Operand; 2],
    sign: Span,
) -> Fallible<Verdict> {
    let stance = context.stance.clone();
    match &stance {
        Stance::Row if reading == Reading::Refinement => return Err(TheoryFault::RefinesInRow.at(sign)),
        Stance::Given(theory) if reading == Reading::Refinement && !theory.has_exchange => {
            warn_of_collapse(context, theory, sign)
        }
        _ => {}
    }
    let written = sides.each_ref().map(|side| side.value.clone());
    for side in sides.iter_mut().filter(|_| matches!(stance, Stance::Row | Stance::Given(_))) {
        side.value = Value::Expression(match &stance {
            Stance::Given(theory) => term_in(context, theory, side, "given")?,
            _ => term(context, side, "theory")?,
        });
    }
    let comparison = Comparison { relation, reading, sides, written, site: context.site.clone() };
    Ok(state(Shape::Relation(Box::new(comparison)), Vec::new()))
}

/// A connective with a stated side.
pub fn connect(context: &mut Context<'_>, connective: Connective, sides: [Part; 2]) -> Fallible<Verdict> {
    let directions = match connective {
        Connective::And | Connective::Or => 0,
        Connective::Implies => 1,
        Connective::Iff => 2,
    };
    let [left, right] = &sides;
    for (premise, conclusion) in [(left, right), (right, left)].into_iter().take(directions) {
        if let (Stance::Given(theory), Some(_)) = (context.stance.clone(), stated(&premise.verdict)) {
            // A law is proved case by case.
            let has_cases = context.fresh_letters > 0 && !has_not(premise);
            if is_negative(premise) && !has_cases {
                return Err(TheoryFault::NegationUnderPremise.at(premise.span));
            }
            if is_negative(conclusion) {
                return Err(TheoryFault::NegationUnderPremise.at(conclusion.span));
            }
            let mut pending = conjuncts(premise, context.budget)?;
            pending.reverse();
            while let Some(conjunct) = pending.pop() {
                let fault = match stated(&conjunct.verdict).map(|proposition| &proposition.shape) {
                    None => continue,
                    Some(Shape::Relation(own))
                        if theory.has_exchange || own.reading != Reading::Refinement =>
                    {
                        continue;
                    }
                    Some(Shape::Relation(_)) => TheoryFault::RefinesPremise,
                    Some(Shape::Connective(Connective::Or) | Shape::Each(Quantifier::Exists, _)) => {
                        for case in stated(&conjunct.verdict).iter().flat_map(|own| own.parts.iter()) {
                            pending.extend(conjuncts(case, context.budget)?);
                        }
                        continue;
                    }
                    Some(_) if stated(&conjunct.verdict).is_some_and(schemas::is_schema) => {
                        schemas::formula(context, conjunct, premise)?;
                        continue;
                    }
                    Some(_) => TheoryFault::CompoundPremise,
                };
                return Err(fault.at(place_of(conjunct, premise)));
            }
        }
    }
    Ok(state(Shape::Connective(connective), sides.into()))
}

/// Where to point at `part`: at itself, unless it is in a function that `whole` calls.
pub fn place_of(part: &Part, whole: &Part) -> Span {
    let is_inside = Arc::ptr_eq(&part.source, &whole.source) && whole.span.to(part.span) == whole.span;
    if is_inside { part.span } else { whole.span }
}

/// The claims that `whole` is the conjunction of, in order.
pub fn conjuncts<'p>(whole: &'p Part, budget: &Budget) -> Limited<Vec<&'p Part>> {
    let (mut pending, mut found) = (vec![whole], Vec::new());
    while let Some(part) = pending.pop() {
        budget.tick()?;
        match stated(&part.verdict) {
            Some(Proposition {
                shape: Shape::Connective(Connective::And) | Shape::Chain | Shape::Each(Quantifier::Forall, _),
                parts,
                ..
            }) => pending.extend(parts.iter().rev()),
            _ => found.push(part),
        }
    }
    Ok(found)
}

/// The `X` of `not nullable(X)`, however that is spelled.
pub fn not_nullable(context: &mut Context<'_>, claim: &Proposition) -> Option<Term> {
    let Shape::Not = claim.shape else { return None };
    let Shape::Relation(negated) = &stated(&claim.parts[0].verdict)?.shape else { return None };
    let Statement { left, right, is_equation } = negated.statement(context).ok()?;
    (left == Term::ONE && !is_equation).then_some(right)
}
