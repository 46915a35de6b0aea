//! Languages that were written for other tools.

use super::{Arguments, Function, InTheory};
use crate::eval::context::{Context, Operand};
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::{Failure, Fallible, Fault};
use crate::eval::report::foreign::{ForeignDoubt, ForeignFault};
use crate::eval::value::Value;
use crate::syntax::formats::outcome::{Contents, Problem, Refusal};
use crate::syntax::formats::{self, regex};
use crate::syntax::span::Span;
use std::sync::Arc;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "regex",
        parameters: &["\"TEXT\""],
        definition: "A textbook expression: each character is a letter, juxtaposition is sequence, `+` and `|` are choice, and `ε` and `λ` are empty.",
        example: "regex(\"(0+1)*01\")",
        in_theory: InTheory::AsWritten,
        run: textbook,
        ..Function::FIXED
    },
    Function {
        name: "import",
        parameters: &["\"FILE\""],
        definition: "The automaton, grammar or expression in a JFLAP or `.mata` file, where an automaton that is not deterministic becomes a grammar. Of a Graphviz file: an automaton or an `nfa` if it has a start arrow, and otherwise a pomset or a poset.",
        example: "let A = regex(\"0*1\")  # or import(\"dfa.jff\")",
        in_theory: InTheory::AsWritten,
        run: import,
        ..Function::PLAIN
    },
];

/// Text in quotes, which is a letter like any other until it gets here.
struct Quoted {
    text: String,
    /// Where the text stands, unless it came from a name.
    inside: Option<Span>,
}

fn quoted(context: &Context<'_>, operand: &Operand, function: &'static str) -> Fallible<Quoted> {
    let unquoted = || Fault::Foreign(ForeignFault::Unquoted { function }).at(operand.span);
    let text = context.terms.alphabet.name(context.as_letter(operand).ok_or_else(unquoted)?).to_owned();
    let span = operand.span;
    let is_literal = span.of(context.site.text()) == format!("\"{text}\"");
    Ok(Quoted { text, inside: is_literal.then(|| Span::new(span.start() + 1, span.end() - 1)) })
}

fn refused(refusal: Refusal, file: Option<&str>, span: Span) -> Failure {
    match refusal.problem {
        Problem::Limit(limit) => limit.into(),
        _ => Fault::Foreign(ForeignFault::Refused { file: file.map(String::from), refusal }).at(span),
    }
}

fn textbook(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let Quoted { text, inside } = quoted(context, &arguments[0], "regex")?;
    let character_at = |place: Option<usize>| match inside.zip(place) {
        Some((inside, byte)) => {
            Span::new(inside.start() + byte, inside.start() + text.ceil_char_boundary(byte + 1))
        }
        None => arguments[0].span,
    };
    let (e, doubts) = regex::read(&text, context.terms, context.budget).map_err(|refusal| {
        let span = character_at(refusal.place);
        refused(refusal, None, span)
    })?;
    for doubt in doubts {
        context.warn(arguments[0].span, Caution::Foreign(ForeignDoubt { file: None, doubt }));
    }
    Ok(Value::Expression(e))
}

fn import(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let (Quoted { text: file, inside }, span) =
        (quoted(context, &arguments[0], "import")?, arguments[0].span);
    let bytes = match context.read_file {
        Some(read) => {
            let typed = inside.map_or(file.as_str(), |inside| context.site.source.as_typed(inside));
            read(&context.site.source.folder, typed, context.budget)
        }
        None => Err(Problem::Unreadable(String::new()).into()),
    };
    let imported = bytes
        .and_then(|bytes| formats::read(&bytes, context.terms, context.budget))
        .map_err(|refusal| refused(refusal, Some(&file), span))?;
    for doubt in imported.doubts {
        context.warn(span, Caution::Foreign(ForeignDoubt { file: Some(file.clone()), doubt }));
    }
    Ok(match imported.contents {
        Contents::Language(language) => language.into(),
        Contents::Branching(automaton) => {
            Value::branching(automaton, &context.terms.alphabet, context.budget)?
        }
        Contents::Poset(poset) => Value::Poset(Arc::new(poset)),
    })
}
