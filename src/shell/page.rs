//! What the page asks between inputs. The session stays as it is.

use super::state::Shell;
use crate::base::limits::Limited;
use crate::eval::stepping::Stepper;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::messages;
use crate::render::present::Presenter;
use crate::syntax::source::{Site, Source};
use std::sync::Arc;

impl Shell {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings.iter().map(|(name, _)| name)
    }

    pub fn syntax_errors(&self, source: Source) -> Vec<Diagnostic> {
        let site = Site { source: Arc::new(source), byte: 0, line: 1 };
        let worded =
            |error| Diagnostic::at(&site, Severity::BadInput, messages::syntax::word(error, site.text()));
        self.malformed(site.text()).iter().map(worded).collect()
    }

    /// What `show` makes of the walk, if there is one.
    pub fn showing_walk<T>(&mut self, show: fn(&Stepper, &mut Presenter<'_>) -> Limited<T>) -> Option<T> {
        let walk = self.walk.take()?;
        let shown = self.presenting(&self.budget(), |presenter| show(&walk, presenter));
        self.walk = Some(walk);
        self.release_terms();
        shown.ok()
    }
}
