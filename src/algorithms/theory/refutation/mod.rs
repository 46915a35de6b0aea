//! Why an inequality does not follow from a theory.
//!
//! The *closure* of a language is the least one over it that, whenever it holds all of a row's upper side in
//! some context, holds all of the lower side there. A context is any pomset with a hole, in a sequence or in
//! a thread. `X ≤ Y` follows from the rows exactly when X is within the closure of Y (Doumane, Kuperberg,
//! Pous and Pradic, *Kleene Algebra with Hypotheses*, 2019). So there are two ways to refute it.
//!
//! - A [`witness`] is a member of X outside some closed language that holds Y. That language is written
//!   down at once by [`closed`], grown as a word automaton by [`saturation`], or given by its finite
//!   complement, which [`rewriting`] finds. [`definitions`] are taken out first.
//! - A model is a finite [`algebra`] with a value for each letter, which [`models`] searches for. With
//!   a schema or an operator only a model refutes, and it has a table for each of the [`operators`].
//!
//! [`mod@closure`] gives the closure itself, where one of these ways is exact.

mod algebra;
mod closed;
mod closure;
mod contexts;
mod definitions;
mod models;
mod operators;
mod problem;
mod rewriting;
mod saturation;
#[cfg(test)]
mod tests;
mod witness;

pub use algebra::{Algebra, Kind, Model, OperatorTable, Quotient, Relations, Set};
pub use closed::ideal;
pub use closure::closure;
pub use models::find_model;
pub use operators::find_model_with_tables;
pub use problem::{is_sequential, letters};
pub use rewriting::{Derived, derive};
pub use witness::{METHODS, find_witness, is_decided, member_behind, smallest_outside};

use crate::objects::alphabet::Letter;
use crate::objects::term::Term;

/// Steps for each method, and for each algebra, in the first round.
const FIRST_TURN: u64 = 10_000;

pub struct Refutation {
    /// The inequality that fails, as `[lower, upper]`.
    pub failed: [Term; 2],
    pub evidence: Evidence,
}

pub enum Evidence {
    /// A pomset of the lower side that is not below the upper.
    Witness(Term),
    /// The same among guarded strings: a product of actions, `tests` and their complements.
    Run {
        string: Term,
        tests: Vec<Letter>,
    },
    Model(Model),
}

impl Refutation {
    pub fn witness(&self) -> Option<Term> {
        match self.evidence {
            Evidence::Witness(witness) | Evidence::Run { string: witness, .. } => Some(witness),
            Evidence::Model(_) => None,
        }
    }
}
