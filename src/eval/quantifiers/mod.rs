//! `forall` and `exists`.
//!
//! A [`law`] is proved outright. Any other [`claim`] is put to a [`search`] through the instances of its
//! [`domain`]s, smallest first, whose [`trials`] run on every core. Inside a law or a theory, a quantifier
//! is only [`stated`].

mod claim;
mod domain;
mod instances;
mod law;
mod own_letters;
mod repeats;
mod search;
mod stated;
mod trials;

use super::context::{Context, Marks};
use super::lint::premises;
use super::report::failure::Fallible;
use super::report::lemma::LemmaFault;
use super::report::reason::{Reason, Ruling};
use super::scope::Scope;
use super::theories::Stance;
use super::value::Value;
use crate::syntax::span::Span;
use crate::syntax::tree::{Quantified, Quantifier};
use claim::Claim;
use law::Proof;

pub fn quantify(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    written: &Quantified,
    span: Span,
) -> Fallible<(Value, Marks)> {
    let mut claim = Claim::of(context, scope, written)?;
    // In a lemma a family with a bound is a conjunction, but one that no search has to go through.
    if matches!(context.stance, Stance::Lemma)
        && claim.domains.iter().any(|domain| stated::is_family(domain) && !domain.is_open())
        && !matches!(law::prove(context, &claim, span)?, Proof::Settled(_))
    {
        return Err(LemmaFault::Searched.at(span));
    }
    if context.stance.is_in_theory() || context.fresh_letters > 0 {
        return stated::quantify(context, &claim, span);
    }
    context.is_computed = true;
    context.unused.clear();
    let verdict = match law::prove(context, &claim, span)? {
        Proof::Settled(verdict) => verdict,
        failed => {
            let unused = std::mem::take(&mut context.unused);
            let mut verdict = own_letters::search(context, &mut claim, matches!(failed, Proof::Refuted))?;
            if verdict.ruling != Ruling::True {
                verdict.reasons.extend(unused);
            }
            match failed {
                Proof::NotFromPremises { fails_in_an_algebra } if verdict.ruling == Ruling::Unknown => {
                    verdict.because([Reason::NoProofFromPremises { fails_in_an_algebra }])
                }
                _ => verdict,
            }
        }
    };
    if let (Scope::Session(_), Quantifier::Forall, Ruling::True) = (scope, claim.quantifier, verdict.ruling) {
        premises::check_quantified(context, scope, &claim.variable_names(), claim.body)?;
    }
    Ok((verdict.into(), Marks::default()))
}
