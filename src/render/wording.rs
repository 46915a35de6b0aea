//! A mistake in words, and the ways to guess what was meant.

use crate::base::budget::Budget;
use crate::syntax::grammar::parse;
use crate::syntax::latex::without_latex;
use crate::syntax::lexer::{Token, TokenKind, tokens};
use crate::syntax::openings::Openings;
use crate::syntax::span::Span;
use crate::syntax::statements::Lines;

pub struct Wording {
    pub span: Span,
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
    /// Whether one line says it all, as when a file cannot be read.
    pub is_terse: bool,
}

impl Wording {
    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None, is_terse: false }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Helps with the nearest of `known`, or else with `otherwise`.
    pub fn suggest<S: AsRef<str>>(
        self,
        typed: &str,
        known: impl IntoIterator<Item = S>,
        otherwise: impl Into<String>,
    ) -> Self {
        self.help(nearest(typed, known).map_or(otherwise.into(), |name| format!("did you mean `{name}`?")))
    }
}

/// The name that `typed` is most likely a slip for.
pub fn nearest<S: AsRef<str>>(typed: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    let lower = excerpt(typed).to_lowercase();
    let distance = |name: &str| {
        let name = excerpt(name).to_lowercase();
        let abbreviates =
            lower.len() >= 3 && (name.starts_with(&lower) || (name.len() >= 4 && lower.starts_with(&name)));
        strsim::damerau_levenshtein(&lower, &name).min(if abbreviates { 1 } else { usize::MAX })
    };
    // Of two that are as near, the one that has more of what was typed, in its order.
    let unlikeness = |name: &str| (1000.0 * (1.0 - strsim::jaro(&lower, &excerpt(name)))) as u32;
    let near = known.into_iter().filter(|name| distance(name.as_ref()) <= (lower.chars().count() + 1) / 3);
    let near = near.map(|name| name.as_ref().to_owned());
    near.min_by_key(|name| (distance(name), unlikeness(name), name.clone()))
}

/// Whether `text` is one statement, and so can be offered as what to write.
pub fn parses(text: &str) -> bool {
    let budget = Budget::default();
    let Ok(mut lines) = Lines::read(text, 0, |_| None, &budget) else { return false };
    lines.respell(text, |_| false);
    lines.span.end() == text.len() && parse(text, &lines, &budget).is_ok()
}

/// The help for a command that was typed without its colon.
pub fn command_hint(word: &str) -> Option<String> {
    ["help", "list", "load", "use", "save", "step", "draw", "export", "quit", "exit"]
        .contains(&word)
        .then(|| format!("the command is `:{word}`"))
}

/// The start of `text`, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let short: String = text.chars().take_while(|&c| c != '\n').take(40).collect();
    if short.len() < text.len() { short + "..." } else { short }
}

/// A part of a statement without its comments and line ends, cut if it is very long.
pub fn one_line(text: &str) -> String {
    on_one_line(text, 200)
}

/// The same, cut after about `longest` bytes. Rows end in `;`, and LaTeX is spelled plainly.
pub fn on_one_line(text: &str, longest: usize) -> String {
    let mut line = String::new();
    let mut open = Openings::default();
    let mut end = 0;
    let mut is_row_ended = false;
    for token @ Token { kind, span } in tokens(text, 0) {
        is_row_ended |= kind == TokenKind::Newline && open.ends_row();
        open.take(text, token);
        if matches!(kind, TokenKind::Comment | TokenKind::Newline) {
            continue;
        }
        if line.len() > longest {
            return line + " ...";
        }
        let needs_separator = !line.ends_with(['{', ';'])
            && !matches!(kind, TokenKind::CloseBrace | TokenKind::Semicolon | TokenKind::Bar);
        if std::mem::take(&mut is_row_ended) && needs_separator {
            line.push(';');
        }
        if span.start() > end {
            line.push(' ');
        }
        line += &without_latex(span.of(text));
        end = span.end();
    }
    line
}

/// The call of `regex` that reads `text` as a textbook would.
pub fn as_regex(text: &str) -> String {
    let fits = text.len() <= 80 && text.chars().all(|c| c.is_alphanumeric() || " .·+*|()".contains(c));
    format!("regex(\"{}\")", if fits { text.replace([' ', '.', '·'], "") } else { "(0+1)*".into() })
}

/// Each character of `text` as a letter or a non-terminal of its own, as in `"0" . S . a`.
pub fn as_sequence(text: &str) -> String {
    let part = |c: char| if c.is_ascii_digit() { format!("\"{c}\"") } else { c.into() };
    excerpt(&text.chars().map(part).collect::<Vec<_>>().join(" . "))
}
