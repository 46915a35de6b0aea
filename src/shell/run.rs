//! Runs a source one statement at a time. A statement that fails changes nothing.

use super::commands::value_after;
use super::execute::execute;
use super::files::{ReadError, check_format, read_source};
use super::running::{Flow, Listener, Running, Stop};
use super::settings;
use super::state::Shell;
use crate::base::limits::{Limit, Limited};
use crate::render::diagnostic::{Diagnostic, Place, Severity};
use crate::render::messages;
use crate::render::messages::commands::Notice;
use crate::render::output::Output;
use crate::render::text::highlight::echo;
use crate::syntax::migration::name_numbered_non_terminals;
use crate::syntax::source::{Site, Source};
use crate::syntax::span::Span;
use crate::syntax::statements::{Lines, statement_end};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

impl Shell {
    /// Runs a file named on the command line.
    pub fn run_file(&mut self, path: &Path, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        let name = format!("`{}`", path.display());
        match read_source(path, &self.budget().without_timeout()) {
            Ok((source, guessed_code_page)) => {
                if guessed_code_page {
                    self.notice(Notice::GuessedCodePage(&name), listener);
                }
                self.with_open_file(path, |shell| shell.run(source, keep_going, listener))
            }
            Err(error) => self.report_unreadable(&name, error, listener),
        }
    }

    pub fn report_unreadable(&mut self, name: &str, error: ReadError, listener: &mut dyn Listener) -> Flow {
        match error {
            ReadError::Unreadable(why) => {
                self.problem(&Diagnostic::line(format!("cannot read {name}: {why}")), listener);
                Flow::Stopped
            }
            ReadError::Limit(limit) => self.report_limit(limit, None, listener),
        }
    }

    fn report_limit(&mut self, limit: Limit, place: Option<Place>, listener: &mut dyn Listener) -> Flow {
        let flag = limit.setting().and_then(settings::find).and_then(|setting| setting.flag());
        let message = crate::render::limits::word(limit, self.settings.limits, flag.as_deref());
        self.problem(&Diagnostic { severity: Severity::Limit, place, ..Diagnostic::line(message) }, listener);
        if limit == Limit::Interrupted { Flow::Interrupted } else { Flow::Stopped }
    }

    /// With `keep_going`, errors and limits are reported and the run goes on.
    pub fn run(&mut self, source: Source, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        if let Err(error) = check_format(&source) {
            return self.report_unreadable("the text", error, listener);
        }
        let horizon = source.session_format.map(|_| self.hide_bindings());
        let flow = self.run_part(source, keep_going, listener);
        horizon.into_iter().for_each(|horizon| self.unhide_bindings(horizon));
        flow
    }

    /// As [`Shell::run`], for a source that comes in parts. The caller hides the bindings from a saved session.
    pub fn run_part(&mut self, source: Source, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        let (mut site, mut flow) =
            (Site { line: source.first_line, byte: 0, source: Arc::new(source) }, Flow::Finished);
        while site.byte < site.text().len() && flow == Flow::Finished {
            let (text, from) = (site.text(), site.byte);
            let (ending, end) = match Lines::read(text, from, value_after, &self.budget()) {
                Ok(mut lines) => {
                    let is_literal = site.source.is_literal(lines.is_let());
                    lines.respell(text, |name| is_literal || self.bindings.visible(name).is_some());
                    if is_literal && name_numbered_non_terminals(&mut lines, text) {
                        self.notice(Notice::NumberedNonTerminals { line: site.line }, listener);
                    }
                    (self.run_statement(&site, &lines, listener), lines.span.end())
                }
                Err(limit) => {
                    match self.report_limit(limit, Some(Place::new(&site, Span::new(from, from))), listener) {
                        Flow::Stopped if keep_going => {
                            (Flow::Stopped, statement_end(text, from, value_after))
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
            (site.line, site.byte) = (site.line + text[from..end].matches('\n').count() + 1, end + 1);
        }
        flow
    }

    fn run_statement(&mut self, site: &Site, lines: &Lines, listener: &mut dyn Listener) -> Flow {
        let (terms, letters) = (self.terms.len(), self.terms.alphabet.len());
        let is_ready = self.announce(site, lines, listener);
        let budget = self.budget();
        let mut running = Running { site, lines, budget: &budget, listener };
        let done = is_ready.map_err(Stop::from).and_then(|()| execute(self, &mut running));
        let has_quit = matches!(done, Err(Stop::Ended(Flow::Quit)));
        let flow = match done {
            Ok(()) if self.pinned_terms == 0 => {
                self.settle(listener);
                Flow::Finished
            }
            Ok(()) => Flow::Finished,
            Err(stop) => self.report(stop, site, lines, listener),
        };
        self.release_terms();
        // A move that was made but could not be shown keeps its terms, and they need their letters.
        if flow != Flow::Finished && self.terms.len() <= terms && !has_quit {
            self.terms.alphabet.truncate(letters);
        }
        flow
    }

    fn report(&mut self, stop: Stop, site: &Site, lines: &Lines, listener: &mut dyn Listener) -> Flow {
        let worded = |wording| Diagnostic::at(site, Severity::BadInput, wording);
        let diagnostic = match stop {
            Stop::Ended(flow) => return flow,
            Stop::Reported(diagnostic) => *diagnostic,
            Stop::Limit(limit) => {
                return self.report_limit(limit, Some(Place::new(site, lines.bare_span())), listener);
            }
            Stop::Mistake(mistake) => {
                self.presenting(&self.budget(), |presenter| presenter.mistake(site, &mistake))
            }
            Stop::Syntax(error) => worded(messages::syntax::word(&error, site.text())),
            Stop::Refused(span, refusal) => worded(refusal.word(span, site.text())),
        };
        self.problem(&diagnostic, listener);
        Flow::Stopped
    }

    /// Echoes the statement, if that is wanted. Ctrl-C must also stop a long file of short statements.
    fn announce(&mut self, site: &Site, lines: &Lines, listener: &mut dyn Listener) -> Limited<()> {
        let text = lines.span.of(site.text());
        if self.settings.echo && !text.starts_with("#!") {
            let shown = echo(text.trim(), !lines.is_blank(), &|name| self.is_bound(name));
            self.emit(Output::Quotation(&shown), &self.budget(), listener)?;
            if !lines.is_blank() {
                listener.pause();
            }
        }
        if self.watch.interrupt.load(Ordering::Relaxed) { Err(Limit::Interrupted) } else { Ok(()) }
    }
}
