//! Where one statement ends and the next begins.

use super::Span;
use super::lexer::{Kind, Token, argument, tokens};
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
    /// Whether the text ran out while a bracket was open or an operator wanted more.
    pub unfinished: bool,
    /// The most brackets open at once.
    pub nesting: usize,
}

impl Lines {
    /// Reads the statement that starts at the byte `from`.
    pub fn read(text: &str, from: usize, value_after: ValueAfter, budget: &Budget) -> Limited<Self> {
        let mut lines = Self::default();
        let start = lines.read_command(text, from, value_after);
        let mut open: Vec<Kind> = Vec::new();
        let mut end = text.len();
        let mut stream = tokens(text, start).peekable();
        lines.unfinished = loop {
            budget.tick()?;
            let goes_on = |lines: &Self| lines.tokens.last().is_some_and(|last| last.kind.continues_line());
            let Some(token) = stream.next() else { break !open.is_empty() || goes_on(&lines) };
            match token.kind {
                Kind::Comment => lines.comments.push(token.span),
                Kind::Newline => {
                    // No statement goes on like this, so a forgotten bracket spoils only its own.
                    let next_is_new = stream.peek().is_some_and(|next| {
                        matches!(next.kind, Kind::Let | Kind::Assert | Kind::Trace | Kind::Colon)
                    });
                    if next_is_new || (open.is_empty() && !goes_on(&lines)) {
                        end = token.span.start();
                        break false;
                    }
                    if open.last() == Some(&Kind::OpenBrace) && !goes_on(&lines) {
                        lines.tokens.push(token);
                    }
                }
                kind => {
                    match kind {
                        Kind::Open | Kind::OpenBrace => open.push(kind),
                        Kind::Close if open.last() == Some(&Kind::Open) => drop(open.pop()),
                        Kind::CloseBrace => {
                            open.truncate(open.iter().rposition(|&k| k == Kind::OpenBrace).unwrap_or(0))
                        }
                        _ => {}
                    }
                    lines.nesting = lines.nesting.max(open.len());
                    lines.tokens.push(token);
                }
            }
        };
        lines.span = Span::new(from, end);
        Ok(lines)
    }

    /// Reads a command's name and plain arguments, if there are any, and gives the byte after them.
    fn read_command(&mut self, text: &str, from: usize, value_after: ValueAfter) -> usize {
        let Some(colon) = tokens(text, from).next().filter(|token| token.kind == Kind::Colon) else {
            return from;
        };
        let rest = &text[colon.span.end()..];
        let mut end = text.len()
            - rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '!' | '?')).len();
        let name = Span::new(colon.span.end(), end);
        let mut arguments = Vec::new();
        while value_after(name.of(text)) != Some(arguments.len())
            && let Some((span, after)) = argument(text, end)
        {
            arguments.push(span);
            end = after;
        }
        self.command = Some((name, arguments));
        end
    }

    /// The byte at which the next statement starts.
    pub fn next_start(&self) -> usize {
        self.span.end() + 1
    }

    pub fn is_blank(&self) -> bool {
        self.command.is_none() && self.tokens.is_empty()
    }
}

/// How many bytes of `text` are whole statements. The rest waits for more lines.
pub fn finished_length(text: &str, value_after: ValueAfter) -> usize {
    let mut from = 0;
    while from < text.len() {
        match Lines::read(text, from, value_after, &Budget::default()) {
            Ok(lines) if !lines.unfinished => from = lines.next_start(),
            _ => return from,
        }
    }
    text.len()
}
