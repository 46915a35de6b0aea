//! Whether a statement follows from the rows of a theory.
//!
//! [`mod@methods`] lists the ways to a [`proof`] and to a [`refutation`], and [`strategy`] says when each is
//! tried. First the rows without [`relevance`] are left out, and others are met by [`elimination`] and by solving
//! [`bounds`]. The searches for a proof share a [`prover`]. They are [`calculation`], [`parts`], [`enlargement`],
//! [`completion`], [`arden`], and [`lemmas`], some of which come from [`separation`] and [`threads`].
//! None of them is trusted. What they find becomes [`evidence`] for the [checker](crate::checker), with
//! [`tables`] of derivatives and the certificates of [`laws`]; [`telling`] reads that back as a trace.

mod arden;
mod bounds;
mod calculation;
mod completion;
mod elimination;
mod enlargement;
mod evidence;
mod guarded;
mod laws;
mod lemmas;
mod methods;
mod parts;
mod proof;
mod prover;
pub mod refutation;
mod relevance;
mod separation;
mod strategy;
mod tables;
mod telling;
mod threads;
mod word_automata;

pub use laws::{certified, filled_proof_in, proof_of_law};
pub use methods::{MIRRORED_COMPLETION, entails, prove};
pub use refutation::{Evidence, Model, Quotient, Refutation, Relations, closure};
pub use telling::{Citation, ToldLine, ToldLink, ToldMove, ToldPair, Why, told_pairs};
pub use word_automata::inclusion_of_words;

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::described;
use crate::checker::{Certificate, Claim, Proof, check};
use crate::objects::term::{Term, Terms};
use crate::objects::theory::{Statement, Theory};

/// Whether `goal` holds in every bi-Kleene algebra that satisfies `theory`.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub theory: &'a Theory,
    /// What was proved from this theory before. It may shorten a proof, and changes no verdict.
    pub lemmas: &'a [Statement],
    /// Terms that are assumed not to hold `1`. A proof that uses them is about languages only.
    pub not_nullable: &'a [Term],
    pub goal: Statement,
    /// Whether someone will read the proof, which is then worth shortening.
    pub is_shown: bool,
}

impl<'a> Question<'a> {
    pub fn new(theory: &'a Theory, goal: Statement) -> Self {
        Self { theory, lemmas: &[], not_nullable: &[], goal, is_shown: false }
    }
}

/// It counts for nothing until the checker has accepted it.
pub struct Proved {
    pub goal: Statement,
    pub theory: Theory,
    /// Those of the question. A step that is given, and is none of these, is a row.
    pub lemmas: Vec<Statement>,
    pub proof: Proof,
}

/// Whether `goal` has a proof in `theory` that the checker accepts.
pub fn is_provable(terms: &mut Terms, theory: &Theory, goal: Statement, budget: &Budget) -> Limited<bool> {
    let Entailment::Proved(proved) = entails(terms, Question::new(theory, goal), budget)? else {
        return Ok(false);
    };
    let claim = Claim::in_theory(theory, goal.into());
    Ok(check(terms, claim, Certificate::Relation(proved.proof), budget)?.is_some())
}

pub enum Entailment {
    Proved(Proved),
    Refuted(Refutation),
    /// The inequality, as `[lower, upper]`, that was left open, and the methods that were tried on it.
    Unknown {
        open: [Term; 2],
        /// A member of its lower side that no proof was found for.
        member: Option<Term>,
        tried: Vec<&'static str>,
    },
}

/// The name and the purpose of each method.
pub fn methods() -> Vec<(&'static str, &'static str)> {
    [described(&methods::METHODS), described(&refutation::METHODS)].concat()
}
