//! The families that a quantifier ranges over, and the witness of a verdict.

use super::{Arguments, Function, InTheory};
use crate::algorithms::combine::operators::substitute;
use crate::algorithms::equations::system::Language;
use crate::algorithms::families::blueprint::Mark;
use crate::algorithms::families::family::{Family, Species};
use crate::algorithms::families::trees::Operators;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::eval::context::{Context, Operand};
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::value::{Value, Witness};
use crate::objects::pomset::PomsetWriter;
use crate::objects::term::Term;
use crate::syntax::lexer::{TokenKind, tokens};
use std::sync::Arc;

const FAMILY: Function =
    Function { parameters: &["n"], optional: 1, options: &["letters"], ..Function::FIXED };

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "expressions",
        definition: "Every expression of at most n nodes over 0, 1, a and b, smallest first. Without n, all of them.",
        example: "size(expressions(3))",
        in_theory: InTheory::AsWritten,
        options: &["letters", "using"],
        run: |context, arguments| family(context, arguments, Species::Expressions),
        ..FAMILY
    },
    Function {
        name: "automata",
        definition: "Every automaton of at most n transitions, up to renaming: it starts in `q0`, depends on all its states, and does not name `bot`. Without n, all of them.",
        example: "witness(exists A in automata(): not well_nested(A))",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| family(context, arguments, Species::Automata),
        ..FAMILY
    },
    Function {
        name: "grammars",
        definition: "Every grammar with at most n symbols on the right of its rules, 1 included, up to renaming: its start symbol leads to all the others. Without n, all of them.",
        example: "grammars(1, letters = [a])",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| family(context, arguments, Species::Grammars),
        ..FAMILY
    },
    Function {
        name: "witness",
        parameters: &["V"],
        definition: "The witness, member, expression or instance that a verdict shows; a list, for several variables.",
        example: "witness(a* <= 1 + a)",
        in_theory: InTheory::AsWritten,
        run: witness,
        ..Function::PLAIN
    },
];

fn family(context: &mut Context<'_>, arguments: &Arguments<'_>, species: Species) -> Fallible<Value> {
    let bound = arguments.values.first().map(|bound| context.number(bound, Wanted::Bound)).transpose()?;
    let given = arguments.option("letters").map(|given| context.items(given)).transpose()?;
    let letter =
        |item: &Operand| context.as_letter(item).ok_or_else(|| item.mismatch(Wanted::LetterOfAlphabet));
    let letters = given.map(|items| items.iter().map(letter).collect()).transpose()?;
    let bound = bound.map(|bound| u32::try_from(bound).unwrap_or(u32::MAX) as usize);
    let family = Family::new(species, bound, letters, &mut context.terms.alphabet);
    let Some(using) = arguments.option("using") else { return Ok(Value::Family(Arc::new(family))) };
    match operators(context, using)? {
        (operators, others) if others.is_empty() => Ok(Value::Family(Arc::new(family.using(operators)))),
        (_, others) => Err(Fault::UnknownOperator(others.into_iter().next()).at(using.span)),
    }
}

/// The constants and operators in the text of the option `using`, and its other words.
pub(super) fn operators(context: &Context<'_>, using: &Operand) -> Fallible<(Operators, Vec<String>)> {
    let text = context.as_letter(using).ok_or_else(|| Fault::UnknownOperator(None).at(using.span))?;
    let (text, mut operators, mut others) =
        (context.terms.alphabet.name(text), Operators::default(), Vec::new());
    for token in tokens(text, 0) {
        operators = operators.with(match (token.kind, token.span.of(text)) {
            (TokenKind::EmptySet, _) | (_, "0") => Mark::Zero,
            (TokenKind::Epsilon, _) | (_, "1") => Mark::One,
            (TokenKind::Plus, _) => Mark::Sum,
            (TokenKind::Dot, _) => Mark::Seq,
            (TokenKind::Parallel, _) => Mark::Par,
            (TokenKind::Star, _) => Mark::Star,
            (TokenKind::Dagger, _) => Mark::Dagger,
            (TokenKind::Comma, _) => continue,
            (_, word) => {
                others.push(word.into());
                continue;
            }
        });
    }
    Ok((operators, others))
}

fn witness(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let Value::Verdict(verdict) = &arguments[0].value else {
        return Err(arguments[0].mismatch(Wanted::Verdict));
    };
    let witness = match verdict
        .witness()
        .ok_or_else(|| Fault::NoWitness(verdict.ruling).at(arguments[0].span))?
    {
        Witness::Value(Value::Expression(e)) => e,
        Witness::Value(value) => return Ok(value),
        Witness::Pomset(u) => PomsetWriter::new(&u.pomsets, context.budget).term(context.terms, u.pomset)?,
    };
    Ok(with_plain_letters(context, witness)?)
}

/// A fresh letter cannot be typed, so as a value it becomes the letter that it is printed as.
fn with_plain_letters(context: &mut Context<'_>, e: Term) -> Limited<Value> {
    let mut fresh = Vec::new();
    for a in context.letters_of(Language::Expression(e))? {
        if let Some(name) = context.terms.alphabet.symbol_name(a).map(String::from) {
            fresh.push((a, Language::Expression(context.terms.letter(&name))));
        }
    }
    if fresh.is_empty() {
        return Ok(Value::Expression(e));
    }
    substitute(context.terms, Language::Expression(e), &fresh, context.budget, &mut Recorder::new(None))
        .map(Value::from)
}
