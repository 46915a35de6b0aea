//! The productions from `list` to `pattern`: the forms that bind variables, or leave a part unevaluated.

use super::tokens::{Parsed, Stuck, Tokens, enclosed, expect, mark, spanned, word};
use super::value::{claim, value};
use crate::syntax::error::Expected;
use crate::syntax::lexer::TokenKind::*;
use crate::syntax::tree::{
    Binder, Clause, Comprehension, Node, Operation, Pattern, Quantified, Quantifier, Tree,
};
use nom::branch::alt;
use nom::combinator::{opt, peek};
use nom::multi::{many0, many1, separated_list1};
use nom::sequence::preceded;
use nom::{Err, Parser};

pub fn list(input: Tokens<'_>) -> Parsed<'_, Operation> {
    let items = |input| {
        let (input, item) = value(input)?;
        match opt(preceded(peek(mark(For)), many1(clause))).parse(input)? {
            (rest, Some(clauses)) => {
                Ok((rest, Operation::Comprehension(Box::new(Comprehension { item, clauses }))))
            }
            (_, None) => {
                let (rest, others) = many0(preceded(mark(Comma), value)).parse(input)?;
                Ok((rest, Operation::List([item].into_iter().chain(others).collect())))
            }
        }
    };
    let empty = peek(mark(CloseSquare)).map(|_| Operation::List(Box::default()));
    enclosed(OpenSquare, alt((empty, items)), CloseSquare).parse(input)
}

fn clause(input: Tokens<'_>) -> Parsed<'_, Clause> {
    alt((
        (mark(For), |input| pattern(input, 0), expect(Expected::InOfFor, mark(In)), value)
            .map(|(_, pattern, _, domain)| Clause::For(pattern, domain)),
        preceded(mark(Filter), value).map(Clause::If),
    ))
    .parse(input)
}

pub fn conditional(input: Tokens<'_>) -> Parsed<'_, Operation> {
    (mark(If), value, expect(Expected::Then, mark(Then)), value, expect(Expected::Else, mark(Else)), claim)
        .map(|(_, claim, _, then, _, otherwise)| Operation::Conditional(Box::new([claim, then, otherwise])))
        .parse(input)
}

/// Several binders are quantifiers inside each other.
pub fn quantified(input: Tokens<'_>) -> Parsed<'_, Operation> {
    let quantifier =
        alt((mark(Forall).map(|_| Quantifier::Forall), mark(Exists).map(|_| Quantifier::Exists)));
    let colon = expect(Expected::ColonOfQuantifier, mark(Colon));
    let others = many0(preceded(mark(Comma), binder));
    let (rest, ((quantifier, first, others, _, claim), span)) =
        spanned((quantifier, binder, others, colon, claim)).parse(input)?;
    let over = |binder, claim| Operation::Quantified(Box::new(Quantified { quantifier, binder, claim }));
    let claim = others
        .into_iter()
        .rfold(claim, |claim, binder| Tree::from(Node { operation: over(binder, claim), span }));
    Ok((rest, over(first, claim)))
}

fn binder(input: Tokens<'_>) -> Parsed<'_, Binder> {
    (separated_list1(mark(Comma), |input| pattern(input, 0)), opt(preceded(mark(In), value)))
        .map(|(patterns, domain)| Binder { patterns, domain })
        .parse(input)
}

fn pattern(input: Tokens<'_>, depth: usize) -> Parsed<'_, Pattern> {
    let list = |input| match depth {
        Pattern::DEEPEST => Err(Err::Error(Stuck::NoMatch)),
        _ => spanned(enclosed(
            OpenSquare,
            separated_list1(mark(Comma), |input| pattern(input, depth + 1)),
            CloseSquare,
        ))
        .parse(input),
    };
    let pattern = alt((
        word(&[Name]).map(Pattern::Variable),
        list.map(|(patterns, span)| Pattern::List(patterns, span)),
    ));
    expect(Expected::Variable, pattern).parse(input)
}
