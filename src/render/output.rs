//! The one stream of outputs that every front end shows in its own way.

use super::diagnostic::Diagnostic;
use super::text::markup::Markup;
use crate::eval::report::trace::Trace;
use crate::eval::value::Subject;
use crate::eval::value::Value;
use crate::syntax::source::Site;

#[derive(Clone, Copy)]
pub enum Output<'a> {
    Answer(&'a Answer<'a>),
    /// What a command shows. Its symbols and letters are spelled to read back in the session.
    Text(&'a Markup),
    /// Text that quotes input, and keeps every character as it is.
    Quotation(&'a Markup),
    /// Steps without a result.
    Traces(&'a [Trace]),
    Drawing(&'a Subject),
    Note(&'a str),
    Warning(&'a Diagnostic),
    Problem(&'a Diagnostic),
}

/// The result of a statement that is not a `let` or a command.
pub struct Answer<'a> {
    pub site: &'a Site,
    pub value: &'a Value,
    /// Each has been an output of its own already.
    pub warnings: &'a [Diagnostic],
    /// `None` unless the statement is traced.
    pub traces: Option<&'a [Trace]>,
    /// Whether the `assert` held, if the statement is one. Its value is the verdict of what it asserts.
    pub passed: Option<bool>,
    /// The name that the statement has for the automaton, if the value is one state of that.
    pub owner: Option<&'a str>,
    /// Whether it is part of a lesson, and so text to read and not a result to act on.
    pub is_illustration: bool,
}
