//! Theories, `given`, and the premises of laws.
//!
//! What a relation means depends on what stands around it: it may be a row, a premise or a conclusion, and
//! a function of the user's may hide which. So under a [`Stance`] other than the plain one, a relation of
//! languages is not decided where it stands. It gives a [`proposition`], and connectives and quantifiers
//! give larger ones. The whole then becomes the [`rows`] of a theory, or goes to the [`judge`](super::operators::judge).

pub mod applications;
pub mod complement;
pub mod draft;
pub mod proposition;
pub mod rows;
pub mod schemas;

use super::context::{Context, Operand};
use super::rationality::expression_for;
use super::report::caution::Caution;
use super::report::failure::{Failure, Fallible, Fault};
use super::report::theory::TheoryFault;
use crate::objects::term::Term;
use crate::objects::theory::Theory;
use crate::syntax::span::Span;
use std::sync::Arc;

/// How the claims at hand are read.
#[derive(Clone, Default)]
pub enum Stance {
    #[default]
    Plain,
    /// The body of a law, in which only the relations on its variables are stated.
    Law {
        may_have_premises: bool,
    },
    /// The claim of a lemma, outside any `given`. It is about languages, and yet every relation is stated.
    Lemma,
    Row,
    Given(Arc<Theory>),
}

impl Stance {
    /// Whether every relation of languages is stated, and no other question about them may be asked.
    pub fn is_in_theory(&self) -> bool {
        matches!(self, Self::Lemma | Self::Row | Self::Given(_))
    }

    /// Whether claims about variables may be joined by more than `and`.
    pub fn has_premises(&self) -> bool {
        self.is_in_theory() || matches!(self, Self::Law { may_have_premises: true })
    }
}

impl TheoryFault {
    pub fn at(self, span: Span) -> Failure {
        Fault::Theory(self).at(span)
    }
}

/// A side of a relation as the prover takes it. How an automaton became an expression is no part of a proof.
pub fn term(context: &mut Context<'_>, side: &Operand, asker: &'static str) -> Fallible<Term> {
    let trace = context.trace.take();
    let e = expression_for(context, side, asker);
    context.trace = trace;
    e
}

/// The same, for a question in `theory`.
pub fn term_in(
    context: &mut Context<'_>,
    theory: &Theory,
    side: &Operand,
    asker: &'static str,
) -> Fallible<Term> {
    let e = term(context, side, asker)?;
    complement::check_tests(context, theory, &[e], side.span)?;
    Ok(e)
}

/// Whether the procedures for languages decide every question in it.
pub fn is_free(theory: &Theory) -> bool {
    theory.rows.is_empty() && theory.schemas.is_empty() && theory.tests.is_empty()
}

fn warn_of_collapse(context: &mut Context<'_>, theory: &Theory, span: Span) {
    if !theory.tests.is_empty() {
        context.warn(span, Caution::TestsWithExchange);
    }
}
