//! The five operators and the powers, on languages.

use crate::algorithms::combine::operators;
use crate::algorithms::equations::system::{Built, Language};
use crate::eval::context::{Context, Operand};
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::report::failure::{Fallible, Wanted};
use crate::eval::value::Value;
use crate::objects::term::{Composition, Form};
use std::sync::Arc;

impl From<Built> for Value {
    fn from(built: Built) -> Self {
        match built {
            Built::Expression(e) => Self::Expression(e),
            Built::Automaton(automaton, start) => {
                Self::Automaton(Pointed::new(automaton, Origin::Rows, start))
            }
            Built::Grammar(grammar, start) => Self::Grammar(Arc::new(grammar), start),
        }
    }
}

/// What is not a language at all was most likely meant to be an expression.
fn language(operand: &Operand) -> Fallible<Language<'_>> {
    operand.value.language().ok_or_else(|| operand.mismatch(Wanted::Expression))
}

/// `X + Y`, or with a composition `X . Y` or `X || Y`.
pub fn binary(
    context: &mut Context<'_>,
    how: Option<Composition>,
    left: &Operand,
    right: &Operand,
) -> Fallible<Value> {
    match (language(left)?, language(right)?) {
        (Language::Expression(e), Language::Expression(f)) => {
            Ok(Value::Expression(context.terms.make(how.map_or(Form::Sum(e, f), |how| how.product(e, f)))))
        }
        (x, y) => apply(context, how.map_or(Form::Sum(x, y), |how| how.product(x, y))),
    }
}

/// `X*` or `X!`.
pub fn closure(context: &mut Context<'_>, how: Composition, operand: &Operand) -> Fallible<Value> {
    match language(operand)? {
        Language::Expression(e) => Ok(Value::Expression(context.terms.make(how.closure(e)))),
        x => apply(context, how.closure(x)),
    }
}

/// `X^n` or `X^(n)`.
pub fn power(context: &mut Context<'_>, how: Composition, base: &Operand, copies: u64) -> Fallible<Value> {
    let base = language(base)?;
    context.is_computed |= base.expression().is_none();
    Ok(operators::power(context.terms, how, base, copies, context.budget)?.into())
}

fn apply(context: &mut Context<'_>, operator: Form<Language<'_>>) -> Fallible<Value> {
    // The names and the order of the states are not fixed by any definition.
    context.is_computed = true;
    Ok(operators::apply(context.terms, operator, context.budget)?.into())
}
