//! Why a statement could not be read. `render` has the wording.

use super::lexer::{Token, TokenKind};
use super::span::Span;
use crate::base::limits::Limit;

#[derive(Debug)]
pub enum ParseError {
    Syntax(SyntaxError),
    Limit(Limit),
}

/// What the grammar wanted where it got stuck.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Value,
    Operator,
    /// Anything but a second range, or a relation that does not go on the chain before it.
    OneRelation,
    /// The partner of the opening bracket that has this span.
    Closing(Span),
    NameToBind,
    EqualsOfLet,
    Exponent,
    EndOfExponent,
    StateAfterAt,
    Parameter,
    ParametersOfOperator,
    ColonOfLemma,
    Citation,
    EndOfCitations,
    Then,
    Else,
    Variable,
    InOfFor,
    ColonOfQuantifier,
    EndOfOptions,
    KnownBlock,
    Row(Rows),
    EndOfRow(Rows),
    /// A mark that a row must have here.
    Mark(TokenKind, Rows),
    State,
    Letter,
    Event,
    LetterOrOrder,
}

/// The sorts of block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rows {
    Automaton,
    Branching,
    Grammar,
    Poset,
    Saved,
    Theory,
}

#[derive(Debug)]
pub struct SyntaxError {
    pub expected: Expected,
    /// The whole statement, since a good hint depends on what stands around the place.
    pub tokens: Vec<Token>,
    /// The number of the token that did not fit.
    pub at: usize,
    /// Whether that is in the right-hand side of a rule.
    pub in_rule: bool,
}

impl SyntaxError {
    /// The token `offset` places from the one that did not fit.
    pub fn look(&self, offset: isize) -> Token {
        let end = self.tokens.last().map_or(0, |last| last.span.end());
        let token = self.at.checked_add_signed(offset).and_then(|index| self.tokens.get(index));
        token.copied().unwrap_or(Token { kind: TokenKind::End, span: Span::new(end, end) })
    }
}
