//! The methods for a question in a theory, in order.

use super::{Entailment, Proof, Question, refutation};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Terms;

/// A checked proof, a checked refutation, or neither.
pub fn entails(terms: &mut Terms, question: Question<'_>, budget: &Budget) -> Limited<Entailment> {
    let open = [question.goal.left, question.goal.right];
    Ok(match refutation::refute(terms, question.theory, open, budget)? {
        Some(refutation) => Entailment::Refuted(refutation),
        None => Entailment::Unknown { open, tried: Vec::new() },
    })
}

/// A checked proof, for a law with premises: an algebra that refutes it need not be one of languages.
pub fn prove(_terms: &mut Terms, _question: Question<'_>, _budget: &Budget) -> Limited<Option<Proof>> {
    Ok(None)
}
