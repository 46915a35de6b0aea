//! `~p`, and the checks that it is only used where it has a meaning.

use super::Stance;
use super::proposition::{Shape, stated};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::Fallible;
use crate::eval::report::theory::TheoryFault;
use crate::eval::value::{Part, Value};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term};
use crate::objects::theory::Theory;
use crate::syntax::lexer::is_bare_letter;
use crate::syntax::span::Span;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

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
    warn_of_marked_test(context, theory, sides, span)?;
    let mut strays = OrderedSet::default();
    for &e in sides {
        strays.extend(complemented(context, &Value::Expression(e))?);
    }
    for p in &theory.tests {
        if strays.is_empty() {
            break;
        }
        strays.swap_remove(p);
    }
    if strays.is_empty() {
        return Ok(());
    }
    let alphabet = &context.terms.alphabet;
    strays.sort_by(|&p, &q| alphabet.compare(p, q));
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

/// Warns of a letter such as `b'` or `b̄`, which other texts write for the complement of the test `b`.
fn warn_of_marked_test(
    context: &mut Context<'_>,
    theory: &Theory,
    sides: &[Term],
    span: Span,
) -> Limited<()> {
    const MARKS: [char; 3] = ['\'', '\u{304}', '\u{305}'];
    for &side in sides.iter().filter(|_| !theory.tests.is_empty()) {
        for e in context.terms.subterms(side, context.budget)? {
            let alphabet = &context.terms.alphabet;
            let Form::Letter(a) = context.terms.form(e) else { continue };
            let letter = alphabet.name(a);
            if letter.ends_with(|c: char| c.is_ascii_alphanumeric()) || alphabet.symbol_name(a).is_some() {
                continue;
            }
            let decomposed: String = letter.nfd().collect();
            let Some(test) = decomposed.strip_suffix(MARKS) else { continue };
            if alphabet.find(test).is_some_and(|p| theory.tests.contains(&p))
                && !theory.tests.contains(&a)
                && !span.of(context.site.text()).contains(&format!("\"{letter}\""))
            {
                let caution = Caution::MarkedTest { letter: letter.into(), test: test.into() };
                if !context.warnings.iter().any(|warning| warning.caution == caution) {
                    context.warn(span, caution);
                }
            }
        }
    }
    Ok(())
}

/// Warns of a `¬` that negates a whole `claim`, which starts with a test and not with a bracket around it.
pub fn warn_of_negated_claim(context: &mut Context<'_>, claim: &Part, sign: Span) -> Limited<()> {
    let (Stance::Given(theory), Some(whole)) = (&context.stance, stated(&claim.verdict)) else {
        return Ok(());
    };
    let first = if let Shape::Chain = whole.shape { stated(&whole.parts[0].verdict) } else { Some(whole) };
    let Some(Shape::Relation(relation)) = first.map(|step| &step.shape) else { return Ok(()) };
    let Operand { value: Value::Expression(side), span, .. } = relation.sides[0] else { return Ok(()) };
    let mut leftmost = side;
    while let Some(operand) = context.terms.form(leftmost).operands().next() {
        context.budget.tick()?;
        leftmost = operand;
    }
    if let Form::Letter(p) = context.terms.form(leftmost)
        && (theory.tests.contains(&p) || context.terms.alphabet.is_complement(p))
        && span.start() == claim.span.start()
    {
        context.warn(sign, Caution::NegatedClaim { claim: claim.span });
    }
    Ok(())
}
