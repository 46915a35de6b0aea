//! Laws: claims that hold of all languages because they hold of fresh letters.
//!
//! Languages are a free model. So an equation, an inclusion or a refinement between terms of variables and
//! operators holds for all values exactly when it holds with a fresh letter for each variable, and so does a
//! conjunction of them. With premises, only a proof carries over: it holds in every algebra that satisfies
//! them, but an algebra that refutes the claim need not be one of languages.
//!
//! Whether a claim has such a shape is found by evaluating it. All that comes from a fresh letter is marked
//! as generic, and whatever is not an operator, such a relation or a connective refuses a generic operand. A
//! test of the syntax was turned down, since it could not see through functions, lists and `if`.

use super::claim::Claim;
use super::domain::Domain;
use super::search;
use super::stated::{self, Instances, IsFresh, is_family};
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::operators::judge::Judge;
use crate::eval::report::failure::{Failure, Fallible};
use crate::eval::report::reason::Ruling;
use crate::eval::report::trace::Trace;
use crate::eval::theories::{Stance, proposition};
use crate::eval::value::{Ending, Findings, Verdict};
use crate::syntax::span::Span;
use crate::syntax::tree::Quantifier;

/// Where a finite search could settle it too, a proof gets this many times the search limit.
const EFFORT_BESIDE_A_SEARCH: u64 = 10;
/// Families up to this total size take seconds at most. Going through them is sure to settle the claim, and
/// a search for a proof from premises is not.
const LARGEST_QUICK_SEARCH: usize = 8;

pub enum Proof {
    /// It is proved, unless the checker has refused that.
    Settled(Verdict),
    /// It is a law by its shape, and fails of fresh letters.
    Refuted,
    /// The prover was asked, in vain.
    NotFromPremises {
        fails_in_an_algebra: bool,
    },
    NotFound,
}

pub fn prove(context: &mut Context<'_>, claim: &Claim<'_>, span: Span) -> Limited<Proof> {
    if claim.quantifier == Quantifier::Exists || claim.is_over_lists() {
        return Ok(Proof::NotFound);
    }
    let proof = attempt(context, claim, span, is_family)?;
    // What is no law of all languages may be one for each member of a family with a bound.
    let is_bounded = |domain: &Domain| is_family(domain) && !domain.is_open();
    if !matches!(proof, Proof::Settled(_))
        && claim.is_open()
        && claim.domains.iter().any(is_bounded)
        && let proved @ Proof::Settled(_) = attempt(context, claim, span, Domain::is_open)?
    {
        return Ok(proved);
    }
    Ok(proof)
}

/// Leaves no trace unless it succeeds.
fn attempt(context: &mut Context<'_>, claim: &Claim<'_>, span: Span, is_fresh: IsFresh) -> Limited<Proof> {
    let (traces, notes, names) = (context.traces.len(), context.notes.len(), context.variable_names.len());
    let cited = context.citations.len();
    let proof = with_fresh_letters(context, claim, span, is_fresh);
    context.citations.truncate(cited);
    context.variable_names.truncate(names);
    if !matches!(proof, Ok(Proof::Settled(_))) {
        context.traces.truncate(traces);
        context.notes.truncate(notes);
    }
    proof
}

fn with_fresh_letters(
    context: &mut Context<'_>,
    claim: &Claim<'_>,
    span: Span,
    is_fresh: IsFresh,
) -> Limited<Proof> {
    let is_large = claim.is_open() || claim.greatest_size().is_none_or(|size| size > LARGEST_QUICK_SEARCH);
    let has_instances = !claim.domains.iter().all(is_fresh);
    if has_instances && (!is_large || search::has_tiny_counterexample(context, claim)?) {
        return Ok(Proof::NotFound);
    }
    let fresh = claim.patterns.iter().filter(|pattern| is_fresh(&claim.domains[pattern.1]));
    let variables = fresh.flat_map(|(pattern, _)| pattern.variables()).map(|name| name.text.clone());
    context.record(|| Trace::FreshLetters(variables.collect()));
    let body = within_effort(context, claim.is_open(), |context| {
        context.in_stance(Stance::Law { may_have_premises: is_large }, |context| {
            stated::instances(context, claim, span, is_fresh)
        })
    });
    let Some(Instances { body, variables, .. }) = body? else { return Ok(Proof::NotFound) };
    // Most false conjectures have a tiny counterexample, and a search for their proof runs to its end.
    let has_premise = proposition::stated(&body.verdict).is_some_and(|body| body.has_premise);
    // One who cites a lemma wants to know why it was of no use.
    if has_premise
        && !has_instances
        && context.citations.is_empty()
        && search::has_tiny_counterexample(context, claim)?
    {
        return Ok(Proof::NotFound);
    }
    let mut judge = Judge::of_laws();
    let is_unbounded = claim.is_open() && !(has_premise && context.is_trial);
    let verdict =
        within_effort(context, is_unbounded, |context| judge.verdict_for_all(context, &variables, &body))?;
    context.unused = std::mem::take(&mut judge.unused);
    if judge.is_refused {
        return Ok(Proof::Settled(Verdict::refused()));
    }
    let ending = match verdict.as_ref().map(|verdict| verdict.ruling) {
        Some(Ruling::True) if judge.has_used_premises => Ending::Derived {
            is_of_languages_only: judge.is_of_languages_only,
            has_exchange: judge.has_used_exchange,
        },
        Some(Ruling::True) => Ending::Proved,
        Some(Ruling::False) => return Ok(Proof::Refuted),
        _ if has_premise => {
            return Ok(Proof::NotFromPremises { fails_in_an_algebra: judge.has_met_refutation });
        }
        _ => return Ok(Proof::NotFound),
    };
    let proved = Verdict { backing: verdict.and_then(|verdict| verdict.backing), ..Verdict::new(true) };
    Ok(Proof::Settled(proved.finding(Findings::new(claim.quantifier, ending))))
}

/// `None` if `work` shows that the claim is no law, or takes too long beside a search.
fn within_effort<T>(
    context: &mut Context<'_>,
    is_unbounded: bool,
    work: impl FnOnce(&mut Context<'_>) -> Fallible<T>,
) -> Limited<Option<T>> {
    let budget = context.budget;
    let effort =
        if is_unbounded { u64::MAX } else { budget.limits.search.saturating_mul(EFFORT_BESIDE_A_SEARCH) };
    let result = budget.attempt(effort, || match work(context) {
        Err(Failure::Limit(limit)) if limit.is_final() => Err(limit),
        result => Ok(result.ok()),
    });
    result.map(Option::flatten)
}
