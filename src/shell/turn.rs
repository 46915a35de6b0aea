//! One statement on its way through the shell, and how it can end.

use super::source::Source;
use super::{Listener, Record, files};
use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::render::diagnostic::{Diagnostic, Place, Severity};
use crate::syntax::Span;
use crate::syntax::failure::Failure;
use crate::syntax::statements::Lines;
use std::path::PathBuf;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    Finished,
    /// At an error or a limit, which has been reported.
    Stopped,
    Interrupted,
    Quit,
}

/// Why a statement did not finish.
pub(super) enum Halt {
    Failure(Failure),
    /// A problem with a file, which one line explains.
    Line(Span, String),
    /// A run inside the statement ended like this.
    Inner(Flow),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Failure(limit.into())
    }
}

/// What a statement has to work with, apart from the shell.
pub(super) struct Turn<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    pub lines: &'a Lines,
    pub line: usize,
    pub budget: &'a Budget,
    pub listener: &'a mut dyn Listener,
}

impl Turn<'_> {
    pub fn path(&self, written: Span) -> PathBuf {
        files::resolve(&self.source.folder, written.of(self.text))
    }

    pub fn is_in_saved_session(&self) -> bool {
        self.source.is_saved_session
    }

    /// The statement without its comments and indentation.
    pub fn span(&self) -> Span {
        let ends = [self.lines.tokens.first(), self.lines.tokens.last()]
            .into_iter()
            .flatten()
            .map(|token| token.span);
        let command = self.lines.command.iter().flat_map(|(name, words)| {
            [Span::new(name.start() - 1, name.end())].into_iter().chain(words.clone())
        });
        ends.chain(command).reduce(Span::to).unwrap_or(self.lines.span)
    }

    pub fn diagnostic(&self, severity: Severity, span: Span, message: String) -> Diagnostic {
        let place = Place::new(self.source.file.clone(), self.text, span, self.lines.span.start(), self.line);
        Diagnostic { severity, place: Some(place), is_terse: false, ..Diagnostic::line(message) }
    }

    pub fn record(&self) -> Record {
        let file = self.source.file.clone().map(|file| ("file".into(), file.into()));
        [("line".into(), self.line.into())].into_iter().chain(file).collect()
    }
}
