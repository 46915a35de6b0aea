//! All that a session holds between statements.

use super::journal::Journal;
use super::running::Listener;
use super::settings::Settings;
use crate::base::budget::{Budget, Watch};
use crate::base::limits::Limited;
use crate::eval::bindings::Bindings;
use crate::eval::stepping::Stepper;
use crate::eval::value::Value;
use crate::host::{self, Stamp};
use crate::objects::term::Terms;
use crate::render::diagnostic::Diagnostic;
use crate::render::messages::commands::Notice;
use crate::render::output::Output;
use crate::render::present::{Presenter, Screen};
use crate::render::text::style::Style;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const DEFAULT_DRAWING_WIDTH: usize = 80;

#[derive(Default)]
pub struct Shell {
    pub settings: Settings,
    pub watch: Watch,
    /// The width of the terminal, if results go to one.
    pub width: Option<usize>,
    pub is_interactive: bool,
    /// The journals of sessions that ended unsaved, oldest first, for `:recover`.
    pub recoverable: Vec<PathBuf>,
    pub journal: Journal,
    pub(super) terms: Terms,
    pub(super) bindings: Bindings,
    pub(super) walk: Option<Stepper>,
    /// The first terms, which a `:load` in progress may have to go back to.
    pub(super) pinned_terms: usize,
    /// The files being run, outermost first: each by its true path and as it was named.
    pub(super) open_files: Vec<(PathBuf, String)>,
    /// The files that `:save` has written, as it left them.
    pub(super) saved_files: FxHashMap<PathBuf, Stamp>,
    /// The letters that have had their one note about juxtaposition.
    pub(super) noted_letters: FxHashSet<Arc<str>>,
    /// The lesson that `:tutorial` shows next, once it has begun.
    pub(super) next_lesson: Option<usize>,
    pub(super) is_showing_lesson: bool,
    /// The names that the last lesson bound, and that the user has not bound again.
    pub(super) lent_names: Vec<Box<str>>,
}

impl Shell {
    pub fn is_bound(&self, name: &str) -> bool {
        self.bindings.get(name).is_some()
    }

    pub fn is_stepping(&self) -> bool {
        self.walk.is_some()
    }

    pub fn is_in_tutorial(&self) -> bool {
        self.next_lesson.is_some()
    }

    /// An empty line goes on to the next lesson, if there is one.
    pub fn meant_at_prompt<'a>(&self, input: &'a str) -> &'a str {
        if input.trim().is_empty() && self.is_in_tutorial() && !self.is_stepping() {
            ":tutorial"
        } else {
            input
        }
    }

    pub fn stop_stepping(&mut self) {
        self.walk = None;
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.settings.limits, self.watch.clone())
    }

    /// The spelling and colours of results. Its letters take no notice of bindings.
    pub fn style(&self) -> Style<'static> {
        Style { unicode: self.settings.unicode, colour: self.settings.colour, ..Style::PLAIN }
    }

    /// The rows that one result may fill; `None` if results are shown whole.
    pub(super) fn display_rows(&self) -> Option<usize> {
        self.width.and(usize::try_from(self.settings.display).ok()).filter(|&rows| rows < usize::MAX)
    }

    pub(super) fn trace_capacity(&self) -> usize {
        self.settings.trace.try_into().unwrap_or(usize::MAX)
    }

    /// Calls `present` with a presenter whose letters read back in this session.
    pub(super) fn presenting<T>(
        &mut self,
        budget: &Budget,
        present: impl FnOnce(&mut Presenter<'_>) -> T,
    ) -> T {
        let (width, trace_capacity) = (self.width, self.trace_capacity());
        let screen = width.zip(self.display_rows()).map(|(columns, rows)| Screen { rows, columns });
        let drawing_width = width.or_else(host::columns).unwrap_or(DEFAULT_DRAWING_WIDTH);
        let look = self.style();
        let style = Style { is_bound: &|name| self.bindings.get(name).is_some(), ..look };
        present(&mut Presenter {
            terms: &mut self.terms,
            budget,
            style,
            screen,
            width,
            drawing_width,
            trace_capacity,
            #[cfg(any(feature = "jupyter", feature = "web"))]
            export: self.settings.export,
        })
    }

    pub(super) fn emit(
        &mut self,
        output: Output<'_>,
        budget: &Budget,
        listener: &mut dyn Listener,
    ) -> Limited<()> {
        self.presenting(budget, |presenter| listener.output(output, presenter))
    }

    /// Notes and problems are short and in words already, so no limit keeps them back.
    pub(super) fn remark(&mut self, output: Output<'_>, listener: &mut dyn Listener) {
        let _ = self.emit(output, &Budget::default(), listener);
    }

    pub(super) fn note(&mut self, note: &str, listener: &mut dyn Listener) {
        self.remark(Output::Note(note), listener);
    }

    pub fn notice(&mut self, notice: Notice<'_>, listener: &mut dyn Listener) {
        self.note(&notice.word(), listener);
    }

    pub(super) fn warn(&mut self, diagnostic: &Diagnostic, listener: &mut dyn Listener) {
        self.remark(Output::Warning(diagnostic), listener);
    }

    pub(super) fn problem(&mut self, diagnostic: &Diagnostic, listener: &mut dyn Listener) {
        self.remark(Output::Problem(diagnostic), listener);
    }

    /// Gives back the terms that nothing refers to any more, if they are the newest.
    pub(super) fn release_terms(&mut self) {
        self.terms.truncate(self.terms_needed_for_good().max(self.bindings.terms_needed_by_last_result()));
    }

    /// How many terms all but `%` refer to.
    pub(super) fn terms_needed_for_good(&self) -> usize {
        let stepping = self.walk.as_ref().map_or(0, Stepper::terms_needed);
        self.bindings.terms_needed().max(stepping).max(self.pinned_terms)
    }

    /// Hides all that is bound from what follows, and gives what [`Shell::unhide_bindings`] needs.
    pub fn hide_bindings(&mut self) -> u64 {
        self.bindings.hide_all()
    }

    pub fn unhide_bindings(&mut self, horizon: u64) {
        self.bindings.unhide(horizon);
    }

    pub(super) fn write_journal(&mut self, budget: &Budget) -> Limited<()> {
        self.journal.write_values(&mut self.terms, budget)
    }

    /// Comes before `name` is bound again or unset, after which its value may be gone.
    pub(super) fn let_go_of(&mut self, name: &str, budget: &Budget) -> Limited<()> {
        if self.journal.is_waiting_for(name) { self.write_journal(budget) } else { Ok(()) }
    }

    /// For a value that comes from a program, and goes to [`Shell::bind_value`].
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    pub fn bind_value(&mut self, name: &str, value: Value, budget: &Budget) -> Limited<()> {
        self.let_go_of(name, budget)?;
        self.journal.add_value(name, value.clone(), "");
        self.bindings.bind(name, value, self.terms.len());
        Ok(())
    }

    pub(super) fn unset(&mut self, name: &str, budget: &Budget) -> Limited<()> {
        if self.is_bound(name) {
            self.let_go_of(name, budget)?;
            self.bindings.unbind(name);
            self.journal.add_statement(&format!(":unset {name}"));
        }
        Ok(())
    }

    /// Hands the journal to a front end that keeps it, and says whether it is now on disk.
    pub fn settle(&mut self, listener: &mut dyn Listener) -> bool {
        listener.keeps_journal()
            && self.write_journal(&self.budget().without_timeout()).is_ok()
            && listener.settled(&self.journal)
    }

    /// Runs `work` with `path` among the files that are being run.
    pub(super) fn with_open_file<T>(&mut self, path: &Path, work: impl FnOnce(&mut Self) -> T) -> T {
        self.open_files
            .push((host::true_path(path).unwrap_or_else(|| path.to_owned()), path.display().to_string()));
        let result = work(self);
        self.open_files.pop();
        result
    }

    /// Runs `work`, and puts the session back as it was unless `keep` approves of how that ended.
    pub(super) fn tentatively<T: Copy>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
        keep: fn(T) -> bool,
    ) -> T {
        let before = (self.bindings.clone(), self.journal.clone(), self.settings);
        // The walk sits out, so that bare letters in the file are not taken for moves.
        let walk = self.walk.take();
        let pinned = std::mem::replace(&mut self.pinned_terms, self.terms.len());
        let ending = work(self);
        self.pinned_terms = pinned;
        if keep(ending) {
            self.walk = self.walk.take().or(walk);
        } else {
            ((self.bindings, self.journal, self.settings), self.walk) = (before, walk);
        }
        ending
    }
}
