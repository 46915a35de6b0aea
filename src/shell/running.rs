//! One statement on its way through the shell, who listens to it, and how it can end.

use super::files;
use super::journal::Journal;
use super::state::Shell;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::eval::report::failure::{Failure, Mistake};
use crate::render::diagnostic::Diagnostic;
use crate::render::messages::commands::Refusal;
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::text::markup::Markup;
use crate::syntax::error::{ParseError, SyntaxError};
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use crate::syntax::statements::Lines;
use crate::syntax::tree::Word;
use std::path::PathBuf;

/// What a front end is to the shell.
pub trait Listener {
    /// Takes the next output. A limit that is reached in showing it fails the statement.
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()>;
    /// A statement has been echoed and is about to run.
    fn pause(&mut self) {}
    /// Whether it wants the journal after each statement, which means writing out the values in it.
    fn keeps_journal(&self) -> bool {
        false
    }
    /// Takes the journal, if it keeps one, after a statement that was not in a loaded file. Says whether the journal is now on disk.
    fn settled(&mut self, _journal: &Journal) -> bool {
        false
    }
    /// Whether nobody is reading any more, so that the run should end.
    fn is_gone(&self) -> bool {
        false
    }
}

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
pub enum Stop {
    Syntax(SyntaxError),
    Mistake(Box<Mistake>),
    /// A mistake that had to be put into words while its terms were still there.
    Reported(Box<Diagnostic>),
    Limit(Limit),
    Refused(Span, Refusal),
    /// A run inside the statement ended like this, or the statement ends the run.
    Ended(Flow),
}

pub type Done = Result<(), Stop>;

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Mistake(mistake) => Self::Mistake(mistake),
            Failure::Limit(limit) => Self::Limit(limit),
        }
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<ParseError> for Stop {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Syntax(error) => Self::Syntax(error),
            ParseError::Limit(limit) => limit.into(),
        }
    }
}

/// The statement that is running, and what it has to work with apart from the shell.
pub struct Running<'a> {
    pub site: &'a Site,
    pub lines: &'a Lines,
    pub budget: &'a Budget,
    pub listener: &'a mut dyn Listener,
}

impl Running<'_> {
    /// The path of a file to write.
    pub fn path(&self, written: &Word) -> PathBuf {
        files::resolve(&self.site.source.folder, self.site.source.as_typed(written.span))
    }

    pub fn path_to_read(&self, written: &Word) -> PathBuf {
        files::find(&self.site.source.folder, self.site.source.as_typed(written.span))
    }

    /// Refuses the statement as a whole.
    pub fn refuse(&self, refusal: Refusal) -> Stop {
        Stop::Refused(self.lines.bare_span(), refusal)
    }

    pub fn emit(&mut self, shell: &mut Shell, output: Output<'_>) -> Done {
        Ok(shell.emit(output, self.budget, self.listener)?)
    }

    pub fn say(&mut self, shell: &mut Shell, text: &Markup) -> Done {
        self.emit(shell, Output::Text(text))
    }
}
