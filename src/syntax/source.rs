//! Text to run, and where it is from.

use super::decode::{normalise, with_newlines};
use super::span::Span;
use std::path::PathBuf;
use std::sync::Arc;

/// The session format that is written, and the latest that is read.
pub const FORMAT: u64 = 2;
pub const HEADER: &str = "# pomsh session, format ";

pub fn format_in_line(line: &str) -> Option<u64> {
    line.trim().strip_prefix(HEADER)?.parse().ok()
}

#[derive(Debug, Default)]
pub struct Source {
    pub text: String,
    /// The same lines before they were normalised, if that changed any.
    pub typed: Option<String>,
    /// The name of the file, as it was given.
    pub file: Option<String>,
    /// Where relative paths start.
    pub folder: PathBuf,
    pub first_line: usize,
    /// The format that a saved session states. Such a source sees no bindings but its own.
    pub session_format: Option<u64>,
}

impl Source {
    pub fn new(text: &str, first_line: usize) -> Self {
        let normalised = normalise(text);
        let typed = (normalised != text).then(|| with_newlines(text));
        let session_format =
            normalised.lines().take(4usize.saturating_sub(first_line)).find_map(format_in_line);
        Self { text: normalised, session_format, typed, first_line, ..Self::default() }
    }

    /// The format that it states, if that is a later one than can be read.
    pub fn later_format(&self) -> Option<u64> {
        self.session_format.filter(|&format| format > FORMAT)
    }

    /// Whether a statement is taken to the letter and without warnings, as what `:save` wrote must be.
    /// Format 2 may have had other statements than `let` added by hand.
    pub fn is_literal(&self, is_let: bool) -> bool {
        self.session_format.is_some_and(|format| format < 2 || is_let)
    }

    /// Part of one line, with the accents, quotes and spaces that it was typed with. A path needs them.
    pub fn as_typed(&self, span: Span) -> &str {
        let before = &self.text[..span.start()];
        let line = self.typed.as_ref().and_then(|typed| typed.split('\n').nth(before.matches('\n').count()));
        let Some(line) = line else { return span.of(&self.text) };
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let cuts = Vec::from_iter(line.char_indices().map(|(at, _)| at).chain([line.len()]));
        let place = |cut: usize| line_start + normalise(&line[..cut]).len();
        let start = cuts.partition_point(|&cut| place(cut) <= span.start()) - 1;
        let end = cuts.partition_point(|&cut| place(cut) <= span.end()) - 1;
        &line[cuts[start]..cuts[end]]
    }
}

/// Where a statement starts. The spans of its tree are ranges of this source.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub source: Arc<Source>,
    pub byte: usize,
    pub line: usize,
}

impl Site {
    pub fn text(&self) -> &str {
        &self.source.text
    }
}
