//! Drops the parts of an expression that make no difference to its language.
//!
//! A result that was put together from disjoint kinds spells out cases that a reader would let overlap, and
//! no law of the simplifier sees that. So each operator is tried without one of its operands, and the
//! comparison says whether the language is the same. This is a search, and gets a fixed effort.

use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::simplify::Simplifier;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::base::thresholds::{LONGEST_SHORTENED, PLAIN_INCLUSION_EFFORT, SHORTENING_EFFORT};
use crate::objects::term::{Form, Term, Terms};

/// Whether each of `sides` is found, in a few steps, to be included in the other side.
pub fn is_plainly_included(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    sides: &[Side],
    budget: &Budget,
) -> Limited<bool> {
    let comparison = || compare(terms, languages, [sides], budget, &mut Recorder::off());
    match budget.attempt(PLAIN_INCLUSION_EFFORT, comparison) {
        Err(Limit::NoMethod) => Ok(false),
        outcome => Ok(matches!(outcome?, Some(([Outcome::Proved], _)))),
    }
}

/// An expression with the language of `e`, and no more letters.
pub fn shorten(terms: &mut Terms, mut e: Term, budget: &Budget) -> Limited<Term> {
    if terms.facts(e).letters > LONGEST_SHORTENED {
        return Ok(e);
    }
    budget.enter_phase("shortening the result");
    budget.attempt(SHORTENING_EFFORT, || {
        // After a success the trials go on from the same place, and end once all have failed in a row.
        let (mut candidates, mut place, mut failures) = (prunings(terms, e, budget)?, 0, 0);
        while failures < candidates.len() {
            let candidate = candidates[place % candidates.len()];
            let is_plausible = terms.nullable(candidate) == terms.nullable(e)
                && terms.facts(candidate).letters < terms.facts(e).letters;
            if is_plausible
                && is_plainly_included(terms, [e, candidate].map(Language::Expression), &Side::BOTH, budget)?
            {
                e = Simplifier::new(terms, budget).simplify(candidate)?;
                (place, failures) = (place % candidates.len(), 0);
                candidates = prunings(terms, e, budget)?;
            } else {
                (place, failures) = (place + 1, failures + 1);
            }
        }
        Ok(())
    })?;
    Ok(e)
}

/// `e` with one subterm replaced by a part of it, outermost first.
fn prunings(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Vec<Term>> {
    let form = terms.form(e);
    let mut found: Vec<Term> = match form {
        Form::Star(_) | Form::Dagger(_) => Vec::new(),
        _ => form.operands().collect(),
    };
    for (place, operand) in form.operands().enumerate() {
        for pruned in budget.descend(|| prunings(terms, operand, budget))? {
            let mut places = 0..;
            let changed = form.try_map(|old| Ok(if places.next() == Some(place) { pruned } else { old }))?;
            budget.tick()?;
            found.push(terms.make(changed));
        }
    }
    Ok(found)
}
