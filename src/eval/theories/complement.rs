//! `~p`, and the checks that it is only used where it has a meaning.

use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::Fallible;
use crate::eval::report::theory::TheoryFault;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term};
use crate::objects::theory::Theory;
use crate::syntax::lexer::is_bare_letter;
use crate::syntax::span::Span;
use rustc_hash::FxHashMap;

/// By De Morgan's laws. `None` unless it is made of letters, `0`, `1`, `+` and `.`.
pub fn of(context: &mut Context<'_>, value: &Value) -> Limited<Option<Term>> {
    let (&Value::Expression(e), terms) = (value, &mut *context.terms) else { return Ok(None) };
    let mut complements = FxHashMap::default();
    for f in terms.subterms(e, context.budget)? {
        let form = match terms.form(f) {
            Form::Zero => Form::One,
            Form::One => Form::Zero,
            Form::Letter(p) if terms.alphabet.can_be_test(p) => Form::Letter(terms.alphabet.complement(p)),
            Form::Sum(g, h) => Form::Seq(complements[&g], complements[&h]),
            Form::Seq(g, h) => Form::Sum(complements[&g], complements[&h]),
            Form::Letter(_) | Form::Par(..) | Form::Star(_) | Form::Dagger(_) => return Ok(None),
        };
        complements.insert(f, terms.make(form));
    }
    Ok(Some(complements[&e]))
}

/// `~X`.
pub fn apply(context: &mut Context<'_>, operand: &Operand) -> Fallible<Value> {
    let complement = of(context, &operand.specific()?.value)?;
    complement.map(Value::Expression).ok_or_else(|| TheoryFault::NoComplement.at(operand.span))
}

/// The letters whose complements occur in `value`.
pub fn complemented(context: &mut Context<'_>, value: &Value) -> Limited<Vec<Letter>> {
    let Some(language) = value.language().filter(|_| context.terms.alphabet.has_complements()) else {
        return Ok(Vec::new());
    };
    let letters = context.letters_of(language)?;
    let mut letters = Vec::from_iter(context.terms.alphabet.with_inner_letters(letters, context.budget)?);
    letters.retain(|&a| context.terms.alphabet.is_complement(a));
    Ok(letters.into_iter().map(|a| context.terms.alphabet.complement(a)).collect())
}

/// Fails unless all that `sides` complement are tests of `theory`.
pub(super) fn check_tests(
    context: &mut Context<'_>,
    theory: &Theory,
    sides: &[Term],
    span: Span,
) -> Fallible<()> {
    let mut strays = Vec::new();
    for &e in sides {
        strays.extend(complemented(context, &Value::Expression(e))?);
    }
    strays.retain(|p| !theory.tests.contains(p));
    if strays.is_empty() {
        return Ok(());
    }
    let alphabet = &context.terms.alphabet;
    strays.sort_by(|&p, &q| alphabet.compare(p, q));
    strays.dedup();
    let typed = |name: &str| if is_bare_letter(name) { name.into() } else { format!("\"{name}\"") };
    Err(TheoryFault::NotTests(strays.into_iter().map(|p| typed(alphabet.name(p))).collect()).at(span))
}

/// Warns of a question in which `~p` or `f(e)` is one more letter.
pub fn warn_outside_theory(context: &mut Context<'_>, sides: &[&Operand]) -> Limited<()> {
    for side in sides {
        if !complemented(context, &side.value)?.is_empty() {
            context.warn(side.span, Caution::ComplementOutsideTheory);
            break;
        }
    }
    for side in sides {
        if !super::applications::within(context, &side.value)?.is_empty() {
            context.warn(side.span, Caution::ApplicationOutsideTheory);
            break;
        }
    }
    Ok(())
}
