//! Whether a statement follows from the rows of a theory.

mod methods;
mod proof;
pub mod refutation;

pub use methods::{entails, prove};
pub use proof::Proof;
pub use refutation::{Evidence, Model, Quotient, Refutation, Relations, closure};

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
