//! The five operators and the powers, on languages.

use super::context::{Context, Operand};
use super::failure::Fallible;
use super::value::Value;
use crate::objects::term::{Composition, Form};

/// `X + Y`, or with a composition `X . Y` or `X || Y`.
pub fn binary(
    context: &mut Context<'_>,
    how: Option<Composition>,
    left: &Operand,
    right: &Operand,
) -> Fallible<Value> {
    let (e, f) = (left.expression()?, right.expression()?);
    Ok(Value::Expression(context.terms.make(how.map_or(Form::Sum(e, f), |how| how.product(e, f)))))
}

/// `X*` or `X!`.
pub fn closure(context: &mut Context<'_>, how: Composition, operand: &Operand) -> Fallible<Value> {
    Ok(Value::Expression(context.terms.make(how.closure(operand.expression()?))))
}

/// `X^n` or `X^(n)`.
pub fn power(context: &mut Context<'_>, how: Composition, base: &Operand, copies: u64) -> Fallible<Value> {
    Ok(Value::Expression(context.terms.power(how, base.expression()?, copies, context.budget)?))
}
