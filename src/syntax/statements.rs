//! Where one statement ends and the next begins.

use super::lexer::{Token, TokenKind, argument, tokens};
use super::span::Span;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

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
}

impl Lines {
    /// Reads the statement that starts at the byte `from`.
    pub fn read(text: &str, from: usize, value_after: ValueAfter, budget: &Budget) -> Limited<Self> {
        let (command, start) = read_command(text, from, value_after);
        let mut lines = Self { command, span: Span::new(from, text.len()), ..Self::default() };
        let mut open = Openings::default();
        for token in tokens(text, start) {
            budget.tick()?;
            match token.kind {
                TokenKind::Comment => lines.comments.push(token.span),
                TokenKind::Newline if !open.go_on_at(text, token.span.end()) => {
                    lines.span = Span::new(from, token.span.start());
                    break;
                }
                TokenKind::Newline if !open.ends_row() => {}
                kind => {
                    open.take(kind);
                    lines.nesting = lines.nesting.max(open.brackets.len());
                    lines.tokens.push(token);
                }
            }
        }
        Ok(lines)
    }

    /// The statement without its comments and indentation.
    pub fn bare_span(&self) -> Span {
        let ends = [self.tokens.first(), self.tokens.last()].into_iter().flatten().map(|token| token.span);
        let command = self.command.iter().flat_map(|(name, words)| {
            [Span::new(name.start() - 1, name.end())].into_iter().chain(words.iter().copied())
        });
        ends.chain(command).reduce(Span::to).unwrap_or(self.span)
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

/// What keeps a statement going past a line end.
#[derive(Default)]
struct Openings {
    brackets: Vec<TokenKind>,
    after_operator: bool,
}

impl Openings {
    fn take(&mut self, kind: TokenKind) {
        match kind {
            TokenKind::Comment | TokenKind::Newline => return,
            TokenKind::Open | TokenKind::OpenBrace => self.brackets.push(kind),
            TokenKind::Close => drop(self.brackets.pop_if(|last| *last == TokenKind::Open)),
            TokenKind::CloseBrace => while self.brackets.pop() == Some(TokenKind::Open) {},
            _ => {}
        }
        self.after_operator = kind.continues_line();
    }

    fn any(&self) -> bool {
        self.after_operator || !self.brackets.is_empty()
    }

    fn ends_row(&self) -> bool {
        !self.after_operator && self.brackets.last() == Some(&TokenKind::OpenBrace)
    }

    /// Whether the line at the byte `line` is part of the statement. One that can only start a statement
    /// is not, so a forgotten bracket spoils no statement but its own.
    fn go_on_at(&self, text: &str, line: usize) -> bool {
        let starts_statement = |token: Token| {
            matches!(token.kind, TokenKind::Let | TokenKind::Assert | TokenKind::Trace | TokenKind::Colon)
        };
        self.any() && !tokens(text, line).next().is_some_and(starts_statement)
    }

    /// Takes in the line at the byte `line`, and gives the byte at which it ends.
    fn take_line(&mut self, text: &str, line: usize, value_after: ValueAfter) -> usize {
        for token in tokens(text, read_command(text, line, value_after).1) {
            if token.kind == TokenKind::Newline {
                return token.span.start();
            }
            self.take(token.kind);
        }
        text.len()
    }
}

/// Where [`Lines::read`] would end, found without the memory that it needs.
pub fn statement_end(text: &str, from: usize, value_after: ValueAfter) -> usize {
    let mut open = Openings::default();
    let mut end = open.take_line(text, from, value_after);
    while end < text.len() && open.go_on_at(text, end + 1) {
        end = open.take_line(text, end + 1, value_after);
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
            line = self.open.take_line(&self.text, line, value_after) + 1;
        }
        match finished {
            _ if !self.open.any() => std::mem::take(&mut self.text),
            0 => String::new(),
            _ => self.text.drain(..finished).collect(),
        }
    }

    /// The statement that waits for more lines, if there is one.
    pub fn unfinished(&self) -> &str {
        &self.text
    }
}

/// Whether the last statement of `text` waits for more lines.
pub fn is_unfinished(text: &str, value_after: ValueAfter) -> bool {
    let mut pending = Pending::default();
    pending.add(text, value_after);
    pending.open.any()
}
