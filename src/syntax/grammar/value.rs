//! The productions from `value` to `call`.

use super::block::block;
use super::operators::{Operators, Precedence};
use super::tokens::{Parsed, Production, Tokens, expect, mark, spanned, token_as, word};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::syntax::error::Expected;
use crate::syntax::lexer::TokenKind::{self, *};
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Node, Operation, Relation, Tree, Word};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, peek};
use nom::multi::{many0, separated_list1};
use nom::sequence::{preceded, terminated};

/// Operands with operators between them, as far as they go.
pub fn value(input: Tokens<'_>) -> Parsed<'_, Tree> {
    input.reading.budget.deeper(|| {
        let (mut rest, mut operators, mut goes_on) = (input, Operators::default(), true);
        while goes_on {
            (rest, ()) = operand(rest, &mut operators)?;
            (rest, goes_on) = operator(rest, &mut operators)?;
        }
        Ok((rest, operators.finish()))
    })
}

/// Any opening brackets, and then one primary value.
fn operand<'a>(mut input: Tokens<'a>, operators: &mut Operators) -> Parsed<'a, ()> {
    while let (rest, Some(open)) = opt(terminated(mark(Open), not(mark(Close)))).parse(input)? {
        operators.open(open);
        input = rest;
    }
    expect(Expected::Value, node(primary)).map(|primary| operators.push(primary)).parse(input)
}

/// Any suffixes and closing brackets, and then a binary operator if there is one.
fn operator<'a>(mut input: Tokens<'a>, operators: &mut Operators) -> Parsed<'a, bool> {
    loop {
        if let (rest, Some(((precedence, operation), span))) = opt(spanned(infix)).parse(input)? {
            let fits = operators.infix(precedence, Node { operation, span });
            return if fits { Ok((rest, true)) } else { Err(input.stuck(Expected::OneRelation)) };
        }
        if let (rest, Some(suffix)) = opt(node(suffix)).parse(input)? {
            operators.push(suffix);
            input = rest;
            continue;
        }
        let Some(open) = operators.unwind() else { return Ok((input, false)) };
        (input, ()) = closing(open, Close).map(|close| operators.group(open, close)).parse(input)?;
    }
}

fn infix(input: Tokens<'_>) -> Parsed<'_, (Precedence, Operation)> {
    alt((
        mark(Dot).map(|_| (Precedence::Sequence, Operation::Product(Sequential))),
        mark(TokenKind::Parallel).map(|_| (Precedence::Parallel, Operation::Product(Parallel))),
        mark(Plus).map(|_| (Precedence::Sum, Operation::Sum)),
        relation.map(|relation| (Precedence::Relation, Operation::Relation(relation))),
    ))
    .parse(input)
}

fn relation(input: Tokens<'_>) -> Parsed<'_, Relation> {
    token_as(|_, token| match token.kind {
        In => Some(Relation::In),
        Equivalent => Some(Relation::Equivalent),
        AtMost => Some(Relation::AtMost),
        AtLeast => Some(Relation::AtLeast),
        Less => Some(Relation::Less),
        Greater => Some(Relation::Greater),
        Congruent => Some(Relation::Congruent),
        _ => None,
    })
    .parse(input)
}

fn suffix(input: Tokens<'_>) -> Parsed<'_, Operation> {
    let closure = alt((mark(Star).map(|_| Sequential), mark(Dagger).map(|_| Parallel)));
    let in_parallel = terminated(exponent, expect(Expected::EndOfExponent, mark(Close)));
    let state = expect(Expected::StateAfterAt, word(&[Name, Top, Bot]));
    alt((
        preceded(opt(mark(Caret)), closure).map(Operation::Closure),
        preceded((mark(Caret), mark(Open)), in_parallel).map(|n| Operation::Power(Parallel, Box::new(n))),
        preceded(mark(Caret), exponent).map(|n| Operation::Power(Sequential, Box::new(n))),
        preceded(mark(At), state).map(|state| Operation::Restart(Box::new(state))),
    ))
    .parse(input)
}

fn exponent(input: Tokens<'_>) -> Parsed<'_, Tree> {
    expect(Expected::Exponent, node(alt((number, name)))).map(Tree::from).parse(input)
}

fn primary(input: Tokens<'_>) -> Parsed<'_, Operation> {
    alt((
        call.map(|call| Operation::Call(Box::new(call))),
        block(value).map(|block| Operation::Block(Box::new(block))),
        name,
        word(&[Quoted]).map(|letter| Operation::Quoted(letter.text)),
        number,
        mark(EmptySet).map(|_| Operation::Zero),
        mark(Epsilon).map(|_| Operation::One),
    ))
    .parse(input)
}

fn name(input: Tokens<'_>) -> Parsed<'_, Operation> {
    word(&[Name]).map(|name| Operation::Name(name.text)).parse(input)
}

fn number(input: Tokens<'_>) -> Parsed<'_, Operation> {
    let operation = |digits: Word| match &*digits.text {
        "0" => Operation::Zero,
        "1" => Operation::One,
        _ => Operation::Number(digits.text),
    };
    word(&[Number]).map(operation).parse(input)
}

fn call(input: Tokens<'_>) -> Parsed<'_, Call> {
    let (input, (name, open)) =
        preceded(peek((mark(Name), mark(Open))), (word(&[Name]), mark(Open))).parse(input)?;
    let comma = terminated(mark(Comma), not((mark(Name), mark(Equals))));
    let inside = (separated_list1(comma, value), many0(preceded(mark(Comma), option)));
    let (input, inside) = opt(preceded(not(mark(Close)), inside)).parse(input)?;
    let (arguments, options) = inside.unwrap_or_default();
    let (input, _) = if options.is_empty() {
        closing(open, Close).parse(input)?
    } else {
        expect(Expected::EndOfOptions, mark(Close)).parse(input)?
    };
    Ok((input, Call { name, arguments, options }))
}

fn option(input: Tokens<'_>) -> Parsed<'_, (Word, Tree)> {
    let setting = expect(Expected::OptionValue, node(name)).map(Tree::from);
    (terminated(word(&[Name]), mark(Equals)), setting).parse(input)
}

fn node<'a>(operation: impl Production<'a, Operation>) -> impl Production<'a, Node> {
    spanned(operation).map(|(operation, span)| Node { operation, span })
}

/// The partner of the bracket at `open`. What stands here instead may be the mistake, or the bracket may.
fn closing<'a>(open: Span, partner: TokenKind) -> impl Production<'a, Span> {
    move |input: Tokens<'a>| match opt(mark(partner)).parse(input)? {
        (rest, Some(close)) => Ok((rest, close)),
        (_, None) => {
            let ahead = |kind| input.rest().iter().filter(|token| token.kind == kind).count();
            let is_forgotten = matches!(input.next_kind(), End | CloseBrace)
                || (input.starts_line() && ahead(Close) <= ahead(Open));
            Err(input.stuck(if is_forgotten { Expected::Closing(open) } else { Expected::Operator }))
        }
    }
}
