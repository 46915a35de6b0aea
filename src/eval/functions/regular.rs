//! Intersection and difference of a language that is not rational and a regular language of words.

use super::function::Arguments;
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::equations::system::Language;
use crate::algorithms::translate::triples::with_words;
use crate::eval::context::Context;
use crate::eval::report::failure::{Failure, Fallible, Fault};
use crate::eval::value::Value;
use crate::objects::derivative::Label;
use std::sync::Arc;

/// A grammar, if `refusal` is of one operand that is not rational and the other is regular. A regular
/// language without the members of a grammar need not have one.
pub fn instead(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    operation: Operation,
    refusal: Failure,
) -> Fallible<Value> {
    let keeps_accepted = operation == Operation::Intersection;
    let (grammar, regular) = match &refusal {
        Failure::Mistake(mistake) if matches!(mistake.fault, Fault::NotRational { .. }) => {
            match mistake.span == arguments[0].span {
                true => (&arguments[0], &arguments[1]),
                false if keeps_accepted => (&arguments[1], &arguments[0]),
                false => return Err(refusal),
            }
        }
        _ => return Err(refusal),
    };
    let regular = [regular.clone()];
    let canonical =
        match super::find("canonical").map(|function| (function.run)(context, &Arguments::of(&regular))) {
            Some(Err(Failure::Mistake(_))) | None => return Err(refusal),
            Some(canonical) => canonical?,
        };
    let Some(Language::Automaton(words, start)) = canonical.language() else { return Err(refusal) };
    if words.states().flat_map(|q| words.transitions(q)).any(|t| matches!(t.label, Label::Fork(..))) {
        return Err(refusal);
    }
    let (grammar, start) =
        with_words(context.terms, grammar.language()?, (words, start), keeps_accepted, context.budget)?;
    Ok(Value::Grammar(Arc::new(grammar), start))
}
