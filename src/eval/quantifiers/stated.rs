//! A quantifier in a law or a theory, as a proposition: an instance for each item of a finite domain, and a
//! fresh letter for any other variable.

use super::claim::Claim;
use super::domain::{Domain, Pick};
use crate::base::limits::Limited;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::operators::judge::Judge;
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::{Fallible, Fault};
use crate::eval::report::reason::Ruling;
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::bind;
use crate::eval::theories::Stance;
use crate::eval::theories::proposition::{self, Shape, admit, guard, stated};
use crate::eval::value::{Part, Value};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term};
use crate::syntax::span::Span;
use crate::syntax::tree::{Pattern, Quantifier};
use std::sync::Arc;

enum Range {
    Fresh(Term),
    Listed(Vec<Pick>),
}

pub struct Instances {
    pub body: Part,
    pub marks: Marks,
    /// The fresh letters.
    pub variables: Vec<Letter>,
}

/// Whether a variable over this domain gets a fresh letter.
pub type IsFresh = fn(&Domain) -> bool;

pub fn is_family(domain: &Domain) -> bool {
    !matches!(domain, Domain::List { .. })
}

pub fn quantify(context: &mut Context<'_>, claim: &Claim<'_>, span: Span) -> Fallible<(Value, Marks)> {
    let is_in_theory = context.stance.is_in_theory();
    // A theory goes through a family with a bound, and a law need not.
    let is_fresh: IsFresh = if is_in_theory { Domain::is_open } else { is_family };
    let Instances { body, marks, variables } = instances(context, claim, span, is_fresh)?;
    if !claim.domains.iter().any(is_fresh) {
        return Ok((Value::Verdict(body.verdict), marks));
    }
    if is_in_theory && !matches!(context.stance, Stance::Lemma) && proposition::has_not(&body) {
        context.warn(span, Caution::NegationOfFreshLetters);
    }
    match stated(&body.verdict) {
        Some(_) => Ok((proposition::state(Shape::Fresh(variables), vec![body]).into(), marks)),
        None if is_in_theory || body.verdict.ruling == Ruling::True => {
            Ok((Value::Verdict(body.verdict), marks))
        }
        // The family may be empty.
        None => Err(Fault::NotALaw.at(span)),
    }
}

/// The body with its fresh letters, for all or some of the listed instances.
pub fn instances(
    context: &mut Context<'_>,
    claim: &Claim<'_>,
    span: Span,
    is_fresh: IsFresh,
) -> Fallible<Instances> {
    let is_exists = claim.quantifier == Quantifier::Exists;
    match context.stance {
        Stance::Row if is_exists => return Err(TheoryFault::WordInRow("exists").at(span)),
        Stance::Given(_) if is_exists && claim.is_open() => return Err(TheoryFault::EndlessExists.at(span)),
        Stance::Plain | Stance::Law { .. } | Stance::Lemma if is_exists => {
            return Err(Fault::NotALaw.at(span));
        }
        _ => {}
    }
    let mut ranges = Vec::new();
    let mut variables = Vec::new();
    for (domain, (pattern, _)) in claim.ranges().zip(&claim.patterns) {
        ranges.push(match pattern {
            _ if !is_fresh(domain) => Range::Listed(listed(context, domain)?),
            _ if context.stance.is_in_theory() && !domain.is_unrestricted(&context.terms.alphabet) => {
                return Err(TheoryFault::NarrowDomain.at(span));
            }
            Pattern::Variable(name) => {
                let variable = fresh_letter(context, &name.text);
                variables.push(variable);
                Range::Fresh(context.terms.make(Form::Letter(variable)))
            }
            Pattern::List(_, span) => return Err(Fault::NotALaw.at(*span)),
        });
    }
    let fresh = variables.len();
    context.fresh_letters += fresh;
    let result = each(context, claim, &ranges);
    context.fresh_letters -= fresh;
    let (assignments, mut parts, marks) = result?;
    let verdict = match context.stance {
        _ if fresh == ranges.len() => return Ok(Instances { body: parts.swap_remove(0), marks, variables }),
        Stance::Given(_) | Stance::Plain | Stance::Law { .. } | Stance::Lemma
            if parts.iter().all(|part| stated(&part.verdict).is_none()) =>
        {
            let verdict = Judge::each(context, claim.quantifier, &assignments, &parts)?;
            guard(context, verdict)
        }
        _ => proposition::state(Shape::Each(claim.quantifier, assignments), parts),
    };
    let body = Part { source: context.site.source.clone(), span, verdict: Arc::new(verdict) };
    Ok(Instances { body, marks, variables })
}

fn listed(context: &Context<'_>, domain: &Domain) -> Limited<Vec<Pick>> {
    let mut picks = Vec::new();
    for pick in (0..=domain.greatest_size().unwrap_or(0)).flat_map(|size| domain.of_size(size)) {
        context.budget.allow_members(picks.len() as u64 + 1)?;
        picks.push(pick);
    }
    Ok(picks)
}

/// The body for each choice from the listed ranges, with the values of their variables. A guard that settles
/// the quantifier ends them.
fn each(
    context: &mut Context<'_>,
    claim: &Claim<'_>,
    ranges: &[Range],
) -> Fallible<(Vec<proposition::Assignment>, Vec<Part>, Marks)> {
    let length = |range: &Range| if let Range::Listed(picks) = range { picks.len() as u64 } else { 1 };
    let count = ranges.iter().map(length).fold(1, u64::saturating_mul);
    context.budget.allow_members(count)?;
    let (mut assignments, mut parts, mut marks) = (Vec::new(), Vec::new(), Marks::default());
    for number in 0..count {
        let (mut variables, mut assignment, mut stride) = (Vec::new(), Vec::new(), count);
        for (range, &(pattern, domain)) in ranges.iter().zip(&claim.patterns) {
            stride /= length(range);
            let earlier = variables.len();
            let (value, marks) = match range {
                &Range::Fresh(x) => {
                    (Value::Expression(x), Marks { is_generic: true, is_language: true, ..Marks::default() })
                }
                Range::Listed(picks) => claim.domains[domain]
                    .value(&picks[(number / stride % length(range)) as usize], context)?,
            };
            bind(context, pattern, value, marks, &mut variables)?;
            let bound = variables[earlier..].iter().filter(|_| matches!(range, Range::Listed(_)));
            assignment.extend(bound.map(|(name, Operand { value, .. })| (name.clone(), value.clone())));
        }
        let body = claim.with(context, &variables)?;
        marks = marks.and(body.marks);
        assignments.push(assignment);
        parts.push(admit(context, &body)?);
        if body.claim()?.ruling == claim.decisive() {
            break;
        }
    }
    Ok((assignments, parts, marks))
}

/// A symbol that no other variable of this claim has. It is named after its own, with a prime where that
/// would look like another, or under `given` like a letter. A row is the same whatever letters were used before.
fn fresh_letter(context: &mut Context<'_>, variable: &str) -> Letter {
    let numbered = (context.variable_names.len()..).map(|number| format!("{variable}'{number}"));
    let is_under_given = matches!(context.stance, Stance::Given(_));
    let is_free = |name: &String| {
        !(is_under_given && context.terms.alphabet.find(name).is_some())
            && context.variable_names.insert(name.clone())
    };
    let name = [variable.to_owned(), format!("{variable}'")].into_iter().chain(numbered).find(is_free);
    context.terms.alphabet.symbol(&name.unwrap_or_default())
}
