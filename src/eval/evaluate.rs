//! Evaluates a syntax tree, on a stack.

use super::bindings::Bindings;
use super::context::{Context, Operand};
use super::failure::{Fallible, Fault, Wanted, known};
use super::functions::function::Arguments;
use super::value::Value;
use super::{blocks, combination, functions, relations};
use crate::base::limits::Limit;
use crate::objects::term::{Composition, Term};
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Node, Operation, Tree, Word};
use num_bigint::BigUint;

/// Reading a number takes time quadratic in its length, and cannot be stopped.
const MOST_DIGITS: usize = 100_000;

/// The value of a tree whose [`Names`](super::names::Names) have been checked.
pub fn evaluate(context: &mut Context<'_>, bindings: &Bindings, tree: &Tree) -> Fallible<Operand> {
    let mut stack: Vec<Operand> = Vec::new();
    // The parser puts each node after all its operands.
    let pop = |stack: &mut Vec<Operand>| {
        stack.pop().unwrap_or(Operand { value: Value::Expression(Term::ZERO), span: Span::default() })
    };
    for &Node { ref operation, mut span } in &tree.nodes {
        context.budget.tick()?;
        let mut operand = || {
            let operand = pop(&mut stack);
            span = span.to(operand.span);
            operand
        };
        let value = match *operation {
            Operation::Zero => Value::Expression(Term::ZERO),
            Operation::One => Value::Expression(Term::ONE),
            Operation::Number(ref digits) => Value::number(number(digits, span)?),
            Operation::Quoted(ref name) => Value::Expression(context.terms.letter(name)),
            Operation::Name(ref name) => match bindings.visible(name) {
                Some(Value::Automaton(pointed)) => Value::Automaton(pointed.at(pointed.start)),
                Some(value) => value.clone(),
                None => Value::Expression(context.terms.letter(name)),
            },
            Operation::Group => operand().value,
            Operation::Block(ref block) => blocks::evaluate(context, block, span)?,
            Operation::Call(ref written) => {
                context.budget.descend(|| call(context, bindings, written, span))?
            }
            Operation::Sum => {
                let (right, left) = (operand(), operand());
                combination::binary(context, None, &left, &right)?
            }
            Operation::Product(how) => {
                let (right, left) = (operand(), operand());
                combination::binary(context, Some(how), &left, &right)?
            }
            Operation::Relation(relation) => {
                let (right, left) = (pop(&mut stack), pop(&mut stack));
                let sign = std::mem::replace(&mut span, left.span.to(right.span));
                relations::decide(context, relation, &left, &right, sign)?.into()
            }
            Operation::Closure(how) => combination::closure(context, how, &operand())?,
            Operation::Power(how, ref exponent) => power(context, bindings, &operand(), how, exponent)?,
            Operation::Restart(ref state) => restart(&operand(), state)?,
        };
        stack.push(Operand { value, span });
    }
    Ok(pop(&mut stack))
}

fn call(context: &mut Context<'_>, bindings: &Bindings, call: &Call, span: Span) -> Fallible<Value> {
    let values = call.arguments.iter().map(|argument| evaluate(context, bindings, argument));
    let values = values.collect::<Fallible<Vec<_>>>()?;
    let (function, modulus) = functions::resolve(call, span)?;
    (function.run)(context, &Arguments { values: &values, modulus })
}

fn power(
    context: &mut Context<'_>,
    bindings: &Bindings,
    base: &Operand,
    how: Composition,
    exponent: &Tree,
) -> Fallible<Value> {
    let exponent = evaluate(context, bindings, exponent)?;
    let copies = exponent.value.as_number().ok_or_else(|| exponent.mismatch(Wanted::Exponent))?;
    let copies = u64::try_from(copies).map_err(|_| Limit::Power(context.budget.limits.power))?;
    combination::power(context, how, base, copies)
}

fn number(digits: &str, span: Span) -> Fallible<BigUint> {
    let number =
        Some(digits).filter(|digits| digits.len() <= MOST_DIGITS).and_then(|digits| digits.parse().ok());
    number.ok_or_else(|| Fault::NumberTooLong { most_digits: MOST_DIGITS }.at(span))
}

/// `A@q` or `G@X`.
fn restart(operand: &Operand, name: &Word) -> Fallible<Value> {
    let missing =
        |known| Fault::UnknownState { owner: operand.span, sort: operand.value.sort(), known }.at(name.span);
    match &operand.value {
        Value::Automaton(pointed) => {
            let automaton = pointed.automaton();
            let found = automaton.find(&name.text).map(|q| Value::Automaton(pointed.at(q)));
            found.ok_or_else(|| missing(known(automaton.states().map(|q| automaton.name(q)))))
        }
        Value::Grammar(grammar, _) => {
            let found = grammar.find(&name.text).map(|x| Value::Grammar(grammar.clone(), x));
            found.ok_or_else(|| missing(known(grammar.non_terminals().map(|x| grammar.name(x)))))
        }
        _ => Err(operand.mismatch(Wanted::Restartable(name.span))),
    }
}
