//! `lemma NAME: CLAIM`, and a lemma from a saved session.

use super::judge::Judge;
use crate::algorithms::theory::{self, Entailment, Question};
use crate::base::limits::Limited;
use crate::checker::{Theorem, check};
use crate::eval::backing::Gap;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::lemmas::Lemma;
use crate::eval::lemmas::storing::{self, Unreadable};
use crate::eval::report::failure::{Failure, Fallible, Fault};
use crate::eval::report::lemma::LemmaFault;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::scope::Scope;
use crate::eval::theories::Stance;
use crate::eval::theories::proposition::{self, admit, is_stated};
use crate::eval::value::{Ending, Verdict};
use crate::objects::formula::Formula;
use crate::objects::theory::{Statement, Theory};
use crate::syntax::span::Span;
use crate::syntax::tree::{Operation, Tree};
use std::sync::Arc;

pub struct Outcome {
    pub verdict: Verdict,
    /// `None` unless the verdict is `true`.
    pub lemma: Option<Lemma>,
}

pub fn prove(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    name: &Arc<str>,
    claim: &Tree,
) -> Fallible<Outcome> {
    let span = claim.span();
    context.keeps_proofs = true;
    let verdict = match context.in_stance(Stance::Lemma, |context| evaluate(context, scope, claim)) {
        Ok(stated) if is_stated(&stated.value) => judged(context, scope, claim, &stated)?,
        Ok(decided) => decided.claim()?.clone(),
        // It cannot be stated. If it is no mistake in any claim, it fails or is the wrong sort of claim.
        Err(Failure::Mistake(_)) => match as_asserted(context, scope, claim)? {
            plain if plain.ruling == Ruling::True => return Err(why_no_lemma(&plain, claim).at(span)),
            plain => plain,
        },
        Err(limit) => return Err(limit),
    };
    if verdict.ruling != Ruling::True {
        return Ok(Outcome { verdict, lemma: None });
    }
    let Some(backing) = &verdict.backing else { return Err(LemmaFault::NotOfLanguages.at(span)) };
    let lemma = match backing.theorem(context)? {
        Ok(theorem) => Lemma::Theorem(Arc::new(theorem.named(name.clone()))),
        Err(Gap::Refused) => return Ok(Outcome { verdict: Verdict::refused(), lemma: None }),
        Err(Gap::Refutation) => return Err(LemmaFault::Negative.at(span)),
        Err(Gap::Whole) => return Err(LemmaFault::NotOfLanguages.at(span)),
        Err(_) => Lemma::Decided { name: name.clone(), claim: span.of(context.site.text()).into() },
    };
    Ok(Outcome { verdict, lemma: Some(lemma) })
}

/// The verdict of a claim about languages. Where that is not `true`, a search may have a counterexample.
fn judged(context: &mut Context<'_>, scope: &Scope<'_>, claim: &Tree, stated: &Operand) -> Fallible<Verdict> {
    let mut judge = Judge::of_laws();
    let mut verdict = judge.verdict(context, &admit(context, stated)?)?;
    if verdict.ruling == Ruling::True {
        return Ok(verdict);
    }
    let plain = as_asserted(context, scope, claim)?;
    if plain.ruling != Ruling::True {
        return Ok(plain.because(judge.unused));
    }
    if !has_premise(stated) {
        return Err(why_no_lemma(&plain, claim).at(claim.span()));
    }
    if judge.has_met_refutation {
        verdict.ruling = Ruling::False;
    }
    Ok(verdict.because([Reason::PremisesAssumed]))
}

fn has_premise(claim: &Operand) -> bool {
    claim.claim().is_ok_and(|verdict| proposition::stated(verdict).is_some_and(|stated| stated.has_premise))
}

/// The verdict that `assert` would get. The warnings of a `true` are about a reading that a lemma does not have.
fn as_asserted(context: &mut Context<'_>, scope: &Scope<'_>, claim: &Tree) -> Fallible<Verdict> {
    context.citations.clear();
    context.variable_names.clear();
    let warnings = context.warnings.len();
    let verdict = evaluate(context, scope, claim)?.claim()?.clone();
    if verdict.ruling == Ruling::True {
        context.warnings.truncate(warnings);
    }
    Ok(verdict)
}

/// For a claim that is true, and has no proof of the sort that a lemma holds.
fn why_no_lemma(plain: &Verdict, claim: &Tree) -> LemmaFault {
    let ending = plain.findings.as_ref().map(|findings| findings.ending);
    if claim.any(|operation| matches!(operation, Operation::Given(_))) {
        LemmaFault::InnerGiven
    } else if matches!(ending, Some(Ending::Exhausted | Ending::Found { .. })) {
        LemmaFault::Searched
    } else if claim.any(|operation| matches!(operation, Operation::Not)) {
        LemmaFault::Negative
    } else {
        LemmaFault::NotOfLanguages
    }
}

/// The lemma that [`storing`] has written as `text`, once the checker has accepted it.
pub fn restore(
    context: &mut Context<'_>,
    name: &str,
    text: &str,
    cited: &[Arc<Theorem>],
    span: Span,
) -> Fallible<Lemma> {
    let (claim, certificate) = match storing::read(context.terms, text, cited, context.budget) {
        Ok(both) => both,
        Err(Unreadable::Damaged) => return Err(Fault::DamagedSave.at(span)),
        Err(Unreadable::Limit(limit)) => return Err(limit.into()),
    };
    let theorem = check(context.terms, claim, certificate, context.budget)?;
    let theorem = theorem.ok_or_else(|| LemmaFault::Refused(name.into()).at(span))?;
    if !are_assumptions_confirmed(context, &theorem)? {
        return Err(LemmaFault::Unconfirmed(name.into()).at(span));
    }
    Ok(Lemma::Theorem(Arc::new(theorem.named(name.into()))))
}

/// Whether the steps that have no evidence are laws. The exchange law counts only if every step may use it.
fn are_assumptions_confirmed(context: &mut Context<'_>, theorem: &Theorem) -> Limited<bool> {
    let claim = theorem.claim();
    let has_exchange = claim.has_exchange || concludes_refinements(&claim.conclusion);
    let laws = Theory { tests: claim.tests.clone(), has_exchange, ..Theory::default() };
    for &[left, right] in &theorem.grounds().assumed {
        let goal = Statement { left, right, is_equation: false };
        let question = Question { theory: &laws, lemmas: &[], not_nullable: &[], goal, is_shown: false };
        if !matches!(theory::prove(context.terms, question, context.budget)?, Entailment::Proved(_)) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn concludes_refinements(formula: &Formula) -> bool {
    match formula {
        &Formula::Relation { is_refinement, .. } => is_refinement,
        Formula::NotNullable(_) => false,
        Formula::And(parts) | Formula::Or(parts) => parts.iter().all(concludes_refinements),
        Formula::Implies(_, body) | Formula::Forall(_, body) => concludes_refinements(body),
        Formula::Iff(left, right) => concludes_refinements(left) && concludes_refinements(right),
    }
}
