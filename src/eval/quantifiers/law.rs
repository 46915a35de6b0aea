//! Laws: claims that hold of all languages because they hold of fresh letters.
//!
//! Languages are a free model. So an equation, an inclusion or a refinement between terms of variables and
//! operators holds for all values exactly when it holds with a fresh letter for each variable, and so does a
//! conjunction of them. Nothing else does: `nullable`, `~` and `implies` do not survive substitution.
//!
//! Whether a claim has that shape is found by evaluating it. All that comes from a fresh letter is marked
//! as generic, and whatever is not an operator or such a relation refuses a generic operand. A test of the
//! syntax was turned down, since it could not see through functions, lists and `if`.

use super::claim::Claim;
use super::domain::Domain;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::report::failure::{Failure, Fallible};
use crate::eval::report::reason::Ruling;
use crate::eval::report::trace::Trace;
use crate::eval::value::{Ending, Findings, Value, Verdict};
use crate::syntax::tree::{Pattern, Quantifier};

/// Where a finite search could settle it too, a proof gets this many times the search limit.
const EFFORT_BESIDE_A_SEARCH: u64 = 10;

pub enum Proof {
    Proved(Verdict),
    /// It is a law by its shape, and fails of fresh letters.
    Refuted,
    NotFound,
}

pub fn prove(context: &mut Context<'_>, claim: &Claim<'_>) -> Fallible<Proof> {
    if claim.quantifier == Quantifier::Exists
        || claim.domains.iter().any(|domain| matches!(domain, Domain::List { .. }))
    {
        return Ok(Proof::NotFound);
    }
    let (outer, mut variables) = (context.fresh_letters, Vec::new());
    for (pattern, _) in &claim.patterns {
        let Pattern::Variable(name) = pattern else { return Ok(Proof::NotFound) };
        // Variables of one name, in functions that call each other, must not share a letter.
        let is_first = outer == 0 && variables.iter().all(|(own, _)| *own != name.text);
        let letter = if is_first {
            context.terms.symbol(&name.text)
        } else {
            context.terms.symbol(&format!("{}#{}", name.text, outer + variables.len()))
        };
        let marks = Marks { is_generic: true, is_language: true };
        variables.push((name.text.clone(), Operand::at(name.span, (Value::Expression(letter), marks))));
    }
    let (budget, traces, notes) = (context.budget, context.traces.len(), context.notes.len());
    context.record(|| Trace::FreshLetters(variables.iter().map(|(name, _)| name.clone()).collect()));
    context.fresh_letters += variables.len();
    let effort =
        if claim.is_open() { u64::MAX } else { budget.limits.search.saturating_mul(EFFORT_BESIDE_A_SEARCH) };
    let body = budget.attempt(effort, || match claim.with(context, &variables) {
        Err(Failure::Limit(limit)) if limit.is_final() => Err(limit),
        body => Ok(body.ok()),
    });
    context.fresh_letters = outer;
    let ruling = body?.flatten().map(|body| body.claim().map(|verdict| verdict.ruling)).transpose()?;
    if ruling == Some(Ruling::True) {
        return Ok(Proof::Proved(
            Verdict::new(true).finding(Findings::new(claim.quantifier, Ending::Proved)),
        ));
    }
    context.traces.truncate(traces);
    context.notes.truncate(notes);
    Ok(if ruling == Some(Ruling::False) { Proof::Refuted } else { Proof::NotFound })
}

/// A `forall` over lists inside a law. Only its ruling matters.
pub fn conjunction(context: &mut Context<'_>, claim: &Claim<'_>) -> Fallible<Verdict> {
    for instance in (0..=claim.greatest_size().unwrap_or(0)).flat_map(|total| claim.instances(total)) {
        let variables = claim.variables(context, &instance)?;
        match claim.with(context, &variables)?.claim()?.ruling {
            Ruling::True => {}
            ruling => return Ok(Verdict::new(ruling)),
        }
    }
    Ok(Verdict::new(true))
}
