//! Theories, `given`, and the premises of laws.
//!
//! What a relation means depends on what stands around it: it may be a row, a premise or a conclusion, and
//! a function of the user's may hide which. So under a [`Stance`] other than the plain one, a relation of
//! languages is not decided where it stands. It gives a [`proposition`], and connectives and quantifiers
//! give larger ones. The whole then becomes the [`rows`] of a theory, or goes to the [`judge`].

pub mod complement;
pub mod judge;
pub mod proposition;
pub mod rows;

use super::context::{Context, Marks, Operand};
use super::functions::expression_for;
use super::operators::{refinement, relations};
use super::report::caution::Caution;
use super::report::failure::{Failure, Fallible, Fault};
use super::report::reason::Ruling;
use super::report::theory::TheoryFault;
use super::value::{Value, Verdict};
use crate::algorithms::decide::Side;
use crate::algorithms::theory;
use crate::objects::term::Term;
use crate::objects::theory::{Statement, Theory};
use crate::syntax::span::Span;
use judge::Judge;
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
    Row,
    Given(Arc<Theory>),
}

impl Stance {
    /// Whether every relation of languages is stated, and no other question about them may be asked.
    pub fn is_in_theory(&self) -> bool {
        matches!(self, Self::Row | Self::Given(_))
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

/// The option `modulo` of `function`, where that is not one of its words.
pub fn modulus<'o>(option: &'o Operand, function: &'static str) -> Fallible<&'o Arc<Theory>> {
    match &option.value {
        Value::Theory(theory) => Ok(theory),
        _ => Err(Fault::UnknownModulus { function }.at(option.span)),
    }
}

/// `CLAIM given T`, which has the span `span`.
pub fn given(
    context: &mut Context<'_>,
    theory: &Operand,
    span: Span,
    claim: impl FnOnce(&mut Context<'_>) -> Fallible<Operand>,
) -> Fallible<(Value, Marks)> {
    match context.stance {
        Stance::Row => return Err(TheoryFault::WordInRow("given").at(span)),
        Stance::Given(_) => return Err(TheoryFault::NestedGiven.at(span)),
        Stance::Plain | Stance::Law { .. } => context.is_computed = true,
    }
    let Value::Theory(rows) = &theory.value else {
        return Err(TheoryFault::NotATheory(theory.value.sort()).at(theory.span));
    };
    let (is_in_law, names) = (context.fresh_letters > 0, context.variable_names.len());
    let claim = context.in_stance(Stance::Given(rows.clone()), |context| {
        let claim = claim(context)?;
        proposition::admit(context, &claim).map(|part| (part, claim.marks))
    });
    context.variable_names.truncate(names);
    let (claim, marks) = claim?;
    let verdict = Judge::in_theory(rows).verdict(context, &claim)?;
    // Of the variables of a law around it, only what was proved survives substitution.
    let is_proof = verdict.ruling == Ruling::True && !proposition::is_negative(&claim);
    if is_in_law && marks.and(theory.marks).is_generic && !is_proof {
        return Err(Fault::NotALaw.at(span));
    }
    Ok((Verdict { standing: Default::default(), ..verdict }.into(), Marks::default()))
}

/// A side of a relation as the prover takes it. How an automaton became an expression is no part of a proof.
fn term(context: &mut Context<'_>, side: &Operand, asker: &'static str) -> Fallible<Term> {
    let trace = context.trace.take();
    let e = expression_for(context, side, asker);
    context.trace = trace;
    e
}

/// The same, for a question in `theory`.
fn term_in(
    context: &mut Context<'_>,
    theory: &Theory,
    side: &Operand,
    asker: &'static str,
) -> Fallible<Term> {
    let e = term(context, side, asker)?;
    complement::check_tests(context, theory, &[e], side.span)?;
    Ok(e)
}

/// Whether the released procedures for languages decide every question in it.
fn is_free(theory: &Theory) -> bool {
    theory.rows.is_empty() && theory.tests.is_empty()
}

fn warn_of_collapse(context: &mut Context<'_>, theory: &Theory, span: Span) {
    if !theory.tests.is_empty() {
        context.warn(span, Caution::TestsWithExchange);
    }
}

/// `compare(X, Y, modulo = T)`.
pub fn compare(context: &mut Context<'_>, [x, y]: [&Operand; 2], theory: &Arc<Theory>) -> Fallible<Verdict> {
    let (e, f) = (term_in(context, theory, x, "compare")?, term_in(context, theory, y, "compare")?);
    if is_free(theory) {
        let compare =
            if theory.has_exchange { refinement::compare_modulo_exchange } else { relations::compare };
        return compare(context, x, y);
    }
    let mut judge = Judge::in_theory(theory);
    let mut ask = |left, right, side| {
        judge.entails(context, Statement { left, right, is_equation: false }, false, Some(side))
    };
    let verdict = refinement::both_directions([ask(e, f, Side::Left)?, ask(f, e, Side::Right)?]);
    Ok(judge::with_witness(context, verdict)?)
}

/// `closure(X, modulo = T)`, or `None` if that is the closure under the exchange law alone.
pub fn closure(context: &mut Context<'_>, x: &Operand, rows: &Theory) -> Fallible<Option<Value>> {
    let e = term_in(context, rows, x, "closure")?;
    if is_free(rows) {
        return Ok((!rows.has_exchange).then_some(Value::Expression(e)));
    }
    let closed = theory::closure(context.terms, rows, e, context.budget)?;
    closed.map(|e| Some(Value::Expression(e))).ok_or_else(|| TheoryFault::NoClosure.at(x.span))
}
