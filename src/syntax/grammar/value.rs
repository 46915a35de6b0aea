//! The productions from `value` to `call`.

use super::binding::{conditional, list, quantified};
use super::block::{block, state_name, theory};
use super::operators::{Operators, Precedence};
use super::tokens::{
    Parsed, Production, Stuck, Tokens, closing, enclosed, expect, mark, spanned, token_as, word,
};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::syntax::error::Expected;
use crate::syntax::lexer::TokenKind::{self, *};
use crate::syntax::relations::Relation;
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Citation, Connective, Node, Operation, Tree, Word};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, peek};
use nom::multi::{many0, separated_list0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use unicode_normalization::UnicodeNormalization;

pub fn value(input: Tokens<'_>) -> Parsed<'_, Tree> {
    operations(input, true)
}

/// A value that stops before a `given` or a `by`, unless that is in brackets.
pub fn claim(input: Tokens<'_>) -> Parsed<'_, Tree> {
    operations(input, false)
}

/// Operands with operators between them, as far as they go.
fn operations(input: Tokens<'_>, takes_given: bool) -> Parsed<'_, Tree> {
    input.reading.budget.deeper(|| {
        let (mut rest, mut operators, mut goes_on) = (input, Operators::default(), true);
        while goes_on {
            (rest, ()) = operand(rest, &mut operators)?;
            (rest, goes_on) = operator(rest, &mut operators, takes_given)?;
        }
        Ok((rest, operators.finish()))
    })
}

/// Any opening brackets, negations and complements, and then one primary value.
fn operand<'a>(mut input: Tokens<'a>, operators: &mut Operators) -> Parsed<'a, ()> {
    loop {
        if let (rest, Some(open)) =
            opt(alt((terminated(mark(Open), not(mark(Close))), mark(Dollar)))).parse(input)?
        {
            operators.open(open, if input.next_kind() == Dollar { Dollar } else { Close });
            input = rest;
        } else if let (rest, Some(sign)) = opt(negation_sign).parse(input)?
            && (!operators.may_negate() || starts_arithmetic(rest)?)
        {
            operators.complement(sign);
            input = rest;
        } else if let (rest, Some(not)) = opt(mark(Not)).parse(input)?
            && operators.negate(not)
        {
            input = rest;
        } else if let (rest, Some((sign, brace))) =
            opt((mark(Complement), opt(mark(OpenBrace)))).parse(input)?
        {
            operators.complement(sign);
            brace.into_iter().for_each(|brace| operators.open(brace, CloseBrace));
            input = rest;
        } else {
            break;
        }
    }
    expect(Expected::Value, node(primary)).map(|primary| operators.push(primary)).parse(input)
}

/// `¬`, which is `not` before a claim, and `~` where only an operand can stand.
pub fn negation_sign(input: Tokens<'_>) -> Parsed<'_, Span> {
    token_as(|reading, token| token.is_negation_sign(reading.text).then_some(token.span)).parse(input)
}

/// Whether all that a `not` would cover from here is operands and their operators, and so no claim.
fn starts_arithmetic(input: Tokens<'_>) -> Result<bool, nom::Err<Stuck>> {
    let mut depth = 0;
    let mut has_operator = false;
    for token in input.rest() {
        input.tick()?;
        match token.kind {
            Open | OpenSquare | OpenBrace => depth += 1,
            Close | CloseSquare | CloseBrace if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Plus | Dot | TokenKind::Parallel | Star | Dagger | Caret | Superscript => has_operator = true,
            Not if token.is_negation_sign(input.reading.text) => {}
            Sign(_) | In | Not | Forall | Exists | If => return Ok(false),
            Name | Quoted | Number | LongPomset | EmptySet | Epsilon | Percent | Complement | At | Dollar => {
            }
            _ => break,
        }
    }
    Ok(has_operator)
}

/// Any suffixes and closing brackets, and then a binary operator if there is one.
fn operator<'a>(mut input: Tokens<'a>, operators: &mut Operators, takes_given: bool) -> Parsed<'a, bool> {
    loop {
        if let (rest, Some(((precedence, operation), span))) = opt(spanned(infix)).parse(input)?
            && (takes_given || precedence != Precedence::Given || operators.is_in_brackets())
        {
            let fits = operators.infix(precedence, Node { operation, span });
            return if fits { Ok((rest, true)) } else { Err(input.stuck(Expected::OneRelation)) };
        }
        if let (rest, Some(suffix)) = opt(node(suffix)).parse(input)? {
            operators.suffix(suffix);
            input = rest;
            continue;
        }
        if input.next_kind() == By && (takes_given || operators.is_in_brackets()) {
            let (rest, (citations, span)) = spanned(citations).parse(input)?;
            operators.cite(citations, span);
            input = rest;
        }
        let Some((open, partner)) = operators.unwind() else { return Ok((input, false)) };
        (input, ()) = closing(open, partner).map(|close| operators.group(open, close)).parse(input)?;
    }
}

fn citations(input: Tokens<'_>) -> Parsed<'_, Vec<Citation>> {
    let arguments = enclosed(Open, separated_list0(mark(Comma), preceded(not(mark(Close)), value)), Close);
    let citation = spanned((expect(Expected::Citation, word(&[Name])), opt(arguments)))
        .map(|((name, arguments), span)| Citation { name, arguments, span });
    let end =
        expect(Expected::EndOfCitations, not(alt((infix.map(drop), suffix.map(drop), mark(By).map(drop)))));
    delimited(mark(By), separated_list1(mark(Comma), citation), end).parse(input)
}

fn infix(input: Tokens<'_>) -> Parsed<'_, (Precedence, Operation)> {
    let connective = |precedence, connective| (precedence, Operation::Connective(connective, Box::default()));
    alt((
        mark(Dot).map(|_| (Precedence::Sequence, Operation::Product(Sequential))),
        mark(TokenKind::Parallel).map(|_| (Precedence::Parallel, Operation::Product(Parallel))),
        mark(Plus).map(|_| (Precedence::Sum, Operation::Sum)),
        mark(Minus).map(|_| (Precedence::Sum, Operation::Difference)),
        mark(Range).map(|_| (Precedence::Range, Operation::Range)),
        relation.map(|relation| (Precedence::Relation, Operation::Relation(relation))),
        mark(And).map(|_| connective(Precedence::Conjunction, Connective::And)),
        mark(Or).map(|_| connective(Precedence::Disjunction, Connective::Or)),
        mark(Implies).map(|_| connective(Precedence::Implication, Connective::Implies)),
        mark(Iff).map(|_| connective(Precedence::Equivalence, Connective::Iff)),
        mark(Given).map(|_| (Precedence::Given, Operation::Given(Box::default()))),
    ))
    .parse(input)
}

fn relation(input: Tokens<'_>) -> Parsed<'_, Relation> {
    token_as(|_, token| match token.kind {
        In => Some(Relation::In),
        Sign(relation) => Some(relation),
        _ => None,
    })
    .parse(input)
}

fn suffix(input: Tokens<'_>) -> Parsed<'_, Operation> {
    let state = expect(Expected::StateAfterAt, state_name);
    let power = |how| move |n| Operation::Power(how, Box::new(n));
    alt((
        closure,
        preceded(mark(Caret), expect(Expected::Exponent, raised)),
        superscript.map(power(Sequential)),
        preceded(mark(At), state).map(|state| Operation::Restart(Box::new(state))),
        enclosed(OpenSquare, value, CloseSquare).map(|index| Operation::Index(Box::new(index))),
    ))
    .parse(input)
}

fn closure(input: Tokens<'_>) -> Parsed<'_, Operation> {
    alt((mark(Star).map(|_| Sequential), mark(Dagger).map(|_| Parallel))).map(Operation::Closure).parse(input)
}

fn raised(input: Tokens<'_>) -> Parsed<'_, Operation> {
    // As in the paper, `e^{(n)}` is in parallel.
    let braced = |n: Tree| {
        let is_bracketed = matches!(n.nodes.last(), Some(Node { operation: Operation::Group, .. }));
        Operation::Power(if is_bracketed { Parallel } else { Sequential }, Box::new(n))
    };
    alt((
        closure,
        node(alt((number, call, name))).map(|n| Operation::Power(Sequential, Box::new(n.into()))),
        enclosed(Open, value, Close).map(|n| Operation::Power(Parallel, Box::new(n))),
        delimited(mark(OpenBrace), closure, expect(Expected::EndOfExponent, mark(CloseBrace))),
        enclosed(OpenBrace, value, CloseBrace).map(braced),
    ))
    .parse(input)
}

fn superscript(input: Tokens<'_>) -> Parsed<'_, Tree> {
    let digits =
        word(&[Superscript]).map(|raised| Operation::Number(raised.text.nfkc().collect::<String>().into()));
    node(digits).map(Tree::from).parse(input)
}

fn primary(input: Tokens<'_>) -> Parsed<'_, Operation> {
    alt((
        call,
        theory.map(|rows| Operation::Theory(rows.into())),
        block.map(|block| Operation::Block(Box::new(block))),
        name,
        word(&[Quoted]).map(|letter| Operation::Quoted(letter.text)),
        number,
        token_as(|reading, token| reading.lines.long_pomset(token).map(Operation::LongPomset)),
        mark(EmptySet).map(|_| Operation::Zero),
        mark(Epsilon).map(|_| Operation::One),
        mark(Percent).map(|_| Operation::LastResult),
        list,
        conditional,
        quantified,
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

fn call(input: Tokens<'_>) -> Parsed<'_, Operation> {
    called.map(|call| Operation::Call(Box::new(call))).parse(input)
}

pub fn called(input: Tokens<'_>) -> Parsed<'_, Call> {
    let (input, (name, open)) =
        preceded(peek((mark(Name), mark(Open))), (word(&[Name]), mark(Open))).parse(input)?;
    let comma = terminated(mark(Comma), not((mark(Name), mark(Equals))));
    let inside = alt((
        separated_list1(mark(Comma), option).map(|options| (Vec::new(), options)),
        (separated_list1(comma, value), many0(preceded(mark(Comma), option))),
    ));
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
    (terminated(word(&[Name]), mark(Equals)), value).parse(input)
}

fn node<'a>(operation: impl Production<'a, Operation>) -> impl Production<'a, Node> {
    spanned(operation).map(|(operation, span)| Node { operation, span })
}
