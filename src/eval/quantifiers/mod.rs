//! `forall` and `exists`.
//!
//! A [`law`] is proved outright. Any other [`claim`] is put to a [`search`] through the instances of its
//! [`domain`]s, smallest first, whose [`trials`] run on every core.

mod claim;
mod domain;
mod law;
mod search;
mod trials;

use super::context::{Context, Marks};
use super::report::failure::{Fallible, Fault};
use super::scope::{Evaluate, Scope};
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
    evaluate: Evaluate,
) -> Fallible<(Value, Marks)> {
    context.is_computed = true;
    let mut claim = Claim::of(context, scope, written, evaluate)?;
    let proof = law::prove(context, &claim)?;
    let marks = Marks { is_generic: context.fresh_letters > 0, ..Marks::default() };
    let verdict = match proof {
        Proof::Proved(verdict) => verdict,
        // Inside a law, only a conjunction will do.
        _ if marks.is_generic && written.quantifier == Quantifier::Forall && claim.is_over_lists() => {
            law::conjunction(context, &claim)?
        }
        _ if marks.is_generic => return Err(Fault::NotALaw.at(span)),
        _ => search::search(context, &mut claim, matches!(proof, Proof::Refuted))?,
    };
    Ok((verdict.into(), marks))
}
