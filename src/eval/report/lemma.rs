//! What cannot be a lemma, or be cited as one.

use super::failure::{Failure, Fault};
use crate::eval::value::Sort;
use crate::syntax::span::Span;

#[derive(Clone, Debug)]
pub enum LemmaFault {
    /// With the lemmas that there are.
    Unknown {
        known: Vec<String>,
    },
    NotALemma(Sort),
    /// The lemma of this name is about automata or grammars.
    NotOfExpressions(String),
    /// A finite search has settled the claim.
    Searched,
    /// The claim is about numbers, lists or the congruence, or is a verdict from before.
    NotOfLanguages,
    /// The claim says that something does not hold.
    Negative,
    /// Only a part of the claim is in a theory.
    InnerGiven,
    /// The checker has refused the certificate of a saved lemma of this name.
    Refused(String),
    /// The saved lemma of this name has a step that the deciders do not confirm.
    Unconfirmed(String),
}

impl LemmaFault {
    pub fn at(self, span: Span) -> Failure {
        Fault::Lemma(self).at(span)
    }
}
