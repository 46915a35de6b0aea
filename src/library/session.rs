//! Statements in, outputs out.

use super::answer::Answer;
use super::entering;
use super::error::Error;
use super::limits::Limits;
use super::values::Value;
use crate::base::budget::{Budget, Watch};
use crate::base::limits::Limited;
use crate::eval::value::Value as Evaluated;
use crate::objects::term::Terms;
use crate::render::diagnostic::Severity;
use crate::render::output::Output as Emitted;
use crate::render::present::Presenter;
use crate::shell::{Listener, Shell};
use crate::syntax::lexer::is_name;
use crate::syntax::source::Source;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// One thing that a run gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Output {
    /// The result of a statement that is not a `let` or a command.
    Answer(Answer),
    /// What a command shows, without its last line end.
    Text(String),
    /// A remark that changes nothing.
    Note(String),
    /// Input that may not mean what was meant. It changes no result, and has the parts that an error has.
    Warning(Error),
    /// What ended the run.
    Error(Error),
}

/// Bindings and settings, which statements read and change.
///
/// Limits are set by [`Session::with_limits`], or by statements such as `:set timeout 2`. Commands such as `:load` and `:save` reach
/// the file system, as they do in the shell.
pub struct Session {
    shell: Shell,
    /// The bytes by which its runs have made the gauge grow.
    held: isize,
}

impl Session {
    /// A session with no bindings and the default limits.
    pub fn new() -> Self {
        Self { shell: Shell::default(), held: 0 }
    }

    /// The same session with these limits.
    pub fn with_limits(mut self, limits: Limits) -> Self {
        limits.apply(&mut self.shell.settings);
        self.shell.journal.note_limits(self.shell.settings);
        self
    }

    /// Binds `name` to an expression, an automaton or a theory, as `let` does.
    ///
    /// Each [letter](super::values::Form::Letter) is taken by its name, so the copy of an operator's
    /// application comes back as a plain letter.
    ///
    /// # Errors
    /// If the name or the value could not have been typed, or is a theory with schemas.
    pub fn bind(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        if !is_name(name) {
            return Err(Error::new(format!("{name:?} is not a name")));
        }
        self.bind_entered(name, |terms, budget| entering::value(terms, &value.into(), budget))
    }

    pub(super) fn bind_entered(
        &mut self,
        name: &str,
        enter: impl FnOnce(&mut Terms, &Budget) -> Result<Evaluated, Error>,
    ) -> Result<(), Error> {
        // No statement is running, so the host's memory cannot be told from the session's.
        let budget = Budget::new(self.shell.settings.limits, Watch::default());
        let value = enter(self.shell.terms_mut(), &budget)?;
        self.shell.bind_value(name, value, &budget).map_err(Error::limit)
    }

    /// Turns the memory limit on. `gauge` reports the bytes that the process has allocated now.
    ///
    /// The limit counts what the session's own runs add to that, and not what the process held before or
    /// allocates between them. What other threads allocate during a run cannot be told apart from it.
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
        let mut answers = Vec::new();
        for output in self.outputs(text) {
            match output {
                Output::Answer(answer) => answers.push(answer),
                Output::Error(error) => return Err(error),
                _ => {}
            }
        }
        Ok(answers)
    }

    /// As [`Session::run`], but gives every output in order. An error, if there is one, comes last.
    pub fn outputs(&mut self, text: &str) -> Vec<Output> {
        let gauge = self.shell.watch.memory_gauge.unwrap_or(|| 0);
        let mut collector = Collector { outputs: Vec::new(), gauge, handed_over: 0 };
        let host = (gauge() as isize).saturating_sub(self.held);
        self.shell.watch.memory_of_host = host;
        self.shell.run(Source::new(text, 1), false, &mut collector);
        self.held = (gauge() as isize).saturating_sub(host).saturating_sub(collector.handed_over).max(0);
        self.shell.watch.interrupt.store(false, Ordering::Relaxed);
        collector.outputs
    }

    /// The last answer of [`Session::run`].
    ///
    /// # Errors
    /// As for [`Session::run`], and if no statement gives an answer.
    pub fn eval(&mut self, text: &str) -> Result<Answer, Error> {
        self.run(text)?.pop().ok_or_else(|| Error::new("no statement gives an answer"))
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

struct Collector {
    outputs: Vec<Output>,
    gauge: fn() -> usize,
    /// The bytes of the outputs, which the session does not keep.
    handed_over: isize,
}

impl Listener for Collector {
    fn output(&mut self, output: Emitted<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        let before = (self.gauge)();
        self.outputs.extend(match output {
            Emitted::Answer(answer) if !answer.is_illustration => {
                Some(Output::Answer(Answer::of(answer, presenter)?))
            }
            Emitted::Note(note) => Some(Output::Note(note.into())),
            Emitted::Warning(diagnostic) => Some(Output::Warning(Error(Box::new(diagnostic.clone())))),
            Emitted::Problem(diagnostic) if diagnostic.severity == Severity::FailedAssert => None,
            Emitted::Problem(diagnostic) => Some(Output::Error(Error(Box::new(diagnostic.clone())))),
            _ => presenter.output(output)?.map(Output::Text),
        });
        self.handed_over = self.handed_over.saturating_add((self.gauge)().wrapping_sub(before) as isize);
        Ok(())
    }
}
