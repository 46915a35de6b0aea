//! One statement on its way through the shell, and how it can end.

use super::files;
use super::listener::Listener;
use super::state::Shell;
use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::eval::report::failure::{Failure, Mistake};
use crate::render::diagnostic::Diagnostic;
use crate::render::messages::commands::Refusal;
use crate::render::output::Output;
use crate::render::text::markup::Markup;
use crate::syntax::error::{ParseError, SyntaxError};
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use crate::syntax::statements::Lines;
use crate::syntax::tree::Word;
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
