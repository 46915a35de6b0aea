//! The productions from `block` to `hypothesis`.

use super::tokens::{Parsed, Production, Tokens, expect, keyword, mark, spanned, word};
use super::value::{called, negation_sign, value};
use crate::syntax::error::{Expected, Rows};
use crate::syntax::formats::names::{Role, fit};
use crate::syntax::lexer::TokenKind::{self, *};
use crate::syntax::relations::Relation;
use crate::syntax::tree::{Block, BranchingRow, Hypothesis, Letter, Order, Rule, Transition, Tree, Word};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{eof, not, opt, peek, verify};
use nom::multi::{many0, many0_count, many1, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

pub fn block(input: Tokens<'_>) -> Parsed<'_, Block> {
    verify(peek((mark(Name), mark(OpenBrace))), |_| !input.in_rule).parse(input)?;
    let known = alt((
        preceded(keyword(&["automaton"]), rows(Rows::Automaton, |input| transition(input, false)))
            .map(Block::Automaton),
        preceded(keyword(&["nfa"]), rows(Rows::Automaton, |input| transition(input, true))).map(Block::Nfa),
        preceded(keyword(&["branching"]), rows(Rows::Branching, branch)).map(Block::Branching),
        preceded(keyword(&["grammar"]), rows(Rows::Grammar, rule)).map(Block::Grammar),
        preceded(keyword(&["poset"]), rows(Rows::Poset, order)).map(Block::Poset),
        preceded(keyword(&["saved"]), rows(Rows::Saved, part)).map(Block::Saved),
    ));
    expect(Expected::KnownBlock, known).parse(input)
}

pub fn theory(input: Tokens<'_>) -> Parsed<'_, Vec<Hypothesis>> {
    let opening = verify((keyword(&["theory"]), peek(mark(OpenBrace))), |_| !input.in_rule);
    preceded(opening, rows(Rows::Theory, hypothesis)).parse(input)
}

/// `"{" [ row ] { separator [ row ] } "}"`
fn rows<'a, Row>(sort: Rows, row: impl Fn(Tokens<'a>) -> Parsed<'a, Row>) -> impl Production<'a, Vec<Row>> {
    move |input: Tokens<'a>| {
        let (input, open) = terminated(mark(OpenBrace), many0_count(separator)).parse(input)?;
        let end_of_row =
            (expect(Expected::EndOfRow(sort), peek(alt((separator, end)))), many0_count(separator));
        let row = preceded(not(end), terminated(expect(Expected::Row(sort), &row), end_of_row));
        terminated(many0(row), expect(Expected::Closing(open), mark(CloseBrace))).parse(input)
    }
}

fn separator(input: Tokens<'_>) -> Parsed<'_, ()> {
    alt((mark(Semicolon), mark(Newline))).map(drop).parse(input)
}

/// Where the rows end, whether or not their brace is closed.
fn end(input: Tokens<'_>) -> Parsed<'_, ()> {
    alt((mark(CloseBrace).map(drop), eof.map(drop))).parse(input)
}

fn transition(input: Tokens<'_>, is_nfa: bool) -> Parsed<'_, Transition> {
    let must = |kind: TokenKind| expect(Expected::Mark(kind, Rows::Automaton), mark(kind));
    let states = |input| if is_nfa { set(input) } else { separated_list1(mark(Comma), state).parse(input) };
    let choice = move |input| if is_nfa { set(input) } else { state.map(|only| vec![only]).parse(input) };
    let target = || preceded((must(Close), must(Equals)), choice);
    let read = alt((verify(mark(Epsilon), |_| is_nfa).map(|_| None), letter.map(Some)));
    alt((
        (keyword(&["delta", "δ"]), must(Open), state, must(Comma), read, target())
            .map(|(_, _, from, _, letter, to)| Transition::Delta { from, letter, to }),
        (keyword(&["gamma", "γ"]), must(Open), state, must(Comma), state, must(Comma), state, target())
            .map(|(_, _, from, _, r, _, s, to)| Transition::Gamma { from, threads: [r, s], to }),
        preceded(keyword(&["start"]), choice).map(Transition::Start),
        preceded(keyword(&["accept"]), states).map(Transition::Accept),
        preceded(keyword(&["states"]), states).map(Transition::States),
    ))
    .parse(input)
}

fn branch(input: Tokens<'_>) -> Parsed<'_, BranchingRow> {
    let must = |kind: TokenKind| expect(Expected::Mark(kind, Rows::Branching), mark(kind));
    let threads = || separated_list1(mark(Comma), state);
    let bag = || alt((delimited(mark(OpenBrace), threads(), must(CloseBrace)), threads()));
    alt((
        (keyword(&["fork"]), must(Open), state, must(Close), must(Equals), bag())
            .map(|(_, _, from, _, _, to)| BranchingRow::Fork { from, to }),
        (keyword(&["join"]), must(Open), bag(), must(Close), must(Equals), set)
            .map(|(_, _, from, _, _, to)| BranchingRow::Join { from, to }),
        (|input| transition(input, true)).map(BranchingRow::AsInNfa),
    ))
    .parse(input)
}

fn set(input: Tokens<'_>) -> Parsed<'_, Vec<Word>> {
    let states = || separated_list1(mark(Comma), state);
    let close = expect(Expected::Mark(CloseBrace, Rows::Automaton), mark(CloseBrace));
    let inside = alt((mark(CloseBrace).map(|_| Vec::new()), terminated(states(), close)));
    alt((mark(EmptySet).map(|_| Vec::new()), preceded(mark(OpenBrace), inside), states())).parse(input)
}

fn state(input: Tokens<'_>) -> Parsed<'_, Word> {
    expect(Expected::State, state_name).parse(input)
}

/// A name in quotes becomes one that needs none, as it does in an imported file.
pub fn state_name(input: Tokens<'_>) -> Parsed<'_, Word> {
    let quoted = word(&[Quoted]).map(|name| Word { text: fit(&name.text, Role::State).into(), ..name });
    alt((word(&[Name, Number, Top, Bot]), quoted)).parse(input)
}

fn letter(input: Tokens<'_>) -> Parsed<'_, Letter> {
    let plain = || {
        let bare = word(&[Name]).map(|name| Letter {
            name,
            is_quoted: false,
            is_complement: false,
            application: None,
        });
        let quoted = word(&[Quoted, Number]).map(|name| Letter {
            name,
            is_quoted: true,
            is_complement: false,
            application: None,
        });
        expect(Expected::Letter, alt((bare, quoted)))
    };
    let test = alt((delimited(mark(OpenBrace), plain(), mark(CloseBrace)), plain()));
    let application = spanned(called).map(|(call, span)| Letter {
        name: call.name.clone(),
        is_quoted: true,
        is_complement: false,
        application: Some((call.into(), span)),
    });
    alt((
        preceded(alt((mark(Complement), negation_sign)), test)
            .map(|test| Letter { is_complement: true, ..test }),
        application,
        plain(),
    ))
    .parse(input)
}

fn rule(input: Tokens<'_>) -> Parsed<'_, Rule> {
    let arrow = expect(Expected::Mark(Arrow, Rows::Grammar), mark(Arrow));
    let (mut input, head) = terminated(word(&[Name]), arrow).parse(input)?;
    input.in_rule = true;
    let body =
        terminated(value, expect(Expected::Operator, peek(alt((mark(Bar).map(drop), separator, end)))));
    let (mut input, alternatives) =
        separated_list1((many0_count(mark(Newline)), mark(Bar)), body).parse(input)?;
    input.in_rule = false;
    Ok((input, Rule { head, alternatives }))
}

fn order(input: Tokens<'_>) -> Parsed<'_, Order> {
    let event = || word(&[Name, Number, Quoted]);
    let (input, name) = event().parse(input)?;
    let later = many1(preceded(mark(Sign(Relation::Less)), expect(Expected::Event, event())));
    let row = alt((
        preceded(mark(Colon), letter).map(|letter| Order::Event { name: name.clone(), letter }),
        later.map(|later| Order::Chain([vec![name.clone()], later].concat())),
        peek(alt((separator, end))).map(|()| Order::Chain(vec![name.clone()])),
    ));
    expect(Expected::LetterOrOrder, row).parse(input)
}

fn part(input: Tokens<'_>) -> Parsed<'_, (Option<Word>, Tree)> {
    (opt(terminated(word(&[Name]), mark(Equals))), value).parse(input)
}

fn hypothesis(input: Tokens<'_>) -> Parsed<'_, Hypothesis> {
    let alone = |word| terminated(keyword(word), peek(alt((separator, end))));
    let tests = (keyword(&["tests"]), peek(alt((mark(Name), mark(Quoted), mark(OpenSquare)))));
    alt((
        alone(&["exchange"]).map(Hypothesis::Exchange),
        alone(&["none"]).map(|_| Hypothesis::Nothing),
        preceded(tests, separated_list1(mark(Comma), value)).map(Hypothesis::Tests),
        value.map(Hypothesis::Value),
    ))
    .parse(input)
}
