//! The tokens of a Graphviz file, from a port of Graphviz's own scanner.

use crate::base::budget::Budget;
use crate::syntax::formats::outcome::{GraphProblem, Problem, Reading, Refusal};
use graphviz_pure_core::diag::{AgErrLevel, agseterr};
use graphviz_pure_parser::lexer::ScanState;
use graphviz_pure_parser::{Lexer, Token, TokenKind};

/// A name, a number, a string or an HTML string.
#[derive(Default)]
pub struct Atom {
    pub text: String,
    pub is_html: bool,
}

pub struct Tokens<'a> {
    lexer: Lexer<'a>,
    next: Token,
    budget: &'a Budget,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, budget: &'a Budget) -> Reading<Self> {
        // Otherwise the scanner writes its warnings to standard error.
        agseterr(AgErrLevel::Max);
        let mut lexer = Lexer::new(text);
        let next = lexer.next_token().map_err(|_| Problem::UnknownFormat)?;
        Ok(Self { lexer, next, budget })
    }

    pub fn peek(&self) -> &TokenKind {
        &self.next.kind
    }

    pub fn line(&self) -> usize {
        self.next.line
    }

    fn advance(&mut self) -> Reading<TokenKind> {
        let following = self.lexer.next_token().map_err(|_| self.unexpected("a token"))?;
        let token = std::mem::replace(&mut self.next, following);
        self.budget.spend(4)?;
        // Graphviz cuts `2nd` in two, with a warning. Nobody means that.
        if let (TokenKind::Ident(first), TokenKind::Ident(second)) = (&token.kind, &self.next.kind)
            && self.next.line == token.line
            && self.next.col == token.col + first.chars().count()
        {
            return Err(GraphProblem::NeedsQuotes(format!("{first}{second}")).at(token.line));
        }
        Ok(token.kind)
    }

    /// Takes the next token if it is this one.
    pub fn take(&mut self, kind: &TokenKind) -> Reading<bool> {
        let is_next = self.peek() == kind;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, kind: &TokenKind, expected: &'static str) -> Reading<()> {
        if self.take(kind)? { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn is_at_atom(&self) -> bool {
        matches!(self.peek(), TokenKind::Ident(_) | TokenKind::Quoted(_) | TokenKind::Html(_))
    }

    /// Strings may be joined by `+`.
    pub fn atom(&mut self, expected: &'static str) -> Reading<Atom> {
        if !self.is_at_atom() {
            return Err(self.unexpected(expected));
        }
        match self.advance()? {
            TokenKind::Quoted(mut text) => {
                while self.take(&TokenKind::Plus)? {
                    let TokenKind::Quoted(more) = self.peek() else {
                        return Err(self.unexpected("a string"));
                    };
                    text.push_str(more);
                    self.advance()?;
                }
                Ok(Atom { text, is_html: false })
            }
            TokenKind::Html(text) => Ok(Atom { text, is_html: true }),
            TokenKind::Ident(text) => Ok(Atom { text, is_html: false }),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.next.kind == TokenKind::Eof && self.next.text.is_empty() && self.next.state == ScanState::Initial
    }

    pub fn unexpected(&self, expected: &'static str) -> Refusal {
        match (&self.next.state, self.peek()) {
            (ScanState::QString(_), _) => Problem::OpenQuote.into(),
            (_, TokenKind::Eof) if self.next.text.is_empty() => Problem::Truncated.into(),
            (_, TokenKind::Quoted(text) | TokenKind::Html(text)) => {
                GraphProblem::Unexpected { expected, found: text.clone() }.at(self.line())
            }
            _ => GraphProblem::Unexpected { expected, found: self.next.text.clone() }.at(self.line()),
        }
    }
}
