//! Runs a source one statement at a time. A statement that fails changes nothing.

use super::files::ReadError;
use super::source::Source;
use super::turn::{Flow, Halt, Turn};
use super::{Listener, Shell, commands, settings};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::render::diagnostic::{Diagnostic, Place, Severity};
use crate::render::highlight::highlight;
use crate::render::markup::{Tone, markup};
use crate::syntax::Span;
use crate::syntax::failure::Failure;
use crate::syntax::statements::{Lines, statement_end};
use std::path::Path;

impl Shell {
    pub fn budget(&self) -> Budget {
        Budget::new(self.settings.limits, self.watch.clone())
    }

    /// Runs a file named on the command line.
    pub fn run_file(&mut self, path: &Path, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        match Source::read(path, &self.budget().without_timeout(), listener) {
            Ok(source) => self.run_open_file(path, &source, keep_going, listener),
            Err(error) => self.report_unreadable(&format!("`{}`", path.display()), error, listener),
        }
    }

    pub fn report_unreadable(&self, name: &str, error: ReadError, listener: &mut dyn Listener) -> Flow {
        match error {
            ReadError::Unreadable(why) => {
                listener.problem(&Diagnostic::line(format!("cannot read {name}: {why}")));
                Flow::Stopped
            }
            ReadError::Limit(limit) => self.report_limit(limit, None, listener),
        }
    }

    fn report_limit(&self, limit: Limit, place: Option<Place>, listener: &mut dyn Listener) -> Flow {
        let message = match (limit, self.settings.limits.timeout) {
            (Limit::Timeout, Some(timeout)) => {
                format!("the timeout of {} s was reached", timeout.as_secs_f64())
            }
            _ => limit.to_string(),
        };
        let raise = limit.setting().and_then(settings::find).and_then(|setting| {
            Some(format!("; raise it with `:set {} N` or `--{} N`", setting.name, setting.flag()?))
        });

        let line = Diagnostic::line(message + &raise.unwrap_or_default());
        listener.problem(&Diagnostic { severity: Severity::Limit, place, ..line });
        if limit == Limit::Interrupted { Flow::Interrupted } else { Flow::Stopped }
    }

    pub(super) fn run_open_file(
        &mut self,
        path: &Path,
        source: &Source,
        keep_going: bool,
        listener: &mut dyn Listener,
    ) -> Flow {
        self.open_files
            .push((path.canonicalize().unwrap_or_else(|_| path.to_owned()), path.display().to_string()));
        let flow = self.run(source, keep_going, listener);
        self.open_files.pop();
        flow
    }

    /// With `keep_going`, errors and limits are reported and the run goes on.
    pub fn run(&mut self, source: &Source, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        let horizon = source.is_saved_session.then(|| self.bindings.hide_all());
        let (mut from, mut line, mut flow) = (0, source.first_line, Flow::Finished);
        while from < source.text.len() && flow == Flow::Finished {
            let (ending, end) = match Lines::read(&source.text, from, commands::value_after, &self.budget()) {
                Ok(lines) => (self.take_turn(source, &lines, line, listener), lines.span.end()),
                Err(limit) => {
                    let place =
                        Place::new(source.file.clone(), &source.text, Span::new(from, from), from, line);
                    match self.report_limit(limit, Some(place), listener) {
                        Flow::Stopped if keep_going => {
                            (Flow::Stopped, statement_end(&source.text, from, commands::value_after))
                        }
                        ending => (ending, from),
                    }
                }
            };
            flow = match ending {
                _ if listener.is_gone() => Flow::Quit,
                Flow::Stopped if keep_going => Flow::Finished,
                ending => ending,
            };
            line += source.text[from..end].matches('\n').count() + 1;
            from = end + 1;
        }
        horizon.into_iter().for_each(|horizon| self.bindings.unhide(horizon));
        flow
    }

    fn take_turn(
        &mut self,
        source: &Source,
        lines: &Lines,
        line: usize,
        listener: &mut dyn Listener,
    ) -> Flow {
        let (terms, letters) = (self.terms.len(), self.terms.alphabet.len());
        let echoed = if self.settings.echo {
            self.echo(lines.span.of(&source.text), lines.is_blank(), listener)
        } else {
            Ok(())
        };
        let budget = self.budget();
        let mut turn = Turn { source, text: &source.text, lines, line, budget: &budget, listener };
        let done = echoed
            .and_then(|()| self.check_interrupt())
            .map_err(Halt::from)
            .and_then(|()| self.execute(&mut turn));
        self.release_terms();
        let Err(halt) = done else {
            if self.pinned_terms == 0 {
                turn.listener.settled(&self.journal);
            }
            return Flow::Finished;
        };
        // A move that was made but could not be shown keeps its terms, and they need their letters.
        if self.terms.len() <= terms && !matches!(halt, Halt::Inner(Flow::Quit)) {
            self.terms.alphabet.truncate(letters);
        }
        self.report(halt, &mut turn)
    }

    fn report(&self, halt: Halt, turn: &mut Turn<'_>) -> Flow {
        let diagnostic = match halt {
            Halt::Inner(flow) => return flow,
            Halt::Line(span, message) => {
                Diagnostic { is_terse: true, ..turn.diagnostic(Severity::BadInput, span, message) }
            }
            Halt::Failure(Failure::Mistake(mistake)) => Diagnostic {
                help: mistake.help,
                ..turn.diagnostic(Severity::BadInput, mistake.span, mistake.message)
            },
            Halt::Failure(Failure::Limit(limit)) => {
                let place = turn.diagnostic(Severity::Limit, turn.span(), String::new()).place;
                return self.report_limit(limit, place, turn.listener);
            }
        };
        turn.listener.problem(&diagnostic);
        Flow::Stopped
    }

    /// Ctrl-C must also stop a long file of short statements.
    fn check_interrupt(&self) -> Limited<()> {
        if self.watch.interrupt.load(std::sync::atomic::Ordering::Relaxed) {
            Err(Limit::Interrupted)
        } else {
            Ok(())
        }
    }

    fn echo(&self, text: &str, is_blank: bool, listener: &mut dyn Listener) -> Limited<()> {
        if text.starts_with("#!") {
            return Ok(());
        }
        let style = self.style();
        let shown = style.verbatim(&highlight(text.trim(), &|name| self.is_bound(name), &[]));
        let prompt = style.render(&markup![(Tone::Comment, "> ")]);
        listener
            .text(&if is_blank { shown } else { prompt + &shown.replace('\n', "\n  ") }, &self.budget())?;
        if !is_blank {
            listener.pause();
        }
        Ok(())
    }
}
