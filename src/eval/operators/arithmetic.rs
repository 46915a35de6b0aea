//! Natural numbers, and the operators that they share with languages.

use super::combination;
use crate::base::limits::{Limit, MOST_DIGITS};
use crate::eval::context::{Context, Operand};
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::value::Value;
use crate::objects::term::Composition;
use crate::syntax::span::Span;
use num_bigint::BigUint;

/// A little under what so many digits can say, so that every result reads back.
const MOST_BITS: u64 = MOST_DIGITS as u64 * 332 / 100;

pub fn literal(digits: &str, span: Span) -> Fallible<Value> {
    let number = Some(digits)
        .filter(|digits| digits.len() <= MOST_DIGITS)
        .and_then(|digits| digits.parse::<BigUint>().ok());
    number.map(Value::number).ok_or_else(|| Fault::NumberTooLong.at(span))
}

fn bounded(context: &Context<'_>, number: BigUint) -> Fallible<Value> {
    context.budget.spend(number.bits() as usize / 64)?;
    if number.bits() > MOST_BITS { Err(Limit::Digits.into()) } else { Ok(Value::number(number)) }
}

/// `x + y`, or with a composition `x . y` or `x || y`. One number makes it arithmetic.
pub fn binary(
    context: &mut Context<'_>,
    how: Option<Composition>,
    left: &Operand,
    right: &Operand,
) -> Fallible<Value> {
    let Some(number) = [left, right].into_iter().find(|side| matches!(side.value, Value::Number(_))) else {
        return combination::binary(context, how, left, right);
    };
    match (context.as_number(&left.value)?.zip(context.as_number(&right.value)?), how) {
        (Some((m, n)), None) => bounded(context, m + n),
        (Some((m, n)), Some(Composition::Sequential)) => bounded(context, m * n),
        _ => Err(number.mismatch(Wanted::Expression)),
    }
}

pub fn difference(context: &mut Context<'_>, left: &Operand, right: &Operand, span: Span) -> Fallible<Value> {
    let (m, n) =
        (context.number(left, Wanted::NumberToSubtract)?, context.number(right, Wanted::NumberToSubtract)?);
    if m < n { Err(Fault::BelowZero([m, n]).at(span)) } else { Ok(Value::number(m - n)) }
}

pub fn power(
    context: &mut Context<'_>,
    how: Composition,
    base: &Operand,
    exponent: &Operand,
) -> Fallible<Value> {
    let copies = context.number(exponent, Wanted::Exponent)?;
    let Value::Number(base) = &base.value else {
        let copies = u64::try_from(copies).map_err(|_| Limit::Power(context.budget.limits.power))?;
        return combination::power(context, how, base, copies);
    };
    // Every power of 0 or 1 but the zeroth is the first.
    let copies = if base.bits() <= 1 { copies.min(1u8.into()) } else { copies };
    let fits = |copies: &u32| base.bits().saturating_sub(1) * u64::from(*copies) <= MOST_BITS;
    bounded(context, base.pow(u32::try_from(copies).ok().filter(fits).ok_or(Limit::Digits)?))
}
