//! Where one statement ends and the next begins.

use super::lexer::{Token, TokenKind, argument, kind_of_word, tokens};
use super::long_pomset::{LongPomset, can_follow};
use super::lookalikes::plain;
use super::openings::{Openings, ends_in_line_break};
use super::span::Span;
use super::tree::Word;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use std::sync::Arc;

/// For a command that ends in a value, how many plain arguments come before it.
pub type ValueAfter = fn(&str) -> Option<usize>;

/// The lines of one statement, not yet parsed. It may be no more than a comment or a blank line.
#[derive(Debug, Default)]
pub struct Lines {
    /// Without the last line end.
    pub span: Span,
    /// The name of the command, without its colon, and its plain arguments.
    pub command: Option<(Span, Vec<Span>)>,
    /// Without comments, and with only the line ends that end a row of a block.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// The most brackets open at once.
    pub nesting: usize,
    /// In order, the names that are read as what they look like.
    pub respelled: Vec<Word>,
    /// In order, what the tokens of this kind stand for.
    long_pomsets: Vec<Arc<LongPomset>>,
}

impl Lines {
    /// Reads the statement that starts at the byte `from`.
    pub fn read(text: &str, from: usize, value_after: ValueAfter, budget: &Budget) -> Limited<Self> {
        let (command, start) = read_command(text, from, value_after);
        let mut lines = Self { command, span: Span::new(from, text.len()), ..Self::default() };
        let mut open = Openings::default();
        let (mut rest, mut packed_from) = (tokens(text, start), start);
        while let Some(mut token) = rest.next() {
            budget.tick()?;
            if token.span.start() >= packed_from
                && matches!(token.kind, TokenKind::Name | TokenKind::Quoted | TokenKind::Open)
                && lines
                    .tokens
                    .last()
                    .is_none_or(|last| can_follow(last.kind) && !last.is_negation_sign(text))
            {
                match LongPomset::read(text, token.span.start(), open.is_in_brackets(), budget)? {
                    Ok(pomset) => {
                        token = Token { kind: TokenKind::LongPomset, span: pomset.span };
                        rest = tokens(text, pomset.span.end());
                        lines.nesting = lines.nesting.max(open.depth() + pomset.nesting);
                        lines.long_pomsets.push(Arc::new(pomset));
                    }
                    Err(byte) => packed_from = byte,
                }
            }
            // The right-hand side of a rule is no value.
            if token.kind == TokenKind::Arrow {
                packed_from = usize::MAX;
            }
            match token.kind {
                TokenKind::Comment => lines.comments.push(token.span),
                TokenKind::Newline if !open.go_on_at(text, token.span.end()) => {
                    lines.span = Span::new(from, token.span.start());
                    break;
                }
                TokenKind::Newline if !open.ends_row() => {}
                _ => {
                    lines.tokens.push(open.take(text, token));
                    lines.nesting = lines.nesting.max(open.depth());
                }
            }
        }
        Ok(lines)
    }

    pub fn long_pomset(&self, token: Token) -> Option<Arc<LongPomset>> {
        let place = self.long_pomsets.binary_search_by_key(&token.span.start(), |pomset| pomset.span.start());
        place.ok().map(|place| self.long_pomsets[place].clone())
    }

    /// Reads each name as what it looks like, unless it `stays` as it is.
    pub fn respell(&mut self, text: &str, stays: impl Fn(&str) -> bool) {
        for token in self.tokens.iter_mut().filter(|token| token.kind == TokenKind::Name) {
            let written = token.span.of(text);
            if let Some(name) = plain(written).filter(|_| written.starts_with('\\') || !stays(written)) {
                token.kind = kind_of_word(&name);
                self.respelled.push(Word { text: name.into(), span: token.span });
            }
        }
    }

    /// What the text at `span` is read as.
    pub fn spelling<'a>(&'a self, text: &'a str, span: Span) -> &'a str {
        let found = self.respelled.binary_search_by_key(&span.start(), |word| word.span.start());
        found.map_or(span.of(text), |index| &self.respelled[index].text)
    }

    /// The statement without its comments and indentation.
    pub fn bare_span(&self) -> Span {
        let ends = [self.tokens.first(), self.tokens.last()].into_iter().flatten().map(|token| token.span);
        let command = self.command.iter().flat_map(|(name, words)| {
            [Span::new(name.start() - 1, name.end())].into_iter().chain(words.iter().copied())
        });
        ends.chain(command).reduce(Span::to).unwrap_or(self.span)
    }

    pub fn is_let(&self) -> bool {
        self.command.is_none() && self.tokens.first().is_some_and(|token| token.kind == TokenKind::Let)
    }

    pub fn is_blank(&self) -> bool {
        self.command.is_none() && self.tokens.is_empty()
    }
}

/// A command's name and plain arguments, if the statement has them, and the byte after them.
fn read_command(text: &str, from: usize, value_after: ValueAfter) -> (Option<(Span, Vec<Span>)>, usize) {
    let Some(rest) = text[from..].trim_start_matches(' ').strip_prefix(':') else { return (None, from) };
    let mut end = text.len()
        - rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '!' | '?')).len();
    let name = Span::new(text.len() - rest.len(), end);
    let mut arguments = Vec::new();
    while value_after(name.of(text)) != Some(arguments.len())
        && let Some((span, after)) = argument(text, end)
    {
        arguments.push(span);
        end = after;
    }
    (Some((name, arguments)), end)
}

/// Takes in the line at the byte `line`, and gives the byte at which it ends.
fn take_line(open: &mut Openings, text: &str, line: usize, value_after: ValueAfter) -> usize {
    let mut taken = tokens(text, read_command(text, line, value_after).1).map(|token| open.take(text, token));
    taken.find(|token| token.kind == TokenKind::Newline).map_or(text.len(), |end| end.span.start())
}

/// Where [`Lines::read`] would end, found without the memory that it needs.
pub fn statement_end(text: &str, from: usize, value_after: ValueAfter) -> usize {
    let mut open = Openings::default();
    let mut end = take_line(&mut open, text, from, value_after);
    while end < text.len() && open.go_on_at(text, end + 1) {
        end = take_line(&mut open, text, end + 1, value_after);
    }
    end
}

/// Holds the lines that have arrived until they make whole statements. Each is scanned only once.
#[derive(Default)]
pub struct Pending {
    text: String,
    open: Openings,
}

impl Pending {
    /// Adds whole lines, and takes out the statements that are now finished.
    pub fn add(&mut self, lines: &str, value_after: ValueAfter) -> String {
        let (mut line, mut finished) = (self.text.len(), 0);
        self.text.push_str(lines);
        while line < self.text.len() {
            if !self.open.go_on_at(&self.text, line) {
                (self.open, finished) = (Openings::default(), line);
            }
            line = take_line(&mut self.open, &self.text, line, value_after) + 1;
        }
        match finished {
            _ if !self.open.any() && !ends_in_line_break(&self.text) => std::mem::take(&mut self.text),
            0 => String::new(),
            _ => {
                self.open.forget_last();
                self.text.drain(..finished).collect()
            }
        }
    }
}

/// Whether the last statement of `text` waits for more lines.
pub fn is_unfinished(text: &str, value_after: ValueAfter) -> bool {
    let mut pending = Pending::default();
    pending.add(text, value_after);
    pending.open.any()
}
