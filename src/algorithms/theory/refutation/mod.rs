//! Why an inequality does not follow from a theory.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Term, Terms};
use crate::objects::theory::Theory;

pub struct Refutation {
    /// The inequality that fails, as `[lower, upper]`.
    pub failed: [Term; 2],
    pub evidence: Evidence,
}

pub enum Evidence {
    /// A pomset, or a guarded string, of the lower side that is not below the upper.
    Witness(Term),
}

/// A checked refutation of `lower <= upper`, if one is found.
pub fn refute(
    _terms: &mut Terms,
    _theory: &Theory,
    _goal: [Term; 2],
    _budget: &Budget,
) -> Limited<Option<Refutation>> {
    Ok(None)
}

/// All that is below `e` in the theory, if that is found to be rational.
pub fn closure(_terms: &mut Terms, _theory: &Theory, _e: Term, _budget: &Budget) -> Limited<Option<Term>> {
    Ok(None)
}
