//! Whether a statement follows from the rows of a theory.
//!
//! [`mod@methods`] lists the ways to a [`proof`] and to a [`refutation`]. The searches for a proof share a
//! [`prover`]: after the [`elimination`] of some rows they are [`calculation`], [`completion`], [`lemmas`]
//! and [`arden`].
//! None of them is trusted. The [`checker`] is, and [`telling`] uses it to make a proof short.

mod arden;
mod calculation;
mod checker;
mod completion;
mod elimination;
mod guarded;
mod lemmas;
mod methods;
mod proof;
mod prover;
pub mod refutation;
mod telling;

pub use guarded::PairStep;
pub use methods::{entails, prove};
pub use proof::{Proof, Rule};
pub use refutation::{Evidence, Model, Quotient, Refutation, Relations, closure};
pub use telling::{Citation, Step, Told};

use crate::base::methods::described;
use crate::objects::term::Term;
use crate::objects::theory::{Statement, Theory};

/// Whether `goal` holds in every star-continuous bi-Kleene algebra that satisfies `theory`.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub theory: &'a Theory,
    /// What was proved from this theory before. It may shorten a proof, and changes no verdict.
    pub lemmas: &'a [Statement],
    /// Terms that are assumed not to hold `1`. A proof that uses them is about languages only.
    pub not_nullable: &'a [Term],
    pub goal: Statement,
}

pub enum Entailment {
    Proved(Proof),
    Refuted(Refutation),
    /// The inequality, as `[lower, upper]`, that was left open, and the methods that were tried on it.
    Unknown {
        open: [Term; 2],
        tried: Vec<&'static str>,
    },
}

/// The name and the purpose of each method.
pub fn methods() -> Vec<(&'static str, &'static str)> {
    [described(&methods::METHODS), described(&refutation::METHODS)].concat()
}
