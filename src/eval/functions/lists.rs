//! Numbers and lists, and the lists that a language has.

use super::{Arguments, Function, InTheory};
use crate::eval::context::{Context, Operand};
use crate::eval::operators::arithmetic;
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::value::{List, Value};
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Term};
use num_bigint::BigUint;

const JOINING: Function = Function { parameters: &["L"], is_operator: true, ..Function::FIXED };

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "sum",
        definition: "The items of a list joined by `+`; of no items, 0.",
        example: "sum([a^n for n in 1..3])",
        in_theory: InTheory::Faithful,
        run: |context, arguments| join(context, &arguments[0], None),
        ..JOINING
    },
    Function {
        name: "sequence",
        definition: "The items of a list joined by `.`; of no items, 1.",
        example: "sequence([a, b*, c])",
        in_theory: InTheory::Faithful,
        run: |context, arguments| join(context, &arguments[0], Some(Composition::Sequential)),
        ..JOINING
    },
    Function {
        name: "parallel",
        definition: "The items of a list joined by `||`; of no items, 1.",
        example: "parallel([a, b . c])",
        in_theory: InTheory::Faithful,
        run: |context, arguments| join(context, &arguments[0], Some(Composition::Parallel)),
        ..JOINING
    },
    Function {
        name: "max",
        parameters: &["m", "n"],
        optional: 1,
        definition: "The greater of two numbers, or the greatest in a list.",
        example: "max(size(a . b), 1)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| extreme(context, arguments, BigUint::max),
        ..Function::FIXED
    },
    Function {
        name: "min",
        parameters: &["m", "n"],
        optional: 1,
        definition: "The lesser of two numbers, or the least in a list.",
        example: "min([3, 2, 5])",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| extreme(context, arguments, BigUint::min),
        ..Function::FIXED
    },
    Function {
        name: "letter",
        parameters: &["a", "n"],
        definition: "The letter whose name is that of a, followed by the number n.",
        example: "[letter(a, i) for i in 1..2]",
        in_theory: InTheory::AsWritten,
        run: numbered_letter,
        ..Function::FIXED
    },
    Function {
        name: "letters",
        parameters: &["X"],
        definition: "The letters that occur in X, in alphabetical order.",
        example: "letters(b . a*)",
        in_theory: InTheory::AsWritten,
        run: letters,
        ..Function::FIXED
    },
    Function {
        name: "factors",
        parameters: &["U"],
        definition: "The one way to write a pomset as a longest sequence of non-empty pomsets.",
        example: "factors(a . (b || c))",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| factorise(context, &arguments[0], Composition::Sequential),
        ..Function::FIXED
    },
    Function {
        name: "components",
        parameters: &["U"],
        definition: "The one way to write a pomset as the most non-empty pomsets in parallel.",
        example: "components(b . c || a)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| factorise(context, &arguments[0], Composition::Parallel),
        ..Function::FIXED
    },
];

/// Groups to the right, as the operators do.
fn join(context: &mut Context<'_>, operand: &Operand, how: Option<Composition>) -> Fallible<Value> {
    let mut items = context.items(operand)?.into_iter().rev();
    let Some(last) = items.next() else {
        return Ok(Value::Expression(if how.is_some() { Term::ONE } else { Term::ZERO }));
    };
    if !matches!(last.value, Value::Number(_)) {
        last.language()?;
    }
    let joined = items.try_fold(last, |rest, item| {
        arithmetic::binary(context, how, &item, &rest).map(|value| rest.with(value))
    });
    Ok(joined?.value)
}

fn extreme(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    choose: fn(BigUint, BigUint) -> BigUint,
) -> Fallible<Value> {
    let operands =
        if let [list] = arguments.values { context.items(list)? } else { arguments.values.to_vec() };
    let numbers = operands
        .iter()
        .map(|operand| context.number(operand, Wanted::NumberToCompare))
        .collect::<Fallible<Vec<_>>>()?;
    numbers
        .into_iter()
        .reduce(choose)
        .map(Value::number)
        .ok_or_else(|| Fault::NoSuchItem { length: 0 }.at(arguments[0].span))
}

fn numbered_letter(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let stem = context
        .as_letter(&arguments[0])
        .filter(|&stem| context.terms.alphabet.application(stem).is_none())
        .ok_or_else(|| arguments[0].mismatch(Wanted::LetterOfAlphabet))?;
    let number = context.number(&arguments[1], Wanted::Index)?;
    let name = format!("{}{number}", context.terms.alphabet.name(stem));
    let alphabet = &mut context.terms.alphabet;
    let numbered = alphabet.intern(&name);
    let numbered = if alphabet.is_complement(stem) { alphabet.complement(numbered) } else { numbered };
    Ok(Value::Expression(context.terms.make(Form::Letter(numbered))))
}

fn letters(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let found = context.letters_in(&arguments[0])?;
    let mut letters = Vec::from_iter(found.into_iter().map(|a| context.terms.make(Form::Letter(a))));
    context.terms.sort(&mut letters, context.budget)?;
    Ok(Value::list(List::Terms(letters)))
}

fn factorise(context: &mut Context<'_>, operand: &Operand, how: Composition) -> Fallible<Value> {
    let (e, budget, mut pomsets) =
        (context.pomset(operand, Wanted::Pomset)?, context.budget, Pomsets::default());
    let u = pomsets.of_term(context.terms, e, budget)?;
    let parts = match how {
        Composition::Sequential => pomsets.factors(&u).to_vec(),
        Composition::Parallel => pomsets.components(u, &context.terms.alphabet, budget)?,
    };
    let mut writer = PomsetWriter::new(&pomsets, budget);
    Ok(Value::list(List::Terms(
        parts.into_iter().map(|v| writer.term(context.terms, v)).collect::<Result<_, _>>()?,
    )))
}
