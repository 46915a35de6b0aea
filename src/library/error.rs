//! What stops a statement.

use crate::base::limits::{Limit, Limits};
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::limits;
use std::fmt;

/// A mistake in a statement, or a limit that it reached.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(pub(super) Box<Diagnostic>);

impl Error {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Diagnostic::line(message.into())))
    }

    /// For one that is reached outside any statement.
    pub(super) fn limit(limit: Limit) -> Self {
        let message = limits::word(limit, Limits::default(), None);
        Self(Box::new(Diagnostic { severity: Severity::Limit, ..Diagnostic::line(message) }))
    }

    /// Whether a limit was reached, or the run was interrupted.
    pub fn is_limit(&self) -> bool {
        self.0.severity == Severity::Limit
    }

    /// The line and the column, in characters and from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }

    /// What to write instead.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
