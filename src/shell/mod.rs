//! Bindings, evaluation, and the tables of functions and commands.
//!
//! A [`Source`] goes into [`Shell::run`], and everything that comes of it goes to a [`Listener`].

mod bindings;
mod blocks;
mod commands;
mod completion;
mod context;
mod evaluate;
mod execute;
pub mod files;
mod functions;
mod help;
pub mod journal;
mod present;
mod relations;
mod run;
pub mod settings;
mod source;
mod stepper;
mod turn;
mod value;

pub use commands::value_after;
pub use help::wrap;
pub use source::Source;
pub use turn::Flow;

use crate::base::budget::{Budget, Watch};
use crate::base::limits::Limited;
use crate::objects::term::Terms;
use crate::render::diagnostic::Diagnostic;
use crate::render::markup::Markup;
use crate::render::style::Style;
use bindings::Bindings;
use journal::Journal;
use rustc_hash::{FxHashMap, FxHashSet};
use settings::Settings;
use std::path::PathBuf;
use stepper::Stepper;

/// The fields of one result, as `--json` prints them.
pub type Record = serde_json::Map<String, serde_json::Value>;

/// Takes what a run produces.
pub trait Listener {
    /// Text for a person, without its last line end.
    fn text(&mut self, text: &str, budget: &Budget) -> Limited<()>;
    /// A result, when the shell is [`Shell::for_programs`].
    fn record(&mut self, record: Record);
    fn note(&mut self, note: &str);
    fn problem(&mut self, diagnostic: &Diagnostic);
    /// A statement has been echoed and is about to run.
    fn pause(&mut self) {}
    /// A statement that was not in a loaded file has succeeded. Says whether the journal is now on disk.
    fn settled(&mut self, _journal: &Journal) -> bool {
        false
    }
    /// Whether nobody is reading any more, so that the run should end.
    fn is_gone(&self) -> bool {
        false
    }
}

/// One session.
#[derive(Default)]
pub struct Shell {
    pub settings: Settings,
    pub watch: Watch,
    /// Whether results are records, and not text.
    pub for_programs: bool,
    /// The width of the terminal, if results go to one.
    pub width: Option<usize>,
    pub is_interactive: bool,
    /// The journals of sessions that ended unsaved, oldest first, for `:recover`.
    pub recoverable: Vec<PathBuf>,
    pub journal: Journal,
    terms: Terms,
    bindings: Bindings,
    stepper: Option<Stepper>,
    /// The first terms, which a `:load` in progress may have to go back to.
    pinned_terms: usize,
    /// The files being run, outermost first: each by its true path and as it was named.
    open_files: Vec<(PathBuf, String)>,
    /// The files that `:save` has written, as it left them.
    saved_files: FxHashMap<PathBuf, files::Stamp>,
    /// The letters that have had their one note about juxtaposition.
    noted_letters: FxHashSet<Box<str>>,
    /// The lesson that `:tutorial` shows next, once it has begun.
    next_lesson: Option<usize>,
}

impl Shell {
    pub fn is_bound(&self, name: &str) -> bool {
        self.bindings.get(name).is_some()
    }

    pub fn is_stepping(&self) -> bool {
        self.stepper.is_some()
    }

    pub fn is_in_tutorial(&self) -> bool {
        self.next_lesson.is_some()
    }

    pub fn stop_stepping(&mut self) {
        self.stepper = None;
    }

    /// The spelling and colours of results. Its letters take no notice of bindings.
    pub fn style(&self) -> Style<'static> {
        Style { unicode: self.settings.unicode, colour: self.settings.colour, ..Style::PLAIN }
    }

    /// The rows that one result may fill; `None` if results are shown whole.
    fn display_rows(&self) -> Option<usize> {
        self.width.and(usize::try_from(self.settings.display).ok()).filter(|&rows| rows < usize::MAX)
    }

    /// Shows markup whose letters are to read back in this session.
    fn say(&self, markup: &Markup, budget: &Budget, listener: &mut dyn Listener) -> Limited<()> {
        let style = Style { is_bound: &|name| self.is_bound(name), ..self.style() };
        listener.text(&style.render_within(markup, budget)?, budget)
    }

    /// Gives back the terms that nothing refers to any more, if they are the newest.
    fn release_terms(&mut self) {
        let stepping = self.stepper.as_ref().map_or(0, |stepper| stepper.terms_needed);
        self.terms.truncate(self.bindings.terms_needed().max(stepping).max(self.pinned_terms));
    }
}
