//! The productions `statement`, `parameters` and `command`.

use super::tokens::{Parsed, Production, Reading, Stuck, Tokens, expect, keyword, mark, word};
use super::value::value;
use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::syntax::error::{Expected, ParseError, SyntaxError};
use crate::syntax::lexer::TokenKind::{Assert, Close, Colon, Comma, Equals, Let, Name, Open, Trace};
use crate::syntax::span::Span;
use crate::syntax::statements::Lines;
use crate::syntax::tree::{Command, Statement, Word};
use nom::branch::alt;
use nom::combinator::{cond, eof, opt};
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{Err, Parser};

/// Parses lines that are not blank.
pub fn parse(text: &str, lines: &Lines, budget: &Budget) -> Result<Statement, ParseError> {
    if lines.nesting as u64 > budget.limits.nesting {
        return Err(ParseError::Limit(Limit::Nesting(budget.limits.nesting)));
    }
    let reading = Reading { text, lines, budget, names: Default::default() };
    let (input, end) = (Tokens::all(&reading), expect(Expected::Operator, eof));
    let parsed = match &lines.command {
        Some((name, arguments)) => terminated(command(*name, arguments), end).parse(input),
        None => terminated(statement, end).parse(input),
    };
    let (at, expected, in_rule) = match parsed {
        Ok((_, statement)) => return Ok(statement),
        Err(Err::Failure(Stuck::Limit(limit))) => return Err(ParseError::Limit(limit)),
        Err(Err::Failure(Stuck::At { token, expected, in_rule })) => (token as usize, expected, in_rule),
        Err(_) => (0, Expected::Value, false),
    };
    Err(ParseError::Syntax(SyntaxError { expected, tokens: lines.tokens.clone(), at, in_rule }))
}

fn statement(input: Tokens<'_>) -> Parsed<'_, Statement> {
    let name = expect(Expected::NameToBind, word(&[Name]));
    let definition = (name, opt(parameters), expect(Expected::EqualsOfLet, mark(Equals)), value);
    alt((
        preceded(mark(Let), definition).map(|(name, parameters, _, value)| match parameters {
            Some(parameters) => Statement::Define { name, parameters, body: value },
            None => Statement::Let { name, value },
        }),
        (keyword(&["operator"]), word(&[Name]), expect(Expected::ParametersOfOperator, parameters))
            .map(|(_, name, parameters)| Statement::Operator { name, parameters }),
        (keyword(&["lemma"]), word(&[Name]), expect(Expected::ColonOfLemma, mark(Colon)), value)
            .map(|(_, name, _, claim)| Statement::Lemma { name, claim }),
        preceded(mark(Assert), value).map(Statement::Assert),
        (opt(mark(Trace)), value).map(|(trace, value)| Statement::Show { traced: trace.is_some(), value }),
    ))
    .parse(input)
}

fn parameters(input: Tokens<'_>) -> Parsed<'_, Vec<Word>> {
    let names = separated_list0(mark(Comma), word(&[Name]));
    delimited(mark(Open), names, expect(Expected::Parameter, mark(Close))).parse(input)
}

/// The name and the WORDs are not tokens, and have been cut off already.
fn command<'a>(name: Span, arguments: &[Span]) -> impl Production<'a, Statement> {
    move |input: Tokens<'a>| {
        let word = |&span: &Span| Word { text: span.of(input.reading.text).into(), span };
        let command = |(trace, value): (Option<Span>, _)| {
            let arguments = arguments.iter().map(word).collect();
            Statement::Command(Command { name: word(&name), arguments, traced: trace.is_some(), value })
        };
        (opt(mark(Trace)), cond(!input.rest().is_empty(), value)).map(command).parse(input)
    }
}
