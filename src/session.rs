//! The library's interface: text in, answers out.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::shell::{Listener, Record, Shell, Source};
use serde_json::Value as Json;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Bindings and settings, which statements read and change.
///
/// Limits are set by statements too, as in `:set timeout 2`. Commands such as `:load` and `:save` reach
/// the file system, as they do in the shell.
pub struct Session {
    shell: Shell,
}

impl Session {
    /// A session with no bindings and the default limits.
    pub fn new() -> Self {
        let mut shell = Shell::default();
        shell.for_programs = true;
        Self { shell }
    }

    /// Turns the memory limit on. `gauge` reports the bytes that the process has allocated now.
    pub fn with_memory_gauge(mut self, gauge: fn() -> usize) -> Self {
        self.shell.watch.memory_gauge = Some(gauge);
        self
    }

    /// A flag that any thread can set to stop the run in progress with a limit error. It is cleared
    /// when a run ends.
    pub fn interrupt_flag(&self) -> Arc<AtomicBool> {
        self.shell.watch.interrupt.clone()
    }

    /// Runs the statements in `text`, and gives an answer for each that is not a `let` or a command. An
    /// `assert` answers with the verdict of what it asserts, and stops nothing.
    ///
    /// # Errors
    /// At the first statement that has a mistake or reaches a limit. That statement changes nothing;
    /// those before it have taken effect.
    pub fn run(&mut self, text: &str) -> Result<Vec<Answer>, Error> {
        let mut collector = Collector(Ok(Vec::new()));
        self.shell.run(&Source::new(text, 1), false, &mut collector);
        self.shell.watch.interrupt.store(false, Ordering::Relaxed);
        collector.0
    }

    /// The last answer of [`Session::run`].
    ///
    /// # Errors
    /// As for [`Session::run`], and if no statement gives an answer.
    pub fn eval(&mut self, text: &str) -> Result<Answer, Error> {
        self.run(text)?
            .pop()
            .ok_or_else(|| Error(Box::new(Diagnostic::line("no statement gives an answer".into()))))
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Session").finish_non_exhaustive()
    }
}

struct Collector(Result<Vec<Answer>, Error>);

impl Listener for Collector {
    fn text(&mut self, _: &str, _: &Budget) -> Limited<()> {
        Ok(())
    }

    fn record(&mut self, record: Record) {
        if let Ok(answers) = &mut self.0 {
            answers.push(Answer(record.into()));
        }
    }

    fn note(&mut self, _: &str) {}

    fn problem(&mut self, diagnostic: &Diagnostic) {
        if diagnostic.severity != Severity::FailedAssert {
            self.0 = Err(Error(Box::new(diagnostic.clone())));
        }
    }
}

/// The sort of an [`Answer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An expression, which may be a pomset.
    Expression,
    /// A pomset automaton with a start state.
    Automaton,
    /// A context-free pomset grammar.
    Grammar,
    /// A natural number.
    Number,
    /// A [`Verdict`], or the word that `compare` gives.
    Verdict,
    /// A list, whose [`Answer::items`] are its content.
    List,
}

/// The answer to a question. Reaching a limit is an [`Error`], and never one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Proved.
    True,
    /// Disproved.
    False,
    /// Neither; [`Answer::reason`] says why.
    Unknown,
}

/// The result of one statement. All its text is in ASCII syntax, letters aside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer(Json);

impl Answer {
    /// What sort of result this is.
    pub fn kind(&self) -> Kind {
        match self.0["kind"].as_str() {
            Some("automaton") => Kind::Automaton,
            Some("grammar") => Kind::Grammar,
            Some("number") => Kind::Number,
            Some("verdict") => Kind::Verdict,
            Some("list") => Kind::List,
            _ => Kind::Expression,
        }
    }

    /// The value, whole and on one line, or the word of a verdict. Empty for a list.
    pub fn text(&self) -> &str {
        self.0["text"].as_str().unwrap_or_default()
    }

    /// The verdict, if this is one.
    pub fn verdict(&self) -> Option<Verdict> {
        match (self.kind(), self.text()) {
            (Kind::Verdict, "true") => Some(Verdict::True),
            (Kind::Verdict, "false") => Some(Verdict::False),
            (Kind::Verdict, "unknown") => Some(Verdict::Unknown),
            _ => None,
        }
    }

    /// A smallest pomset that refutes the question, where there is one.
    pub fn witness(&self) -> Option<&str> {
        self.0["witness"].as_str()
    }

    /// The grounds of a verdict, in words that may change between releases.
    pub fn reason(&self) -> Option<&str> {
        self.0["reason"].as_str()
    }

    /// The items of a list; none for anything else.
    pub fn items(&self) -> Vec<&str> {
        self.0["items"].as_array().into_iter().flatten().filter_map(Json::as_str).collect()
    }

    /// The line that `pomsh --json` prints, which has further fields.
    pub fn to_json(&self) -> String {
        self.0.to_string()
    }
}

/// A mistake in a statement, or a limit that it reached.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Diagnostic>);

impl Error {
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
