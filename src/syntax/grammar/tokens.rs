//! The tokens of one statement as nom's input, and the parsers of single tokens.

use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::syntax::error::Expected;
use crate::syntax::lexer::{Token, TokenKind};
use crate::syntax::span::Span;
use crate::syntax::statements::Lines;
use crate::syntax::tree::Word;
use nom::combinator::opt;
use nom::error::ErrorKind;
use nom::{Err, IResult, Needed, Parser};
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::iter::{Copied, Enumerate};
use std::slice;
use std::sync::Arc;

/// What all the parsers of one statement share.
pub struct Reading<'a> {
    pub text: &'a str,
    pub lines: &'a Lines,
    pub budget: &'a Budget,
    /// A long statement repeats a few names, and owns each once.
    pub names: RefCell<FxHashSet<Arc<str>>>,
}

impl Reading<'_> {
    pub fn own(&self, text: &str) -> Arc<str> {
        let mut names = self.names.borrow_mut();
        names.get(text).cloned().unwrap_or_else(|| {
            let name = Arc::<str>::from(text);
            names.insert(name.clone());
            name
        })
    }

    /// What a token says, without its quotes.
    pub fn word(&self, Token { kind, span }: Token) -> Word {
        let text = match kind {
            TokenKind::Quoted => span.of(self.text).trim_matches('"'),
            TokenKind::Top => "top",
            TokenKind::Bot => "bot",
            _ => self.lines.spelling(self.text, span),
        };
        Word { text: self.own(text), span }
    }
}

/// The tokens that are still to be read.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub reading: &'a Reading<'a>,
    from: u32,
    to: u32,
    /// A right-hand side has no block.
    pub in_rule: bool,
}

impl<'a> Tokens<'a> {
    pub fn all(reading: &'a Reading<'a>) -> Self {
        Self { reading, from: 0, to: reading.lines.tokens.len() as u32, in_rule: false }
    }

    pub fn rest(self) -> &'a [Token] {
        &self.reading.lines.tokens[self.from as usize..self.to as usize]
    }

    pub fn next_kind(self) -> TokenKind {
        self.rest().first().map_or(TokenKind::End, |token| token.kind)
    }

    /// The span of what was read between here and `later`.
    pub fn span_until(self, later: Self) -> Span {
        let read = &self.reading.lines.tokens[self.from as usize..later.from as usize];
        read.first().zip(read.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
    }

    /// Whether the next token is the first of its line.
    pub fn starts_line(self) -> bool {
        let around =
            self.reading.lines.tokens.get((self.from as usize).saturating_sub(1)..=self.from as usize);
        matches!(around, Some([before, here]) if before.span.to(here.span).of(self.reading.text).contains('\n'))
    }

    /// The error that ends the reading here.
    pub fn stuck(self, expected: Expected) -> Err<Stuck> {
        Err::Failure(Stuck::At { token: self.from, expected, in_rule: self.in_rule })
    }

    pub fn tick(self) -> Result<(), Err<Stuck>> {
        self.reading.budget.tick().map_err(|limit| Err::Failure(Stuck::Limit(limit)))
    }
}

/// A parser that does not apply gives `Err::Error`, and another is tried. `Err::Failure` is final.
#[derive(Clone, Copy, Debug)]
pub enum Stuck {
    NoMatch,
    At { token: u32, expected: Expected, in_rule: bool },
    Limit(Limit),
}

impl nom::error::ParseError<Tokens<'_>> for Stuck {
    fn from_error_kind(_: Tokens<'_>, _: ErrorKind) -> Self {
        Self::NoMatch
    }

    fn append(_: Tokens<'_>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub type Parsed<'a, T> = IResult<Tokens<'a>, T, Stuck>;

/// A parser of tokens that gives a `T`.
pub trait Production<'a, T>: Parser<Tokens<'a>, Output = T, Error = Stuck> {}

impl<'a, T, P: Parser<Tokens<'a>, Output = T, Error = Stuck>> Production<'a, T> for P {}

/// One token for which `read` has a result.
pub fn token_as<'a, T>(read: impl Fn(&Reading<'a>, Token) -> Option<T>) -> impl Production<'a, T> {
    move |input: Tokens<'a>| match input.rest().first().and_then(|&token| read(input.reading, token)) {
        Some(result) => input.tick().map(|()| (Tokens { from: input.from + 1, ..input }, result)),
        None => Err(Err::Error(Stuck::NoMatch)),
    }
}

/// One token of this kind, in any of its spellings.
pub fn mark<'a>(kind: TokenKind) -> impl Production<'a, Span> {
    token_as(move |_, token| (token.kind == kind).then_some(token.span))
}

/// What one token of these kinds says.
pub fn word<'a>(kinds: &'static [TokenKind]) -> impl Production<'a, Word> {
    token_as(move |reading, token| kinds.contains(&token.kind).then(|| reading.word(token)))
}

/// A name that is special in this place only.
pub fn keyword<'a>(spellings: &'static [&'static str]) -> impl Production<'a, Span> {
    token_as(move |reading, Token { kind, span }| {
        (kind == TokenKind::Name && spellings.contains(&reading.lines.spelling(reading.text, span)))
            .then_some(span)
    })
}

/// `parser` must apply here.
pub fn expect<'a, T>(expected: Expected, mut parser: impl Production<'a, T>) -> impl Production<'a, T> {
    move |input: Tokens<'a>| match parser.parse(input) {
        Err(Err::Error(_)) => Err(input.stuck(expected)),
        other => other,
    }
}

/// The result of `parser`, and the span of all that it read.
pub fn spanned<'a, T>(mut parser: impl Production<'a, T>) -> impl Production<'a, (T, Span)> {
    move |input: Tokens<'a>| {
        parser.parse(input).map(|(rest, result)| (rest, (result, input.span_until(rest))))
    }
}

/// The partner of the bracket at `open`. What stands here instead may be the mistake, or the bracket may.
pub fn closing<'a>(open: Span, partner: TokenKind) -> impl Production<'a, Span> {
    move |input: Tokens<'a>| match opt(mark(partner)).parse(input)? {
        (rest, Some(close)) => Ok((rest, close)),
        (_, None) => {
            let opener =
                if partner == TokenKind::CloseSquare { TokenKind::OpenSquare } else { TokenKind::Open };
            let ahead = |kind| input.rest().iter().filter(|token| token.kind == kind).count();
            let is_forgotten = matches!(input.next_kind(), TokenKind::End | TokenKind::CloseBrace)
                || (input.starts_line() && ahead(partner) <= ahead(opener));
            Err(input.stuck(if is_forgotten { Expected::Closing(open) } else { Expected::Operator }))
        }
    }
}

/// `parser` between two brackets.
pub fn enclosed<'a, T>(
    opener: TokenKind,
    mut parser: impl Production<'a, T>,
    partner: TokenKind,
) -> impl Production<'a, T> {
    move |input: Tokens<'a>| {
        let (input, open) = mark(opener).parse(input)?;
        let (input, result) = parser.parse(input)?;
        closing(open, partner).parse(input).map(|(rest, _)| (rest, result))
    }
}

impl<'a> nom::Input for Tokens<'a> {
    type Item = Token;
    type Iter = Copied<slice::Iter<'a, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        (self.to - self.from) as usize
    }

    fn take(&self, count: usize) -> Self {
        Self { to: self.from + count as u32, ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        Self { from: self.from + count as u32, ..*self }
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.rest().iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(Needed::new(count - self.input_len())) }
    }
}
