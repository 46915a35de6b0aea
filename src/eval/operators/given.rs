//! `given`, and the option `modulo`: the ways to ask a question in a theory.

use super::judge::{self, Judge};
use super::{refinement, relations};
use crate::algorithms::decide::Side;
use crate::algorithms::theory;
use crate::eval::bare_letters;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::lint::emptiness;
use crate::eval::report::failure::{Fallible, Fault};
use crate::eval::report::reason::Ruling;
use crate::eval::report::theory::TheoryFault;
use crate::eval::theories::{Stance, applications, is_free, proposition, term_in};
use crate::eval::value::{Value, Verdict};
use crate::objects::theory::{Statement, Theory};
use crate::syntax::span::Span;
use std::sync::Arc;

/// The option `modulo` of `function`, where that is not one of its words.
pub fn modulus<'o>(option: &'o Operand, function: &'static str) -> Fallible<&'o Arc<Theory>> {
    match &option.value {
        Value::Theory(theory, _) => Ok(theory),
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
        Stance::Plain | Stance::Law { .. } | Stance::Lemma => context.is_computed = true,
    }
    let Value::Theory(rows, lemmas) = &theory.value else {
        return Err(TheoryFault::NotATheory(theory.value.sort()).at(theory.span));
    };
    let (is_in_law, names) = (context.fresh_letters > 0, context.variable_names.len());
    let cited = context.citations.len();
    let claim = context.in_stance(Stance::Given(rows.clone()), |context| {
        let claim = claim(context)?;
        proposition::admit(context, &claim).map(|part| (part, claim.marks))
    });
    context.variable_names.truncate(names);
    let (claim, marks) = claim?;
    let verdict = Judge::in_theory(rows).citing(lemmas).verdict(context, &claim)?;
    context.citations.truncate(cited);
    // Of the variables of a law around it, only what was proved survives substitution.
    let is_proof = verdict.ruling == Ruling::True && !proposition::is_negative(&claim);
    if is_in_law && marks.and(theory.marks).is_generic && !is_proof {
        return Err(Fault::NotALaw.at(span));
    }
    if verdict.ruling == Ruling::True && !is_in_law {
        emptiness::check_claim(context, rows, &claim, theory.span)?;
    }
    let verdict = bare_letters::told(context, verdict);
    Ok((Verdict { standing: Default::default(), ..verdict }.into(), Marks::default()))
}

/// `compare(X, Y, modulo = T)`.
pub fn compare(context: &mut Context<'_>, [x, y]: [&Operand; 2], option: &Operand) -> Fallible<Verdict> {
    let theory = modulus(option, "compare")?;
    let (e, f) = (term_in(context, theory, x, "compare")?, term_in(context, theory, y, "compare")?);
    if is_free(theory) && !applications::occur_in(context, &[e, f])? {
        let compare =
            if theory.has_exchange { refinement::compare_modulo_exchange } else { relations::compare };
        return compare(context, x, y);
    }
    let lemmas = if let Value::Theory(_, lemmas) = &option.value { &lemmas[..] } else { &[] };
    let mut judge = Judge::in_theory(theory).citing(lemmas);
    let mut ask =
        |left, right, side| judge.entails(context, Statement { left, right, is_equation: false }, side);
    let verdict = refinement::both_directions([ask(e, f, Side::Left)?, ask(f, e, Side::Right)?]);
    if !matches!(verdict.ruling, Ruling::Incomparable | Ruling::Unknown) {
        let lower = if verdict.ruling == Ruling::Larger { (f, y.span) } else { (e, x.span) };
        emptiness::check_comparison(context, theory, lower, [e, f], option.span)?;
    }
    let verdict = bare_letters::told(context, verdict);
    Ok(judge::with_witness(context, verdict)?)
}

/// `closure(X, modulo = T)`, or `None` if that is the closure under the exchange law alone.
pub fn closure(context: &mut Context<'_>, x: &Operand, rows: &Theory) -> Fallible<Option<Value>> {
    let e = term_in(context, rows, x, "closure")?;
    let sides = Vec::from_iter(rows.rows.iter().flat_map(|row| [row.left, row.right]).chain([e]));
    if !rows.schemas.is_empty() || applications::occur_in(context, &sides)? {
        return Err(TheoryFault::ClosureWithSchemas.at(x.span));
    }
    if is_free(rows) {
        return Ok((!rows.has_exchange).then_some(Value::Expression(e)));
    }
    let closed = theory::closure(context.terms, rows, e, context.budget)?;
    closed.map(|e| Some(Value::Expression(e))).ok_or_else(|| TheoryFault::NoClosure.at(x.span))
}
